// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_POLICY_H
#define AOI_POLICY_H

#include "aoi-policy-names.h"

#include "ns3/aoi-hooks.h"
#include "ns3/aoi-strategy.h"
#include "ns3/log.h"
#include "ns3/object.h"
#include "ns3/traced-value.h"

namespace ns3
{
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
class AoiPolicy : public Object, private AoiStrategy
{
  public:
    static TypeId GetTypeId();

    /// @name What you override
    /// Only GetNeeds and Plan are required. A hook is called only if its need is declared.
    /// @{

    /// AoiNeed bits. Read at each join and after each change of an attribute.
    virtual uint32_t GetNeeds() const = 0;

  protected:
    /// What to do from this slot on.
    virtual AoiPlan Plan(uint64_t slot) = 0;

    /// The node joins, or joins again, and `slot` is its first: start afresh.
    virtual void OnJoin(uint64_t slot);
    /// An attribute may have changed while the node was present.
    virtual void OnChange();
    /// The node leaves. Its listener is still there.
    virtual void OnLeave();
    virtual void OnFrameEnd(const AoiFrame& frame);
    virtual void OnOwnOutcome(uint64_t slot, bool delivered);
    /// In place of OnOwnOutcome, where the reception model had the node back off: it did not send,
    /// and paid nothing. By default the policy takes it for a collision.
    virtual void OnBackOff(uint64_t slot);
    /// A number that goes with the node's attempt in this slot, such as a power, a channel or a
    /// timer. It is asked for only if the reception model reads it.
    virtual double ChooseSignal(uint64_t slot);
    /// Follows OnOwnOutcome in a slot where the node sent.
    virtual void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome);
    /// The scheduler grants the next slot to the highest bid. Age is in slots, as the node has
    /// heard it.
    virtual double Bid(uint64_t age) const;
    /// If the bid is always this factor times the age that a delivery gains, say so: the scheduler
    /// then keeps it in order, and never calls Bid. Read at each join and change.
    virtual std::optional<double> BidPerSlotGained() const;
    /// What to trace as the probability; by default the plan's.
    virtual double DescribeProbability(const AoiPlan& plan) const;
    /// @}

  public:
    /// @name What you call
    /// @{

    double GetCost() const
    {
        return m_cost;
    }

    /// Whether it also sends against its own plans.
    bool Cheats() const
    {
        return m_extraProbability > 0;
    }

    /// The value of the Probability trace.
    double GetProbability() const;

    /// Have the channel ask for a new plan at the next slot boundary. Call it before the change;
    /// attributes made with Live do.
    void NotifyChange();

  protected:
    /// The slot in which the newest sample was made that the node knows to be delivered, or else
    /// the slot before its join. A delivered packet that holds no sample leaves it as it was. It
    /// needs AOI_NEEDS_OWN_OUTCOME.
    uint64_t GetNewestDelivered() const;
    /// The nodes that are present, this one included and the sink not.
    uint32_t GetNodeCount() const;
    /// This node's place among them, from 0.
    uint32_t GetRank() const;
    /// The plan, confined to this node's turns: one slot in N, by rank.
    AoiPlan InOwnTurns(const AoiPlan& plan) const;
    bool IsGranted() const;
    /// The node that delivered in the slot that has ended, by a number that is its own on this
    /// channel.
    std::optional<uint32_t> GetWinner() const;

    /**
     * The channel's one listener of this type and key, until the node leaves or shares another.
     *
     * It needs AOI_NEEDS_EVERY_SLOT. A listener has heard the channel since its first node joined,
     * so a later node that uses it at once knows more than it could have heard.
     */
    template <typename Listener>
    Listener& ShareListener(double key = 0)
    {
        return static_cast<Listener&>(
            ShareListener(typeid(Listener), key, []() -> std::unique_ptr<AoiListener> {
                return std::make_unique<Listener>();
            }));
    }

    /// Leave the slots to that listener: no more OnSlotEnd, and no Plan after each slot.
    void HandOverListening(bool handsOver = true);
    /// For a listener: ask this node for a new plan before the next slot.
    void Wake();

    /// For Plan and Bid: the sample that would go in the coming slot. A plan that rests on it is
    /// asked for again at the next arrival, at the cost of an event; AoiPlan::WhenGaining costs
    /// none.
    std::optional<AoiWaitingSample> GetWaitingSample() const;

