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
    return std::make_shared<AoiMonitorProbe>(monitor, MilliSeconds(1), FRAME_SLOTS);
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
        std::filesystem::weakly_canonical(std::filesystem::current_path() / path / "."),
        "run");
    NS_ABORT_MSG_IF(GetBusyFolders().count(folder->GetPath() / "") != 0,
                    "Two AoiResultsHelpers write to " << path << "; give each its own folder");
    return folder;
}
} // namespace

AoiResultsHelper::AoiResultsHelper(Ptr<AoiMonitor> monitor,
                                   const std::string& folder,
                                   const AoiResultOptions& options,
                                   std::shared_ptr<AoiProbe> probe)
    : m_folder(OpenFolder(folder)),
      m_monitor(monitor),
      m_results(monitor,
                probe ? std::move(probe) : MakeProbe(monitor),
                options,
                [this](const std::string& name) -> std::ostream& { return m_folder->Create(name); })
{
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
    m_results.MakeSummary(AoiJsonStyle().SpellRow(config))
        .Write(m_folder->Create(AOI_SUMMARY_FILE));
}

void
AoiResultsHelper::Write()
{
    NS_ABORT_MSG_IF(!m_folder || !m_monitor->GetNode(),
                    "Call AoiResultsHelper::Write once, before Simulator::Destroy");
    m_results.Finish();
    WriteSummary();
    const std::unique_ptr<AoiResultFolder> folder = std::move(m_folder);
    GetBusyFolders().erase(folder->GetPath() / "");
    folder->Commit(folder->Lock());
}
} // namespace ns3
