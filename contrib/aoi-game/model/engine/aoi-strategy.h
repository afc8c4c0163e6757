// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_STRATEGY_H
#define AOI_STRATEGY_H

#include "aoi-coin-kernel.h"
#include "aoi-frame-ledger.h"

#include "ns3/aoi-math.h"
#include "ns3/aoi-penalty.h"
#include "ns3/aoi-plan.h"

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <typeindex>
#include <vector>

namespace ns3
{
/// What a policy declares that it needs, as bits. It is told nothing else.
enum AoiNeed : uint32_t
{
    AOI_NEEDS_NOTHING = 0,
    AOI_NEEDS_OWN_FRAMES = 1,  ///< OnFrameEnd: its own outcomes, summed over each frame
    AOI_NEEDS_OWN_OUTCOME = 2, ///< OnOwnOutcome, after each of its attempts
    AOI_NEEDS_EVERY_SLOT = 4,  ///< OnSlotEnd
    AOI_NEEDS_NODE_COUNT = 8,  ///< GetNodeCount
    AOI_NEEDS_SCHEDULE = 16,   ///< GetNodeCount and GetRank
    AOI_NEEDS_SCHEDULER = 32,  ///< Bid and IsGranted
    AOI_NEEDS_SAMPLE_AGE = 64, ///< GetWaitingSample and AoiPlan::WhenGaining
    AOI_NEEDS_WINNER = 128,    ///< GetWinner, in OnSlotEnd
    AOI_NEEDS_QUEUE_STATES =
        256,                 ///< not to be declared: the scheduler skips nodes with nothing to send
    AOI_NEEDS_AOII = 512,    ///< GetAoii
    AOI_NEEDS_SIGNAL = 1024, ///< ChooseSignal: a reception model that reads it
    AOI_NEEDS_N_FOR_PERIOD = 2048,  ///< not to be declared: for the results of ns-3's own MACs
    AOI_NEEDS_CARRIER_SENSE = 4096, ///< not to be declared: for the results of ns-3's own MACs
    AOI_NEEDS_REPLY = 8192,         ///< OnReply: a monitor that runs an AoiMonitorRule
};

/// The needs for which a node must hear every slot, and not only those in which it sends.
constexpr uint32_t AOI_NEEDS_HEARING_ALL =
    AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_WINNER | AOI_NEEDS_SCHEDULER;

/// A kind of network that cannot meet every need.
enum AoiSetting
{
    AOI_SETTING_RADIO,
    AOI_SETTING_SEPARATE_RECEIVERS
};

/// Say which need of a policy such a network cannot meet, in words that follow the policy's name;
/// empty if it meets all.
/// @param needs those that the policy declares
/// @param samplesAtWill whether the node sends nothing but samples that it makes at will
/// @param setting the kind of network
/// @param isBuiltIn whether the policy is this module's, and so takes N for the number of its
/// rivals
std::string AoiFindUnmetNeed(uint32_t needs,
                             bool samplesAtWill,
                             AoiSetting setting,
                             bool isBuiltIn = false);

/// Needs in words, such as "N + own outcome".
std::string AoiDescribeNeeds(uint32_t needs);

/// The needs that AoiDescribeNeeds or AoiJoinNeeds has put in these words.
uint32_t AoiReadNeeds(std::string_view words);

/// The needs of a network, from the words for those of its nodes.
std::string AoiJoinNeeds(std::set<std::string> needs);

/// The numbers that an AoiMonitorRule puts in an acknowledgement.
using AoiReply = std::vector<uint16_t>;

/// A slot as all nodes hear it. A lone packet that is lost sounds like a collision.
enum class AoiSlotOutcome
{
    IDLE,
    DELIVERY,
    COLLISION
};

/// @ingroup aoi-policies
/// Hears each slot once for many nodes, and works out what is the same for all of them.
class AoiListener
{
  public:
    virtual ~AoiListener() = default;
    /// A slot has ended: update the shared state, and `probability`. The call follows the senders'
    /// OnOwnOutcome, and comes before any policy's OnSlotEnd.
    /// @param slot the slot's number, from 1
    /// @param outcome what all nodes heard
    virtual void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) = 0;

    /// On a radio, in place of OnSlotEnd: the node has missed the monitor's answer, which others
    /// may have heard. By default that counts as a collision.
    virtual void OnMissedSlot(uint64_t slot)
    {
        OnSlotEnd(slot, AoiSlotOutcome::COLLISION);
    }

