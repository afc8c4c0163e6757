// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/simulation.h"

#include "experiment/attribute-audit.h"
#include "files/process.h"
#include "load/user-code.h"
#include "report/run-report.h"
#include "settings/setting.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-warning.h"
#include "ns3/channel-list.h"
#include "ns3/channel.h"
#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <fmt/format.h>
#include <sstream>

namespace aoi
{
using namespace ns3;

Simulation::Simulation(const RunSettings& settings, const std::string& out, bool withPdf)
    : m_settings(settings),
      m_folder(out.empty() ? nullptr
                           : std::make_unique<ResultFolder>(out, "run", settings.scratch)),
      m_withPdf(withPdf)
{
    if (m_folder)
    {
        for (const char* flag : INPUT_FLAGS)
        {
            m_folder->Protect(GetText(settings.config[flag]));
        }
    }
    const Scenario& scenario = settings.scenario;
    if (scenario.names.size() > MOST_NODES_WITH_FINE_BINS)
    {
        Config::SetDefault("ns3::AoiMonitor::BinsPerOctave", UintegerValue(4));
    }
    // The slotted channel keeps few events, for which this scheduler saves an allocation each.
    ApplyAttributes(settings.IsSlotted()
                        ? AttributeTexts{{"SchedulerType", "ns3::PriorityQueueScheduler"}}
                        : ListStockDefaults(settings));
    ApplyRunAttributes(settings);
    // Until its first run, ns-3 files every Time object in a tree, in case the resolution changes.
    Simulator::Stop(Time());
    Simulator::Run();

    std::for_each(settings.warnings.begin(), settings.warnings.end(), AoiNoteWarning);
    NodeContainer nodes;
    nodes.Create(scenario.names.size());
    m_network = settings.IsSlotted() ? MakeSlottedNetwork(settings, nodes, m_folder.get())
                                     : MakeStockNetwork(settings, nodes);
    const Ptr<AoiMonitor> monitor = m_network->monitor;
    monitor->SetAttribute(
        "Warmup",
        TimeValue(NanoSeconds(settings.warmupFrames * settings.GetFrameDuration())));
    monitor->SetAttribute("Threshold",
                          TimeValue(NanoSeconds(GetNanoseconds(settings.config["threshold"]))));
    m_results.emplace(
        monitor,
        m_network->probe,
        AoiResultOptions{settings.Traces("frames"),
                         settings.Traces("deliveries"),
                         settings.Traces("frames") || settings.config["report"] == true,
                         [&scenario](uint32_t node) { return scenario.names[node]; },
                         [&scenario, rows = scenario.GetFirstRows()](uint32_t node) {
                             return scenario.rows[rows[node]].label;
                         },
                         settings.keepsTail || settings.config["report"] == true},
        [this](const std::string& name) -> std::ostream& {
            return m_folder ? m_folder->Create(name) : m_nowhere;
        });

    std::vector<Ptr<Object>> roots = std::move(m_network->specimens);
    roots.emplace_back(monitor);
    roots.insert(roots.end(), ChannelList::Begin(), ChannelList::End());
    m_unused = AuditAttributes(settings.attributes, roots);
    m_unused.insert(settings.unused.begin(), settings.unused.end());
    m_unused.merge(m_network->unused);

    if (m_folder && settings.IsSlotted() && settings.config["report"] == true)
    {
        Watch(settings.window.first, settings.window.last);
    }
    if (m_folder)
    {
        m_folder->Reserve({SUMMARY_FILE,
                           "nodes.csv",
                           settings.config["report"] == true ? REPORT_FILE : SUMMARY_FILE});
    }
    m_changes = ListRowChanges(scenario, settings.frames);
    ScheduleNextChange();
}

Simulation::~Simulation()
{
    Simulator::Destroy();
}

Json
Simulation::Run()
{
    const auto start = std::chrono::steady_clock::now();
    try
    {
        Progress progress("run");
        RunTo(m_settings.frames, [&] {
            progress.Update(static_cast<double>(m_slotsRun) /
                            static_cast<double>(m_settings.frames * m_settings.frameSlots));
            return !WasInterrupted() && (m_folder == nullptr || m_folder->IsHealthy()) &&
                   m_network->IsHealthy();
        });
    }
    catch (const std::exception& error)
    {
        if (m_settings.userTypes.empty())
        {
            throw;
        }
        throw std::runtime_error(
            fmt::format("the run of {} failed: {}", m_settings.userTypes, error.what()));
    }

    if (m_settings.isRedoneIfLost &&
        std::chrono::steady_clock::now() - start < std::chrono::seconds(1))
    {
        m_folder->SkipFlushing();
    }
    return Finish();
}

void
Simulation::ApplyChanges()
{
    // A change takes up to three events, each of which goes to the back of this instant's.
    for (int round = 0; round < 3; ++round)
    {
        Simulator::Stop(Time());
        Simulator::Run();
    }
}

const SlotWindow&
Simulation::Watch(int64_t first, int64_t last)
{
    m_window.emplace(m_settings, first, last);
    if (m_slotsRun > 0)
    {
        m_window->Look(*m_network->probe, m_slotsRun);
    }
    return *m_window;
}

int64_t
Simulation::ChooseNextStop(int64_t last) const
{
    int64_t next = m_slotsRun + m_stride;
    // Where frames go by quickly, an interrupted run ends on a whole one.
    next -= m_stride >= m_settings.frameSlots ? next % m_settings.frameSlots : 0;
    return std::min({next, last, m_window ? m_window->FindNextLook(m_slotsRun) : last});
}

void
Simulation::RunTo(int64_t frame, const std::function<bool()>& goesOn)
{
    const int64_t last = frame * m_settings.frameSlots;
    while (m_slotsRun < last)
    {
        const auto start = std::chrono::steady_clock::now();
        const int64_t from = std::exchange(m_slotsRun, ChooseNextStop(last));
        m_network->probe->ScheduleAfter(m_slotsRun, MakeCallback(&Simulation::Pause, this));
        Simulator::Run();
        if (m_window)
        {
            m_window->Look(*m_network->probe, m_slotsRun);
        }
        const bool quick = std::chrono::steady_clock::now() - start < std::chrono::milliseconds(50);
        // The cap keeps an empty stretch from hiding a busy one that follows it.
        const int64_t change =
            m_changes.empty() ? MOST_SLOTS : (m_changes.begin()->first - 1) * m_settings.frameSlots;
        m_stride =
            std::clamp<int64_t>(quick ? std::max(m_stride, 2 * (m_slotsRun - from)) : m_stride / 2,
                                1,
                                std::max<int64_t>(change - m_slotsRun, 1));
        if (m_slotsRun < last && !goesOn())
        {
            return;
        }
    }
}

void
Simulation::Pause()
{
    m_network->probe->CatchUp();
    Simulator::Stop(Time()); // behind the last slot's reception
}

Json
Simulation::Finish()
{
    m_network->CloseTraces();
    AoiAgeResults results = m_results->Finish();
    m_nodes = results.table;
    std::vector<std::string> warnings = m_settings.warnings;
    for (const auto& unused : m_unused)
    {
        warnings.push_back(unused.second);
    }
    Json head = AoiBeginSummary(m_settings.config,
                                m_slotsRun < m_settings.frames * m_settings.frameSlots,
                                warnings);
    head["unused"] = m_unused;
    head.update(results.summary);
    if (m_network->packetSeconds)
    {
        head["packet_time_s"] = *m_network->packetSeconds;
    }
    if (m_folder != nullptr)
    {
        results.summary = head;
        results.Write(m_folder->GetOpener());
        if (m_window && m_settings.config["report"] == true)
        {
            m_window->Write(m_folder->Create(WINDOW_FILE), m_settings.scenario.names);
        }
        if (m_settings.config["report"] == true && m_folder->Flush())
        {
            WriteRunReport(
                *m_folder,
                head,
                GetNodes(),
                [this](const std::string& name) { return m_folder->GetStage() / name; },
                m_withPdf);
        }
        m_folder->Commit(m_folder->Lock());
    }
    return head;
}

void
Simulation::ScheduleNextChange()
{
    if (!m_changes.empty())
    {
        m_network->probe->ScheduleAfter((m_changes.begin()->first - 1) * m_settings.frameSlots,
                                        MakeCallback(&Simulation::ApplyNextChange, this));
    }
}

void
Simulation::ApplyNextChange()
{
    m_network->probe->CatchUp();
    const RowChange change = std::move(m_changes.begin()->second);
    m_changes.erase(m_changes.begin());
    for (const uint32_t row : change.leaving)
    {
        for (const uint32_t node : m_settings.scenario.rows[row].nodes)
        {
            m_network->Leave(node);
        }
    }
    for (const uint32_t row : change.joining)
    {
        for (const uint32_t node : m_settings.scenario.rows[row].nodes)
        {
            m_network->Join(node, row);
        }
    }
    m_network->FinishChanges();
    ScheduleNextChange();
}

void
NameUserCodeInCrashes(const RunSettings& settings)
{
    if (!settings.userTypes.empty())
    {
        BlameCrashes("the run of " + settings.userTypes + " failed");
    }
}

Answer
RunAloud(const RunSettings& settings, const std::string& out, bool withPdf)
{
    NameUserCodeInCrashes(settings);
    const auto simulation = std::make_shared<Simulation>(settings, out, withPdf);
    std::for_each(settings.warnings.begin(), settings.warnings.end(), PrintWarning);
    for (const auto& unused : simulation->GetUnused())
    {
        PrintWarning(unused.second);
    }
    CatchInterrupts();
    const Json head = simulation->Run();
    const ns3::AoiRows nodes{simulation->GetNodes().count,
                             [simulation](size_t row) { return simulation->GetNodes().get(row); }};
    const bool isPartial = head["partial"];
    return {head,
            "nodes",
            nodes,
            {TabulateNodes(nodes, 12), TabulateNetwork(head)},
            DescribeLocation(simulation->GetFolder(), settings.config["report"]),
            isPartial ? "interrupted; the results so far are saved and marked as partial" : "",
            isPartial ? EXIT_FAILURE : EXIT_SUCCESS};
}
} // namespace aoi
