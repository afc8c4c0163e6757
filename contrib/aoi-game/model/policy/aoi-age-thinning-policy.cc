// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-age-thinning-policy.h"

#include <algorithm>
#include <boost/math/constants/constants.hpp>
#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiAgeThinningPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiAgeThinningPolicy);
AOI_NAME_POLICY(AoiAgeThinningPolicy, "age-thinning")
    .NeedsNoClock()
    .SettlesWithin(1000)
    .ListedAt(80);

TypeId
AoiAgeThinningPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiAgeThinningPolicy")
                            .SetParent<AoiPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiAgeThinningPolicy>();
    return tid;
}

uint32_t
AoiAgeThinningPolicy::GetNeeds() const
{
    return AOI_NEEDS_NODE_COUNT | AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT |
           NeedSampleAgeIfWaiting();
}

namespace
{
constexpr double E = boost::math::double_constants::e;
} // namespace

AoiAgeThinningPolicy::Estimate::Estimate()
    : contenders(1 / E)
{
    probability = 1;
}

void
AoiAgeThinningPolicy::Estimate::OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome outcome)
{
    const double load = std::min(1 / E, nodes * rate);
    contenders = outcome == AoiSlotOutcome::COLLISION ? contenders + load + 1 / (E - 2)
                                                      : std::max(load, contenders + load - 1);
    contenders = std::min(contenders, nodes);
    probability = std::min(1.0, 1 / contenders);
}

void
AoiAgeThinningPolicy::OnJoin(uint64_t slot)
{
    m_lastDelivery = slot - 1;
    m_own = Estimate();
    ShareEstimate();
}

void
AoiAgeThinningPolicy::OnChange()
{
    if (m_own.rate != GetArrivalRate().value_or(1))
    {
        OnLeave();
        ShareEstimate();
    }
}

void
AoiAgeThinningPolicy::OnLeave()
{
    m_own = std::exchange(m_usesShared, false) ? *m_shared : m_own;
}

void
AoiAgeThinningPolicy::ShareEstimate()
{
    m_own.rate = GetArrivalRate().value_or(1);
    m_shared = &ShareListener<Estimate>(m_own.rate);
    m_shared->rate = m_own.rate;
    HandOverListening(false);
}

void
AoiAgeThinningPolicy::OnOwnOutcome(uint64_t /* slot */, bool delivered)
{
    m_lastDelivery = delivered ? GetNewestDelivered() : m_lastDelivery;
}

void
AoiAgeThinningPolicy::OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome)
{
    m_own.OnSlotEnd(slot, outcome);
}

AoiPlan
AoiAgeThinningPolicy::Plan(uint64_t slot)
{
    m_own.nodes = m_shared->nodes = GetNodeCount();
    // Two estimates that have met stay equal. A subclass may have an OnSlotEnd of its own.
    if (!m_usesShared && m_own.contenders == m_shared->contenders &&
        typeid(*this) == typeid(AoiAgeThinningPolicy))
    {
        m_usesShared = true;
        HandOverListening();
    }
    const AoiPlan plan = m_usesShared ? AoiPlan::WithSharedProbability()
                                      : AoiPlan::WithProbability(DescribeProbability({}));
    if (const std::optional<double> rate = GetArrivalRate())
    {
        return plan.WhenGaining(
            static_cast<uint64_t>(std::max(1.0, E * m_own.nodes - 1 / *rate + 1)));
    }
    const uint64_t old = m_lastDelivery + static_cast<uint64_t>(E * m_own.nodes);
    return m_usesShared ? plan.From(old) : slot >= old ? plan : AoiPlan::Silent();
}

double
AoiAgeThinningPolicy::DescribeProbability(const AoiPlan& plan) const
{
    return m_usesShared ? plan.probability : m_own.probability;
}
} // namespace ns3
