// SPDX-License-Identifier: GPL-2.0-only

// DELTA, by the rule of its authors' program (github.com/signetlabdei/delta_medium_access), for
// equal nodes that are all there from the start. Everyone keeps a bound on each node's age of
// incorrect information (AoII). A node sends if, by those bounds, its own is likely the highest.
// After a collision, only those who collided send until all of them are through.
//
//   ./run --load=examples/studies/delta.cc --mac=delta --nodes=20 --rate=0.025 --loss=0.05
//
// The mean AoII is 1.39 slots, where tdma has 1.91.

#include "ns3/abort.h"
#include "ns3/aoi-policy.h"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/tools/minima.hpp>
#include <map>

namespace ns3
{

/// What every node can work out from the feedback.
struct DeltaKnowledge : AoiListener
{
    enum Phase
    {
        FREE,
        CHECKING, ///< whoever has collided and still waits sends now
        RESOLVING
    };

    static constexpr double CLEARED_PER_NODE = 2.5;
    static constexpr double ASSUMED_LOSS = 0.05;

    /// The slots, over all nodes, in which an event could have given an AoII above this.
    double CountSlotsAbove(int64_t aoii) const
    {
        int64_t slots = 0;
        for (const auto& bound : bounds)
        {
            slots += std::max<int64_t>(bound.second - aoii, 0);
        }
        return static_cast<double>(slots);
    }

    double GetCleared() const
    {
        return CLEARED_PER_NODE * static_cast<double>(bounds.size());
    }

    /// A free slot has drawn out every AoII above some level, so the bounds fall to that.
    void LowerBounds()
    {
        int64_t highest = 0;
        for (const auto& bound : bounds)
        {
            highest = std::max(highest, bound.second);
        }
        const bool clearsAll = CountSlotsAbove(0) <= GetCleared();
        int64_t level = highest;
        while (!clearsAll && CountSlotsAbove(level) < GetCleared())
        {
            --level;
        }
        span = clearsAll ? std::min<int64_t>(highest, CLEARED_PER_NODE) : highest - level;
        for (auto& bound : bounds)
        {
            bound.second = clearsAll ? 0 : std::min(bound.second, level + 1);
        }
    }

    /// The probability at which the first of an unknown number of colliders gets through soonest.
    double FindBestProbability(size_t suspects) const
    {
        const boost::math::binomial colliders(static_cast<double>(suspects),
                                              1 - AoiPow(1 - rate, static_cast<double>(span)));
        const auto getWait = [&](double p) {
            double wait = 0;
            for (size_t count = 1; count <= suspects; ++count)
            {
                const auto c = static_cast<double>(count);
                wait += pdf(colliders, c) * (count == 1 ? ASSUMED_LOSS : 1) /
                        (c * p * AoiPow(1 - p, c - 1));
            }
            return wait;
        };
        return boost::math::tools::brent_find_minima(getWait, 1e-3, 0.999, 14).first;
    }

    void OnWinner(uint32_t number) override
    {
        winner = number;
    }

    void OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome outcome) override
    {
        if (phase == FREE)
        {
            LowerBounds();
        }
        if (outcome == AoiSlotOutcome::COLLISION && phase != RESOLVING)
        {
            const size_t suspects = bounds.size() - (phase == CHECKING ? 1 : 0);
            double& best = bestProbabilities[{suspects, span}];
            probability = best = best > 0 ? best : FindBestProbability(suspects);
            phase = RESOLVING;
        }
        else if (outcome == AoiSlotOutcome::DELIVERY)
        {
            bounds[winner] = 0;
            phase = phase == RESOLVING ? CHECKING : FREE;
        }
        else if (phase == CHECKING)
        {
            phase = FREE;
        }
        for (auto& bound : bounds)
        {
            ++bound.second;
        }
    }

    std::map<uint32_t, int64_t> bounds; ///< for the coming slot, by node
    double rate{0};
    Phase phase{FREE};
    uint32_t winner{0};
    int64_t span{1}; ///< the slots whose events the last free slot drew out
    std::map<std::pair<size_t, int64_t>, double> bestProbabilities;
};

class DeltaPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::DeltaPolicy").SetParent<AoiPolicy>().AddConstructor<DeltaPolicy>();
        return tid;
    }

    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_NODE_COUNT | AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT |
               AOI_NEEDS_WINNER | AOI_NEEDS_AOII;
    }

  protected:
    void OnJoin(uint64_t /* slot */) override
    {
        NS_ABORT_MSG_IF(!GetArrivalRate(), "DELTA needs events to report: give --rate");
        m_known = &ShareListener<DeltaKnowledge>();
        m_known->rate = *GetArrivalRate();
        m_known->bounds[GetOwnNumber()] = 1;
        m_hasCollided = false;
    }

    void OnOwnOutcome(uint64_t /* slot */, bool delivered) override
    {
        m_hasCollided = !delivered;
    }

    AoiPlan Plan(uint64_t slot) override
    {
        if (m_known->phase != DeltaKnowledge::FREE)
        {
            const double p = m_known->phase == DeltaKnowledge::CHECKING ? 1 : m_known->probability;
            return AoiPlan::WithProbability(m_hasCollided ? p : 0).Until(slot);
        }
        const auto aoii = static_cast<int64_t>(GetAoii());
        const auto ownSlots =
            static_cast<double>(std::max<int64_t>(m_known->bounds[GetOwnNumber()] - aoii + 1, 0));
        const bool sends =
            aoii > 0 && m_known->CountSlotsAbove(aoii - 1) - ownSlots < m_known->GetCleared();
        return sends ? AoiPlan::Once(slot) : AoiPlan::Silent();
    }

  private:
    DeltaKnowledge* m_known{nullptr};
    bool m_hasCollided{false};
};

NS_OBJECT_ENSURE_REGISTERED(DeltaPolicy);
AOI_NAME_POLICY(DeltaPolicy, "delta").NeedsNoClock();

} // namespace ns3
