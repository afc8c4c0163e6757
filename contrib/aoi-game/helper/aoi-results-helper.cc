// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-results-helper.h"

#include "ns3/abort.h"
#include "ns3/aoi-channel-probe.h"
#include "ns3/aoi-monitor-probe.h"
#include "ns3/rng-seed-manager.h"

#include <iostream>

namespace ns3
{
namespace
{
/// Those to which a helper has yet to write.
std::set<std::filesystem::path>&
GetBusyFolders()
{
    static std::set<std::filesystem::path> folders;
    return folders;
}

std::filesystem::path
ClaimFolder(const std::string& folder)
{
    std::error_code ignored;
    std::filesystem::path path =
        std::filesystem::weakly_canonical(std::filesystem::current_path() / folder, ignored) / "";
    NS_ABORT_MSG_IF(!GetBusyFolders().insert(path).second,
                    "Two AoiResultsHelpers write to " << folder << "; give each its own folder");
    return path;
}

std::shared_ptr<AoiProbe>
MakeProbe(Ptr<AoiMonitor> monitor)
{
    const auto channel = monitor->GetDevice()
                             ? DynamicCast<AoiChannel>(monitor->GetDevice()->GetChannel())
                             : nullptr;
    if (channel && channel->GetSink() == monitor->GetDevice())
    {
        return std::make_shared<AoiChannelProbe>(channel);
    }
    constexpr uint64_t FRAME_SLOTS = 1000;
    return std::make_shared<AoiMonitorProbe>(monitor, MilliSeconds(1), FRAME_SLOTS);
}
} // namespace

AoiResultsHelper::AoiResultsHelper(Ptr<AoiMonitor> monitor,
                                   const std::string& folder,
                                   const AoiResultOptions& options,
                                   std::shared_ptr<AoiProbe> probe)
    : m_folder(ClaimFolder(folder)),
      m_monitor(monitor),
      m_results(monitor,
                probe ? std::move(probe) : MakeProbe(monitor),
                options,
                [this](const std::string& name) -> std::ostream& { return Open(name); })
{
}

AoiResultsHelper::~AoiResultsHelper()
{
    if (!m_written)
    {
        GetBusyFolders().erase(m_folder);
        std::cerr << "aoi-game: warning: " << m_folder.string()
                  << " has no new results, as AoiResultsHelper::Write was not called\n";
    }
    for (const auto& draft : m_drafts)
    {
        std::error_code ignored;
        std::filesystem::remove(GetDraft(draft.first), ignored);
    }
}

std::filesystem::path
AoiResultsHelper::GetDraft(const std::string& name) const
{
    return m_folder / ("." + name + ".draft");
}

std::ostream&
AoiResultsHelper::Open(const std::string& name)
{
    std::error_code error;
    std::filesystem::create_directories(m_folder, error);
    std::ofstream& file = m_drafts[name] = std::ofstream(GetDraft(name), std::ios::binary);
    NS_ABORT_MSG_IF(!file,
                    "Cannot write to the folder " << m_folder.string()
                                                  << (error ? ": " + error.message() : ""));
    return file;
}

void
AoiResultsHelper::WriteSummary()
{
    const auto spellTime = [](Time time) { return AoiFormatSeconds(time.GetNanoSeconds()) + "s"; };
    const auto spellAttribute = [&](const char* name) {
        TimeValue value;
        m_monitor->GetAttribute(name, value);
        return spellTime(value.Get());
    };
    const AoiRecord config{{"nodes", uint64_t{m_results.GetNodeCount()}},
                           {"frameSlots", m_results.GetProbe().GetFrameSlots()},
                           {"slot", spellTime(m_results.GetProbe().GetSlot())},
                           {"warmup", spellAttribute("Warmup")},
                           {"threshold", spellAttribute("Threshold")},
                           {"seed", uint64_t{RngSeedManager::GetSeed()}},
                           {"run", RngSeedManager::GetRun()},
                           {"version", std::string(AOI_GAME_VERSION)}};
    m_results.MakeSummary(AoiJsonStyle().SpellRow(config)).Write(Open("summary.json"));
}

void
AoiResultsHelper::Write()
{
    NS_ABORT_MSG_IF(std::exchange(m_written, true) || !m_monitor->GetNode(),
                    "Call AoiResultsHelper::Write once, before Simulator::Destroy");
    GetBusyFolders().erase(m_folder);
    m_results.Finish();
    WriteSummary();
    for (auto& [name, file] : m_drafts)
    {
        file.close();
        NS_ABORT_MSG_IF(!file,
                        "Cannot write " << (m_folder / name).string()
                                        << "; earlier results are untouched");
    }
    // The summary marks finished work, so it goes first and comes last. No file of an earlier run
    // stays.
    for (const char* name :
         {"summary.json", "report.html", "frames.csv", "deliveries.csv", "timeline.csv"})
    {
        std::filesystem::remove(m_folder / name);
    }
    for (const char* name :
         {"frames.csv", "deliveries.csv", "timeline.csv", "nodes.csv", "summary.json"})
    {
        if (m_drafts.erase(name) != 0)
        {
            std::filesystem::rename(GetDraft(name), m_folder / name);
        }
    }
}
} // namespace ns3
