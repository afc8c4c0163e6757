// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-sample-queue.h"

#include <algorithm>

namespace ns3
{

AoiSampleQueue::AoiSampleQueue(const AoiTrafficSettings& settings, uint64_t key, uint64_t passed)
    : m_settings(settings),
      m_key(key),
      m_arrivals(settings.kind, settings.rate, key),
      m_nextArrival(m_arrivals.FindNext(passed)),
      m_after(passed),
      m_lastPopped(passed),
      m_countedTo(passed)
{
}

void
AoiSampleQueue::Change(const AoiTrafficSettings& settings, uint64_t passed)
{
    if (settings == m_settings)
    {
        return;
    }
    Peek(passed);
    m_settings = settings;

    // A policy may have looked at the coming slot's sample already.
    const uint64_t newest = m_behind.empty() ? m_head : m_behind.back();
    m_eras.push_back({m_arrivals, m_after, std::max(passed, newest)});
    m_after = m_eras.back().last;
    CountArrivals(m_after);
    m_arrivals = AoiArrivals(settings.kind, settings.rate, m_key);
    m_nextArrival = m_arrivals.FindNext(m_after);
    m_head = settings.fifoSize == 0 ? newest : m_head;
    m_behind.resize(std::min<size_t>(m_behind.size(), std::max(settings.fifoSize, 1U) - 1));
}

uint64_t
AoiSampleQueue::Peek(uint64_t slot)
{
    while (m_nextArrival <= slot)
    {
        if (m_settings.fifoSize == 0)
        {
            m_head = m_nextArrival == slot ? slot : m_arrivals.FindLast(slot);
        }
        else if (m_head == 0)
        {
            m_head = m_nextArrival;
        }
        else if (m_behind.size() + 1 < m_settings.fifoSize)
        {
            m_behind.push_back(m_nextArrival);
        }
        const bool hasRoom = m_behind.size() + 1 < m_settings.fifoSize;
        m_nextArrival = m_arrivals.FindNext(hasRoom ? m_nextArrival : slot);
    }
    return m_head;
}

uint64_t
AoiSampleQueue::FindArrivalAfter(uint64_t slot) const
{
    for (const Era& era : m_eras)
    {
        if (const uint64_t next = era.arrivals.FindNext(std::max(slot, era.after));
            next <= era.last)
        {
            return next;
        }
    }
    const bool isNewest = slot == m_head && slot > m_after && m_settings.fifoSize == 0;
    return isNewest ? m_nextArrival : m_arrivals.FindNext(std::max(slot, m_after));
}

uint64_t
AoiSampleQueue::CountArrivals(uint64_t passed)
{
    // Change has counted the coming slot's sample, if a policy had looked at it.
    if (passed < m_countedTo)
    {
        return m_counted - 1;
    }
    return m_counted += m_arrivals.Count(std::exchange(m_countedTo, passed), passed);
}

uint64_t
AoiSampleQueue::CountWaiting(uint64_t passed, uint64_t delivered)
{
    if (m_settings.fifoSize == 0)
    {
        return FindArrivalAfter(std::max(m_lastPopped, delivered)) <= passed ? 1 : 0;
    }
    const uint64_t head = Peek(passed);
    const bool hasNextSlots = !m_behind.empty() && m_behind.back() > passed;
    return (head > delivered && head <= passed ? 1 : 0) + m_behind.size() - (hasNextSlots ? 1 : 0);
}

void
AoiSampleQueue::Pop()
{
    m_lastPopped = m_head;
    while (!m_eras.empty() && m_eras.front().last <= m_head)
    {
        m_eras.pop_front();
    }
    m_head = m_behind.empty() ? 0 : m_behind.front();
    if (!m_behind.empty())
    {
        m_behind.pop_front();
    }
}

} // namespace ns3
