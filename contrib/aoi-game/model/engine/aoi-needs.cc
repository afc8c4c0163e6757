// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-needs.h"

#include <algorithm>
#include <utility>

namespace ns3
{
namespace
{
constexpr std::pair<uint32_t, std::string_view> NEED_WORDS[] = {
    {AOI_NEEDS_SCHEDULER, "a scheduler"},
    {AOI_NEEDS_QUEUE_STATES, "which nodes hold a sample"},
    {AOI_NEEDS_SCHEDULE, "a schedule"},
    {AOI_NEEDS_NODE_COUNT, "N"},
    {AOI_NEEDS_N_FOR_PERIOD, "N (for its period)"},
    {AOI_NEEDS_CARRIER_SENSE, "carrier sense"},
    {AOI_NEEDS_EVERY_SLOT, "every slot's outcome"},
    {AOI_NEEDS_OWN_OUTCOME, "own outcome"},
    {AOI_NEEDS_WINNER, "the winner's identity"},
    {AOI_NEEDS_SAMPLE_AGE, "its sample's age"},
    {AOI_NEEDS_AOII, "its age of incorrect information"},
    {AOI_NEEDS_SIGNAL, "a receiver for its signal"},
    {AOI_NEEDS_REPLY, "a monitor's rule"}};
} // namespace

std::string
AoiDescribeNeeds(uint32_t needs)
{
    needs |= needs / AoiListOnly(1);
    // A node's frames are sums of its own outcomes, and those are among every slot's.
    needs |= (needs & AOI_NEEDS_OWN_FRAMES) != 0 ? AOI_NEEDS_OWN_OUTCOME : AOI_NEEDS_NOTHING;
    needs &= ~((needs & AOI_NEEDS_EVERY_SLOT) != 0 ? AOI_NEEDS_OWN_OUTCOME : AOI_NEEDS_NOTHING);
    std::string words;
    for (const auto& [need, word] : NEED_WORDS)
    {
        if ((needs & need) != 0)
        {
            words.append(words.empty() ? "" : " + ").append(word);
        }
    }
    return words.empty() ? "nothing" : words;
}

uint32_t
AoiReadNeeds(std::string_view words)
{
    uint32_t needs = AOI_NEEDS_NOTHING;
    while (!words.empty())
    {
        const size_t end = std::min({words.find(" + "), words.find(" / "), words.size()});
        for (const auto& [need, word] : NEED_WORDS)
        {
            needs |= words.substr(0, end) == word ? need : 0;
        }
        words.remove_prefix(std::min(end + 3, words.size()));
    }
    return needs;
}

std::string
AoiJoinNeeds(std::set<std::string> needs)
{
    if (needs.size() > 1)
    {
        needs.erase(AoiDescribeNeeds(AOI_NEEDS_NOTHING));
    }
    std::string joined;
    for (const std::string& words : needs)
    {
        joined += (joined.empty() ? "" : " / ") + words;
    }
    return joined;
}

std::string
AoiFindUnmetNeed(uint32_t needs, bool samplesAtWill, AoiSetting setting, bool isBuiltIn)
{
    if (setting == AOI_SETTING_SEPARATE_RECEIVERS)
    {
        return (needs & (AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_WINNER)) != 0
                   ? "needs every slot's outcome, and with separate receivers a slot has no single "
                     "outcome"
               : isBuiltIn && (needs & AOI_NEEDS_NODE_COUNT) != 0
                   ? "sets its parameters from N, but with separate receivers a node has far fewer "
                     "rivals. Give aloha its p, and threshold-aloha its p and threshold; compare "
                     "tunes them if you give lists"
                   : "";
    }
    const bool bids = (needs & AOI_NEEDS_SCHEDULER) != 0;
    if (bids && !samplesAtWill)
    {
        return "needs a scheduler that sees which nodes hold a sample, and on a radio the monitor "
               "cannot see their queues";
    }
    if (const uint32_t own =
            needs & ~(AOI_NEEDS_SCHEDULER | AOI_NEEDS_NODE_COUNT | AOI_NEEDS_SCHEDULE);
        bids && own != 0)
    {
        return "needs a scheduler that sees what only the node knows (" + AoiDescribeNeeds(own) +
               "), which on a radio the monitor cannot";
    }
    return (needs & AOI_NEEDS_SIGNAL) != 0 ? "needs a receiver for its signal, and a radio has none"
                                           : "";
}
} // namespace ns3
