// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DEVIATION_H
#define AOI_DEVIATION_H

#include "settings/scenario.h"
#include "text/number.h"

#include <string>
#include <vector>

namespace aoi
{
/// What the deviators do while the others obey their MAC.
struct Deviation
{
    enum Family
    {
        OBEYS,
        OBEYS_AT_OTHER_COST, ///< as all do, to see whether they respond to it
        FIXED,
        THRESHOLD,
        EXTRA,
        OTHER_MAC,
        SKIP,
        BID,
        CUE,
        TURNS,
        JAM_RETRIES
    };

    /// What decides which deviations can be tried.
    struct Game
    {
        double nodes;
        double deviators;
        std::vector<std::string> otherMacs;
        bool bids;              ///< the deviators' MAC has a scheduler
        bool canSkip;           ///< a scheduler on a radio could not know when they would
        bool canHear;           ///< each slot has one outcome
        Range costs{};          ///< of the deviators
        bool hasTickets{false}; ///< the monitor runs their rule
    };

    /// The first to try.
    static std::vector<Deviation> ListCoarse(const Game& game);

    /// Those around it, closer in each round.
    std::vector<Deviation> ListNeighbours(int round, const Game& game) const;
    std::string Describe() const;
    /// Give these nodes rows of their own that do this.
    void Apply(Scenario& scenario, const std::vector<uint32_t>& nodes) const;

    Family family;
    double p{0};          ///< a probability, or for BID and JAM_RETRIES a factor
    double threshold{0};  ///< in slots; for TURNS and JAM_RETRIES the period
    std::string word{};   ///< the other MAC, or the cue
    bool persists{false}; ///< after the cue
};
} // namespace aoi

#endif // AOI_DEVIATION_H
