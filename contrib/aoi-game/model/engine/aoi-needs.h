// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NEEDS_H
#define AOI_NEEDS_H

// Needs in words, and the networks that cannot meet them.

#include "ns3/aoi-feedback.h"

#include <set>
#include <string>
#include <string_view>

namespace ns3
{

// Needs that results list, but that no policy declares.
constexpr uint32_t AOI_NEEDS_QUEUE_STATES = 256; ///< the scheduler skips nodes with nothing to send
constexpr uint32_t AOI_NEEDS_N_FOR_PERIOD = 2048;  ///< for ns-3's own MACs
constexpr uint32_t AOI_NEEDS_CARRIER_SENSE = 4096; ///< for ns-3's own MACs

/// Needs that the summary lists, and on which the engine does not act: a Python agent's
/// observations are read from outside its policy.
constexpr uint32_t
AoiListOnly(uint32_t needs)
{
    return needs << 16;
}

/// The needs for which a node must hear every slot, and not only those in which it sends.
constexpr uint32_t AOI_NEEDS_HEARING_ALL =
    AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_WINNER | AOI_NEEDS_SCHEDULER;

/// A kind of network that cannot meet every need.
enum AoiSetting
{
    AOI_SETTING_RADIO,
    AOI_SETTING_SEPARATE_RECEIVERS
};

/// Say which need of a policy such a network cannot meet, in words that follow the policy's name;
/// empty if it meets all.
/// @param needs those that the policy declares
/// @param samplesAtWill whether the node sends nothing but samples that it makes at will
/// @param setting the kind of network
/// @param isBuiltIn whether the policy is this module's, and so takes N for the number of its
/// rivals
std::string AoiFindUnmetNeed(uint32_t needs,
                             bool samplesAtWill,
                             AoiSetting setting,
                             bool isBuiltIn = false);

/// Needs in words, such as "N + own outcome".
std::string AoiDescribeNeeds(uint32_t needs);

/// The needs that AoiDescribeNeeds or AoiJoinNeeds has put in these words.
uint32_t AoiReadNeeds(std::string_view words);

/// The needs of a network, from the words for those of its nodes.
std::string AoiJoinNeeds(std::set<std::string> needs);

} // namespace ns3

#endif // AOI_NEEDS_H
