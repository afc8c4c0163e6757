// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PLOT_H
#define AOI_PLOT_H

#include "tables/mark.h"
#include "text/number.h"

#include <string>
#include <vector>

namespace aoi
{
/// In the palette. Later places have these again, with other dashes.
constexpr int COLOURS = 9;

/// From light to dark, for the spots of a map.
constexpr int SHADES = 5;

/// The family of theory's lines, which share one entry in the legend.
constexpr const char* THEORY_FAMILY = "theory";

struct Point
{
    double x;
    double y;             ///< NaN breaks a line
    double low{NO_VALUE}; ///< of a band or an interval
    double high{NO_VALUE};
    Mark mark{Mark::NONE};
    bool isCut{false}; ///< its interval, at what is possible
};

struct Series
{
    enum Style
    {
        LINE,          ///< with a band where points have one
        THEORY,        ///< dashed
        MEASURED,      ///< markers with intervals; marked ones are hollow triangles
        MEASURED_LINE, ///< the same, joined
        DOTS,          ///< small ones, without tooltips
        SPOTS          ///< on a map: the colour is a shade, or BLACK for crosses
    };

    static constexpr int BLACK = -1;

    std::string label; ///< empty to stay out of the legend
    Style style;
    int colour; ///< a place in the palette
    std::vector<Point> points{};
    std::string
        subject{}; ///< what it shows in all of a report's plots and tables; by default the label
    std::string family{}; ///< a wider name, which takes the series along when it is hidden
};

struct Plot
{
    std::string name; ///< of its files
    std::string xLabel;
    std::string yLabel;
    std::vector<Series> series{};
    bool logX{false};
    bool logY{false};
    bool fromZero{false};          ///< on a linear y axis
    std::optional<Range> yRange{}; ///< by default all the data
    int height{360};
    std::vector<std::string> categories{}; ///< names for x = 0, 1, ...
    std::vector<std::string>
        rows{}; ///< names for y = 0, 1, ..., from the top; intervals are then of x
    std::optional<Range> xRange{};
    bool isMap{false}; ///< both axes have one scale
    std::string title{};
    std::vector<std::string> rowValues{}; ///< written at the right end of the rows
    int leastWidth{0}; ///< of the data, in pixels; the page scrolls rather than shrink it
};

/// Whether that axis is better logarithmic.
inline bool
SpansDecades(const Plot& plot, double Point::* coordinate)
{
    Range range;
    for (const Series& series : plot.series)
    {
        for (const Point& point : series.points)
        {
            range.Add(point.*coordinate);
        }
    }
    return range.least > 0 && range.most > 30 * range.least;
}
} // namespace aoi

#endif // AOI_PLOT_H
