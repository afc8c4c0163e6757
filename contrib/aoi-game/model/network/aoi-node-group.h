// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NODE_GROUP_H
#define AOI_NODE_GROUP_H

#include "aoi-ledger.h"
#include "aoi-link.h"

#include "ns3/aoi-monitor-rule.h"
#include "ns3/aoi-node-engine.h"
#include "ns3/error-model.h"
#include "ns3/packet.h"

namespace ns3
{

/// What became of a transmission.
enum class AoiFate
{
    DELIVERED, ///< it got through for the first time
    REPEATED,  ///< it got through again, as its acknowledgement had been lost
    COLLIDED,  ///< other senders kept it from getting through
    CORRUPTED, ///< it did not collide, but was lost
    UNHEARD,   ///< no device that is present takes its address
    DISCARDED  ///< it got through, but the monitor's rule did not count it
};

/// @ingroup aoi-engine
/// A transmission that has not collided, and what the medium knows of it.
struct AoiAttempt
{
    AoiCargo cargo;
    bool isDecoded{true};
    bool hasTaker{true};                ///< some device that is present takes its address
    bool wasDelivered{false};           ///< for a packet from above: it has got through before
    AoiMonitorRule* rule{nullptr};      ///< judges it, unless null
    ErrorModel* errors{nullptr};        ///< may lose it, unless null
    const Ptr<Packet>* packet{nullptr}; ///< what the error model is shown
};

/**
 * @ingroup aoi-engine
 * Nodes that all hear the same: their engine, and beside it what really happens to them. All
 * results in slots come from here, and no policy sees any of it.
 *
 * Nodes go by their places in the engine.
 */
class AoiNodeGroup : private AoiNodeEngine::Host
{
  public:
    AoiNodeGroup() = default;
    AoiNodeGroup(const AoiNodeGroup&) = delete;
    AoiNodeGroup& operator=(const AoiNodeGroup&) = delete;

    AoiNodeEngine& GetEngine()
    {
        return m_engine;
    }

    const AoiNodeEngine& GetEngine() const
    {
        return m_engine;
    }

    /// @param number the node's number in the network
    void AddNode(uint32_t number);

    /// At a slot boundary: have the engine Change a node, and take its new settings.
    void Change(uint32_t node, const AoiNodeRequest& request);

    /// Decide the fate of a transmission in the slot that has begun, and book it. Every medium does
    /// so here.
    AoiFate Judge(uint32_t node, const AoiAttempt& attempt);

    /// What the monitor's rule put in its answer to the transmission that it last judged.
    const AoiReply& GetReply() const
    {
        return m_reply;
    }

    /// Whether the node's AckLoss takes the answer to its transmission from all nodes.
    bool LosesAnswer(uint32_t node) const
    {
        return m_links.LosesAcknowledgement(node, m_engine.GetPassed());
    }

    /// The node's unfinished frame, with its true deliveries and ages; see
    /// AoiNodeEngine::PeekAtFrame.
    std::optional<AoiFrame> PeekAtFrame(uint32_t node);

    /// The node's age in slots; 0 while it is away.
    uint64_t GetAge(uint32_t node) const;
    AoiCounters GetCounters(uint32_t node);

    /// Start fetching from memory what a delivery touches.
    void Prefetch(uint32_t node) const
    {
        AoiPrefetch(&m_accounts[node], 256);
    }

  protected:
    virtual void OnPresence(uint32_t /* node */, bool /* present */)
    {
    }

    /// A frame of a watched node has ended. The record has its true deliveries and ages.
    virtual void OnFrame(uint32_t /* node */, const AoiFrame& /* frame */)
    {
    }

    void NotifyBid(uint32_t /* node */) override
    {
    }

    AoiNodeEngine m_engine{*this};

  private:
    struct Account
    {
        uint64_t deliveredSample{0};
        uint64_t deliveredArrivals{0};
        AoiLedger ledger;
    };

    void NotifyPresence(uint32_t node, bool present) final;
    void NotifyFrame(uint32_t node, const AoiFrame& frame) final;
    void NotifyFrameStart(uint32_t node) final;

    /// Whether the monitor's rule counts the node's packet.
    bool Counts(uint32_t node, AoiMonitorRule& rule);

    /// The frame, with the deliveries and ages of this ledger in place of those that were heard.
    AoiFrame Correct(const AoiFrame& heard, AoiLedger& ledger) const;

    std::vector<Account> m_accounts;
    AoiLinks m_links;
    AoiReply m_reply;
};

} // namespace ns3

#endif // AOI_NODE_GROUP_H
