// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SAMPLE_HEADER_H
#define AOI_SAMPLE_HEADER_H

#include "ns3/header.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <array>
#include <optional>

namespace ns3
{
/// The EtherType of samples sent without IP: IEEE 802's first local experimental one.
constexpr uint16_t AOI_PROTOCOL = 0x88B5;

/// A sample on the wire: "AoI1", the source's number and the generation time, big-endian.
class AoiSampleHeader : public Header
{
  public:
    static constexpr uint32_t SIZE = 16;
    using Bytes = std::array<uint8_t, SIZE>;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;

    AoiSampleHeader() = default;
    AoiSampleHeader(uint32_t source, int64_t generatedNs);

    /// The sample at the start of a packet, if there is one.
    static std::optional<AoiSampleHeader> Peek(const Packet& packet);
    static std::optional<AoiSampleHeader> FromBytes(const Bytes& bytes);
    /// A packet of `size` bytes (at least SIZE) that starts with this sample.
    Ptr<Packet> MakePacket(uint32_t size) const;

    uint32_t GetSource() const
    {
        return m_source;
    }

    int64_t GetGeneratedNs() const
    {
        return m_generatedNs;
    }

    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  private:
    uint32_t m_source{0};
    int64_t m_generatedNs{0};
};
} // namespace ns3

#endif // AOI_SAMPLE_HEADER_H
