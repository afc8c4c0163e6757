// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DEVIATE_H
#define AOI_DEVIATE_H

#include "deviate/deviation.h"
#include "sweep/sweep.h"

namespace aoi
{
FlagSpecs GetDeviateFlags();
Study MakeDeviationStudy(const Flags& flags);

/// One deviation's runs.
struct Trial // NOLINT(bugprone-exception-escape): moving a Json does not throw
{
    /// The deviator's mean age in slots plus its mean cost; NaN if no run has finished.
    double GetPayment(std::optional<double> cost = std::nullopt) const;

    Deviation deviation;
    bool isFresh; ///< its runs played no part in the search
    PointResult own{};
    PointResult others{};
};

/// All that was tried against one MAC.
struct Contest
{
    /// The deviation, among those in the search, at which the deviator pays the least.
    const Trial* FindBest(std::optional<double> cost = std::nullopt,
                          std::optional<Deviation::Family> family = std::nullopt) const;
    /// The fresh runs of the deviation to report: of the search's winner, or of its winner among
    /// the simplest families if that does better there. So more families never lower a gain. If
    /// the fresh runs show a loss, the next finalist that has none takes its place. Null without a
    /// winner.
    const Trial* FindVerdict() const;
    /// Null if it has not been run.
    const Trial* Find(const Deviation& deviation, bool isFresh) const;

    std::string mac;
    Deviation::Game game;
    std::vector<Trial> trials{};
};

Findings PresentContests(const std::vector<Contest>& contests, Page* report, ResultFolder& folder);
} // namespace aoi

#endif // AOI_DEVIATE_H
