// SPDX-License-Identifier: GPL-2.0-only

#include "report/run-report.h"

#include "experiment/slot-window.h"
#include "flow-report.h"
#include "pages/page.h"
#include "report/map.h"
#include "report/run-files.h"
#include "report/run-plots.h"
#include "report/tail.h"
#include "settings/run-settings.h"
#include "settings/setting.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-age-results.h"
#include "ns3/aoi-result.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

namespace aoi
{
namespace
{
constexpr size_t MOST_REPORTED_NODES = 30;

bool
IsSlotted(const Json& head)
{
    return !std::isnan(GetNumber(head, "collided"));
}

void
AddPlots(Page& report, const RunPlots& timeline, bool slotted)
{
    if (slotted)
    {
        report.AddHeading("Transmission probability");
        if (const std::optional<Plot> near = timeline.PlotNearEquilibrium())
        {
            report.AddText("After each frame, a learner moves its chance of sending: up if its age "
                           "was high, down if it spent much on sending. It knows nothing of the "
                           "others. The dashed line is the Nash equilibrium of the nodes then "
                           "present, where theory says that they settle.");
            report.AddPlot(*near,
                           "Close to the equilibrium; values outside this range are cut off. " +
                               timeline.DescribeLines());
        }
        report.AddPlot(timeline.PlotProbability(),
                       "The whole range. For a policy that takes turns, this is its chance in its "
                       "own turns. " +
                           timeline.DescribeLines());
    }
    report.AddHeading("Age");
    report.AddPlot(timeline.PlotAge(),
                   "Each group's mean age in each frame, on a logarithmic scale; a band runs from "
                   "its freshest node to its stalest.");
    report.AddHeading("Nodes");
    report.AddPlot(timeline.PlotNodes(), "How many nodes share the channel.");
}

/// From the config alone, so that a report that is drawn later says the same.
Origin
FindOrigin(const Json& config)
{
    if (config.contains("script"))
    {
        return DescribeScriptOrigin(config);
    }
    Flags flags(GetRunFlags());
    const bool hasScenario = config.value("scenario", Json()).is_string();
    for (const Setting& setting : ListSettings())
    {
        const Json value = config.value(setting.name, Json());
        const bool isFromScenario =
            hasScenario &&
            (setting.name == "nodes" ||
             (setting.name == "mac" && GetText(value).find('+') != std::string::npos));
        // The defaults of these depend on other settings.
        const bool isNamed = setting.name == "frames" || setting.name == "warmupFrames" ||
                             (config.value("radio", Json()).is_string() &&
                              (setting.name == "slot" || setting.name == "overlaps"));
        if (!value.is_null() && (isNamed || value != GetDefaultConfig()[setting.name]) &&
            !isFromScenario)
        {
            flags.Set(setting.name, value.is_string() ? GetText(value) : ns3::AoiDump(value));
        }
    }
    if (config.contains("ignores_rates"))
    {
        flags.Set("traffic", "at-will");
    }
    const Json attributes = config.value("attributes", Json::object());
    for (const auto& attribute : attributes.items())
    {
        flags.Set(attribute.key(), GetText(attribute.value()));
    }
    Origin origin = DescribeOrigin({"run"}, flags, config);
    origin.version = GetText(config.at("version"));
    // A script, Python or a ready-made sweep has built a network that no flags describe.
    if (config.value("mac", AGENT_MAC) == AGENT_MAC ||
        (!hasScenario && config.value("scenario_digest", Json()).is_string()))
    {
        origin.command.clear();
    }
    return origin;
}
} // namespace

std::string
SaySeconds(const std::string& words)
{
    return boost::replace_all_copy(words, " slot", " second");
}

Table
TabulateNetwork(const Json& head)
{
    const Mark mark = ReadMark(head);
    const auto slots = head.at("slots").get<int64_t>();
    const int64_t warmup = head.at("slots_run").get<int64_t>() - slots;
    const int64_t slot = ReadDuration(SUMMARY_FILE, GetText(head.at("config").at("slot")), 1);
    const auto spell = [&](int64_t count) {
        return IsSlotted(head) ? std::to_string(count)
                               : FormatShort(static_cast<double>(count) * ToSeconds(slot)) + " s";
    };
    Table table{
        {},
        {{IsSlotted(head) ? "slots measured" : "time measured",
          spell(slots) + (warmup > 0 ? ", after a warm-up of " + spell(warmup) : "") +
              (head.at("partial") == true ? " (partial: the run was interrupted)" : "")},
         {"the MAC relies on", GetText(head.at("needs")).empty() ? "-" : GetText(head["needs"])}},
        ExplainMark(mark)};
    const auto add = [&](const char* name, const std::string& remark = "") {
        const ns3::AoiResult& result = ns3::AoiFindResult(name);
        const bool isPerSecond = !IsSlotted(head) && EndsWith(result.unit, " slot");
        const double value = GetNumber(head, name) / (isPerSecond ? ToSeconds(slot) : 1);
        const Mark own =
            result.censoredBy != nullptr ? ReadMark(head, result.censoredBy) : Mark::NONE;
        const std::string unit = std::isnan(value) || result.unit.empty() ? "" : ' ' + result.unit;
        table.rows.push_back(
            {result.label,
             FormatAge(value, own) + (isPerSecond ? SaySeconds(unit) : unit) + remark});
    };
    const auto addIfAny = [&](const char* name, const std::string& remark = "") {
        if (std::isfinite(GetNumber(head, name)))
        {
            add(name, remark);
        }
    };
    add("throughput");
    add("mean_age_s",
        (mark != Mark::NONE ? " (" + NameMark(mark) + ")" : "") +
            (IsSlotted(head) ? " (in continuous time: 1.5 slots more than the age in slots)" : ""));
    if (IsSlotted(head))
    {
        const double age = GetNumber(head, "mean_age_slots");
        const char* remark = " (0 at a delivery; add 1 for papers that count from 1)";
        table.rows.push_back(
            {"mean age in slots", FormatAge(age, mark) + (std::isnan(age) ? "" : remark)});
    }
    for (const char* name : {"mean_peak_age_s", "p99_age_s", "mean_cost", "age_fairness"})
    {
        add(name);
    }
    table.rows.back()[1] = mark == Mark::CENSORED ? CENSORED : table.rows.back()[1];
    addIfAny("theory_age_slots");
    const bool isWeighted =
        std::abs(GetNumber(head, "weighted_mean_age_s") / GetNumber(head, "mean_age_s") - 1) > 1e-9;
    if (isWeighted)
    {
        addIfAny(IsSlotted(head) ? "weighted_mean_age_slots" : "weighted_mean_age_s");
    }
    addIfAny("bound_age_slots", isWeighted ? " in the long run, weighted" : " in the long run");
    if (const double penalty = GetNumber(head, "mean_penalty"); std::isfinite(penalty))
    {
        const Mark own = ReadMark(head, "penalty_censored");
        table.rows.push_back(
            {"mean penalty",
             FormatShort(penalty) + (own != Mark::NONE ? " (" + NameMark(own) + ")" : "")});
    }
    for (const ns3::AoiResult& result : ns3::AoiListResults())
    {
        if (result.isListed)
        {
            addIfAny(result.name);
        }
    }
    return table;
}

Table
TabulateNodes(const ns3::AoiRows& nodes, size_t mostRows)
{
    std::vector<Json> shown(std::min(nodes.count, mostRows));
    for (size_t node = 0; node < shown.size(); ++node)
    {
        shown[node] = nodes.get(node);
    }
    Table table{{"node", "mac", "deliveries"}, {}, DescribeCut(mostRows, nodes.count, "nodes.csv")};
    for (const Json& node : shown)
    {
        table.rows.push_back({Shorten(GetText(node.at("name")), 40),
                              GetText(node.at("mac")),
                              ns3::AoiDump(node.at("deliveries"))});
    }
    const bool hasSlots = std::any_of(shown.begin(), shown.end(), IsSlotted);
    for (const auto& [heading, name] : {std::pair{"final p", "p_final"},
                                        {"equilibrium p", "p_equilibrium"},
                                        {"age (slots)", "mean_age_slots"},
                                        {"age (s)", "mean_age_s"},
                                        {"theory (slots)", "theory_age_slots"}})
    {
        const auto hasValue = [name = name](const Json& node) {
            return !std::isnan(GetNumber(node, name));
        };
        if (StartsWith(name, "theory") ? std::none_of(shown.begin(), shown.end(), hasValue)
                                       : !hasSlots && !EndsWith(name, "_s"))
        {
            continue;
        }
        table.header.emplace_back(heading);
        for (size_t row = 0; row < shown.size(); ++row)
        {
            table.rows[row].push_back(
                FormatAge(GetNumber(shown[row], name),
                          StartsWith(name, "mean_age") ? ReadMark(shown[row]) : Mark::NONE));
        }
    }
    ExplainMarks(table);
    return table;
}

void
WriteRunReport(ResultFolder& folder,
               const Json& head,
               const ns3::AoiRows& nodes,
               const FileFinder& find,
               bool withPdf)
{
    const Json& config = head.at("config");
    const int64_t slot = ReadDuration(SUMMARY_FILE, GetText(config.at("slot")), 1);
    Page report(folder, "Age of information on a shared channel", withPdf);
    report.AddText(fmt::format(
        "{} send{} samples to {}. A node's age is how old the monitor's newest "
        "sample from it is, so lower is fresher. {}",
        Count(nodes.count, "node"),
        nodes.count == 1 ? "s" : "",
        config.contains(MONITOR_POSITIONS) ? "receivers, of which any one will do"
        : nodes.count > 0 && nodes.get(0).contains("monitor_x") ? "receivers of their own"
                                                                : "one monitor",
        IsSlotted(head)
            ? fmt::format("Time runs in slots of {} s, {} to a frame.{}",
                          ns3::AoiFormatSeconds(slot),
                          ns3::AoiDump(config.at("frameSlots")),
                          config.value("radio", Json()).is_string()
                              ? " Each slot holds a data frame and the monitor's answer, on ns-3's "
                                "IEEE 802.15.4 PHY."
                          : config.value("reception", "") == "collision"
                              ? " A sample gets through only if nobody else sends in its slot."
                              : "")
            : ""));
    if (head.at("partial") == true)
    {
        report.AddNotice("These results are partial: the run was interrupted.");
    }
    if (head.at("age_censored") == true)
    {
        report.AddNotice("The mean age is censored. Some node delivered too few samples for its "
                         "age to be measured, or its queue kept growing. The figure is a lower "
                         "bound, and may be far below the truth.");
    }
    else if (ReadMark(head) == Mark::UNSETTLED)
    {
        report.AddNotice(
            "The mean age has not settled. It was still rising or falling while it was measured, "
            "so it is not that of the long run. Run for longer, with a longer warm-up.");
    }
    for (const Json& warning : head.at("warnings"))
    {
        report.AddNotice("Warning: " + GetText(warning) + ".");
    }

    report.AddHeading("Summary");
    report.AddTable(TabulateNetwork(head));
    report.AddText("Mean age is an average over time. Peak age is the age just before a fresh "
                   "sample arrives, averaged over samples, so busy periods weigh more in it.");
    if (const std::filesystem::path timeline = find(TIMELINE_FILE);
        std::filesystem::exists(timeline))
    {
        AddPlots(report,
                 RunPlots(timeline, ToSeconds(slot) * GetNumber(config, "frameSlots")),
                 IsSlotted(head));
    }
    else
    {
        report.AddNotice("There are no plots, as the run kept no frames.");
    }
    AddTail(report, find(ns3::AOI_TAIL_FILE), "all nodes", ReadMark(head));
    AddMap(report, find("nodes.csv"), config);
    if (const auto plots = PlotWindow(find(WINDOW_FILE)); !plots.empty())
    {
        report.AddHeading("The channel, slot by slot");
        report.AddPlot(plots[0],
                       "The ages of the first nodes. Each climbs by one in every slot, and drops "
                       "when its node gets through.");
        report.AddPlot(
            plots[1],
            fmt::format("Each mark is a transmission, of at most {} nodes. Grey ones collided or "
                        "were lost. --windowStart and --windowSlots choose the slots.",
                        SlotWindow::MOST_NODES_SHOWN));
    }
    report.AddHeading("Each node");
    report.AddTable(TabulateNodes(nodes, MOST_REPORTED_NODES));
    if (IsSlotted(head))
    {
        report.AddText(
            "Age in slots counts from the slot in which the newest delivered sample was made. Age "
            "in seconds runs through the slots, which adds a slot and a half.");
    }
    report.AddHeading("Settings");
    report.AddTable(TabulateSettings(config, IsSlotted(head)));
    report.Write(FindOrigin(config));
}

Answer
PresentRun(const std::filesystem::path& path, bool withReport, bool withPdf)
try
{
    if (const std::string owner = ns3::AoiManifest::Read(path).kind;
        !owner.empty() && owner != "run" && owner != "flows")
    {
        throw InputError("{0} holds the results of '{1}', not of one run; give that {1} command "
                         "again to draw its report",
                         path.string(),
                         owner);
    }
    if (!std::filesystem::exists(path / SUMMARY_FILE))
    {
        throw InputError("{} has no {} to draw a report from", path.string(), SUMMARY_FILE);
    }
    const auto [summary, nodeCount] = ReadSummary(path, MOST_REPORTED_NODES);
    if (summary.at("format") > ns3::AOI_RESULT_FORMAT)
    {
        throw InputError("{} was written by a newer aoi-game", path.string());
    }
    if (!withReport)
    {
        return {{},
                "",
                {},
                {IsOfFlows(summary) ? TabulateFlows(summary) : TabulateNetwork(summary)},
                "Results: " + Printable(path.string())};
    }
    if (IsOfFlows(summary))
    {
        return DrawFlowReport(path, summary, withPdf);
    }
    ResultFolder folder(path, "run");
    const FileFinder stored = FindStoredFiles(path);
    const bool makesTimeline = stored(TIMELINE_FILE).empty() && !stored("frames.csv").empty();
    if (makesTimeline)
    {
        MakeTimeline(stored("frames.csv"), folder.Create(TIMELINE_FILE));
        folder.Flush();
    }
    const auto find = [&](const std::string& name) {
        return makesTimeline && name == TIMELINE_FILE ? folder.GetStage() / name : stored(name);
    };
    WriteRunReport(folder,
                   summary,
                   {nodeCount, ns3::AoiListRows(summary.at("nodes")).get},
                   find,
                   withPdf);
    folder.Commit(folder.Lock(), [](const std::string&) { return true; });
    return {{{"report", (folder.GetPath() / REPORT_FILE).string()}},
            "",
            {},
            {TabulateNetwork(summary)},
            DescribeLocation(folder, true)};
}

catch (const Json::exception& error)
{
    throw InputError("{} is not the summary of a run: {}",
                     (path / SUMMARY_FILE).string(),
                     error.what());
}
} // namespace aoi
