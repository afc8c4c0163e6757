// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COMPARE_TUNING_H
#define AOI_COMPARE_TUNING_H

#include "sweep/studies.h"
#include "sweep/sweep.h"

namespace aoi
{
/// Chooses, for each MAC and size, among the values of the MAC's settings that were given several.
class Tuning
{
  public:
    /// Throws an InputError if a setting of the network has several values.
    explicit Tuning(const Flags& given);

    bool IsActive() const
    {
        return !m_values.empty();
    }

    /// The flags that have one value.
    const Flags& GetFixedFlags() const
    {
        return m_fixed;
    }

    /// Give each setting that is tuned its first value.
    void SetFirstValues(Flags& flags) const;

    /// Take the point of one MAC and size. Returns the points to run first: the candidates of a
    /// search, or the point itself if its MAC has nothing to tune.
    std::vector<SweepPoint> Enter(SweepPoint point);
    /// Throws an InputError if no MAC that was entered takes one of the lists.
    void CheckUse() const;
    /// The points of the winners, on fresh runs.
    std::vector<SweepPoint> Choose(const std::vector<PointResult>& results);
    /// A MAC's winning values, at the size that is nearest to this one.
    FlagValues GetChoice(const std::string& mac, int64_t nodes) const;
    /// A MAC whose best values depend on the size, or may do so, has been told N through them.
    void AddNeeds(std::vector<PointResult>& results) const;
    /// Write best.csv, and add its table and any warnings.
    void Present(const std::vector<PointResult>& results,
                 Findings& findings,
                 ResultFolder& folder) const;

  private:
    struct Entry // NOLINT(bugprone-exception-escape): moving a Json does not throw
    {
        SweepPoint point;
        std::vector<FlagValues> candidates; ///< one empty one if there is nothing to tune
        FlagValues choice{};
        std::vector<std::string> warnings{};
    };

    std::vector<FlagValues> ListCandidates(const Flags& flags) const;
    /// Say where the search may have missed the best value, or had no effect.
    static void Doubt(Entry& entry, const std::vector<const PointResult*>& tried, size_t winner);

    Flags m_fixed;
    FlagLists m_values;
    std::vector<Entry> m_entries;
    size_t m_pointCount{0}; ///< candidates and winners
};
} // namespace aoi

#endif // AOI_COMPARE_TUNING_H
