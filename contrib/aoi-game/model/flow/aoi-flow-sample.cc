// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-sample.h"

#include "aoi-fields-tag.h"
#include "aoi-sample-tag.h"

#include "ns3/abort.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <vector>

namespace ns3
{

namespace
{
struct TagFields
{
    static constexpr const char* TAG_NAME = "ns3::AoiSampleTag";

    AoiFlowSample sample;
};
} // namespace

AoiFlowSample
AoiFlowSample::Make(uint32_t node)
{
    static std::vector<uint32_t> serials;
    if (node >= serials.size())
    {
        serials.resize(node + 1);
    }
    return {Simulator::Now().GetNanoSeconds(), ++serials[node], node};
}

bool
AoiFlowSample::IsPossible() const
{
    return source < NodeList::GetNNodes() && generated >= 0 &&
           generated <= Simulator::Now().GetNanoSeconds();
}

void
AoiSampleTag::Add(Ptr<const Packet> packet, Ptr<Node> node)
{
    NS_ABORT_MSG_IF(!packet || !node, "AoiSampleTag::Add needs a packet and a node");
    NS_ABORT_MSG_IF(
        packet->GetSize() == 0,
        "AoiSampleTag::Add marks a packet's bytes, so add the payload or a header first");
    AoiFieldsTag<TagFields> tag;
    tag.fields.sample = AoiFlowSample::Make(node->GetId());
    packet->AddByteTag(tag);
    AoiGetTagTrace()(tag.fields.sample);
}

AoiSampleParts
AoiListSamples(const Packet& packet, uint32_t sender)
{
    AoiSampleParts parts;
    AoiFieldsTag<TagFields>::ForEach(
        packet,
        [&](const TagFields& tag, uint32_t start, uint32_t end) {
            // Tags come in the order in which they were added. A sample that was split has several.
            const auto isReplaced = [&](const AoiSamplePart& part) {
                return (part.second > start && part.second <= end) ||
                       (part.first.source == tag.sample.source &&
                        part.first.serial == tag.sample.serial);
            };
            if (tag.sample.IsPossible())
            {
                parts.erase(std::remove_if(parts.begin(), parts.end(), isReplaced), parts.end());
                parts.emplace_back(tag.sample, end);
            }
        });
    if (parts.empty())
    {
        parts.emplace_back(AoiFlowSample::Make(sender), packet.GetSize());
    }
    else
    {
        std::sort(parts.begin(), parts.end(), [](const AoiSamplePart& a, const AoiSamplePart& b) {
            return a.second < b.second;
        });
    }
    return parts;
}

TracedCallback<const AoiFlowSample&>&
AoiGetTagTrace()
{
    static TracedCallback<const AoiFlowSample&> trace;
    return trace;
}

} // namespace ns3
