// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-age-table.h"

#include <algorithm>

namespace ns3
{
void
AoiAgeTable::SetBinsPerOctave(uint32_t bins)
{
    m_binsPerOctave = m_trackers.empty() ? bins : m_binsPerOctave;
}

void
AoiAgeTable::AddFollower(Follower follower)
{
    m_followers.push_back(std::move(follower));
}

void
AoiAgeTable::AddJoinFollower(JoinFollower follower)
{
    m_joinFollowers.push_back(std::move(follower));
}

AoiAgeTracker&
AoiAgeTable::GetTracker(uint32_t source)
{
    if (source < m_shortcuts.size() && m_shortcuts[source] != nullptr)
    {
        return *m_shortcuts[source];
    }
    AoiAgeTracker& tracker = m_trackers.try_emplace(source, m_binsPerOctave).first->second;
    if (source <= 2 * m_trackers.size())
    {
        m_shortcuts.resize(std::max<size_t>(m_shortcuts.size(), source + 1));
        m_shortcuts[source] = &tracker;
    }
    return tracker;
}

bool
AoiAgeTable::Join(uint32_t source, int64_t now)
{
    AoiAgeTracker& tracker = GetTracker(source);
    if (tracker.IsPresent())
    {
        return false;
    }
    tracker.Join(GetClock(now));
    if (!IsClosed())
    {
        m_course.ChangeSources(1, now, now, window.start);
    }
    TellOfJoin(source, now);
    return true;
}

void
AoiAgeTable::TellOfJoin(uint32_t source, int64_t now) const
{
    for (const JoinFollower& follower : m_joinFollowers)
    {
        follower(source, now);
    }
}

void
AoiAgeTable::Leave(uint32_t source, int64_t now)
{
    AoiAgeTracker& tracker = GetTracker(source);
    if (tracker.IsPresent() && !IsClosed())
    {
        m_course.ChangeSources(-1, now - tracker.GetAge(now), now, window.start);
    }
    tracker.Leave(GetClock(now), window);
}

void
AoiAgeTable::Receive(uint32_t source, int64_t generated, int64_t now)
{
    if (!IsClosed())
    {
        Receive(source, generated, now, [](const Effect&) {});
    }
}

void
AoiAgeTable::Close(int64_t now)
{
    m_closedAt = GetClock(now);
}

std::vector<uint32_t>
AoiAgeTable::GetSources() const
{
    std::vector<uint32_t> sources;
    sources.reserve(m_trackers.size());
    for (const auto& entry : m_trackers)
    {
        sources.push_back(entry.first);
    }
    std::sort(sources.begin(), sources.end());
    return sources;
}

const AoiAgeTracker*
AoiAgeTable::Find(uint32_t source) const
{
    const auto found = m_trackers.find(source);
    return found == m_trackers.end() ? nullptr : &found->second;
}

std::optional<int64_t>
AoiAgeTable::GetAge(uint32_t source, int64_t now) const
{
    const AoiAgeTracker* tracker = Find(source);
    return tracker != nullptr && tracker->IsPresent()
               ? std::optional(tracker->GetAgeOnReaching(GetClock(now)))
               : std::nullopt;
}

AoiAgeStatistics
AoiAgeTable::GetStatistics(uint32_t source, int64_t now) const
{
    const AoiAgeTracker* tracker = Find(source);
    return tracker != nullptr ? tracker->GetStatistics(GetClock(now), window)
                              : AoiAgeStatistics(m_binsPerOctave);
}

std::optional<bool>
AoiAgeTable::HasSettled(int64_t now) const
{
    return m_course.HasSettled(GetClock(now), window.start);
}

AoiAgeStatistics
AoiAgeTable::PoolStatistics(int64_t now) const
{
    AoiAgeStatistics pooled(m_binsPerOctave);
    for (const uint32_t source : GetSources())
    {
        pooled.Merge(GetStatistics(source, now));
    }
    return pooled;
}
} // namespace ns3
