// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ENGINE_H
#define AOI_ENGINE_H

#include "aoi-auction.h"
#include "aoi-listeners.h"
#include "aoi-plan-runner.h"
#include "aoi-node-roster.h"

#include <optional>

namespace ns3
{
/// @ingroup aoi-engine
/// What a node is to be from a slot boundary on.
struct AoiNodeRequest
{
    AoiStrategy* strategy{nullptr}; ///< null to be away; the one that it replaces must still exist
    bool restart{false};            ///< it left, even if it has joined again since
    bool contends{true};            ///< false for the sink
    bool samplesAtWill{true};
    AoiTrafficSettings traffic{};
    AoiLinkSettings link{};
    double weight{1};
    std::shared_ptr<const AoiPenalty> penalty{};
    double persistence{1}; ///< of the channel's reception model
};

/**
 * @ingroup aoi-engine
 * The slotted channel without a simulator: it knows nodes by number, and time by slots.
 *
 * A slot is BeginSlot, a note for each sender that got through or was lost, and EndSlot. A boundary
 * at which nodes change is Change for each, and FinishChanges. All feedback to policies starts
 * here, so this is where their declared needs are enforced.
 */
class AoiEngine : private AoiRequests
{
  public:
    /// What the engine asks of, and tells to, whoever drives it.
    class Host
    {
      public:
        virtual ~Host() = default;
        virtual uint64_t GetRandomKey(uint32_t node) const = 0;
        /// Whether a packet from above waits, which goes before the node's own samples.
        virtual bool HasPacket(uint32_t node) const = 0;

        /// The slot in which that packet's sample was made: 0 if it holds none, and AOI_NEVER if it
        /// counts as made when it is sent.
        virtual uint64_t GetPacketSampleSlot(uint32_t /* node */) const
        {
            return 0;
        }

        /// For a host that runs slots late: somebody is about to read a policy.
        virtual void RunLateSlots()
        {
        }

        /// And one is now traced.
        virtual void NotifyTraced(uint32_t /* node */)
        {
        }

        virtual void NotifyPresence(uint32_t node, bool present) = 0;
        virtual void NotifyFrame(uint32_t node, const AoiFrame& frame) = 0;
    };

    explicit AoiEngine(Host& host);

    void Configure(uint64_t frameSlots, AoiVectorUnit unit);
    uint32_t AddNode();
    /// Whether the host wants the node's frames.
    void WatchFrames(uint32_t node, bool watched);

    void Change(uint32_t node, const AoiNodeRequest& request);
    void FinishChanges();

    /// The next slot that must be run, or AOI_NEVER.
    uint64_t FindNextSlot(bool everyCollision);

    /// Start fetching what that slot and the next few will touch; returns its likely sender.
    uint32_t Prefetch(uint64_t slot);
    /// The part of that which only a large network needs.
    void PrefetchBooked(uint64_t slot);

    /// Let time pass to a slot before the one that FindNextSlot gave.
    void SkipTo(uint64_t slot)
    {
        m_runner.SkipTo(slot);
    }

    /// Let time pass to the end of the slot that FindNextSlot gave.
    AoiPlanRunner::Slot BeginSlot(uint64_t slot);

    /// Of the slot that has begun, in order.
    const std::vector<uint32_t>& ListSenders()
    {
        return m_runner.ListSenders();
    }

    /// The slot in which a sender made the sample that it sends.
    uint64_t GetSampleSlot(uint32_t node)
    {
        return m_roster[node].samples ? m_roster[node].samples->Peek(GetPassed()) : GetPassed();
    }

    /// A sender's policy is asked once in a slot.
    double AskForSignal(uint32_t node);
    /// A sender did not send after all, and this many are left.
    void NoteBackOff(uint32_t node, size_t sendersLeft);

    bool HasBackedOff(uint32_t node) const
    {
        return m_roster[node].backedOffSlot == GetPassed();
    }

    /// Whether the monitor has that sample already.
    bool IsRepeat(uint32_t node, uint64_t made) const
    {
        return m_roster[node].deliveredSample == made;
    }

    /// Ask once for each sender that is decoded.
    bool IsLinkOn(uint32_t node)
    {
        return !m_roster[node].link || m_roster[node].link->IsOn(GetPassed());
    }

    /// Returns whether the sender hears of it.
    /// @param made 0 for a packet from above
    bool NoteDelivery(uint32_t node, uint64_t made, bool isRepeat);
    void NoteLoss(uint32_t node);
    /// Tell the policies, and take their new plans.
    void EndSlot();

    uint64_t GetPassed() const
    {
        return m_runner.GetPassed();
    }

    bool IsPresent(uint32_t node) const
    {
        return m_roster[node].strategy != nullptr;
    }

    uint32_t GetNodeCount() const
    {
        return m_roster.contenders.GetSize();
    }

    uint64_t GetAge(uint32_t node) const;
    AoiCounters GetCounters(uint32_t node);
    /// What has passed of the node's frame, if anything has and its frames are kept.
    std::optional<AoiFrame> PeekAtFrame(uint32_t node);

    AoiSlotCounts CountSlots()
    {
        return m_runner.CountSlots();
    }

    /// The first slot after this one in which one of the node's samples arrives, or AOI_NEVER.
    uint64_t FindArrival(uint32_t node, uint64_t slot) const;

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
    AoiFrame CloseFrame(uint32_t node, uint64_t number, AoiLedger& ledger);
    /// Close the node's frame, report it, and give it to the policy if that asked for it.
    void EndFrame(uint32_t node, uint64_t number, bool leaving);

    // What policies ask for.
    std::optional<AoiWaitingSample> LookAtSample(uint32_t node) final;
    uint64_t LookAtAoii(uint32_t node) final;
    std::optional<uint32_t> GetWinner() const final;
    uint64_t GetNewestDelivered(uint32_t node) const final;
    AoiListener& ShareListener(uint32_t node,
                               std::type_index type,
                               double key,
                               std::unique_ptr<AoiListener> (*make)()) final;
    void HandOver(uint32_t node, bool handsOver, bool isShown) final;
    void Wake(uint32_t node) final;
    void RunLateSlots() final;
    void NotifyTraced(uint32_t node) final;
    void DropListener(uint32_t node);

    /// The slot that a policy decides on: the next, or for its signal the one that is running.
    uint64_t GetSlotAtHand() const
    {
        return GetPassed() + (m_asksForSignal ? 0 : 1);
    }

    /// The slot in which the sample that goes next was made; 0 if there is none.
    uint64_t FindNextSample(uint32_t node);

    // The scheduler.
    bool HasSomethingToSend(uint32_t node);
    AoiAuction::Bid MakeBid(uint32_t node);
    void GrantNextSlot();

    Host& m_host;
    AoiRoster m_roster;
    uint64_t m_frameSlots{1};
    uint64_t m_frameEnd{0};
    uint64_t m_prefetchedSlot{0};
    AoiSlotOutcome m_outcome{AoiSlotOutcome::IDLE};
    std::optional<uint32_t> m_granted;
    uint32_t m_winner{0};
    AoiVectorUnit m_vectorUnit{AOI_VECTOR_BEST};
    AoiListeners m_listeners;
    AoiNodeSet m_winnerListeners; ///< by the listeners' numbers
    std::vector<uint32_t> m_woken;
    AoiAuction m_auction;
    std::vector<Changed> m_changed;
    bool m_sizeChanged{false};
    bool m_asksForSignal{false};
    AoiPlanRunner m_runner;
};
} // namespace ns3

#endif // AOI_ENGINE_H
