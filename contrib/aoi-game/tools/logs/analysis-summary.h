// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ANALYSIS_SUMMARY_H
#define AOI_ANALYSIS_SUMMARY_H

#include "analysis.h"
#include "tables/json-rows.h"

namespace aoi
{
/// An analysis as records and tables. The analysis must outlive it.
class AnalysisSummary
{
  public:
    AnalysisSummary(const Analysis& analysis, int64_t threshold);

    const Json& GetHead() const
    {
        return m_head;
    }

    ns3::AoiRows GetSources() const;
    Table TabulateFirstSamples() const;
    Table TabulateOverall() const;
    Table TabulateSources(size_t mostRows) const;

  private:
    const Analysis& m_analysis;
    std::vector<const Analysis::Source*> m_sources; ///< that have any row of their own
    Json m_head;
};
} // namespace aoi

#endif // AOI_ANALYSIS_SUMMARY_H
