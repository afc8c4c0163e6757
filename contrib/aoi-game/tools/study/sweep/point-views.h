// SPDX-License-Identifier: GPL-2.0-only

// Plots and tables of any points, laid out by their labels.

#ifndef AOI_POINT_VIEWS_H
#define AOI_POINT_VIEWS_H

#include "pages/page.h"
#include "sweep/point-result.h"

namespace aoi
{
constexpr size_t MOST_SERIES = 18;

/// Of the results that only some networks have, those that any of these points has.
std::vector<const ns3::AoiResult*> ListExtras(const std::vector<PointResult>& points);
/// Without an attribute's class.
std::string NameFlag(const std::string& flag);
/// All labels but that of the axis.
std::string NameSeries(const Json& labels, const std::string& axis);
/// With a dashed line for each series, where theory has one.
/// @param axis a label, or offered_load; by default the label with the most values
Plot PlotMetric(const std::vector<PointResult>& points,
                const std::string& metric,
                const std::string& axis = "");

/// For a caption: says so if the plot may have left series out.
std::string DescribeSeriesCut(const Plot& plot);

/// A warning for each swept setting that gave equal rows under different labels.
std::vector<std::string> FindIdleSettings(const std::vector<PointResult>& points);
/// @param file has the rows that are left out
Table TabulatePoints(const std::vector<PointResult>& points,
                     size_t mostRows,
                     const std::string& file = "sweep.csv");
/// The section on a scenario's groups, if there are any.
void AddGroups(Page& report, const std::vector<PointResult>& groups);
} // namespace aoi

#endif // AOI_POINT_VIEWS_H
