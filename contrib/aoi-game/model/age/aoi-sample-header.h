// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SAMPLE_HEADER_H
#define AOI_SAMPLE_HEADER_H

#include "ns3/header.h"
#include "ns3/packet.h"

#include <array>
#include <optional>
#include <ostream>

namespace ns3
{
/// The EtherType of samples sent without IP: IEEE 802's first local experimental one.
constexpr uint16_t AOI_PROTOCOL = 0x88B5;

/// @ingroup aoi-age
/// A sample. On the wire it is "AoI1", the source's number and the generation time, big-endian.
/// An adaptive source writes a higher digit d, to ask for a reply to every 2^(d-1) samples.
struct AoiSample
{
    /// The bytes that a sample takes on the wire.
    static constexpr uint32_t SIZE = 16;
    /// A sample as it is on the wire.
    using Bytes = std::array<uint8_t, SIZE>;

    uint32_t source{0};     ///< who made it; for an AoiSource or AoiNetDevice, its node's id
    int64_t generatedNs{0}; ///< the simulated time at which it was made, in nanoseconds

    /// Read the sample at the start of a packet; nothing if the packet does not start with one.
    static std::optional<AoiSample> Peek(const Packet& packet);
    /// Read a sample from its bytes; nothing unless they start with "AoI" and a digit from 1.
    static std::optional<AoiSample> FromBytes(const Bytes& bytes);
    /// Make a packet that starts with this sample, and is padded with zeros.
    /// @param size the packet's size in bytes; at least SIZE
    Ptr<Packet> MakePacket(uint32_t size) const;
};

/// @ingroup aoi-age
/// An AoiSample as an ns-3 header.
class AoiSampleHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;

    /// Set the sample that Serialize writes.
    void SetSample(const AoiSample& sample);
    /// Get the sample that was set or deserialized; all zero if the bytes held none.
    const AoiSample& GetSample() const;

    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  private:
    AoiSample m_sample;
};
} // namespace ns3

#endif // AOI_SAMPLE_HEADER_H
