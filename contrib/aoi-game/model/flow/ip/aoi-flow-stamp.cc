// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-stamp.h"

#include "aoi-transport-tap.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiFlowStamp);

namespace
{

using Words = std::array<uint32_t, sizeof(AoiFlowStamp::Fields) / sizeof(uint32_t)>;

/// Call a function with each stamp of a packet, and the number of bytes that bear it.
template <typename Visitor>
void
VisitStamps(const Packet& packet, Visitor visit)
{
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        if (const ByteTagIterator::Item tag = tags.Next();
            tag.GetTypeId() == AoiFlowStamp::GetTypeId())
        {
            AoiFlowStamp stamp;
            tag.GetTag(stamp);
            visit(stamp.fields, tag.GetEnd() - tag.GetStart());
        }
    }
}

} // namespace

TypeId
AoiFlowStamp::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiFlowStamp")
                            .SetParent<Tag>()
                            .AddConstructor<AoiFlowStamp>()
                            .HideFromDocumentation();
    return tid;
}

void
AoiFlowStamp::Add(const Packet& datagram, const List& stamps)
{
    AoiFlowStamp stamp;
    for (const Fields& fields : stamps)
    {
        stamp.fields = fields;
        datagram.AddByteTag(stamp);
    }
}

void
AoiFlowStamp::Find(const Packet& packet, uint16_t probe, uint32_t size, List& found)
{
    VisitStamps(packet, [&](const Fields& stamp, uint32_t) {
        const int32_t ahead = found.empty() ? 1 : static_cast<int32_t>(stamp.trip - found[0].trip);
        if (stamp.probe != probe || stamp.size != size || ahead < 0 || !stamp.sample.IsPossible())
        {
            return;
        }
        if (ahead > 0)
        {
            found.clear();
        }
        // Each fragment bears a copy.
        if (std::none_of(found.begin(), found.end(), [&](const Fields& other) {
                return other.sample.serial == stamp.sample.serial &&
                       other.sample.source == stamp.sample.source;
            }))
        {
            found.push_back(stamp);
        }
    });
}

bool
AoiFlowStamp::CoversADatagram(const Packet& payload)
{
    bool covers = false;
    VisitStamps(payload, [&](const Fields& stamp, uint32_t bytes) {
        covers =
            covers || (bytes == stamp.size + AOI_UDP_HEADER_BYTES && bytes < payload.GetSize());
    });
    return covers;
}

TypeId
AoiFlowStamp::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
AoiFlowStamp::GetSerializedSize() const
{
    return sizeof(fields);
}

void
AoiFlowStamp::Serialize(TagBuffer buffer) const
{
    // Write would go byte by byte.
    Words words{};
    std::memcpy(words.data(), &fields, sizeof(fields));
    for (const uint32_t word : words)
    {
        buffer.WriteU32(word);
    }
}

void
AoiFlowStamp::Deserialize(TagBuffer buffer)
{
    Words words{};
    for (uint32_t& word : words)
    {
        word = buffer.ReadU32();
    }
    std::memcpy(&fields, words.data(), sizeof(fields));
}

void
AoiFlowStamp::Print(std::ostream& out) const
{
    out << "sent=" << fields.sample.generated << "ns";
}

} // namespace ns3
