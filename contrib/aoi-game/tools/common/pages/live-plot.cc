// SPDX-License-Identifier: GPL-2.0-only

#include "pages/live-plot.h"

#include "tables/table.h"
#include "text/text.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <sstream>

namespace aoi
{

namespace
{
/// Lines have tooltips only while the page stays light.
constexpr size_t MOST_MARKS_ON_LINES = 400;

struct Axis
{
    /// In pixels; NaN outside the range.
    double Place(double value, bool logarithmic) const
    {
        const double share = logarithmic ? std::log(value / least) / std::log(most / least)
                                         : (value - least) / (most - least);
        return share >= 0 && share <= 1 ? start + share * (end - start) : NO_VALUE;
    }

    friend std::istream& operator>>(std::istream& in, Axis& axis)
    {
        return in >> axis.start >> axis.end >> axis.least >> axis.most;
    }

    double start;
    double end;
    double least;
    double most;
};

const std::string&
GetSubject(const Series& series)
{
    return series.subject.empty() ? series.label : series.subject;
}

std::string
NameSubject(const Series* series)
{
    const auto spell = [](const char* attribute, const std::string& name) {
        return name.empty() ? "" : fmt::format(" data-{}=\"{}\"", attribute, EscapeHtml(name));
    };
    return series == nullptr
               ? ""
               : spell("series", GetSubject(*series)) + spell("family", series->family);
}

/// With the digits that it takes to show a difference of `detail`.
std::string
FormatFinely(double value, double detail)
{
    const double digits = std::ceil(std::log10(std::abs(value) / detail));
    const int shortDigits = std::abs(value) >= 1e4 && std::abs(value) < 1e6 ? 6 : 4;
    return digits > shortDigits
               ? fmt::format("{:.{}g}", value, static_cast<int>(std::min(digits, 10.0)))
               : FormatShort(value);
}

/// @param span of the axis of the values
std::string
DescribePoint(const Plot& plot, const Series& series, const Point& point, double span)
{
    const bool isInRows = !plot.rows.empty();
    const double value = isInRows ? point.x : point.y;
    const std::string& name = series.label.empty() ? series.subject : series.label;
    const std::string where = isInRows                  ? plot.rows.at(std::lround(point.y))
                              : plot.categories.empty() ? plot.xLabel + ": " + FormatShort(point.x)
                                                        : plot.categories.at(std::lround(point.x));
    std::vector<std::string> lines{name, where == name ? "" : where};
    if (series.family == THEORY_FAMILY)
    {
        lines[0] += name.empty() ? "theory" : ", in theory";
    }
    const bool hasWidth = point.high - point.low > 1e-9 * std::abs(value);
    const double detail = std::fmin(span / 100, hasWidth ? (point.high - point.low) / 4 : NO_VALUE);
    lines.push_back(
        fmt::format("{}: {}{}",
                    isInRows ? plot.xLabel : plot.yLabel,
                    FormatFinely(value, detail),
                    point.mark == Mark::NONE ? "" : ", from " + NameMark(point.mark) + " ages"));
    // The spread of such figures says nothing of the true value.
    if (hasWidth && point.mark == Mark::NONE)
    {
        lines.push_back(fmt::format("{}: {} to {}{}",
                                    series.style == Series::LINE ? "band" : "95% interval",
                                    FormatFinely(point.low, detail),
                                    FormatFinely(point.high, detail),
                                    point.isCut ? ", cut at what is possible" : ""));
    }
    lines.erase(std::remove(lines.begin(), lines.end(), ""), lines.end());
    std::transform(lines.begin(), lines.end(), lines.begin(), EscapeHtml);
    return Join(lines, "\n");
}

std::string
DrawMarks(const Plot& plot, const std::string& printed)
{
    std::istringstream numbers(printed.substr(std::min(printed.rfind("axes "), printed.size())));
    std::string word;
    Axis xs{};
    Axis ys{};
    double height = 0;
    if (!(numbers >> word >> xs >> ys >> height))
    {
        return "";
    }
    size_t points = 0;
    for (const Series& series : plot.series)
    {
        points += series.points.size();
    }
    const Axis& values = plot.rows.empty() ? ys : xs;
    std::string marks;
    for (const Series& series : plot.series)
    {
        if (series.style == Series::DOTS || series.style == Series::SPOTS ||
            (points > MOST_MARKS_ON_LINES &&
             (series.style == Series::LINE || series.style == Series::THEORY)))
        {
            continue;
        }
        marks += "<g class=\"marks\" fill=\"transparent\"" + NameSubject(&series) + ">\n";
        for (const Point& point : series.points)
        {
            const double x = xs.Place(point.x, plot.logX);
            const double y = height - ys.Place(point.y, plot.logY);
            if (!std::isnan(x + y))
            {
                marks += fmt::format(
                    "<circle class=\"mark\" cx=\"{:.1f}\" cy=\"{:.1f}\" "
                    "r=\"9\"><title>{}</title></circle>\n",
                    x,
                    y,
                    DescribePoint(plot, series, point, std::abs(values.most - values.least)));
            }
        }
        marks += "</g>\n";
    }
    return marks;
}
} // namespace

std::string
RemoveTitles(std::string svg)
{
    for (size_t start = 0; (start = svg.find("<title>", start)) != std::string::npos;)
    {
        svg.erase(start, svg.find('\n', start) - start);
    }
    return svg;
}

std::string
MakeLivePlot(const Plot& plot,
             const GnuplotScript& script,
             const std::string& svg,
             const std::string& printed)
{
    std::string live = svg.substr(svg.find("<svg"));
    for (size_t curve = 0; curve < script.curves.size(); ++curve)
    {
        const std::string opening = fmt::format("<g id=\"gnuplot_plot_{}\"", curve + 1);
        if (const size_t start = live.find(opening); start != std::string::npos)
        {
            live.replace(start, opening.size(), "<g" + NameSubject(script.curves[curve]));
        }
    }
    return live.insert(live.rfind("</svg>"), DrawMarks(plot, printed));
}

} // namespace aoi
