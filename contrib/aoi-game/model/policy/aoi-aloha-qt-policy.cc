// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-aloha-qt-policy.h"

#include "ns3/aoi-math.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiAlohaQtPolicy);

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
                MakeUintegerChecker<uint32_t>(0, 16))
            .AddAttribute("SharingSlots",
                          "Lost weight is shared out once in this many slots. The authors use 1, "
                          "which is slower.",
                          UintegerValue(16),
                          Live(MakeUintegerAccessor(&AoiAlohaQtPolicy::m_sharingSlots)),
                          MakeUintegerChecker<uint32_t>(1, 1024));
    return tid;
}

uint32_t
AoiAlohaQtPolicy::GetNeeds() const
{
    return AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT;
}

namespace
{
// The authors' constants.
constexpr double FIRST_WEIGHT = 0.25;
constexpr double FIRST_NOISE = 0.1;
constexpr double DISCOUNT_PER_LEVEL = 1.2;
constexpr double GAIN = 0.2;
constexpr double LOSS = -0.5;
constexpr double NEARLY_FULL = 0.95;
constexpr double RELINQUISH_CHANCE = 0.02;

size_t
GetScheduleCovering(uint64_t slot, size_t period)
{
    return period + (slot & (period - 1));
}
} // namespace

void
AoiAlohaQtPolicy::OnJoin(uint64_t /* slot */)
{
    m_weights.assign(1, 0);
    double weight = FIRST_WEIGHT;
    for (uint32_t level = 0; level <= m_depth; ++level, weight /= DISCOUNT_PER_LEVEL)
    {
        while (m_weights.size() < size_t{2} << level)
        {
            m_weights.push_back(weight * (1 - FIRST_NOISE * DrawUniform()));
        }
    }
    m_lostWeight = 0;
    ShareOutLostWeight();
}

void
AoiAlohaQtPolicy::OnOwnOutcome(uint64_t slot, bool /* delivered */)
{
    m_lastAttempt = slot;
}

void
AoiAlohaQtPolicy::OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome)
{
    const bool sent = m_lastAttempt == slot;
    const bool usable =
        outcome == AoiSlotOutcome::IDLE || (sent && outcome == AoiSlotOutcome::DELIVERY);
    const bool relinquishes = sent && DrawUniform() < RELINQUISH_CHANCE;
    double lost = 0;
    bool heaviestFell = false;
    for (size_t period = 1; period < m_weights.size(); period *= 2)
    {
        const size_t schedule = GetScheduleCovering(slot, period);
        const double before = m_weights[schedule];
        m_weights[schedule] =
            relinquishes ? 0
                         : std::min(1.0, before * AoiExp((usable ? GAIN : LOSS) * DrawUniform()));
        lost += before - m_weights[schedule];
        heaviestFell = heaviestFell || (schedule == m_heaviest && m_weights[schedule] < before);
        m_heaviest = m_weights[schedule] > m_weights[m_heaviest] ? schedule : m_heaviest;
    }
    m_lostWeight += std::max(lost, 0.0);
    if (slot % m_sharingSlots == 0)
    {
        ShareOutLostWeight();
    }
    else if (heaviestFell)
    {
        FindHeaviest();
    }
}

void
AoiAlohaQtPolicy::FindHeaviest()
{
    m_heaviest = std::max_element(m_weights.begin(), m_weights.end()) - m_weights.begin();
}

void
AoiAlohaQtPolicy::ShareOutLostWeight()
{
    const auto schedules = static_cast<double>(m_weights.size() - 1);
    const double lost = std::exchange(m_lostWeight, 0);
    if (lost > 0 &&
        std::accumulate(m_weights.begin(), m_weights.end(), 0.0) < FIRST_WEIGHT * schedules)
    {
        // One draw stands for the sum of a draw from each slot, and so varies less about its mean.
        const double spread = 2 / std::sqrt(m_sharingSlots);
        for (size_t schedule = 1; schedule < m_weights.size(); ++schedule)
        {
            m_weights[schedule] = std::min(
                1.0,
                m_weights[schedule] + lost / schedules * (1 + spread * (DrawUniform() - 0.5)));
        }
    }
    FindHeaviest();
    m_share = 0;
    for (size_t schedule = 1; schedule < m_weights.size(); ++schedule)
    {
        if (IsFollowed(schedule))
        {
            m_share += 1 / static_cast<double>(size_t{1} << AoiHighestBit(schedule));
        }
    }
}

bool
AoiAlohaQtPolicy::IsFollowed(size_t schedule) const
{
    return schedule == m_heaviest || m_weights[schedule] > NEARLY_FULL;
}

AoiPlan
AoiAlohaQtPolicy::Plan(uint64_t slot)
{
    for (size_t period = 1; period < m_weights.size(); period *= 2)
    {
        if (IsFollowed(GetScheduleCovering(slot, period)))
        {
            return AoiPlan::Once(slot);
        }
    }
    return AoiPlan::Silent();
}

double
AoiAlohaQtPolicy::DescribeProbability(const AoiPlan& /* plan */) const
{
    return std::min(1.0,
                    m_share); // the followed schedules' shares of the slots, overlaps counted twice
}
} // namespace ns3
