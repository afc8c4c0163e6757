// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RUN_PLOTS_H
#define AOI_RUN_PLOTS_H

#include "pages/plot.h"

#include <filesystem>

namespace aoi
{
/// The plots of a run's timeline.csv.
class RunPlots
{
  public:
    RunPlots(const std::filesystem::path& path, double frameSeconds);

    Plot PlotProbability() const;
    /// The same, zoomed in on the equilibrium, if there is one.
    std::optional<Plot> PlotNearEquilibrium() const;
    Plot PlotAge() const;
    Plot PlotNodes() const;
    /// What a line stands for, for captions.
    std::string DescribeLines() const;

  private:
    struct Line
    {
        std::string group;
        std::string node;
        int colour;
        std::vector<Point> p{};
        std::vector<Point> age{};
        // As steps.
        std::vector<Point> nodes{};
        std::vector<Point> pEquilibrium{};
        std::vector<Point> theoryAge{};
    };

    void AddTheory(Plot& plot, std::vector<Point> Line::* measure, const std::string& label) const;
    Plot MakePlot(const std::string& name, const std::string& yLabel) const;

    double m_frameSeconds;
    double m_pooledFrames{1};
    std::vector<Line> m_groups;
    std::vector<Line> m_nodes;
};

/// Of window.csv: a few nodes' ages, and who sent. None if there is no such file, or it is empty.
std::vector<Plot> PlotWindow(const std::filesystem::path& path);

/// Write timeline.csv from frames.csv, for results that lack it. Groups are told from the names.
void MakeTimeline(const std::filesystem::path& frames, std::ostream& out);
} // namespace aoi

#endif // AOI_RUN_PLOTS_H
