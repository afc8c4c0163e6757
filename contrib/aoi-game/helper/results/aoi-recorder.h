// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RECORDER_H
#define AOI_RECORDER_H

#include "aoi-age-results.h"
#include "aoi-lifeline.h"
#include "aoi-probe.h"
#include "aoi-timeline.h"

#include "ns3/aoi-age-table.h"
#include "ns3/aoi-results-helper.h"

namespace ns3
{

/// @ingroup aoi-results
/// Writes the files that grow with a run. It connects only to what those need.
class AoiRecorder
{
  public:
    /// Record the ages of a table. The table and the probe must outlive the recorder.
    AoiRecorder(AoiAgeTable& ages,
                AoiProbe& probe,
                const AoiResultOptions& options,
                const AoiFileOpener& open);

    /// Frames from this time on have an age in seconds.
    void SetMonitorStart(Time start);
    /// Write what is left, and nothing more from now on.
    void Finish();

  private:
    /// The area under a node's age since its frame began, or since it joined.
    struct FrameArea
    {
        int64_t start{0};
        int64_t measuredTo{0};
        double area{0};
    };

    void RecordJoin(uint32_t source, int64_t time);
    void RecordDelivery(uint32_t source, int64_t time, int64_t before, int64_t after);
    void RecordFrame(uint32_t node, const AoiFrame& frame, const AoiExpectation& expectation);
    FrameArea& ExtendArea(uint32_t node, int64_t time, int64_t ageThen);

    const AoiAgeTable& m_ages;
    AoiProbe& m_probe;
    AoiTimeline::Namer m_nameNode;
    std::ostream* m_frames{nullptr};
    std::ostream* m_deliveries{nullptr};
    std::ostream* m_timelineFile{nullptr};
    std::optional<AoiTimeline> m_timeline;
    std::unordered_map<uint32_t, FrameArea> m_areas;
    Time m_monitorStart;
    AoiLifeline m_lifeline;
};
} // namespace ns3

#endif // AOI_RECORDER_H
