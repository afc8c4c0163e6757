// SPDX-License-Identifier: GPL-2.0-only

#include "report/tail.h"

#include "report/run-files.h"

#include "ns3/aoi-record.h"

#include <algorithm>
#include <set>

namespace aoi
{
namespace
{
double
GetShareAbove(const Tail& tail, double age)
{
    const auto next =
        std::partition_point(tail.begin(), tail.end(), [age](const ns3::AoiTailPoint& point) {
            return point.age <= age;
        });
    if (next == tail.begin() || next == tail.end())
    {
        return next == tail.begin() ? 1 : 0;
    }
    const ns3::AoiTailPoint& last = *std::prev(next);
    return last.shareAbove +
           (next->shareAbove - last.shareAbove) * (age - last.age) / (next->age - last.age);
}
} // namespace

Tail
ReadTail(const std::filesystem::path& file)
{
    Tail tail;
    if (std::filesystem::exists(file))
    {
        for (RunCsv table(file); table.Next();)
        {
            const ns3::AoiTailPoint last = tail.empty() ? ns3::AoiTailPoint{0, 1} : tail.back();
            tail.push_back(
                {table.Get("age_s", {last.age, HUGE_VAL}), table.Get("share_above", {0, 1})});
        }
    }
    return tail;
}

Tail
AverageTails(const std::vector<Tail>& tails)
{
    std::set<double> ages;
    for (const Tail& tail : tails)
    {
        if (tail.empty())
        {
            return {};
        }
        for (const ns3::AoiTailPoint& point : tail)
        {
            ages.insert(point.age);
        }
    }
    Tail mean;
    for (const double age : ages)
    {
        double sum = 0;
        for (const Tail& tail : tails)
        {
            sum += GetShareAbove(tail, age);
        }
        mean.push_back({age, sum / static_cast<double>(tails.size())});
    }
    return mean;
}

void
AddTail(Page& page, const std::filesystem::path& file, const std::string& subject, Mark mark)
{
    if (const Tail tail = ReadTail(file); !tail.empty())
    {
        page.AddHeading("The tail of age");
        page.AddPlot(PlotTails("tail", {{subject, Series::LINE, 0, ThinTail(tail)}}),
                     std::string(TAIL_CAPTION) +
                         (mark == Mark::CENSORED
                              ? " The age is censored, so the true tail is longer."
                          : mark == Mark::UNSETTLED
                              ? " The age has not settled, so the long run's tail differs."
                              : ""));
    }
}
} // namespace aoi
