// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-sample-header.h"

#include <boost/endian/conversion.hpp>

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiSampleHeader);

namespace
{
constexpr uint32_t MAGIC = 0x416F4931; // "AoI1"
constexpr size_t SOURCE_OFFSET = 4;
constexpr size_t TIME_OFFSET = 8;
} // namespace

TypeId
AoiSampleHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiSampleHeader")
                            .SetParent<Header>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiSampleHeader>();
    return tid;
}

TypeId
AoiSampleHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

AoiSampleHeader::AoiSampleHeader(uint32_t source, int64_t generatedNs)
    : m_source(source),
      m_generatedNs(generatedNs)
{
}

std::optional<AoiSampleHeader>
AoiSampleHeader::Peek(const Packet& packet)
{
    Bytes bytes{};
    if (packet.CopyData(bytes.data(), SIZE) < SIZE)
    {
        return std::nullopt;
    }
    return FromBytes(bytes);
}

std::optional<AoiSampleHeader>
AoiSampleHeader::FromBytes(const Bytes& bytes)
{
    if (boost::endian::load_big_u32(bytes.data()) != MAGIC)
    {
        return std::nullopt;
    }
    return AoiSampleHeader(boost::endian::load_big_u32(&bytes[SOURCE_OFFSET]),
                           boost::endian::load_big_s64(&bytes[TIME_OFFSET]));
}

Ptr<Packet>
AoiSampleHeader::MakePacket(uint32_t size) const
{
    Ptr<Packet> packet = Create<Packet>(size - SIZE);
    packet->AddHeader(*this);
    return packet;
}

uint32_t
AoiSampleHeader::GetSerializedSize() const
{
    return SIZE;
}

void
AoiSampleHeader::Serialize(Buffer::Iterator start) const
{
    Bytes bytes{};
    boost::endian::store_big_u32(bytes.data(), MAGIC);
    boost::endian::store_big_u32(&bytes[SOURCE_OFFSET], m_source);
    boost::endian::store_big_s64(&bytes[TIME_OFFSET], m_generatedNs);
    start.Write(bytes.data(), SIZE);
}

uint32_t
AoiSampleHeader::Deserialize(Buffer::Iterator start)
{
    Bytes bytes{};
    start.Read(bytes.data(), SIZE);
    *this = FromBytes(bytes).value_or(AoiSampleHeader());
    return SIZE;
}

void
AoiSampleHeader::Print(std::ostream& os) const
{
    os << "source=" << m_source << " generated=" << m_generatedNs << "ns";
}
} // namespace ns3
