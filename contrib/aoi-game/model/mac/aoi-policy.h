// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_POLICY_H
#define AOI_POLICY_H

#include "aoi-feedback.h"
#include "aoi-penalty.h"
#include "aoi-plan.h"
#include "aoi-policy-names.h"

#include "ns3/abort.h"
#include "ns3/aoi-math.h"
#include "ns3/log.h"
#include "ns3/object.h"
#include "ns3/traced-value.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <typeindex>

namespace ns3
{
class AoiStation;
struct AoiKnowledge;

/**
 * @ingroup aoi-policies
 * Decides when one node sends.
 *
 * A policy keeps its state in the On... hooks and turns that state into a plan in Plan, which the
 * channel calls after every hook, when a plan ends, and when anything declared has changed.
 *
 * NS_LOG shows all of that: under AoiPolicy for every node, and under a log component with a
 * policy's own name for its nodes alone.
 */
class AoiPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// @name What you override
    /// Only GetNeeds and Plan are required. A hook whose comment names a need is called only if
    /// GetNeeds declares that need. Slots are numbered from 1.
    /// @{

    /// Declare what the policy must know or hear. Called at each join and change of an attribute.
    /// @return AoiNeed bits, joined with `|`
    virtual uint32_t GetNeeds() const = 0;

  protected:
    /// Say how the node transmits from now on.
    /// @param slot the coming slot; the plan must not end before it
    virtual AoiPlan Plan(uint64_t slot) = 0;

    /// Start afresh, as the node joins or joins again.
    /// @param slot the node's first slot
    virtual void OnJoin(uint64_t slot);
    /// An attribute or the device's queue may have changed while the node was present.
    virtual void OnChange();
    /// The node leaves. A listener from ShareListener is still valid during this call.
    virtual void OnLeave();
    /// A frame has ended. Needs AOI_NEEDS_OWN_FRAMES.
    /// @param frame the node's record of it, by the acknowledgements that the node has heard
    virtual void OnFrameEnd(const AoiFrame& frame);
    /// The node has transmitted. Needs AOI_NEEDS_OWN_OUTCOME.
    /// @param slot the slot that has just ended
    /// @param delivered whether the node heard an acknowledgement
    virtual void OnOwnOutcome(uint64_t slot, bool delivered);
    /// The node has heard the monitor's answer to its packet, which may have been discarded.
    /// OnOwnOutcome follows, and says so. Needs AOI_NEEDS_REPLY.
    /// @param slot the slot that has just ended
    /// @param reply the numbers that the AoiMonitorRule put in the answer
    virtual void OnReply(uint64_t slot, const AoiReply& reply);

