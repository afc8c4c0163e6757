// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NODE_ENGINE_H
#define AOI_NODE_ENGINE_H

#include "aoi-auction.h"
#include "aoi-listeners.h"
#include "aoi-node-roster.h"
#include "aoi-plan-runner.h"

#include "ns3/aoi-counters.h"

#include <optional>

namespace ns3
{
/// @ingroup aoi-engine
/// What a node is to be from a slot boundary on.
struct AoiNodeRequest
{
    AoiStrategy strategy{}; ///< of no policy to be away; the one that it replaces must still exist
    uint64_t randomKey{0};  ///< the seed of all its random bits; read only if it joins
    bool restart{false};    ///< it left, even if it has joined again since
    bool contends{true};    ///< false for the sink
    bool samplesAtWill{true};
    AoiTrafficSettings traffic{};
    AoiLinkSettings link{}; ///< the policy is told these, and never the link's state
    double weight{1};
    std::shared_ptr<const AoiPenalty> penalty{};
    double persistence{1};            ///< see AoiReceptionModel::GetPersistence
    double unspoilt{1};               ///< the share of packets that the medium is known to let pass
    std::optional<uint64_t> packet{}; ///< see AoiNodeState
};

/// @ingroup aoi-engine
/// What the nodes of an engine have heard of a slot.
struct AoiFeedback
{
    AoiSlotOutcome outcome{AoiSlotOutcome::IDLE};
    uint32_t winner{0};   ///< with a delivery, the sender's number in the network
    bool isMissed{false}; ///< nothing was heard, and that passes for a collision
};

/**
 * @ingroup aoi-engine
 * The nodes' side of a slotted network: their plans, their samples, and what they have heard.
 *
 * It says who sends, and knows of the network only what it is told. So one engine can serve all
 * nodes where all hear the same, or each node can have an engine of its own. It knows its nodes by
 * their places in it, and time by slots. All feedback to policies passes through it, so this is
 * where their declared needs are enforced.
 *
 * A boundary at which anything changes is: Change for each node concerned; TellNodeCount and
 * TellRank; FinishChanges; TellGrant. A slot is: BeginSlot; TellAcknowledgement for each sender
 * that gets one; EndSlot; TellGrant.
 */
class AoiNodeEngine
{
  public:
    /// What the engine tells to whoever drives it.
    class Host
    {
      public:
        virtual ~Host() = default;

        /// The node has joined, or has left.
        virtual void NotifyPresence(uint32_t node, bool present) = 0;
        /// A frame of a watched node has ended, and its next has begun. The record is as the node
        /// heard it.
        virtual void NotifyFrame(uint32_t node, const AoiFrame& frame) = 0;
        /// A node's frame has begun without a call of NotifyFrame.
        virtual void NotifyFrameStart(uint32_t node) = 0;
        /// MakeBid may now give something else for the node.
        virtual void NotifyBid(uint32_t node) = 0;
    };

    explicit AoiNodeEngine(Host& host);

    /// Set the frame length and the vector unit, before the first Change. Only the unit may differ
    /// in later calls.
    void Configure(uint64_t frameSlots, AoiVectorUnit unit);
    /// @param number the node's number in the network, by which feedback names a winner
    /// @return its place in this engine
    uint32_t AddNode(uint32_t number);
    /// Whether the host wants the node's frames.
    void WatchFrames(uint32_t node, bool watched);

    /// @name A boundary
    /// @{

    void Change(uint32_t node, const AoiNodeRequest& request);
    /// The network now has this many nodes. Call it too if only their ranks have changed.
    void TellNodeCount(uint32_t count);
    /// The node's place among the network's nodes, from 0.
    void TellRank(uint32_t node, uint32_t rank);
    /// Call the hooks of the policies concerned, and take their plans.
    void FinishChanges();
    /// Whether a scheduler gives the node the coming slot. It holds until it is told otherwise.
    /// Nothing happens unless the node bids.
    void TellGrant(uint32_t node, bool granted);
    /// @}

    /// @name A slot
    /// @{

    /// The next slot that must be run, or AOI_NEVER.
    /// @param everyCollision false to pass over collisions that no policy hears of
    uint64_t FindNextSlot(bool everyCollision);

    /// Let time pass to a slot before the one that FindNextSlot gave.
    void SkipTo(uint64_t slot)
    {
        m_runner.SkipTo(slot);
    }

    /// Let time pass to the end of a slot, no later than the one that FindNextSlot gave.
    AoiPlanRunner::Slot BeginSlot(uint64_t slot);

    /// All senders of the slot that has begun, in order.
    const std::vector<uint32_t>& ListSenders()
    {
        return m_runner.ListSenders();
    }

    /// What a sender sends. A packet from above goes before the node's own samples.
    AoiCargo GetCargo(uint32_t node);

    /// A sender's queue of packets has changed; see AoiNodeState::packet.
    void TellPacket(uint32_t node, std::optional<uint64_t> packet)
    {
        m_roster[node].packet = packet;
    }

    /// A sender's signal. Its policy is asked only once in a slot.
    double AskForSignal(uint32_t node);
    /// A sender did not send after all, and this many of the engine's senders are left.
    void TellBackOff(uint32_t node, size_t sendersLeft);

