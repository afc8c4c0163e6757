// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-stamp.h"

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiFlowStamp);

namespace
{
/// Call a function with each stamp of a packet, oldest first, and the number of bytes that bear it.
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

std::optional<AoiFlowStamp::Fields>
AoiFlowStamp::Find(const Packet& datagram, uint32_t probe, uint16_t port)
{
    std::optional<Fields> newest;
    VisitStamps(datagram, [&](const Fields& stamp, uint32_t) {
        if (stamp.probe == probe && stamp.port == port && stamp.size == datagram.GetSize() &&
            (!newest || stamp.sample.generated >= newest->sample.generated))
        {
            newest = stamp;
        }
    });
    return newest;
}

bool
AoiFlowStamp::CoversADatagram(const Packet& packet)
{
    bool covers = false;
    VisitStamps(packet, [&](const Fields& stamp, uint32_t bytes) {
        covers = covers || (bytes == stamp.size && bytes < packet.GetSize());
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
    return sizeof(int64_t) + 5 * sizeof(uint32_t);
}

void
AoiFlowStamp::Serialize(TagBuffer buffer) const
{
    buffer.WriteU64(fields.sample.generated);
    for (const uint32_t field :
         {fields.sample.serial, fields.probe, fields.sender, fields.size, fields.port})
    {
        buffer.WriteU32(field);
    }
}

void
AoiFlowStamp::Deserialize(TagBuffer buffer)
{
    fields.sample.generated = static_cast<int64_t>(buffer.ReadU64());
    for (uint32_t* field :
         {&fields.sample.serial, &fields.probe, &fields.sender, &fields.size, &fields.port})
    {
        *field = buffer.ReadU32();
    }
}

void
AoiFlowStamp::Print(std::ostream& out) const
{
    out << "sent=" << fields.sample.generated << "ns";
}
} // namespace ns3
