// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-recorder.h"

namespace ns3
{
namespace
{
double
ToSeconds(int64_t ns)
{
    return static_cast<double>(ns) / 1e9;
}
} // namespace

AoiRecorder::AoiRecorder(AoiAgeTable& ages,
                         AoiProbe& probe,
                         const AoiResultOptions& options,
                         const AoiFileOpener& open)
    : m_ages(ages),
      m_probe(probe),
      m_nameNode(options.nameNode)
{
    if (options.deliveries)
    {
        m_deliveries = &(open("deliveries.csv") << "source,generated_s,received_s\n");
    }
    if (options.frames)
    {
        m_frames =
            &(open("frames.csv") << "frame,time_s,node,p,p_equilibrium,attempts,deliveries,"
                                    "frame_cost,frame_age_slots,mean_age_slots,mean_age_s\n");
    }
    if (options.timeline)
    {
        m_timelineFile = &open("timeline.csv");
        m_timeline.emplace(options.nameNode, options.nameGroup);
    }
    if (options.frames || options.timeline)
    {
        ages.AddJoinFollower(m_lifeline.Bind(&AoiRecorder::RecordJoin, this));
        probe.TraceFrames(m_lifeline.Bind(&AoiRecorder::RecordFrame, this));
    }
    if (options.frames || options.timeline || options.deliveries)
    {
        ages.AddFollower(m_lifeline.Wrap<uint32_t, int64_t, int64_t, int64_t>(
            [this](auto... delivery) { RecordDelivery(delivery...); }));
    }
}

void
AoiRecorder::SetMonitorStart(Time start)
{
    m_monitorStart = start;
}

void
AoiRecorder::Finish()
{
    if (m_frames != nullptr || m_timeline)
    {
        m_probe.PeekAtFrames(m_lifeline.Bind(&AoiRecorder::RecordFrame, this));
    }
    if (m_timeline)
    {
        m_timeline->Write(*m_timelineFile);
    }
    m_timeline.reset();
    m_frames = nullptr;
    m_deliveries = nullptr;
}

void
AoiRecorder::RecordJoin(uint32_t source, int64_t time)
{
    m_areas[source] = {time, time, 0};
}

void
AoiRecorder::RecordDelivery(uint32_t source, int64_t time, int64_t before, int64_t after)
{
    if (m_deliveries != nullptr)
    {
        *m_deliveries << AoiCsvText(m_nameNode(source)) + ',' + AoiFormatSeconds(time - after) +
                             ',' + AoiFormatSeconds(time) + '\n';
    }
    if (m_frames != nullptr || m_timeline)
    {
        ExtendArea(source, time, before);
    }
}

AoiRecorder::FrameArea&
AoiRecorder::ExtendArea(uint32_t node, int64_t time, int64_t ageThen)
{
    FrameArea& area = m_areas[node];
    const double span = ToSeconds(time - std::exchange(area.measuredTo, time));
    area.area += span * (ToSeconds(ageThen) - span / 2);
    return area;
}

void
AoiRecorder::RecordFrame(uint32_t node, const AoiFrame& frame, const AoiExpectation& expectation)
{
    const int64_t end =
        m_probe.GetClock().GetEndNs(frame.number * m_probe.GetClock().GetFrameSlots());
    // A probe may close a frame late, but before it lets another sample pass.
    const int64_t now = Simulator::Now().GetNanoSeconds();
    const int64_t closed = std::min(now, end);
    FrameArea& area =
        ExtendArea(node, closed, m_ages.GetAge(node, now).value_or(0) - (now - closed));
    const double age = std::exchange(area.area, 0) /
                       ToSeconds(area.measuredTo - std::exchange(area.start, closed));
    const double heardAge = closed > m_monitorStart.GetNanoSeconds() ? age : AOI_NO_VALUE;
    if (m_timeline)
    {
        m_timeline->Add(node,
                        {frame.number,
                         frame.probability,
                         heardAge,
                         expectation.p,
                         (expectation.ageSlots + AOI_SLOTS_TO_CONTINUOUS_AGE) *
                             m_probe.GetClock().GetSlot().GetSeconds()});
    }
    if (m_frames != nullptr)
    {
        std::string row = std::to_string(frame.number);
        for (const std::string& cell :
             {AoiFormatSeconds(end),
              AoiCsvText(m_nameNode(node)),
              AoiCsvNumber(frame.probability),
              AoiCsvNumber(expectation.p),
              m_probe.CountsAttempts() ? std::to_string(frame.attempts) : "",
              std::to_string(frame.deliveries),
              AoiCsvNumber(frame.cost),
              AoiCsvNumber(frame.frameAge),
              AoiCsvNumber(frame.meanAge),
              AoiCsvNumber(heardAge)})
        {
            row.append(1, ',').append(cell);
        }
        *m_frames << row << '\n';
    }
}
} // namespace ns3
