// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-sample-header.h"

#include "ns3/abort.h"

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

std::optional<AoiSample>
AoiSample::Peek(const Packet& packet)
{
    Bytes bytes{};
    if (packet.CopyData(bytes.data(), SIZE) < SIZE)
    {
        return std::nullopt;
    }
    return FromBytes(bytes);
}

std::optional<AoiSample>
AoiSample::FromBytes(const Bytes& bytes)
{
    if (boost::endian::load_big_u32(bytes.data()) - MAGIC > '9' - '1')
    {
        return std::nullopt;
    }
    return AoiSample{boost::endian::load_big_u32(&bytes[SOURCE_OFFSET]),
                     boost::endian::load_big_s64(&bytes[TIME_OFFSET])};
}

Ptr<Packet>
AoiSample::MakePacket(uint32_t size) const
{
    static AoiSampleHeader header; // building one costs a twentieth of a delivery
    NS_ABORT_MSG_IF(size < SIZE, "A sample needs " << SIZE << " bytes, not " << size);
    header.SetSample(*this);
    Ptr<Packet> packet = Create<Packet>(size - SIZE);
    packet->AddHeader(header);
    return packet;
}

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

void
AoiSampleHeader::SetSample(const AoiSample& sample)
{
    m_sample = sample;
}

const AoiSample&
AoiSampleHeader::GetSample() const
{
    return m_sample;
}

uint32_t
AoiSampleHeader::GetSerializedSize() const
{
    return AoiSample::SIZE;
}

void
AoiSampleHeader::Serialize(Buffer::Iterator start) const
{
    AoiSample::Bytes bytes{};
    boost::endian::store_big_u32(bytes.data(), MAGIC);
    boost::endian::store_big_u32(&bytes[SOURCE_OFFSET], m_sample.source);
    boost::endian::store_big_s64(&bytes[TIME_OFFSET], m_sample.generatedNs);
    start.Write(bytes.data(), bytes.size());
}

uint32_t
AoiSampleHeader::Deserialize(Buffer::Iterator start)
{
    AoiSample::Bytes bytes{};
    start.Read(bytes.data(), bytes.size());
    m_sample = AoiSample::FromBytes(bytes).value_or(AoiSample());
    return bytes.size();
}

void
AoiSampleHeader::Print(std::ostream& os) const
{
    os << "source=" << m_sample.source << " generated=" << m_sample.generatedNs << "ns";
}
} // namespace ns3
