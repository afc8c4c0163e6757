// SPDX-License-Identifier: GPL-2.0-only

#include "report/run-plots.h"

#include "report/run-files.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-timeline.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace aoi
{
namespace
{
bool
IsSameHeight(const Point& a, const Point& b)
{
    return std::isnan(a.y) || std::isnan(b.y) || a.y == b.y;
}

} // namespace

std::vector<Plot>
PlotWindow(const std::filesystem::path& path)
{
    constexpr size_t AGES_DRAWN = 3;
    constexpr int GREY = COLOURS - 1;
    if (!std::filesystem::exists(path))
    {
        return {};
    }
    Plot ages{"window-ages", "slot", "age (slots)"};
    Plot senders{"window",
                 "slot",
                 "",
                 {{"did not get through", Series::DOTS, GREY}, {"got through", Series::DOTS, 0}}};
    std::map<std::string, size_t> rows;
    Range slots;
    for (RunCsv table(path); table.Next();)
    {
        const auto [row, isNew] = rows.try_emplace(table.GetName("node"), rows.size());
        const double slot = table.Get("slot");
        slots.Add(slot - 0.5);
        slots.Add(slot + 0.5);
        if (isNew)
        {
            senders.rows.push_back(row->first);
        }
        if (isNew && row->second < AGES_DRAWN)
        {
            ages.series.push_back({Shorten(row->first, 22),
                                   Series::LINE,
                                   static_cast<int>(row->second) + 1,
                                   {},
                                   Shorten(row->first, 40)});
        }
        if (row->second < AGES_DRAWN)
        {
            // A node that was away leaves a gap.
            std::vector<Point>& points = ages.series[row->second].points;
            points.resize(points.size() + (!points.empty() && points.back().x + 1 < slot ? 1 : 0),
                          {slot, NO_VALUE});
            points.push_back({slot, table.Get("age_slots")});
        }
        if (table.Get("sent") > 0)
        {
            senders.series[table.Get("got_through") > 0 ? 1 : 0].points.push_back(
                {slot, static_cast<double>(row->second)});
        }
    }
    ages.xRange = senders.xRange = slots;
    ages.leastWidth = senders.leastWidth =
        static_cast<int>(std::fmin(7 * (slots.most - slots.least), 14'000.0));
    ages.fromZero = true;
    ages.height = 220;
    senders.yLabel = "sender";
    senders.yRange = Range{-0.5, static_cast<double>(rows.size()) - 0.5};
    senders.height = 110 + 13 * static_cast<int>(rows.size());
    return rows.empty() ? std::vector<Plot>() : std::vector{ages, senders};
}

void
MakeTimeline(const std::filesystem::path& frames, std::ostream& out)
{
    std::map<std::string, uint32_t> numbers;
    std::string name;
    // It asks for a node's names as it is given its first row.
    ns3::AoiTimeline timeline([&](uint32_t) { return name; },
                              [&](uint32_t) {
                                  const size_t dash = name.find_last_not_of("0123456789");
                                  return dash == std::string::npos       ? "nodes"
                                         : dash > 0 && name[dash] == '-' ? name.substr(0, dash)
                                                                         : name;
                              });
    double frame = 1;
    for (RunCsv table(frames); table.Next();)
    {
        name = table.GetName("node");
        frame = table.Get("frame", {frame, 0x1p53});
        timeline.Add(numbers.try_emplace(name, numbers.size()).first->second,
                     {static_cast<uint64_t>(frame),
                      table.Get("p"),
                      table.Get("mean_age_s"),
                      table.Get("p_equilibrium"),
                      NO_VALUE});
    }
    timeline.Write(out);
}

RunPlots::RunPlots(const std::filesystem::path& path, double frameSeconds)
    : m_frameSeconds(frameSeconds)
{
    std::map<std::string, int> colours;
    for (RunCsv table(path); table.Next();)
    {
        const std::string group = table.GetName("group");
        const std::string node = table.GetName("node");
        std::vector<Line>& lines = node.empty() ? m_groups : m_nodes;
        if (lines.empty() || lines.back().group != group || lines.back().node != node)
        {
            lines.push_back(
                {group, node, colours.try_emplace(group, colours.size()).first->second});
        }
        Line& line = lines.back();
        const double before = table.Get("first_frame") - 1;
        m_pooledFrames = std::max(m_pooledFrames, table.Get("last_frame") - before);
        const double start = before * frameSeconds;
        const double end = table.Get("last_frame") * frameSeconds;
        line.p.push_back(
            {(start + end) / 2, table.Get("p"), table.Get("p_low"), table.Get("p_high")});
        line.age.push_back({(start + end) / 2,
                            table.Get("age_s"),
                            table.Get("age_low_s"),
                            table.Get("age_high_s")});
        for (const auto& [steps, column] : {std::pair{&line.nodes, "nodes"},
                                            {&line.pEquilibrium, "p_equilibrium"},
                                            {&line.theoryAge, "theory_age_s"}})
        {
            steps->insert(steps->end(), {{start, table.Get(column)}, {end, table.Get(column)}});
        }
    }
}

Plot
RunPlots::MakePlot(const std::string& name, const std::string& yLabel) const
{
    return {name, fmt::format("time (s); a frame lasts {} s", FormatShort(m_frameSeconds)), yLabel};
}

void
RunPlots::AddTheory(Plot& plot, std::vector<Point> Line::* measure, const std::string& label) const
{
    // Groups that share an equilibrium get one black line.
    std::vector<Series> lines;
    for (const Line& group : m_groups)
    {
        const std::vector<Point>& points = group.*measure;
        if (std::all_of(points.begin(), points.end(), [](const Point& point) {
                return std::isnan(point.y);
            }))
        {
            continue;
        }
        if (!lines.empty() && std::equal(points.begin(),
                                         points.end(),
                                         lines[0].points.begin(),
                                         lines[0].points.end(),
                                         IsSameHeight))
        {
            for (size_t i = 0; i < points.size(); ++i)
            {
                lines[0].points[i].y = std::fmax(lines[0].points[i].y, points[i].y);
            }
        }
        else
        {
            lines.push_back({"", Series::THEORY, Series::BLACK, points, label});
        }
    }
    if (!lines.empty())
    {
        lines[0].label = label;
    }
    plot.series.insert(plot.series.end(), lines.begin(), lines.end());
}

Plot
RunPlots::PlotProbability() const
{
    Plot plot = MakePlot("probability", "transmission probability");
    std::map<int, bool> labelled;
    for (const Line& line : m_nodes.empty() ? m_groups : m_nodes)
    {
        plot.series.push_back(
            {std::exchange(labelled[line.colour], true) ? "" : Shorten(line.group, 22),
             Series::LINE,
             line.colour,
             line.p,
             Shorten(line.group, 40)});
    }
    AddTheory(plot, &Line::pEquilibrium, "equilibrium");
    return plot;
}

std::optional<Plot>
RunPlots::PlotNearEquilibrium() const
{
    Range expected;
    for (const Line& line : m_groups)
    {
        for (const Point& point : line.pEquilibrium)
        {
            expected.Add(point.y);
        }
    }
    if (std::isnan(expected.least))
    {
        return std::nullopt;
    }
    Plot plot = PlotProbability();
    plot.name = "equilibrium";
    const double margin = std::max(0.02, 0.6 * (expected.most - expected.least));
    plot.yRange =
        Range{std::max(0.0, expected.least - margin), std::min(1.0, expected.most + margin)};
    return plot;
}

Plot
RunPlots::PlotAge() const
{
    Plot plot = MakePlot("age", "mean age (s)");
    plot.logY = true;
    for (const Line& group : m_groups)
    {
        plot.series.push_back({Shorten(group.group, 22),
                               Series::LINE,
                               group.colour,
                               group.age,
                               Shorten(group.group, 40)});
    }
    AddTheory(plot, &Line::theoryAge, "theory");
    return plot;
}

Plot
RunPlots::PlotNodes() const
{
    Plot plot = MakePlot("nodes", "nodes present");
    plot.fromZero = true;
    plot.height = 220;
    std::vector<Point> all;
    for (const Line& group : m_groups)
    {
        all.resize(std::max(all.size(), group.nodes.size()), {0, 0});
        for (size_t i = 0; i < group.nodes.size(); ++i)
        {
            all[i] = {group.nodes[i].x, all[i].y + group.nodes[i].y};
        }
    }
    plot.series.push_back({"all nodes", Series::LINE, Series::BLACK, all});
    return plot;
}

std::string
RunPlots::DescribeLines() const
{
    return (!m_nodes.empty() ? "Each line is a node."
                             : "Each line is a group's mean; its band runs from the lowest node to "
                               "the highest.") +
           (m_pooledFrames > 1 ? fmt::format(" Each point pools {} frames.", m_pooledFrames) : "");
}
} // namespace aoi
