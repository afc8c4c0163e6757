// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LINK_SETTINGS_H
#define AOI_LINK_SETTINGS_H

#include <algorithm>
#include <tuple>

namespace ns3
{

/// @ingroup aoi-mac
/// What goes wrong between one node and the monitor.
struct AoiLinkSettings
{
    /// Whether neither packets nor acknowledgements are lost.
    bool IsIdeal() const
    {
        return loss == 0 && ackLoss == 0;
    }

    /// The shortest mean burst with which a link can be off for its share of the time.
    double GetLeastBurstSlots() const
    {
        constexpr double ROUNDING = 1e-12; // a loss of 0.8 allows bursts of 4
        return std::max(1.0, loss / (1 - loss) * (1 - ROUNDING));
    }

    bool operator<(const AoiLinkSettings& other) const
    {
        return std::tie(loss, burstSlots, ackLoss) <
               std::tie(other.loss, other.burstSlots, other.ackLoss);
    }

    double loss{0};       ///< the share of slots in which the link is off
    double burstSlots{0}; ///< the mean slots for which it stays off; 0 if slots are independent
    double ackLoss{0};    ///< the chance that a delivery's acknowledgement is lost
};

} // namespace ns3

#endif // AOI_LINK_SETTINGS_H
