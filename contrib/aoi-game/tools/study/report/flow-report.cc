// SPDX-License-Identifier: GPL-2.0-only

#include "flow-report.h"

#include "pages/page.h"
#include "run-files.h"
#include "tail.h"
#include "text/error.h"

#include "ns3/aoi-age-results.h"
#include "ns3/aoi-distance-table.h"
#include "ns3/aoi-result.h"

#include <algorithm>

namespace aoi
{
namespace
{
namespace fs = std::filesystem;

constexpr size_t MOST_LISTED = 20;
constexpr size_t MOST_CURVES = 4;
constexpr Range COUNT{0, 1e19};

struct Flow
{
    std::string name;
    double age;
    bool isCensored;
    std::vector<std::string> row{};
};

std::string
DescribeCensoredFlows()
{
    return fmt::format(
        ">= marks a censored age, a lower bound: some flow received fewer than {} fresh packets.",
        ns3::AOI_CENSORED_BELOW);
}

/// For people, and to find the flow in another file.
std::string
NameFlow(RunCsv& file)
{
    const std::string receiver = file.GetName("receiver");
    const std::string protocol = file.GetName("protocol");
    return fmt::format("{} to {}, {} {}",
                       file.GetName("source"),
                       receiver.empty() ? "?" : receiver,
                       protocol == "udp"   ? "port"
                       : protocol == "tcp" ? "TCP port"
                                           : "Connect",
                       file.GetName("port"));
}

bool
IsCensored(RunCsv& file)
{
    return ReadBool("age_censored", file.GetName("age_censored"));
}

/// Those that have an age, stalest first.
std::vector<Flow>
ReadFlows(const fs::path& path)
{
    std::vector<Flow> flows;
    for (RunCsv file(path); file.Next();)
    {
        Flow flow{NameFlow(file), file.Get("mean_age_s"), IsCensored(file)};
        flow.row = {flow.name,
                    FormatAge(flow.age, CensoredIf(flow.isCensored)),
                    FormatAge(file.Get("p99_age_s"), CensoredIf(flow.isCensored)),
                    fmt::format("{:.0f}", file.Get("sent", COUNT)),
                    fmt::format("{:.0f}", file.Get("received", COUNT)),
                    FormatShort(file.Get("measured_s"))};
        if (!std::isnan(flow.age))
        {
            flows.push_back(std::move(flow));
        }
    }
    std::stable_sort(flows.begin(), flows.end(), [](const Flow& a, const Flow& b) {
        return a.age > b.age;
    });
    return flows;
}

/// The ports with the most packets; no rows if there is only one.
Table
TabulatePorts(const Json& summary)
{
    std::vector<Json> ports = summary.value("ports", Json::array());
    std::stable_sort(ports.begin(), ports.end(), [](const Json& a, const Json& b) {
        return a.at("sent") > b.at("sent");
    });
    const size_t shown = ports.size() > 1 ? std::min(ports.size(), MOST_LISTED) : 0;
    Table table{{"port", "flows", "mean age (s)", "99th percentile (s)", "sent", "received"},
                {},
                DescribeCut(shown, ports.size(), "summary.json")};
    for (size_t i = 0; i < shown; ++i)
    {
        const Json& port = ports[i];
        table.rows.push_back({ns3::AoiDump(port.at("port")),
                              ns3::AoiDump(port.at("flows")),
                              FormatAge(GetNumber(port, "mean_age_s"), ReadMark(port)),
                              FormatAge(GetNumber(port, "p99_age_s"), ReadMark(port)),
                              ns3::AoiDump(port.at("sent")),
                              ns3::AoiDump(port.at("received"))});
    }
    return table;
}

void
AddUnmeasured(Page& page, const Json& summary)
{
    Table table{{"packets", "kind"}, {}, ""};
    for (const Json& kind : summary.value("unmeasured", Json::array()))
    {
        table.rows.push_back(
            {ns3::AoiDump(kind.at("packets")), "packets " + GetText(kind.at("what"))});
    }
    if (!table.rows.empty())
    {
        page.AddHeading("Traffic that is in no flow");
        page.AddTable(table);
    }
}

void
AddStalest(Page& page, const std::vector<Flow>& flows)
{
    const size_t shown = std::min(flows.size(), MOST_LISTED);
    Table table{{"flow", "mean age (s)", "99th percentile (s)", "sent", "received", "measured (s)"},
                {},
                DescribeCut(shown, flows.size(), "flows.csv")};
    Plot plot{"stalest", "mean age (s)", "", {{"", Series::MEASURED, 0}}};
    bool hasCensored = false;
    for (size_t i = 0; i < shown; ++i)
    {
        table.rows.push_back(flows[i].row);
        plot.rows.push_back(flows[i].name);
        plot.series[0].points.push_back({flows[i].age,
                                         static_cast<double>(i),
                                         NO_VALUE,
                                         NO_VALUE,
                                         CensoredIf(flows[i].isCensored)});
        hasCensored = hasCensored || flows[i].isCensored;
    }
    table.note += hasCensored ? " " + DescribeCensoredFlows() : "";
    plot.logX = SpansDecades(plot, &Point::x);
    plot.xRange = plot.logX ? std::nullopt : std::optional(Range{0, flows[0].age});
    plot.height = 120 + 20 * static_cast<int>(shown);
    page.AddHeading("The stalest flows");
    page.AddPlot(plot,
                 "The flows with the highest mean age. A hollow triangle marks a lower bound.");
    page.AddTable(table);
}

void
AddSawtooth(Page& page, const fs::path& path, const std::vector<Flow>& flows, bool hasRange)
{
    std::map<std::string, std::vector<Point>> curves;
    for (RunCsv file(path); file.Next();)
    {
        std::vector<Point>& curve = curves[NameFlow(file)];
        curve.push_back({file.Get("time_s"), file.Get("age_before_s")});
        curve.push_back({file.Get("time_s"), file.Get("age_after_s")});
    }
    // A curve needs several drops to look like a sawtooth.
    std::vector<const Flow*> drawable;
    for (const bool takesCensored : {false, true})
    {
        const bool isNeeded = drawable.empty();
        for (const Flow& flow : flows)
        {
            if (isNeeded && flow.isCensored == takesCensored && curves.count(flow.name) != 0)
            {
                drawable.push_back(&flow);
            }
        }
    }
    const size_t count = std::min(drawable.size(), MOST_CURVES);
    if (count == 0)
    {
        return;
    }
    page.AddHeading("Age over time");
    page.AddText(fmt::format(
        "A flow's age climbs with time, and drops when a fresh packet arrives. Each plot shows the "
        "first drops of one flow. The plots go from a stale flow to a fresh one.{}",
        hasRange ? " Time out of range is drawn, but is not in the mean." : ""));
    for (size_t i = 0; i < count; ++i)
    {
        const Flow& flow = *drawable[count == 1 ? 0 : i * (drawable.size() - 1) / (count - 1)];
        Plot plot{fmt::format("sawtooth-{}", i + 1),
                  "time (s)",
                  "age (s)",
                  {{"", Series::LINE, static_cast<int>(i), curves[flow.name], flow.name}}};
        // The first drop would lie on the axis.
        const double first = curves[flow.name].front().x;
        const double last = curves[flow.name].back().x;
        plot.xRange = {first - 0.02 * (last - first), last};
        plot.fromZero = true;
        plot.height = 200;
        page.AddPlot(plot,
                     fmt::format("The flow from {}. Its mean age is {} s.",
                                 flow.name,
                                 FormatAge(flow.age, CensoredIf(flow.isCensored))));
    }
}

/// The file's bins, of which neighbours are pooled if there are too many for a plot.
std::vector<ns3::AoiDistanceBin>
ReadBins(const fs::path& path)
{
    constexpr size_t MOST_BINS = 80;
    const std::vector<ns3::AoiDistanceBin> bins = ReadDistances(path);
    const size_t together = (bins.size() + MOST_BINS - 1) / MOST_BINS;
    std::vector<ns3::AoiDistanceBin> pooled;
    for (size_t i = 0; i < bins.size(); ++i)
    {
        i % together == 0 ? pooled.push_back(bins[i]) : pooled.back().Add(bins[i]);
        pooled.back().to = bins[i].to;
    }
    return pooled;
}

void
AddDistances(Page& page, const fs::path& path)
{
    Series ages{"", Series::MEASURED_LINE, 0};
    Series shares{"", Series::MEASURED_LINE, 1};
    Table table{{"from (m)", "to (m)", "mean age (s)", "sent", "received", "measured (s)"},
                {},
                "distance.csv has these figures. A bin with few receptions, or few pairs, varies "
                "much from run to run."};
    double farthest = 0;
    for (const ns3::AoiDistanceBin& bin : ReadBins(path))
    {
        farthest = std::max(farthest, bin.to);
        const double middle = (bin.from + bin.to) / 2;
        ages.points.push_back(
            {middle, bin.GetMeanAge(), NO_VALUE, NO_VALUE, CensoredIf(bin.IsCensored())});
        shares.points.push_back({middle, bin.GetShareReceived()});
        table.rows.push_back({fmt::format("{:g}", bin.from),
                              fmt::format("{:g}", bin.to),
                              FormatAge(bin.GetMeanAge(), CensoredIf(bin.IsCensored())),
                              std::to_string(bin.sent),
                              std::to_string(bin.received),
                              FormatShort(bin.time)});
    }
    Plot plot{"distance-age", "distance (m)", "mean age (s)", {ages}};
    plot.logY = SpansDecades(plot, &Point::y);
    plot.fromZero = true;
    plot.xRange = {0, farthest};
    page.AddHeading("Age against distance");
    page.AddPlot(
        plot,
        "The mean age over all pairs of nodes, while they are that far apart. A pair that meets "
        "again brings its old age with it. A hollow triangle "
        "marks a lower bound: pairs that had not yet been heard make up half of it or more.");
    plot = {"distance-received", "distance (m)", "share received", {shares}};
    plot.xRange = {0, farthest};
    plot.yRange = {0, 1};
    page.AddPlot(plot,
                 "The share of packets that arrived, by the distance at the time of sending.");
    page.AddTable(table);
}
} // namespace

Table
TabulateFlows(const Json& summary)
{
    const bool isCensored = summary.at("age_censored");
    Table table{{},
                {{"flows", ns3::AoiDump(summary.at("flows"))},
                 {"censored flows", ns3::AoiDump(summary.at("censored_flows"))},
                 {"packets sent, once for each receiver", ns3::AoiDump(summary.at("sent"))},
                 {"packets received", ns3::AoiDump(summary.at("received"))}},
                isCensored ? DescribeCensoredFlows()
                : summary.at("censored_flows") != 0
                    ? "The censored flows were brief, and make up less than half of the mean age, "
                      "so it is not marked as a lower bound."
                    : ""};
    for (const char* name : {"mean_age_s", "mean_peak_age_s", "p99_age_s", "max_age_s"})
    {
        const ns3::AoiResult& result = ns3::AoiFindResult(name);
        const double age = GetNumber(summary, name);
        table.rows.push_back(
            {result.label,
             FormatAge(age, CensoredIf(isCensored && result.censoredBy != nullptr)) +
                 (std::isnan(age) ? "" : " s")});
    }
    return table;
}

std::vector<ns3::AoiDistanceBin>
ReadDistances(const fs::path& path)
{
    std::vector<ns3::AoiDistanceBin> bins;
    for (RunCsv file(path); file.Next();)
    {
        const auto count = [&](const char* column) {
            return static_cast<uint64_t>(std::fmax(file.Get(column, COUNT), 0));
        };
        const double time = std::isnan(file.Get("mean_age_s")) ? 0 : file.Get("measured_s");
        const double area = time > 0 ? time * file.Get("mean_age_s") : 0;
        bins.push_back({file.Get("from_m"),
                        file.Get("to_m"),
                        count("sent"),
                        count("received"),
                        time,
                        area,
                        IsCensored(file) ? area : 0});
    }
    return bins;
}

bool
IsOfFlows(const Json& summary)
{
    return summary.contains("censored_flows");
}

Answer
DrawFlowReport(const fs::path& path, const Json& summary, bool withPdf)
{
    const std::vector<Flow> flows = ReadFlows(path / "flows.csv");
    const Json& config = summary.at("config");
    ResultFolder folder(path, "flows");
    Page page(folder, "Age of information, flow by flow", withPdf);
    page.AddText("A flow is the packets from one node to one port of another. Its age is the time "
                 "since the newest packet that the receiver has read was made.");
    for (const Json& warning : summary.at("warnings"))
    {
        page.AddNotice("Warning: " + GetText(warning) + ".");
    }
    page.AddHeading("Summary");
    page.AddTable(TabulateFlows(summary));
    page.AddText(
        "The ages are over all flows, each weighed by the time for which it was measured.");
    std::vector<Table> tables{TabulateFlows(summary)};
    if (const Table ports = TabulatePorts(summary); !ports.rows.empty())
    {
        page.AddHeading("Each port");
        page.AddText("A port that carries few packets, such as a heartbeat, has a high age, and "
                     "raises the mean over all flows.");
        page.AddTable(tables.emplace_back(ports));
    }
    const FileFinder find = FindStoredFiles(path);
    if (!find("distance.csv").empty())
    {
        AddDistances(page, path / "distance.csv");
    }
    if (!flows.empty())
    {
        AddStalest(page, flows);
    }
    AddTail(page, find(ns3::AOI_TAIL_FILE), "all flows", ReadMark(summary));
    if (!find("sawtooth.csv").empty())
    {
        AddSawtooth(page, path / "sawtooth.csv", flows, !config.at("range").is_null());
    }
    AddUnmeasured(page, summary);
    page.AddHeading("Settings");
    page.AddTable(TabulateSettings(config));
    page.Write(DescribeScriptOrigin(config));
    folder.Commit(folder.Lock(), [](const std::string&) { return true; });
    return {{{"report", (folder.GetPath() / REPORT_FILE).string()}},
            "",
            {},
            tables,
            DescribeLocation(folder, true)};
}
} // namespace aoi
