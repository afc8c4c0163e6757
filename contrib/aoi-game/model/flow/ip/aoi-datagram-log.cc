// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-datagram-log.h"

#include <algorithm>

namespace ns3
{

void
AoiDatagramLog::Add(const Marks& marks, const AoiFlowStamp::List& stamps)
{
    for (const AoiFlowStamp::Fields& stamp : stamps)
    {
        m_entries.push_back({marks, stamp});
    }
}

void
AoiDatagramLog::Identify(uint32_t uid, uint16_t identification)
{
    if (!m_entries.empty() && m_entries.back().marks.uid == uid &&
        !m_entries.back().marks.identification)
    {
        m_entries.back().marks.identification = identification;
    }
}

void
AoiDatagramLog::Find(const Marks& marks, AoiFlowStamp::List& stamps)
{
    constexpr size_t MOST_ENTRIES = 500'000;
    m_entries.set_capacity(MOST_ENTRIES);
    auto found = m_entries.rend();
    bool isCertain = true;
    for (auto entry = m_entries.rbegin(); entry != m_entries.rend(); ++entry)
    {
        const Marks& sent = entry->marks;
        if (sent.sender != marks.sender || sent.digest != marks.digest ||
            (found != m_entries.rend() && entry->stamp.trip == found->stamp.trip))
        {
            continue;
        }
        const bool hasNumber = sent.identification ? sent.identification == marks.identification
                                                   : sent.uid == marks.uid;
        isCertain = hasNumber || found == m_entries.rend();
        found = entry;
        if (hasNumber)
        {
            break;
        }
    }
    NS_ABORT_MSG_IF(
        found == m_entries.rend() && m_entries.full(),
        "AoiFlowHelper: a link strips ns-3's tags, so the last "
            << MOST_ENTRIES << " datagrams are remembered, and one from node " << marks.sender
            << " has arrived that is not among them. Shorten the queues, or Install fewer nodes");
    for (auto entry = found;
         isCertain && entry != m_entries.rend() && entry->stamp.trip == found->stamp.trip;
         ++entry)
    {
        stamps.push_back(entry->stamp);
    }
    std::reverse(stamps.begin(), stamps.end());
}

} // namespace ns3
