// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-aloha-qt-policy.h"

#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiAlohaQtPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiAlohaQtPolicy);
AOI_NAME_POLICY(AoiAlohaQtPolicy, "aloha-qt")
    .NeedsNoClock()
    .SettlesWithin(1000)
    .TakesPerNode(120)
    .ListedAt(100);

TypeId
AoiAlohaQtPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiAlohaQtPolicy")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiAlohaQtPolicy>()
            .AddAttribute(
                "Depth",
                "Periods go up to 2 to this power, which must exceed N. Read at each join.",
                UintegerValue(8),
                Live(MakeUintegerAccessor(&AoiAlohaQtPolicy::m_depth)),
                MakeUintegerChecker<uint32_t>(1, 16));
    return tid;
}

uint32_t
AoiAlohaQtPolicy::GetNeeds() const
{
    return AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT;
}

void
AoiAlohaQtPolicy::OnJoin(uint64_t /* slot */)
{
    m_weights.Reset(m_depth, DrawBelow(uint64_t{1} << 52), GetVectorUnit());
}

void
AoiAlohaQtPolicy::OnOwnOutcome(uint64_t slot, bool delivered)
{
    m_lastAttempt = slot;
    m_wasDelivered = delivered;
}

void
AoiAlohaQtPolicy::OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome)
{
    constexpr double RELINQUISH_CHANCE = 0.02;
    const bool sent = m_lastAttempt == slot;
    m_weights.Learn(slot,
                    static_cast<float>(GetRate(outcome, sent && m_wasDelivered)),
                    sent && DrawUniform() < RELINQUISH_CHANCE && MayRelinquish());
}

double
AoiAlohaQtPolicy::GetRate(AoiSlotOutcome outcome, bool delivered) const
{
    return outcome == AoiSlotOutcome::IDLE || delivered ? 0.2 : -0.5;
}

bool
AoiAlohaQtPolicy::MayRelinquish() const
{
    return true;
}

AoiPlan
AoiAlohaQtPolicy::Plan(uint64_t slot)
{
    return m_weights.Covers(slot) ? AoiPlan::Once(slot) : AoiPlan::Silent();
}

double
AoiAlohaQtPolicy::DescribeProbability(const AoiPlan& /* plan */) const
{
    return std::min(1.0, m_weights.GetLoad());
}
} // namespace ns3