    /// Whether it was told to back off in the slot that has begun.
    bool HasBackedOff(uint32_t node) const
    {
        return m_roster[node].backedOffSlot == GetPassed();
    }

    /// A sender hears that its cargo was delivered.
    void TellAcknowledgement(uint32_t node, const AoiCargo& cargo);

    /// Correct AoiNodeRequest::unspoilt, for the node's next plans.
    void TellUnspoilt(uint32_t node, double share)
    {
        m_roster[node].knowledge.unspoilt = share;
    }

    /// A sender hears the numbers of the monitor's rule, whether or not its cargo counted.
    void TellReply(uint32_t node, const AoiReply& reply);
    /// Tell the policies what they have heard, and take their new plans.
    void EndSlot(const AoiFeedback& feedback);
    /// @}

    /// @name Bids for the coming slot
    /// @{

    /// The bid of a node whose policy gives BidPerSlotGained; no bid for any other node.
    AoiAuction::Bid MakeBid(uint32_t node);
    /// The bid of any other node that needs a scheduler.
    AoiOffer AskForBid(uint32_t node);

    /// @}

    /// @name What policies ask for
    /// @{
    std::optional<AoiWaitingSample> LookAtSample(uint32_t node);
    uint64_t LookAtAoii(uint32_t node);
    std::optional<uint32_t> GetWinner() const;

    /// What was heard in the slot that was last run.
    AoiSlotOutcome GetOutcome() const
    {
        return m_feedback.outcome;
    }

    uint64_t GetNewestDelivered(uint32_t node) const;

    /// The listener of this kind, which is made if need be. The node then lets go of any other.
    AoiListener& ShareListener(uint32_t node,
                               std::type_index type,
                               double key,
                               std::unique_ptr<AoiListener> (*make)());

    /// @param isShown whether ShowProbability is wanted after each slot
    void HandOver(uint32_t node, bool handsOver, bool isShown);
    void Wake(uint32_t node);

    /// @}

    /// The number of slots that are over.
    uint64_t GetPassed() const
    {
        return m_runner.GetPassed();
    }

    bool IsPresent(uint32_t node) const
    {
        return m_roster[node].strategy.GetPolicy() != nullptr;
    }

    /// Whether any policy hears every slot, by itself or through a listener.
    bool HasListeners() const
    {
        return !m_roster.slotListeners.IsEmpty() || !m_listeners.IsEmpty();
    }

    /// The nodes' states, and who needs what.
    const AoiNodeRoster& GetRoster() const
    {
        return m_roster;
    }

    /// The node's transmissions so far.
    uint64_t GetAttempts(uint32_t node)
    {
        return m_runner.GetAttempts(node);
    }

    /// How many of the slots that are over had senders from this engine.
    AoiSlotCounts CountSlots()
    {
        return m_runner.CountSlots();
    }

    /// What the node has heard of its frame so far, if any of it has passed and its frames are
    /// kept.
    std::optional<AoiFrame> PeekAtFrame(uint32_t node);
    /// The first slot after this one in which one of the node's samples arrives, or AOI_NEVER.
    uint64_t FindArrival(uint32_t node, uint64_t slot) const;

    /// Start fetching from memory what a slot and the next few will touch. Returns the slot's
    /// likely sender.
    uint32_t Prefetch(uint64_t slot);
    /// Do the part of Prefetch that only a large network needs. Returns whether the network is
    /// large.
    bool PrefetchBooked(uint64_t slot);

    /// A node that may be the lone sender of the slot that FindNextSlot gave; only a hint.
    uint32_t GuessSender(uint64_t slot) const
    {
        return m_runner.GuessSender(slot);
    }

  private:
    struct Changed
    {
        uint32_t node;
        bool joins;
    };

    void Leave(uint32_t node);
    void Join(uint32_t node);
    void Subscribe(uint32_t node);
    void Replan(uint32_t node);
    void HearSlot();
    void ReplanWoken();
    AoiFrame CloseFrame(uint32_t node, uint64_t number, AoiFrameLedger& ledger);
    /// Close the node's frame, report it, and give it to the policy if that asked for it.
    void EndFrame(uint32_t node, uint64_t number, bool leaving);

    void DropListener(uint32_t node);

    /// The slot that a policy decides on: the next, or for its signal the one that is running.
    uint64_t GetSlotAtHand() const
    {
        return GetPassed() + (m_asksForSignal ? 0 : 1);
    }

    /// The slot in which the sample that goes next was made; 0 if there is none.
    uint64_t FindNextSample(uint32_t node);

    Host& m_host;
    AoiNodeRoster m_roster;
    uint64_t m_frameSlots{1};
    uint64_t m_frameEnd{0};
    uint64_t m_prefetchedSlot{0};
    AoiFeedback m_feedback; ///< what was heard in the last slot
    uint32_t m_nodeCount{0};
    AoiVectorUnit m_vectorUnit{AOI_VECTOR_BEST};
    AoiListeners m_listeners;
    AoiNodeSet m_winnerListeners; ///< by the listeners' numbers
    std::vector<uint32_t> m_woken;
    std::vector<Changed> m_changed;
    bool m_sizeChanged{false};
    bool m_asksForSignal{false};
    AoiPlanRunner m_runner;
};
} // namespace ns3

#endif // AOI_NODE_ENGINE_H
