// SPDX-License-Identifier: GPL-2.0-only

// Choosing the best of several points. The winner of a search is flattered by luck, so it is
// measured again on fresh runs.

#ifndef AOI_SELECTION_H
#define AOI_SELECTION_H

#include "sweep/grid.h"
#include "sweep/point-result.h"
#include "text/number.h"

namespace aoi
{
using Points = std::vector<const PointResult*>;

enum class Stage
{
    SEARCH, ///< a few runs for each candidate
    FRESH   ///< as many as --runs says, with numbers that the search has not used
};

void SetStage(SweepPoint& point, Stage stage);

/// The first of the items with the least score. Null if no score is below infinity.
template <typename Item, typename Score>
const Item*
FindLeast(const std::vector<Item>& items, Score score)
{
    const Item* best = nullptr;
    double least = HUGE_VAL;
    for (const Item& item : items)
    {
        if (const double own = score(item); own < least)
        {
            best = &item;
            least = own;
        }
    }
    return best;
}

bool IsWeighted(const Points& points);
/// The result that ranks these points.
const ns3::AoiResult& ChooseAim(const Points& points);
/// The lowest in that result, among the uncensored ones if there are any. Null if none has a value.
const PointResult* FindBest(const Points& points);
/// Whether the runs, paired by their numbers, show at 95% that `worse` lies above `best`.
bool IsClearlyWorse(const PointResult& worse, const PointResult& best, const std::string& metric);

/// The values of one setting that were tried beside the best point, with all else equal.
class TriedRange
{
  public:
    TriedRange(const PointResult& best, const Json& label)
        : m_best(best),
          m_value(GetLabelNumber(label))
    {
    }

    void Add(const PointResult& rival, const Json& label)
    {
        m_range.Add(GetLabelNumber(label));
        m_hasEffect = m_hasEffect || !rival.HasSameResults(m_best);
    }

    bool HasEffect() const
    {
        return m_hasEffect;
    }

    /// "lower" or "higher", if an untried value on that side may do better; else null.
    const char* FindEdge() const
    {
        return !m_hasEffect               ? nullptr
               : m_value == m_range.least ? "lower"
               : m_value == m_range.most  ? "higher"
                                          : nullptr;
    }

  private:
    const PointResult& m_best;
    double m_value;
    Range m_range;
    bool m_hasEffect{false};
};

/// Says which frames the results of each MAC are from.
std::string DescribeMeasuredFrames(const Points& points);
} // namespace aoi

#endif // AOI_SELECTION_H