    /// A node has delivered; the argument is its AoiPolicy::GetOwnNumber. The call comes before
    /// OnSlotEnd, and only if all nodes that share the listener declare AOI_NEEDS_WINNER.
    virtual void OnWinner(uint32_t /* number */)
    {
    }

    /// The chance, from 0 to 1, with which each node whose plan is AoiPlan::WithSharedProbability
    /// sends in the coming slot.
    double probability{0};
};

/// @ingroup aoi-policies
/// The sample that a node would send in the coming slot. Both figures are in slots.
struct AoiWaitingSample
{
    uint64_t age;  ///< the sample's age; 0 if it is made in the coming slot
    uint64_t gain; ///< how far its delivery would lower the age that the node knows of
};

/// @ingroup aoi-engine
/// What a node has been told of the network. It is filled in only as far as its needs go.
struct AoiKnowledge
{
    uint32_t needs{AOI_NEEDS_NOTHING};
    uint32_t nodeCount{0};
    uint32_t rank{0};
    uint32_t node{0}; ///< its place in the engine
    bool granted{false};
    AoiVectorUnit vectorUnit{AOI_VECTOR_BEST};
    // A node's own settings are no secret from it.
    double weight{1};
    double reliability{1}; ///< the share of slots in which its link is on
    std::optional<double> arrivalRate{};
    const AoiPenalty* penalty{nullptr};
    double persistence{1};
    class AoiRequests* requests{nullptr};
    uint32_t number{0}; ///< its number in the network, by which feedback names a winner
    double ackLoss{0};
    double unspoilt{1}; ///< the share of exchanges that the medium itself lets pass
    double burstSlots{0};
};

/// @ingroup aoi-engine
/// What a policy may ask of the engine.
class AoiRequests
{
  public:
    virtual ~AoiRequests() = default;

    virtual std::optional<AoiWaitingSample> LookAtSample(uint32_t node) = 0;
    virtual uint64_t LookAtAoii(uint32_t node) = 0;
    virtual std::optional<uint32_t> GetWinner() const = 0;
    virtual uint64_t GetNewestDelivered(uint32_t node) const = 0;
    /// The listener of this kind, which is made if need be. The node then lets go of any other.
    virtual AoiListener& ShareListener(uint32_t node,
                                       std::type_index type,
                                       double key,
                                       std::unique_ptr<AoiListener> (*make)()) = 0;
    /// @param isShown whether ShowProbability is wanted after each slot
    virtual void HandOver(uint32_t node, bool handsOver, bool isShown) = 0;
    virtual void Wake(uint32_t node) = 0;
};

/// @ingroup aoi-engine
/// A policy as the engine sees it. The names are such as no policy would give its own methods.
class AoiStrategy
{
  public:
    virtual ~AoiStrategy() = default;

    /// Take the settings that now hold, and return the needs under them. The knowledge is kept up
    /// to date for as long as the engine lasts.
    virtual uint32_t AskForNeeds(const AoiKnowledge& knowledge) = 0;
    virtual double AskForCost() const = 0;
    virtual void TellOfJoin(uint64_t slot, uint64_t randomKey) = 0;
    virtual void TellOfChange() = 0;
    virtual void TellOfLeave() = 0;
    virtual void TellOfFrame(const AoiFrame& frame) = 0;
    virtual void TellOfOwnOutcome(uint64_t slot, bool delivered) = 0;
    virtual void TellOfBackOff(uint64_t slot) = 0;

    virtual void TellOfReply(uint64_t /* slot */, const AoiReply& /* reply */)
    {
    }

    virtual double AskForSignal(uint64_t slot) = 0;
    virtual void TellOfSlot(uint64_t slot, AoiSlotOutcome outcome) = 0;
    virtual double AskForBid(uint64_t age) const = 0;
    virtual std::optional<double> AskForBidFactor() const = 0;
    /// Get a valid plan from this slot on. While a change waits for AskForNeeds, the plan's last
    /// slot is 0, and it is to be ignored.
    virtual AoiPlan AskForPlan(uint64_t slot) = 0;
    virtual double GetShownProbability() const = 0;
    virtual void ShowProbability() = 0;
};
} // namespace ns3

#endif // AOI_STRATEGY_H
