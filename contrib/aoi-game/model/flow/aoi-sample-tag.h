// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SAMPLE_TAG_H
#define AOI_SAMPLE_TAG_H

#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/tag.h"
#include "ns3/traced-callback.h"

#include <boost/container/small_vector.hpp>

namespace ns3
{

/// @ingroup aoi-flows
/// What tells one sample of a flow from all others.
struct AoiFlowSample
{
    /// A sample that a node makes now.
    static AoiFlowSample Make(uint32_t node);

    /// Whether this simulation can have made it. One that a packet bears may come from anywhere.
    bool IsPossible() const;

    int64_t generated; ///< in nanoseconds
    uint32_t serial;   ///< counts the node's samples, and wraps
    uint32_t source;   ///< the id of the node that made it
};

/**
 * @ingroup aoi-flows
 * Says which node made the sample in a packet, and when. Without it, AoiFlowHelper takes a packet
 * to be made by its sender, as it is handed to the socket.
 *
 * It is a byte tag, so it lasts through buffers, copies and relays, and changes no byte.
 */
class AoiSampleTag : public Tag
{
  public:
    static TypeId GetTypeId();

    /// Say that a node makes the sample in a packet now. It replaces what was said of those bytes.
    /// @param packet the sample; it must not be empty
    /// @param node the node that makes it
    static void Add(Ptr<const Packet> packet, Ptr<Node> node);

    // The rest is for the monitor and its probes.

    /// A sample, and the offset of the byte after its last one.
    using Part = std::pair<AoiFlowSample, uint32_t>;
    using Parts = boost::container::small_vector<Part, 1>;

    /// The tagged samples in a packet, by their ends. If it has none, one that `sender` makes now.
    static Parts ListSamples(const Packet& packet, uint32_t sender);

    /// Fires at each Add.
    static TracedCallback<const AoiFlowSample&>& GetTrace();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

  private:
    AoiFlowSample m_sample{};
};

} // namespace ns3

#endif // AOI_SAMPLE_TAG_H
