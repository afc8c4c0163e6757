// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-sample-tag.h"

#include "ns3/abort.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiSampleTag);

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

TypeId
AoiSampleTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiSampleTag")
                            .SetParent<Tag>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiSampleTag>();
    return tid;
}

void
AoiSampleTag::Add(Ptr<const Packet> packet, Ptr<Node> node)
{
    NS_ABORT_MSG_IF(!packet || !node, "AoiSampleTag::Add needs a packet and a node");
    NS_ABORT_MSG_IF(
        packet->GetSize() == 0,
        "AoiSampleTag::Add marks a packet's bytes, so add the payload or a header first");
    AoiSampleTag tag;
    tag.m_sample = AoiFlowSample::Make(node->GetId());
    packet->AddByteTag(tag);
    GetTrace()(tag.m_sample);
}

AoiSampleTag::Parts
AoiSampleTag::ListSamples(const Packet& packet, uint32_t sender)
{
    Parts parts;
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        const ByteTagIterator::Item item = tags.Next();
        if (item.GetTypeId() != GetTypeId())
        {
            continue;
        }
        AoiSampleTag tag;
        item.GetTag(tag);
        // Tags come in the order in which they were added. A sample that was split has several.
        const auto isReplaced = [&](const Part& part) {
            return (part.second > item.GetStart() && part.second <= item.GetEnd()) ||
                   (part.first.source == tag.m_sample.source &&
                    part.first.serial == tag.m_sample.serial);
        };
        if (tag.m_sample.IsPossible())
        {
            parts.erase(std::remove_if(parts.begin(), parts.end(), isReplaced), parts.end());
            parts.emplace_back(tag.m_sample, item.GetEnd());
        }
    }
    if (parts.empty())
    {
        parts.emplace_back(AoiFlowSample::Make(sender), packet.GetSize());
    }
    else
    {
        std::sort(parts.begin(), parts.end(), [](const Part& a, const Part& b) {
            return a.second < b.second;
        });
    }
    return parts;
}

TracedCallback<const AoiFlowSample&>&
AoiSampleTag::GetTrace()
{
    static TracedCallback<const AoiFlowSample&> trace;
    return trace;
}

TypeId
AoiSampleTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
AoiSampleTag::GetSerializedSize() const
{
    return sizeof(m_sample);
}

void
AoiSampleTag::Serialize(TagBuffer buffer) const
{
    buffer.Write(reinterpret_cast<const uint8_t*>(&m_sample), sizeof(m_sample));
}

void
AoiSampleTag::Deserialize(TagBuffer buffer)
{
    buffer.Read(reinterpret_cast<uint8_t*>(&m_sample), sizeof(m_sample));
}

void
AoiSampleTag::Print(std::ostream& out) const
{
    out << "source=" << m_sample.source << " generated=" << m_sample.generated << "ns";
}

} // namespace ns3
