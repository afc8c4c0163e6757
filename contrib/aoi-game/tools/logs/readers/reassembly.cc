// SPDX-License-Identifier: GPL-2.0-only

#include "readers/reassembly.h"

#include "text/number.h"

namespace aoi
{

std::optional<Reassembly::Whole>
Reassembly::Add(const std::string& datagram, const Fragment& fragment, int64_t now)
{
    constexpr int64_t PATIENCE = 30 * NS_PER_SECOND; // that of IPv4 in ns-3 and Linux
    constexpr size_t HEAD_BYTES = 1024;              // a tunnel's headers, as a trace prints them
    for (; !m_byAge.empty() && now - m_byAge.front().first > PATIENCE; m_byAge.pop_front())
    {
        const auto old = m_partial.find(m_byAge.front().second);
        if (old != m_partial.end() && old->second.since == m_byAge.front().first)
        {
            m_partial.erase(old);
            ++m_expired;
        }
    }
    const auto [entry, isNew] = m_partial.emplace(datagram, Partial{now});
    if (isNew)
    {
        m_byAge.emplace_back(now, datagram);
    }
    Partial& partial = entry->second;
    partial.ends[fragment.offset] = fragment.offset + fragment.length;
    partial.total = fragment.total ? fragment.total : partial.total;
    if (fragment.offset == 0)
    {
        partial.head = fragment.head.substr(0, HEAD_BYTES);
    }
    size_t covered = 0;
    for (const auto& [offset, end] : partial.ends)
    {
        covered = offset <= covered ? std::max(covered, end) : covered;
    }
    if (!partial.total || covered < *partial.total)
    {
        return std::nullopt;
    }
    Whole whole{std::move(partial.head), *partial.total};
    m_partial.erase(entry);
    return whole;
}

} // namespace aoi
