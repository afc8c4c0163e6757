// SPDX-License-Identifier: GPL-2.0-only

#include "pages/gnuplot-script.h"

#include "pages/plot-layout.h"
#include "text/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/format.h>
#include <functional>
#include <map>

namespace aoi
{
namespace
{
// Okabe and Ito's colours, which most colour-blind readers can tell apart, and three more. Further
// ones would look alike, so the dashes change as these come round again.
constexpr std::array<uint32_t, COLOURS> PALETTE{0x0072B2,
                                                0xD55E00,
                                                0x009E73,
                                                0xCC79A7,
                                                0xE69F00,
                                                0x56B4E9,
                                                0x5B2C9E,
                                                0x7A4A1E,
                                                0x666666};
constexpr std::array MARKERS{7, 5, 13, 11, 2, 6, 4, 12, 9, 1, 15, 3, 14}; // none a hollow triangle
constexpr std::array DASHES{"solid", "(12,4,2,4)", "(2,4)", "(18,5)", "(7,3,2,3,2,3)"};
constexpr std::array MARKS{Mark::CENSORED, Mark::UNSETTLED};
constexpr std::array<uint32_t, SHADES> SHADE_PALETTE{0xE8C800,
                                                     0x5EC962,
                                                     0x21918C,
                                                     0x3B528B,
                                                     0x440154};

double
KeepDrawable(double value, bool logarithmic)
{
    return std::abs(value) < 1e300 && (!logarithmic || value > 0) ? value : NO_VALUE;
}

/// A series' colour, dashes and marker, as options of a curve.
struct Look
{
    /// @param rank among the colours of its plot
    Look(const Series& series, size_t rank, Medium medium)
    {
        const bool isPrint = medium == Medium::PRINT;
        const size_t own = std::max(series.colour, 0);
        const size_t place = isPrint ? rank : own;
        uint32_t rgb = series.colour == Series::BLACK  ? 0
                       : series.style == Series::SPOTS ? SHADE_PALETTE[own]
                                                       : PALETTE[own % PALETTE.size()];
        rgb -= isPrint ? (rgb >> 2) & 0x3F3F3F : 0; // a quarter darker, to show in grey
        colour = fmt::format("linecolor rgb '#{:06X}'", rgb);
        line =
            fmt::format("linewidth {} dashtype {}",
                        isPrint ? 1.2 : 1.6,
                        series.style == Series::THEORY
                            ? "2"
                            : DASHES[(isPrint ? place : place / PALETTE.size()) % DASHES.size()]);
        const int shape = MARKERS[place % MARKERS.size()];
        const double size = !isPrint ? 0.7 : place < MARKERS.size() ? 0.55 : 0.85;
        // The first three are thin crosses, which are easy to miss.
        marker = fmt::format("pointtype {} pointsize {:g}", shape, shape <= 3 ? 1.5 * size : size);
    }

