// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_STAMP_H
#define AOI_FLOW_STAMP_H

#include "ns3/aoi-flow.h"
#include "ns3/packet.h"
#include "ns3/tag.h"

namespace ns3
{
/**
 * @ingroup aoi-flows
 * The tag by which a UDP datagram carries the time of its send. As a byte tag, it lasts through
 * fragments and tunnels, and changes none of the packet's bytes.
 */
class AoiFlowStamp : public Tag
{
  public:
    /// Stands for a datagram that belongs to no flow.
    static constexpr uint32_t NO_SENDER = std::numeric_limits<uint32_t>::max();

    struct Fields
    {
        AoiFlowSample sample;
        uint32_t probe;  ///< which probe made it, as a script may have several
        uint32_t sender; ///< that probe's number for the sender, or NO_SENDER
        uint32_t size;   ///< of the datagram, with its header
        uint32_t port;   ///< to which it is sent
    };

    static TypeId GetTypeId();
    /// A probe's stamp of this very datagram. Its payload may also bear stamps from earlier trips.
    static std::optional<Fields> Find(const Packet& datagram, uint32_t probe, uint16_t port);
    /// Whether a packet holds a whole stamped datagram, header and all, as that of a tunnel does.
    static bool CoversADatagram(const Packet& packet);

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

    Fields fields{};
};
} // namespace ns3

#endif // AOI_FLOW_STAMP_H
