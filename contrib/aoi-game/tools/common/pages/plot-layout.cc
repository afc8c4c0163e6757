// SPDX-License-Identifier: GPL-2.0-only

#include "pages/plot-layout.h"

#include "text/text.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace aoi
{
namespace
{
constexpr size_t MOST_TICK_CHARACTERS = 32;

/// No less than a common sans-serif font takes, in pixels.
int
EstimateWidth(const std::string& text)
{
    int width = 0;
    for (const unsigned char letter : text)
    {
        const auto isAmong = [letter](const char* these) {
            return std::string_view(these).find(static_cast<char>(letter)) !=
                   std::string_view::npos;
        };
        width += letter >= 0x80 || isAmong(" ,.:-ijlft") ? 5
                 : isAmong("mwMW@%")                     ? 13
                 : letter < 'a' && letter > '9'          ? 11
                                                         : 8;
    }
    return width + 4;
}

struct Margins
{
    explicit Margins(const Plot& plot)
    {
        for (const std::string& row : plot.rows)
        {
            left = std::max(left, EstimateWidth(Shorten(row, MOST_TICK_CHARACTERS)) + 15);
        }
        for (const std::string& value : plot.rowValues)
        {
            values = std::max(values, EstimateWidth(value) + 15);
        }
        int legend = 170;
        for (const Series& series : plot.series)
        {
            legend = std::max(legend, EstimateWidth(Printable(Shorten(series.label, 80))));
        }
        data = plot.leastWidth > 0 ? std::max(plot.leastWidth, 760) : 550 - values;
        right = values + (plot.leastWidth > 0 ? 30 : legend + 70);
    }

    int GetWidth() const
    {
        return left + data + right;
    }

    int left{110};
    int values{0};
    int data;
    int right;
};

std::string
NameTicks(const std::vector<std::string>& names, Medium medium)
{
    std::vector<std::string> ticks;
    ticks.reserve(names.size());
    for (const std::string& name : names)
    {
        // A tick's label is a format string.
        ticks.push_back(fmt::format(
            "{} {}",
            QuoteForGnuplot(Join(Split(Shorten(name, MOST_TICK_CHARACTERS), '%'), "%%"), medium),
            ticks.size()));
    }
    return Join(ticks, ", ");
}

std::string
LayOutScreen(const Plot& plot, ptrdiff_t entries)
{
    const Margins margins(plot);
    const double width = margins.GetWidth();
    // At the far end of a plot that scrolls, a legend would be out of view.
    const bool isLegendOnTop = plot.leastWidth > 0;
    const int frame = 115 + (plot.title.empty() ? 0 : 45) + (plot.categories.size() > 4 ? 90 : 0);
    return fmt::format(
        "set terminal svg size {},{} dynamic noenhanced font 'sans-serif,13' background '#ffffff'\n"
        "set lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n"
        "set key {} Left reverse samplen 3.5 spacing 1.05\n",
        margins.GetWidth(),
        isLegendOnTop ? plot.height + 30 : std::max<ptrdiff_t>(plot.height, 21 * entries + frame),
        margins.left / width,
        (margins.left + margins.data) / width,
        isLegendOnTop ? "tmargin left horizontal"
                      : fmt::format("at screen {:.4f}, graph 1 left top",
                                    (margins.left + margins.data + margins.values + 4) / width));
}

std::string
LayOutPrint(const Plot& plot, ptrdiff_t entries)
{
    // In inches. The legend stands below.
    size_t longest = 0;
    for (const Series& series : plot.series)
    {
        longest = std::max(longest, CountCharacters(series.label));
    }
    const ptrdiff_t rows = longest > 22 ? entries : (entries + 1) / 2;
    const double legend = 0.135 * static_cast<double>(rows) + 0.03;
    const double height =
        legend + (plot.categories.size() > 4 || plot.rows.size() > 16 ? 2.9 : 2.4);
    return fmt::format(
        "set terminal pdfcairo size 3.5in,{:.2f}in noenhanced font 'sans-serif,8' fontscale 0.75 "
        "linewidth 0.8\n"
        "set size 1,{:.3f}\nset origin 0,{:.3f}\nset xlabel offset 0,0.4\nset ylabel offset 0.4,0\n"
        "set key at screen 0.5,0 center bottom vertical maxrows {} Left reverse samplen 3 width "
        "{}\n",
        height,
        1 - legend / height,
        legend / height,
        std::max<ptrdiff_t>(rows, 1),
        longest > 16 ? -3 : 1);
}

/// How many digits fit along the x axis.
double
CountDigitsAcross(const Plot& plot, Medium medium)
{
    if (medium == Medium::SCREEN)
    {
        return Margins(plot).data / 8.0;
    }
    double room = 43;
    for (const std::vector<std::string>* texts : {&plot.rows, &plot.rowValues})
    {
        size_t longest = 0;
        for (const std::string& text : *texts)
        {
            longest = std::max(longest, CountCharacters(text));
        }
        room -= static_cast<double>(longest);
    }
    return std::clamp(room, 8.0, 38.0);
}

/// The digits that two neighbouring labels need from one's middle to the other's.
double
CountDigitsBetween(double left, double right)
{
    return static_cast<double>(fmt::format("{:g}{:g}", left, right).size()) / 2 + 1;
}

/// The least of 1, 2 and 5 times a power of ten at which the labels stay apart.
double
ChooseStep(Range range, double room)
{
    const double span = range.most - range.least;
    for (auto power = static_cast<int>(std::floor(std::log10(span / 8)));; ++power)
    {
        for (const double factor : {1, 2, 5})
        {
            const double step = factor * std::pow(10, power);
            const double last = step * std::floor(range.most / step);
            const double needed = std::max(CountDigitsBetween(last, last),
                                           CountDigitsBetween(last - step, last - step));
            if (!(step < span) || (8 * step >= span && room * step / span >= needed))
            {
                return step;
            }
        }
    }
}

/// These steps in each decade, but for those that would touch the label before them.
std::vector<std::string>
ListLogTicks(Range range, const std::vector<double>& steps, double room)
{
    const double decades = std::log10(range.most) - std::log10(range.least);
    std::vector<std::string> ticks;
    double last = 0;
    for (auto power = static_cast<int>(std::floor(std::log10(range.least)));
         power <= std::log10(range.most);
         ++power)
    {
        for (const double step : steps)
        {
            const double tick = step * std::pow(10, power);
            if (last < range.least ||
                room * std::log10(tick / last) / decades >= CountDigitsBetween(last, tick))
            {
                ticks.push_back(fmt::format("{:e}", tick));
                last = tick;
            }
        }
    }
    return ticks;
}

} // namespace

std::string
QuoteForGnuplot(const std::string& text, Medium medium)
{
    const std::string shown = Printable(Shorten(text, 80));
    std::string quoted = "\"";
    for (size_t i = 0; i < shown.size(); ++i)
    {
        const char letter = shown[i];
        // Its SVG escapes neither the ">" of "]]>" nor an "&" before "#x".
        if (medium == Medium::SCREEN &&
            ((letter == '>' && EndsWith(quoted, "]]")) || shown.compare(i, 3, "&#x") == 0))
        {
            quoted += fmt::format("&#x{:x};", static_cast<int>(letter));
        }
        else if (std::string_view("\"'`\\").find(letter) != std::string_view::npos)
        {
            quoted += fmt::format("\\{:03o}", static_cast<int>(letter));
        }
        else
        {
            quoted += letter;
        }
    }
    return quoted + '"';
}

int
GetWidth(const Plot& plot)
{
    return Margins(plot).GetWidth();
}

std::string
LayOut(const Plot& plot, ptrdiff_t entries, Medium medium)
{
    return (medium == Medium::SCREEN ? LayOutScreen : LayOutPrint)(plot, entries) +
           (plot.title.empty()
                ? ""
                : fmt::format("set title {} offset 0,-0.5\n", QuoteForGnuplot(plot.title, medium)));
}

std::string
MakeAxis(const Plot& plot, char axis, Range extent, double margin, Medium medium)
{
    const double room = axis == 'x' ? CountDigitsAcross(plot, medium) : HUGE_VAL;
    if (!(axis == 'x' ? plot.logX : plot.logY))
    {
        const double span = extent.most - extent.least;
        const double pad =
            span > 1e-9 * std::abs(extent.most)
                ? span * margin
                : std::max(0.1 * std::abs(extent.most), extent.most == 0 ? 1.0 : 0.0);
        const Range range{extent.least == 0 && axis == 'y' ? 0 : extent.least - pad,
                          extent.most + pad};
        // Gnuplot takes about ten ticks, however narrow the plot is.
        return fmt::format("set {}range [{:.12e}:{:.12e}]\n", axis, range.least, range.most) +
               (axis == 'x' && medium == Medium::PRINT
                    ? fmt::format("set xtics {:e}\n", ChooseStep(range, room))
                    : "");
    }
    const double decades = std::log10(extent.most) - std::log10(extent.least);
    const double pad = std::pow(10, std::max(0.03, decades * margin));
    const Range range{extent.least / pad, extent.most * pad};
    std::string text = fmt::format("set logscale {0}\nset {0}range [{1:.12e}:{2:.12e}]\n",
                                   axis,
                                   range.least,
                                   range.most);
    // Within few decades, whole ones alone would leave too few labels.
    if (decades < 2.6 || (axis == 'x' && medium == Medium::PRINT))
    {
        const std::vector<double> steps =
            decades < 0.8   ? std::vector<double>{1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9}
            : decades < 2.6 ? std::vector<double>{1, 2, 5}
                            : std::vector<double>{1};
        text +=
            fmt::format("set {}tics ({})\n", axis, Join(ListLogTicks(range, steps, room), ", "));
    }
    return text;
}

std::string
NameCategories(const Plot& plot, Medium medium)
{
    if (!plot.rows.empty())
    {
        const auto nameRows = [&](const char* axis, const std::vector<std::string>& names) {
            return names.empty()
                       ? ""
                       : fmt::format("set {0}tics ({1}) font ',{2}'\nset {0}range [{3}:-0.6]\n",
                                     axis,
                                     NameTicks(names, medium),
                                     medium == Medium::PRINT ? 6 : 12,
                                     static_cast<double>(names.size()) - 0.4);
        };
        return "unset ylabel\n" + nameRows("y", plot.rows) + nameRows("y2", plot.rowValues) +
               (plot.rowValues.empty() ? "" : "set y2tics scale 0\n");
    }
    if (plot.categories.empty())
    {
        return "";
    }
    const char* slant = medium == Medium::PRINT ? " rotate by 55 right" : " rotate by 30 right";
    return fmt::format("set xtics ({}){}\n",
                       NameTicks(plot.categories, medium),
                       plot.categories.size() <= 4 ? "" : slant);
}

} // namespace aoi
