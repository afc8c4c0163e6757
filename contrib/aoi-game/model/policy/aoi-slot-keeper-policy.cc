// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-slot-keeper-policy.h"

#include "ns3/aoi-math.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiSlotKeeperPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiSlotKeeperPolicy);
AOI_NAME_POLICY(AoiSlotKeeperPolicy, "slot-keeper")
    .NeedsNoClock()
    .SettlesWithin(12'000)
    .ListedAt(120);

namespace
{
constexpr unsigned FIRST_LEVEL = 2;
constexpr unsigned MOST_LEVEL = 50;
constexpr double HYSTERESIS = 0.05;
} // namespace

TypeId
AoiSlotKeeperPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiSlotKeeperPolicy")
            .SetParent<AoiOwnOutcomeLearner>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiSlotKeeperPolicy>()
            .AddAttribute("IdlePerLevel",
                          "The target for idle slots is this to the power log2(period).",
                          DoubleValue(0.75),
                          Live(MakeDoubleAccessor(&AoiSlotKeeperPolicy::m_idlePerLevel)),
                          MakeDoubleChecker<double>(0.01, 1))
            .AddAttribute("ProbeChance",
                          "The least chance of probing another slot in a period.",
                          DoubleValue(0.08),
                          Live(MakeDoubleAccessor(&AoiSlotKeeperPolicy::m_probeChance)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("EarlyProbes",
                          "The probability of a probe after n transmissions is EarlyProbes/n, but "
                          "at least ProbeChance.",
                          DoubleValue(140),
                          Live(MakeDoubleAccessor(&AoiSlotKeeperPolicy::m_earlyProbes)),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("SearchWindow",
                          "A search falls within this share of a period.",
                          DoubleValue(0.3),
                          Live(MakeDoubleAccessor(&AoiSlotKeeperPolicy::m_searchWindow)),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("MissLimit",
                          "Misses in a row after which a phase is given up.",
                          UintegerValue(3),
                          Live(MakeUintegerAccessor(&AoiSlotKeeperPolicy::m_missLimit)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("FirstStep",
                          "The largest step in log2(period).",
                          DoubleValue(0.5),
                          Live(MakeDoubleAccessor(&AoiSlotKeeperPolicy::m_firstStep)),
                          MakeDoubleChecker<double>(0, 10))
            .AddAttribute("StepScale",
                          "The step after n searches and probes is StepScale/n, kept between "
                          "LastStep and FirstStep.",
                          DoubleValue(35),
                          Live(MakeDoubleAccessor(&AoiSlotKeeperPolicy::m_stepScale)),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("LastStep",
                          "The smallest step, which sets how fast it follows changes.",
                          DoubleValue(0.05),
                          Live(MakeDoubleAccessor(&AoiSlotKeeperPolicy::m_lastStep)),
                          MakeDoubleChecker<double>(0, 10));
    return tid;
}

void
AoiSlotKeeperPolicy::OnJoin(uint64_t slot)
{
    m_stepsTaken = 0;
    m_attempts = 0;
    m_firstSlot = slot;
    m_budget = GetMostAttemptRate();
    m_nextAttempt = 0;
    m_keptSlot.reset();
    m_k = FIRST_LEVEL;
    SetLevel(FIRST_LEVEL);
}

void
AoiSlotKeeperPolicy::OnChange()
{
    SetLevel(m_level);
    if (std::exchange(m_budget, GetMostAttemptRate()) != GetMostAttemptRate())
    {
        m_nextAttempt = 0;
    }
}

void
AoiSlotKeeperPolicy::OnOwnOutcome(uint64_t slot, bool delivered)
{
    ++m_attempts;
    const uint64_t period = uint64_t{1} << m_k;
    if (m_keptSlot && (slot - *m_keptSlot) % period == 0)
    {
        m_misses = delivered ? 0 : m_misses + 1;
        if (m_misses >= m_missLimit)
        {
            m_keptSlot.reset();
        }
        return;
    }
    if (!m_keptSlot && delivered)
    {
        m_keptSlot = slot;
        m_misses = 0;
    }
    const double idle = delivered ? 1 - 1 / static_cast<double>(period) : 0;
    SetLevel(m_level + TakeStep() * (AoiPow(m_idlePerLevel, m_level) - idle));
}

void
AoiSlotKeeperPolicy::SetLevel(double level)
{
    unsigned least = 1;
    while (least < MOST_LEVEL &&
           std::ldexp(GetMostAttemptRate(), static_cast<int>(least)) < 1 + m_probeChance)
    {
        ++least;
    }
    m_level = std::clamp<double>(level, least, MOST_LEVEL);
    if (std::abs(m_level - m_k) > 0.5 + HYSTERESIS)
    {
        m_k = std::lround(m_level);
    }
}

uint64_t
AoiSlotKeeperPolicy::GetAffordableSlot(uint64_t attempts) const
{
    const double slots =
        std::ceil(static_cast<double>(m_attempts + attempts) / GetMostAttemptRate());
    return m_firstSlot - 1 + static_cast<uint64_t>(std::min(slots, 0x1p62));
}

uint64_t
AoiSlotKeeperPolicy::ChooseNextAttempt(uint64_t slot)
{
    const uint64_t period = uint64_t{1} << m_k;
    const uint64_t earliest = std::max(slot, GetAffordableSlot(1));
    if (!m_keptSlot)
    {
        return earliest +
               static_cast<uint64_t>(DrawUniform() *
                                     std::max(2.0, m_searchWindow * static_cast<double>(period)));
    }
    const uint64_t own = earliest + (*m_keptSlot - earliest) % period;
    const bool periodBegins = own - slot == period - 1;
    if (periodBegins && GetAffordableSlot(2) <= own &&
        DrawUniform() < std::max(m_probeChance, m_earlyProbes / static_cast<double>(m_attempts)))
    {
        return earliest + DrawBelow(std::max<uint64_t>(own - earliest, 1));
    }
    return own;
}

AoiPlan
AoiSlotKeeperPolicy::Plan(uint64_t slot)
{
    if (m_nextAttempt < slot)
    {
        m_nextAttempt = ChooseNextAttempt(slot);
    }
    return AoiPlan::Once(m_nextAttempt);
}

double
AoiSlotKeeperPolicy::DescribeProbability(const AoiPlan& /* plan */) const
{
    return 1 / static_cast<double>(uint64_t{1} << m_k);
}
} // namespace ns3
