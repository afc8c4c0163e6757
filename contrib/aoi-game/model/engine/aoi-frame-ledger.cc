// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-frame-ledger.h"

namespace ns3
{
void
AoiFrameLedger::Join(uint64_t passed)
{
    m_newest = passed;
    m_firstOpen = passed + 1;
}

void
AoiFrameLedger::SetCost(double cost, uint64_t attempts)
{
    if (cost != m_cost)
    {
        m_frameCost = GetFrameCost(attempts);
        m_cost = cost;
        m_attemptsAtCost = attempts;
    }
}

void
AoiFrameLedger::SetPenalty(const std::shared_ptr<const AoiPenalty>& penalty, uint64_t passed)
{
    if (penalty != m_penalty && m_keepsFrames && passed >= std::max(m_firstOpen, m_frameStart + 1))
    {
        ExtendFrame(passed);
        m_firstOpen = passed + 1;
    }
    m_penalty = penalty;
}

void
AoiFrameLedger::OpenFrame(uint64_t passed, uint64_t attempts)
{
    m_keepsFrames = true;
    m_frameStart = passed;
    m_attemptsAtFrame = attempts;
    m_deliveries = 0;
    m_frameCost = 0;
    m_frameAgeSum = 0;
    m_carriedAgeSum = 0;
    m_penaltySum = 0;
}

void
AoiFrameLedger::ExtendFrame(uint64_t slot)
{
    const uint64_t first = std::max(m_firstOpen, m_frameStart + 1);
    const uint64_t zero = std::max(m_newest, m_frameStart);
    const uint64_t run = slot + 1 - first;
    m_frameAgeSum += AoiSumRun<uint64_t>(first - zero, run);
    m_carriedAgeSum += static_cast<double>(zero - m_newest) * static_cast<double>(run);
    if (m_penalty)
    {
        m_penaltySum += m_penalty->Sum(first - m_newest + 1, run);
    }
}

double
AoiFrameLedger::GetFrameCost(uint64_t attempts) const
{
    return m_frameCost +
           m_cost * static_cast<double>(attempts - std::max(m_attemptsAtCost, m_attemptsAtFrame));
}

void
AoiFrameLedger::CloseFrame(uint64_t passed, uint64_t attempts, AoiFrame& frame)
{
    ExtendFrame(passed);
    frame.slots = passed - m_frameStart;
    frame.attempts = attempts - m_attemptsAtFrame;
    frame.deliveries = m_deliveries;
    const auto slots = static_cast<double>(frame.slots);
    frame.cost = GetFrameCost(attempts) / slots;
    frame.frameAge = static_cast<double>(m_frameAgeSum) / slots;
    frame.meanAge = (static_cast<double>(m_frameAgeSum) + m_carriedAgeSum) / slots;
    frame.endAge = passed - m_newest;
    frame.meanPenalty = m_penaltySum / slots;
    OpenFrame(passed, attempts);
}
} // namespace ns3