    /// The reception model had the node back off in this slot, so it did not send and paid nothing.
    /// Needs AOI_NEEDS_OWN_OUTCOME. By default it calls OnOwnOutcome as for a collision.
    virtual void OnBackOff(uint64_t slot);
    /// Choose a number that goes with the node's transmission in this slot, such as a power, a
    /// channel or a timer. Needs AOI_NEEDS_SIGNAL, and is called only if the reception model reads
    /// it.
    /// @return any number but NaN; by default 1
    virtual double ChooseSignal(uint64_t slot);
    /// A slot has ended. If the node sent in it, OnOwnOutcome comes first. Needs
    /// AOI_NEEDS_EVERY_SLOT.
    /// @param slot the slot's number
    /// @param outcome what all nodes heard
    virtual void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome);
    /// Bid for the coming slot, which the scheduler grants to the highest bidder. Needs
    /// AOI_NEEDS_SCHEDULER.
    /// @param age the node's age in slots, by the acknowledgements that it has heard
    /// @return the bid; by default the age
    virtual double Bid(uint64_t age) const;
    /// Declare that the bid is always a fixed factor times the slots by which a delivery would
    /// lower the age. The scheduler then keeps the bids sorted, and never calls Bid. Needs
    /// AOI_NEEDS_SCHEDULER, and is called at each join and change.
    /// @return the factor; by default nothing, so that Bid is called
    virtual std::optional<double> BidPerSlotGained() const;
    /// Give the value of the Probability trace under this plan; by default the plan's probability.
    virtual double DescribeProbability(const AoiPlan& plan) const;
    /// @}

  public:
    /// @name What you call
    /// A call whose comment names a need ends the run unless GetNeeds declares that need.
    /// @{

    /// Get the cost of one transmission, the attribute Cost.
    double GetCost() const
    {
        return m_cost;
    }

    /// Whether ExtraProbability, SkipBelowGain or BidFactor makes the node depart from its plans or
    /// bids.
    bool Cheats() const
    {
        return m_extraProbability > 0 || m_skipBelowGain > 0 || m_bidFactor != 1;
    }

    /// Get the value of the Probability trace: the chance of sending in a slot that the plan
    /// allows.
    double GetProbability() const;

    /// Have the channel call OnChange and Plan at the next slot boundary. Call it before you change
    /// a setting. Attributes made with Live do so themselves.
    void NotifyChange();

  protected:
    /// Get the slot in which the newest sample was made that the node knows to be delivered, or
    /// else the slot before its join. A delivered packet that holds no sample does not change it.
    /// Needs AOI_NEEDS_OWN_OUTCOME.
    uint64_t GetNewestDelivered() const;
    /// Get N, the number of nodes present, this one included and the sink not. Needs
    /// AOI_NEEDS_NODE_COUNT or AOI_NEEDS_SCHEDULE.
    uint32_t GetNodeCount() const;
    /// Get this node's place among the nodes present, from 0 to N - 1. Needs AOI_NEEDS_SCHEDULE.
    uint32_t GetRank() const;
    /// Restrict a plan to this node's turns: one slot in N, by rank. Needs AOI_NEEDS_SCHEDULE.
    AoiPlan InOwnTurns(const AoiPlan& plan) const;
    /// Whether the scheduler has granted the coming slot to this node. Needs AOI_NEEDS_SCHEDULER.
    bool IsGranted() const;
    /// Get the node that delivered in the slot that has just ended. Needs AOI_NEEDS_WINNER.
    /// @return that node's GetOwnNumber; nothing if no delivery was heard
    std::optional<uint32_t> GetWinner() const;

    /// Find or create the channel's one AoiListener of this type and key. Needs
    /// AOI_NEEDS_EVERY_SLOT. A listener has heard the channel since its first node joined, so a
    /// later node that uses it at once knows more than it could have heard.
    /// @param key nodes with different keys get different listeners
    /// @return the listener, valid until this node leaves or shares another
    template <typename Listener>
    Listener& ShareListener(double key = 0)
    {
        return static_cast<Listener&>(
            ShareListener(typeid(Listener), key, []() -> std::unique_ptr<AoiListener> {
                return std::make_unique<Listener>();
            }));
    }

    /// Leave it to the listener to hear the slots: this policy gets no more OnSlotEnd, and no Plan
    /// after each slot. Call ShareListener first.
    /// @param handsOver false to hear the slots again
    void HandOverListening(bool handsOver = true);
    /// For a listener: have the channel call this node's Plan before the next slot.
    void Wake();

    /// Get the sample that the node would send in the coming slot, or nothing if it has none. Needs
    /// AOI_NEEDS_SAMPLE_AGE. If Plan calls this, Plan is called again at the next arrival, at the
    /// cost of an event; AoiPlan::WhenGaining costs none.
    std::optional<AoiWaitingSample> GetWaitingSample() const;

    /// Get the age of incorrect information, in slots, with which the coming slot ends unless the
    /// node delivers. It goes by the acknowledgements heard, and is 0 without arrivals. Needs
    /// AOI_NEEDS_AOII. If Plan calls this, Plan is called again at the next arrival.
    uint64_t GetAoii() const;

    /// Whether the node has nothing to send in the coming slot. It needs no declaring. If Plan
    /// calls
    /// this, Plan is called again at the next arrival.
    bool IsQueueEmpty() const;

    // The device's own settings, which need no declaring.

    /// Get the number by which GetWinner names this node. It outlasts leaving and joining again.
    uint32_t GetOwnNumber() const;
    /// Get the weight of the node's age, the device's attribute Weight.
    double GetWeight() const;
    /// Get the share of slots in which the node's link is on: 1 less the device's attribute Loss.
    double GetReliability() const;
    /// Get the share of the node's lone transmissions that it hears acknowledged: GetReliability,
    /// less the losses of acknowledgements and of the channel's RateErrorModel. On a radio without
    /// fading it allows for noise too, from the node's first frame on.
    double GetAcknowledgedShare() const;
    /// Get the mean slots for which the node's link stays off; 0 if its losses are independent.
    double GetBurstSlots() const;
    /// Get the node's arrivals per slot; nothing unless its Traffic is Bernoulli or periodic.
    std::optional<double> GetArrivalRate() const;
    /// Get the device's penalty of age, or null. It is valid until the next OnChange.
    const AoiPenalty* GetPenalty() const;
    /// Get AoiReceptionModel::GetPersistence as of the node's last join or change; 1 without a
    /// model.
    double GetPersistence() const;
    /// Get the channel's attribute VectorUnit, for a policy with vector code of its own.
    AoiVectorUnit GetVectorUnit() const;

    /// For GetNeeds: AOI_NEEDS_SAMPLE_AGE if the node has arrivals, and else AOI_NEEDS_NOTHING.
    uint32_t NeedSampleAgeIfWaiting() const
    {
        return GetArrivalRate() ? AOI_NEEDS_SAMPLE_AGE : AOI_NEEDS_NOTHING;
    }

    /// Draw a number uniformly from (0, 1), from the node's ns-3 stream.
    double DrawUniform() const;
    /// Draw an integer uniformly from 0 to `count` - 1. The count must be at least 1.
    uint64_t DrawBelow(uint64_t count) const;

    /// Wrap an attribute's accessor so that a change takes effect at the next slot boundary.
    static Ptr<const AttributeAccessor> Live(Ptr<const AttributeAccessor> accessor);

    /// @}

    void DoDispose() override;

  private:
    friend class AoiStrategy;

    void NotifyWatchers();
    void ShowProbability();

    AoiListener& ShareListener(std::type_index type,
                               double key,
                               std::unique_ptr<AoiListener> (*make)());

    /// Aborts unless the policy has declared one of these needs.
    const AoiKnowledge& Require(uint32_t needs, const char* what) const;
    const AoiKnowledge& GetOwnKnowledge() const;

    AoiStation* m_station{nullptr};
    const AoiKnowledge* m_knowledge{nullptr};
    const LogComponent* m_log{nullptr}; ///< null while nothing is logged
    uint64_t m_randomKey{0};
    mutable uint64_t m_draws{0}; ///< so that a bid may be random
    uint32_t m_nodeId{0};
    bool m_changePending{false}; ///< its needs may no longer be those that it declared
    bool m_hasHandedOver{false};
    bool m_hasSharedPlan{false};
    bool m_isTraced{false};
    bool m_isExtraOnly{false}; ///< the policy itself would not send in m_extraSlot
    double m_cost{1};
    double m_extraProbability{0};
    uint64_t m_extraSlot{0};
    uint64_t m_skipBelowGain{0};
    double m_bidFactor{1};
    const AoiListener* m_listener{nullptr};
    TracedValue<double> m_probability{0};
};
} // namespace ns3

#endif // AOI_POLICY_H
