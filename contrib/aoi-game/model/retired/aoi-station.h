// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_STATION_H
#define AOI_STATION_H

#include "ns3/aoi-ledger.h"
#include "ns3/aoi-link.h"
#include "ns3/aoi-node-state.h"

namespace ns3
{
/// @ingroup aoi-retired
/// A node's state together with its link and its true ledger. Use AoiNodeState, AoiLinks and
/// AoiTruth.
struct AoiStation : AoiNodeState
{
    AoiLedger& GetHeard()
    {
        return heard ? *heard : ledger;
    }

    template <typename Action>
    void ForBothLedgers(Action act)
    {
        act(ledger);
        if (heard)
        {
            act(*heard);
        }
    }

    void Equip(const AoiTrafficSettings& traffic,
               const AoiLinkSettings& linkSettings,
               uint64_t passed);

    std::optional<uint64_t> FindUncovered(const AoiLedger& view) const
    {
        return FindArrivalAfter(view.GetNewest());
    }

    uint64_t FindSendableSlot(uint64_t leastGain);

    std::unique_ptr<AoiLink> link;    ///< null if it is ideal
    std::unique_ptr<AoiLedger> heard; ///< null while it would equal the ledger
    uint64_t deliveredSample{0};
    AoiLedger ledger;
};
} // namespace ns3

#endif // AOI_STATION_H
