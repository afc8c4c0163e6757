// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-state.h"

#include <algorithm>

namespace ns3
{
namespace
{
constexpr int64_t OUT_OF_RANGE = std::numeric_limits<int64_t>::max();

double
ToSeconds(int64_t ns)
{
    return static_cast<double>(ns) / 1e9;
}
} // namespace

bool
AoiSerials::Insert(uint32_t serial)
{
    constexpr int32_t REMEMBERED = 64;
    const int32_t ahead = IsEmpty() ? REMEMBERED : static_cast<int32_t>(serial - m_top);
    if (ahead > 0)
    {
        m_seen = (ahead < REMEMBERED ? m_seen << ahead : 0) | 1;
        m_top = serial;
        return true;
    }
    const uint64_t bit = ahead > -REMEMBERED ? uint64_t{1} << -ahead : 0;
    const bool isFirst = (m_seen & bit) == 0;
    m_seen |= bit;
    return isFirst;
}

AoiFlowState::AoiFlowState(const AoiFlowKey& key,
                           Common& common,
                           AoiTrack* source,
                           AoiTrack* receiver)
    : AoiFlow(key),
      m_tracker(common.binsPerOctave),
      m_common(common),
      m_source(source),
      m_receiver(receiver)
{
}

bool
AoiFlowState::HasPositions() const
{
    return m_source != nullptr && m_receiver != nullptr && m_source->IsKnown() &&
           m_receiver->IsKnown();
}

AoiAgeWindow
AoiFlowState::GetWindow() const
{
    return {std::max(m_common.window.start, m_measuredFrom), m_common.window.threshold};
}

AoiAgeStatistics
AoiFlowState::GetStatistics() const
{
    return m_tracker.GetStatistics(m_reached, GetWindow());
}

void
AoiFlowState::Begin(int64_t time)
{
    if (!m_tracker.IsPresent())
    {
        UpdateTracks(time);
        m_tracker.Join(time);
        m_reached = time;
        m_isPaused = false;
        m_hasBeenInRange = !HasPositions() || CalculateDistance(m_source->GetPosition(time),
                                                                m_receiver->GetPosition(time)) <=
                                                  m_common.distances.GetRange();
        m_measuredFrom = m_hasBeenInRange ? 0 : OUT_OF_RANGE;
    }
}

void
AoiFlowState::UpdateTracks(int64_t time)
{
    if (HasPositions() && time > m_reached)
    {
        m_source->Update();
        m_receiver->Update();
    }
}

void
AoiFlowState::Extend(int64_t start, int64_t time)
{
    Begin(start);
    UpdateTracks(time);
    if (m_heldUntil >= 0)
    {
        m_heldUntil = std::max(m_heldUntil, time);
    }
    else
    {
        AdvanceTo(time);
    }
}

void
AoiFlowState::Send(const AoiFlowSample& sample, int64_t time)
{
    Extend(sample.generated, time);
    CountSent(sample.generated, m_tried.Insert(sample.serial) ? 1 : 0);
}

void
AoiFlowState::CountSent(int64_t time, uint64_t samples)
{
    Count(time, samples, m_sent, &AoiDistanceBin::sent);
}

void
AoiFlowState::Hold()
{
    m_heldUntil = std::max(m_heldUntil, m_reached);
}

int64_t
AoiFlowState::EndHold()
{
    return std::exchange(m_heldUntil, -1);
}

uint64_t
AoiFlowState::CountTurns() const
{
    return HasPositions() ? m_source->CountLegs() + m_receiver->CountLegs() : 0;
}

std::optional<int64_t>
AoiFlowState::Receive(const AoiFlowSample& sample, int64_t now, bool isSendCounted)
{
    Extend(sample.generated, now);
    const int64_t before = m_tracker.GetAge(now);
    if (m_heard.IsEmpty() && now - sample.generated > before)
    {
        Restart(now, sample.generated); // the age so far was only a lower bound
    }
    if (m_heard.Insert(sample.serial))
    {
        CountSent(sample.generated, !isSendCounted && m_tried.Insert(sample.serial) ? 1 : 0);
        Count(sample.generated, 1, m_received, &AoiDistanceBin::received);
    }
    const AoiAgeTracker::Verdict verdict = m_tracker.Receive(sample.generated, now, GetWindow());
    return verdict == AoiAgeTracker::Verdict::FRESH ? std::optional(before) : std::nullopt;
}

void
AoiFlowState::AdvanceTo(int64_t time)
{
    if (time > m_reached && std::exchange(m_isPaused, false))
    {
        Restart(m_reached, m_reached - m_tracker.GetAge(m_reached));
        m_measuredFrom = std::max(m_measuredFrom, time);
    }
    else if (time > m_reached && HasPositions())
    {
        m_common.distances.Split(
            *m_source,
            *m_receiver,
            m_reached,
            time,
            [this](int64_t from, int64_t to, double distance) { Pass(from, to, distance); });
    }
    m_reached = std::max(m_reached, time);
}

void
AoiFlowState::Pass(int64_t from, int64_t to, double distance)
{
    SetInRange(distance <= m_common.distances.GetRange(), from);
    from = std::max(from, GetWindow().start);
    if (from < to)
    {
        const double time = ToSeconds(to - from);
        const double area = time * (ToSeconds(m_tracker.GetAge(from)) + time / 2);
        AoiDistanceBin& bin = m_common.distances.GetBin(distance);
        bin.time += time;
        bin.area += area;
        bin.unheardArea += m_heard.IsEmpty() ? area : 0;
    }
}

void
AoiFlowState::SetInRange(bool isInRange, int64_t time)
{
    if (isInRange == (m_measuredFrom != OUT_OF_RANGE))
    {
        return;
    }
    const bool startsAtZero = !m_hasBeenInRange && m_heard.IsEmpty();
    Restart(time, startsAtZero ? time : time - m_tracker.GetAge(time));
    m_measuredFrom = isInRange ? time : OUT_OF_RANGE;
    m_hasBeenInRange = true;
}

void
AoiFlowState::Restart(int64_t time, int64_t newest)
{
    m_tracker.Leave(time, GetWindow());
    m_tracker.Join(newest);
    m_measuredFrom = std::max(m_measuredFrom, time);
}

void
AoiFlowState::Count(int64_t sent,
                    uint64_t packets,
                    uint64_t& ofFlow,
                    uint64_t AoiDistanceBin::* ofBin)
{
    if (packets == 0 || sent < m_common.window.start)
    {
        return;
    }
    if (HasPositions())
    {
        const double distance =
            CalculateDistance(m_source->GetPosition(sent), m_receiver->GetPosition(sent));
        if (distance > m_common.distances.GetRange())
        {
            return;
        }
        m_common.distances.GetBin(distance).*ofBin += packets;
    }
    ofFlow += packets;
}

} // namespace ns3