    std::string colour;
    std::string line;
    std::string marker;
};

std::string
DescribeMarker(Mark mark, Medium medium)
{
    constexpr int RISING_TRIANGLE = 8;
    constexpr int FALLING_TRIANGLE = 10;
    return fmt::format("with points pointtype {} pointsize {}",
                       mark == Mark::CENSORED ? RISING_TRIANGLE : FALLING_TRIANGLE,
                       medium == Medium::PRINT ? 0.85 : 1.3);
}

template <typename Test>
bool
HasPoint(const Series& series, Test test)
{
    return std::any_of(series.points.begin(), series.points.end(), test);
}

using Curves = std::vector<std::pair<std::string, const Series*>>;

/// Adds the series' part of the plot command: bands go behind everything else.
void
DescribeSeries(const Series& series,
               char intervalAxis,
               const std::string& data,
               const Look& look,
               Medium medium,
               Curves& behind,
               Curves& front)
{
    const std::string title =
        series.label.empty() ? "notitle" : "title " + QuoteForGnuplot(series.label, medium);
    const auto add = [&](Curves& curves, const std::string& what, bool isTitled = false) {
        curves.emplace_back(
            fmt::format("{} {} {}", what, look.colour, isTitled ? title : "notitle"),
            &series);
    };
    if (series.style == Series::SPOTS)
    {
        const double size = std::clamp(6 / std::sqrt(series.points.size()), 0.25, 0.9);
        return add(front,
                   fmt::format("{} using 1:2 with points pointtype {} pointsize {:.2f} linewidth 2",
                               data,
                               series.colour == Series::BLACK ? 1 : 7,
                               size),
                   true);
    }
    if (series.style == Series::DOTS)
    {
        return add(front,
                   data + (series.colour == COLOURS - 1
                               ? " using 1:2 with points pointtype 2 pointsize 0.55 linewidth 1.5"
                               : " using 1:2 with points pointtype 5 pointsize 0.5"),
                   true);
    }
    const bool hasRange =
        HasPoint(series, [](const Point& point) { return point.low < point.high; });
    if (series.style == Series::LINE || series.style == Series::THEORY)
    {
        if (hasRange)
        {
            add(behind,
                data + " using 1:3:4 with filledcurves fillstyle transparent solid 0.2 noborder");
        }
        const std::string drawing = series.points.size() == 1 ? "points"
                                    : medium == Medium::PRINT && series.style == Series::LINE
                                        ? fmt::format("linespoints {} {} pointinterval {}",
                                                      look.line,
                                                      look.marker,
                                                      series.points.size() / 6 + 1)
                                        : "lines " + look.line;
        return add(front, data + " using 1:2 with " + drawing, true);
    }
    const bool isJoined = series.style == Series::MEASURED_LINE;
    if (isJoined)
    {
        add(behind, data + " using 1:2 with lines " + look.line);
    }
    if (hasRange)
    {
        add(behind,
            fmt::format("{} using 1:($6 > 0 ? NaN : $2):3:4 with {}errorbars pointtype 0",
                        data,
                        intervalAxis));
    }
    if (HasPoint(series, std::mem_fn(&Point::isCut)))
    {
        add(behind,
            fmt::format(
                "{} using 1:($6 > 0 ? $2 : NaN):3:4 with {}errorbars pointtype 0 dashtype 3",
                data,
                intervalAxis));
    }
    add(front, data + " using 1:($5 > 0 ? NaN : $2) with points linewidth 1.6 " + look.marker);
    for (const Mark mark : MARKS)
    {
        if (HasPoint(series, [mark](const Point& point) { return point.mark == mark; }))
        {
            add(front,
                fmt::format("{} using 1:($5 == {} ? $2 : NaN) {}",
                            data,
                            static_cast<int>(mark),
                            DescribeMarker(mark, medium)));
        }
    }
    if (!series.label.empty())
    {
        add(front,
            "keyentry with " + (isJoined ? "linespoints " + look.line : "points linewidth 1.6") +
                ' ' + look.marker,
            true);
    }
}

/// A series as lines of data, with a blank one at each break. Its points widen the extents.
std::string
ListPoints(const Plot& plot, const Series& series, Range& xs, Range& ys)
{
    std::string rows;
    for (const Point& point : series.points)
    {
        const double x = KeepDrawable(point.x, plot.logX);
        const double y = KeepDrawable(point.y, plot.logY);
        if (std::isnan(x) || std::isnan(y))
        {
            rows += rows.empty() || EndsWith(rows, "\n\n") ? "" : "\n";
            continue;
        }
        // An interval that reaches below a logarithmic axis is drawn a decade long.
        const bool isOfY = plot.rows.empty();
        const double value = isOfY ? y : x;
        const double low = std::isnan(point.low)                               ? value
                           : (isOfY ? plot.logY : plot.logX) && point.low <= 0 ? value / 10
                                                                               : point.low;
        const double high = std::isnan(point.high) ? value : point.high;
        rows += fmt::format("{:.10g} {:.10g} {:.10g} {:.10g} {:d} {:d}\n",
                            x,
                            y,
                            low,
                            high,
                            static_cast<int>(point.mark),
                            point.isCut);
        xs.Add(x);
        ys.Add(y);
        (isOfY ? ys : xs).Add(low);
        (isOfY ? ys : xs).Add(high);
    }
    return rows;
}

/// The legend's entries for marks that any series may have.
void
ExplainMarks(const Plot& plot, Medium medium, Curves& curves)
{
    static const Series THEORY_ENTRY{THEORY_FAMILY, Series::THEORY, Series::BLACK};
    if (std::any_of(curves.begin(), curves.end(), [](const auto& curve) {
            return curve.second->family == THEORY_FAMILY;
        }))
    {
        curves.emplace_back(fmt::format("keyentry with lines {} linecolor black title '{}'",
                                        Look(THEORY_ENTRY, 0, medium).line,
                                        THEORY_FAMILY),
                            &THEORY_ENTRY);
    }
    const auto explain = [&](auto test, const std::string& entry) {
        if (std::any_of(plot.series.begin(), plot.series.end(), [&](const Series& series) {
                return series.style != Series::LINE && HasPoint(series, test);
            }))
        {
            curves.emplace_back("keyentry " + entry, nullptr);
        }
    };
    for (const Mark mark : MARKS)
    {
        explain([mark](const Point& point) { return point.mark == mark; },
                fmt::format("{} linecolor black title 'from {} ages'",
                            DescribeMarker(mark, medium),
                            NameMark(mark)));
    }
    explain(std::mem_fn(&Point::isCut),
            "with lines dashtype 3 linecolor black title 'interval cut (skewed)'");
}
} // namespace

GnuplotScript
MakeGnuplotScript(const Plot& plot, Medium medium)
{
    const bool isPrint = medium == Medium::PRINT;
    GnuplotScript script{plot.name + (isPrint ? ".pdf.gp" : ".gp"),
                         plot.name + (isPrint ? ".pdf" : ".svg")};
    Range xs;
    Range ys;
    std::string data;
    Curves curves;
    Curves front;
    std::map<int, size_t> ranks;
    bool markers = false;
    for (size_t i = 0; i < plot.series.size(); ++i)
    {
        const Series& series = plot.series[i];
        if (const std::string rows = ListPoints(plot, series, xs, ys); !rows.empty())
        {
            data += fmt::format("$series{} << END\n{}END\n", i, rows);
            Look look(series, ranks.try_emplace(series.colour, ranks.size()).first->second, medium);
            look.marker = plot.rows.empty() ? look.marker : "pointtype 7 pointsize 0.6";
            DescribeSeries(series,
                           plot.rows.empty() ? 'y' : 'x',
                           fmt::format("$series{}", i),
                           look,
                           medium,
                           curves,
                           front);
            markers = markers || series.style == Series::MEASURED ||
                      series.style == Series::MEASURED_LINE;
        }
    }
    if (front.empty())
    {
        return script;
    }
    curves.insert(curves.end(), front.begin(), front.end());
    ExplainMarks(plot, medium, curves);
    if (plot.fromZero && !(plot.rows.empty() ? plot.logY : plot.logX))
    {
        (plot.rows.empty() ? ys : xs).Add(0);
    }
    const auto entries = std::count_if(curves.begin(), curves.end(), [](const auto& curve) {
        return !EndsWith(curve.first, " notitle");
    });
    xs = plot.xRange.value_or(xs);
    ys = plot.yRange.value_or(ys);
    script.text =
        fmt::format(
            "# Restyle as you like, then run: gnuplot {}\nset encoding utf8\n{}set output '{}'\n"
            "set pointintervalbox 0\nset border 3\nset tics nomirror out scale 0.6\nset format "
            "'%g'\n"
            "set grid linecolor rgb '#dddddd' linetype 1 linewidth 0.5\n"
            "set xlabel {}\nset ylabel {}\n",
            script.name,
            LayOut(plot, entries, medium),
            script.picture,
            QuoteForGnuplot(plot.xLabel, medium),
            QuoteForGnuplot(plot.yLabel, medium)) +
        MakeAxis(plot,
                 'x',
                 xs,
                 plot.categories.empty() ? (markers || plot.isMap ? 0.03 : 0) : 0.1,
                 medium) +
        MakeAxis(plot, 'y', ys, 0.05, medium) + NameCategories(plot, medium) +
        (plot.isMap ? "set size ratio -1\n" : "") +
        "\n# Columns: x, y, low, high, unsettled (1) or censored (2), interval cut\n" + data;
    for (const auto& [text, series] : curves)
    {
        script.text += (script.curves.empty() ? "\nplot " : ", \\\n     ") + text;
        script.curves.push_back(series);
    }
    script.text += '\n';
    return script;
}
} // namespace aoi
