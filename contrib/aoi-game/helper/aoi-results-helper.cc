// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-results-helper.h"

#include "ns3/aoi-channel-probe.h"
#include "ns3/aoi-monitor-tally.h"
#include "ns3/aoi-result-folder.h"
#include "ns3/aoi-results.h"
#include "ns3/aoi-script-watch.h"

#include <iostream>
#include <set>

namespace ns3
{
namespace
{
std::shared_ptr<AoiProbe>
MakeProbe(Ptr<AoiMonitor> monitor)
{
    const auto channel =
        monitor->GetDevice() ? DynamicCast<AoiMedium>(monitor->GetDevice()->GetChannel()) : nullptr;
    if (channel && channel->GetSink() == monitor->GetDevice())
    {
        return std::make_shared<AoiChannelProbe>(channel);
    }
    constexpr uint64_t FRAME_SLOTS = 1000;
    return std::make_shared<AoiMonitorTally>(monitor, MilliSeconds(1), FRAME_SLOTS);
}

/// Those of the helpers that have yet to write.
std::set<std::filesystem::path>&
GetBusyFolders()
{
    static std::set<std::filesystem::path> folders;
    return folders;
}

std::unique_ptr<AoiResultFolder>
OpenFolder(const std::string& path)
{
    // Absolute, since the script may change its working folder before Write.
    auto folder = std::make_unique<AoiResultFolder>(
        std::filesystem::weakly_canonical(std::filesystem::current_path() / AoiPlaceResults(path) /
                                          "."),
        "run");
    NS_ABORT_MSG_IF(GetBusyFolders().count(folder->GetPath() / "") != 0,
                    "Two AoiResultsHelpers write to " << path << "; give each its own folder");
    return folder;
}
} // namespace

AoiResultsHelper::AoiResultsHelper(Ptr<AoiMonitor> monitor,
                                   const std::string& folder,
                                   const AoiResultOptions& options,
                                   std::shared_ptr<AoiMonitorProbe> probe)
    : m_folder(OpenFolder(folder)),
      m_monitor(monitor),
      m_results(std::make_unique<AoiResults>(monitor,
                                             probe ? probe->m_tally : MakeProbe(monitor),
                                             options,
                                             m_folder->GetOpener()))
{
    AoiNoteOwnHelper(nullptr);
    m_folder->Reserve({AOI_SUMMARY_FILE, "nodes.csv"});
    GetBusyFolders().insert(m_folder->GetPath() / "");
}

AoiResultsHelper::~AoiResultsHelper()
{
    if (m_folder)
    {
        GetBusyFolders().erase(m_folder->GetPath() / "");
        std::cerr << "aoi-game: warning: " << m_folder->GetPath().string()
                  << " has no new results, as AoiResultsHelper::Write was not called\n";
    }
}

void
AoiResultsHelper::Write()
{
    NS_ABORT_MSG_IF(!m_folder || !m_monitor->GetNode(),
                    "Call AoiResultsHelper::Write once, before Simulator::Destroy");
    AoiAgeResults results = m_results->Finish();
    const auto spellAttribute = [this](const char* name) {
        TimeValue value;
        m_monitor->GetAttribute(name, value);
        return AoiSpellTime(value.Get());
    };
    const AoiSlotClock& clock = m_results->GetProbe().GetClock();
    AoiJson summary =
        AoiBeginSummary(AoiDescribeScript({{"nodes", results.table.count},
                                           {"frameSlots", clock.GetFrameSlots()},
                                           {"slot", AoiSpellTime(clock.GetSlot())},
                                           {"warmup", spellAttribute("Warmup")},
                                           {"threshold", spellAttribute("Threshold")}}),
                        false,
                        {});
    summary.update(results.summary);
    results.summary = summary;
    results.Write(m_folder->GetOpener());
    const std::unique_ptr<AoiResultFolder> folder = std::move(m_folder);
    GetBusyFolders().erase(folder->GetPath() / "");
    folder->Commit(folder->Lock());
    AoiNoteResults(folder->GetPath());
}
} // namespace ns3