    /// The age of incorrect information with which the coming slot ends unless the node delivers,
    /// as far as it has heard. It is 0 without arrivals. A plan that rests on it is asked for again
    /// at the next arrival.
    uint64_t GetAoii() const;

    // The device's own settings, which need no declaring.
    /// As GetWinner gives it. It stays the same when the node leaves and joins again.
    uint32_t GetOwnNumber() const;
    double GetWeight() const;
    /// The share of slots in which the node's link is on.
    double GetReliability() const;
    /// Samples a slot; nothing unless they arrive by themselves.
    std::optional<double> GetArrivalRate() const;
    /// Null if the device has none. It lasts until the next OnChange.
    const AoiPenalty* GetPenalty() const;
    /// As the reception model gave it at the node's last join or change.
    double GetPersistence() const;
    /// The channel's, for a policy with vector code of its own.
    AoiVectorUnit GetVectorUnit() const;

    /// For GetNeeds: AOI_NEEDS_SAMPLE_AGE where samples wait, and else nothing.
    uint32_t NeedSampleAgeIfWaiting() const
    {
        return GetArrivalRate() ? AOI_NEEDS_SAMPLE_AGE : AOI_NEEDS_NOTHING;
    }

    /// Uniform in (0, 1), from the node's ns-3 stream.
    double DrawUniform() const;
    /// Uniform in [0, count).
    uint64_t DrawBelow(uint64_t count) const;

    /// Wrap an attribute's accessor so that a change takes effect at the next slot boundary.
    static Ptr<const AttributeAccessor> Live(Ptr<const AttributeAccessor> accessor);

    /// @}

  public:
    /// @name What only the device calls
    /// A policy neither calls nor overrides these.
    /// @{

    /// For trace accessors: a sink came or went.
    void NotifyWatchers();

    /// Whether its hooks must be called at the time of their slots.
    bool NeedsClock() const;

    /// This policy is now a device's, until Detach.
    /// @param notifyChange is called before the policy changes
    /// @param notifyWatchers is called when NeedsClock may have changed
    void Attach(std::function<void()> notifyChange, std::function<void()> notifyWatchers);
    void Detach();
    /// What the policy knows of its channel is about to go.
    void ForgetChannel();
    /// The face that the engine sees. The node's id serves the log.
    AoiStrategy& GetStrategy(uint32_t nodeId);
    /// Retired: use Attach.
    void AttachTo(Callback<void> notifyChange);
    /// Retired: nothing needs it.
    void CatchUp();
    /// @}

  protected:
    void DoDispose() override;

  private:
    uint32_t AskForNeeds(const AoiKnowledge& knowledge) final;
    double AskForCost() const final;
    void TellOfJoin(uint64_t slot, uint64_t randomKey) final;
    void TellOfChange() final;
    void TellOfLeave() final;
    void TellOfFrame(const AoiFrame& frame) final;
    void TellOfOwnOutcome(uint64_t slot, bool delivered) final;
    void TellOfBackOff(uint64_t slot) final;
    double AskForSignal(uint64_t slot) final;
    void TellOfSlot(uint64_t slot, AoiSlotOutcome outcome) final;
    double AskForBid(uint64_t age) const final;
    std::optional<double> AskForBidFactor() const final;
    AoiPlan AskForPlan(uint64_t slot) final;
    double GetShownProbability() const final;
    void ShowProbability() final;
    AoiListener& ShareListener(std::type_index type,
                               double key,
                               std::unique_ptr<AoiListener> (*make)());

    /// The plan, cut short or replaced where ExtraProbability has the node send anyway.
    AoiPlan AddExtraAttempt(AoiPlan plan, uint64_t slot);
    /// Aborts unless the policy has declared one of these needs.
    const AoiKnowledge& Require(uint32_t needs, const char* what) const;
    const AoiKnowledge& GetOwnKnowledge() const;

    std::function<void()> m_changeCallback;
    std::function<void()> m_watchCallback;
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
    const AoiListener* m_listener{nullptr};
    TracedValue<double> m_probability{0};
};
} // namespace ns3

#endif // AOI_POLICY_H
