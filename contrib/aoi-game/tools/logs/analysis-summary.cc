// SPDX-License-Identifier: GPL-2.0-only

#include "analysis-summary.h"

#include "text/text.h"

#include "ns3/aoi-age-results.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
void
AddMeasures(Json& record,
            const ns3::AoiAgeStatistics& age,
            uint64_t skewed,
            uint64_t lost,
            bool isCensored,
            Bound bound)
{
    ns3::AoiAddAges(record, age);
    record.update({{"age_censored", isCensored},
                   {"lower_bound", isCensored || bound == Bound::LOWER},
                   {"upper_bound", !isCensored && bound == Bound::UPPER}});
    record.update({{"mean_delay_s", age.GetMeanDelay()},
                   {"mean_gap_s", age.GetMeanGap()},
                   {"measured_s", age.GetMeasuredTime()},
                   {"receptions", age.GetReceptions()},
                   {"stale", age.GetStale()},
                   {"repeated", age.GetRepeated()},
                   {"skewed", skewed},
                   {"lost", lost}});
}

/// Behind the sign of a bound, if it is one.
std::string
FormatBounded(const Json& record, const char* key)
{
    return (record["upper_bound"] == true ? "<= " : "") +
           FormatAge(GetNumber(record, key), CensoredIf(record["lower_bound"]));
}

std::string
FormatTime(const Json& record, const char* key)
{
    return FormatShort(GetNumber(record, key));
}
} // namespace

AnalysisSummary::AnalysisSummary(const Analysis& analysis, int64_t threshold)
    : m_analysis(analysis)
{
    uint64_t skewed = 0;
    uint64_t lost = 0;
    bool isCensored = false;
    for (const Analysis::Source& source : analysis.GetSources())
    {
        isCensored = isCensored || source.isCensored;
        if (source.firstReception || source.lost + source.skewed > 0)
        {
            m_sources.push_back(&source);
        }
        skewed += source.skewed;
        lost += source.lost;
    }
    const LogFindings& findings = analysis.GetFindings();
    m_head = {{"format", ns3::AOI_RESULT_FORMAT},
              {"warnings", findings.warnings},
              {"rows", analysis.GetRows()},
              {"sources", m_sources.size()},
              {"sources_measured", analysis.List(&ns3::AoiAgeStatistics::GetMeanAge).size()},
              {"threshold_s", ToSeconds(threshold)}};
    AddMeasures(m_head, analysis.GetPooledAge(), skewed, lost, isCensored, analysis.GetBound());
    m_head["time_weighted_mean_age_s"] = GetNumber(m_head, "mean_age_s");
    m_head["mean_age_s"] = analysis.GetMeanAge();
    m_head.update(findings.leftOut);
    m_head["log_format"] = findings.format;
    for (const auto& [use, name] : findings.columns)
    {
        m_head["columns"][use] = name;
    }
    m_head["units"] = findings.units;
    m_head["notes"] = findings.notes;
    const auto [start, end] = analysis.GetSpan();
    m_head.update({{"start_s", start <= end ? ToSeconds(start) : NO_VALUE},
                   {"length_s", start <= end ? ToSeconds(end - start) : NO_VALUE},
                   {"typical_delay_s", analysis.GetTypical(&ns3::AoiAgeStatistics::GetMeanDelay)},
                   {"typical_gap_s", analysis.GetTypical(&ns3::AoiAgeStatistics::GetMeanGap)},
                   {"first_samples", Json::array()}});
    for (const Analysis::Row& row : analysis.GetFirstRows())
    {
        m_head["first_samples"].push_back({{"source", analysis.GetSources()[row.source].GetName()},
                                           {"generated_s", ToSeconds(row.generated)},
                                           {"received_s", ToSeconds(row.received)},
                                           {"delay_s", ToSeconds(row.received - row.generated)}});
    }
}

ns3::AoiRows
AnalysisSummary::GetSources() const
{
    return {m_sources.size(), [this](size_t i) {
                const Analysis::Source& source = *m_sources[i];
                Json record{{"name", source.GetName()}};
                AddMeasures(record,
                            m_analysis.GetAge(source),
                            source.skewed,
                            source.lost,
                            source.isCensored,
                            m_analysis.GetBound());
                const auto [start, end] = source.GetInterval();
                record.update({{"start_s", start <= end ? ToSeconds(start) : NO_VALUE},
                               {"end_s", start <= end ? ToSeconds(end) : NO_VALUE}});
                if (m_head["columns"].contains("receiver"))
                {
                    record.update({{"source", source.GetSource()}, {"receiver", source.receiver}});
                }
                return record;
            }};
}

Table
AnalysisSummary::TabulateFirstSamples() const
{
    Table table{{"source", "made", "arrived", "delay"}, {}};
    for (const Analysis::Row& row : m_analysis.GetFirstRows())
    {
        size_t column = 0;
        for (const int64_t ns : {row.generated - m_analysis.GetSpan().first,
                                 row.received - m_analysis.GetSpan().first,
                                 row.received - row.generated})
        {
            table.sortValues[{table.rows.size(), ++column}] = ToSeconds(ns);
        }
        table.rows.push_back({Shorten(m_analysis.GetSources()[row.source].GetName(), 40),
                              FormatInstant(row.generated),
                              FormatInstant(row.received),
                              FormatDuration(ToSeconds(row.received - row.generated))});
    }
    const auto duration = [this](const char* key) {
        return FormatDuration(GetNumber(m_head, key));
    };
    table.note = table.rows.empty()
                     ? "No sample arrived."
                     : fmt::format("The first samples, as understood. The log starts at {} and "
                                   "lasts {}. A typical source has a delay of {} and a gap of {} "
                                   "between receptions.",
                                   FormatInstant(m_analysis.GetSpan().first),
                                   duration("length_s"),
                                   duration("typical_delay_s"),
                                   duration("typical_gap_s"));
    return table;
}

Table
AnalysisSummary::TabulateOverall() const
{
    const auto count = [this](const char* key) { return ns3::AoiDump(m_head[key]); };
    const auto seconds = [this](const char* key) {
        return std::isnan(GetNumber(m_head, key)) ? "-"
                                                  : fmt::format("{:.6g} s", GetNumber(m_head, key));
    };
    const auto age = [&](const char* key) {
        return (m_head["lower_bound"] == true   ? "at least "
                : m_head["upper_bound"] == true ? "at most "
                                                : "") +
               seconds(key);
    };
    const LogFindings& findings = m_analysis.GetFindings();
    std::vector<std::string> columns;
    for (const auto& [use, name] : findings.columns)
    {
        const auto unit = findings.units.find(use);
        columns.push_back(use + " = " + Shorten(name, 60) +
                          (unit != findings.units.end() ? " in " + unit->second : ""));
    }
    return {
        {},
        {{"read as", findings.format},
         {"columns", Join(columns, "; ")},
         {"rows",
          fmt::format("{} from {}, {} with an age",
                      count("rows"),
                      Count(m_head["sources"], "source"),
                      count("sources_measured"))},
         {"mean age over sources", age("mean_age_s")},
         {"mean peak age", age("mean_peak_age_s")},
         {"median age", age("p50_age_s")},
         {"99th percentile of age", age("p99_age_s")},
         {"share of time above " + seconds("threshold_s"),
          FormatTime(m_head, "share_above_threshold")},
         {"mean delay", seconds("mean_delay_s")},
         {"mean gap", seconds("mean_gap_s")},
         {"samples",
          fmt::format("{} stale (out of order), {} repeated, {} skewed (negative delay), {} lost",
                      count("stale"),
                      count("repeated"),
                      count("skewed"),
                      count("lost"))}}};
}

Table
AnalysisSummary::TabulateSources(size_t mostRows) const
{
    Table table{{"source",
                 "from (s)",
                 "to (s)",
                 "received",
                 "lost",
                 "age (s)",
                 "peak (s)",
                 "99% (s)",
                 "delay (s)",
                 "gap (s)"},
                {}};
    const ns3::AoiRows sources = GetSources();
    for (size_t i = 0; i < std::min(sources.count, mostRows); ++i)
    {
        const Json source = sources.get(i);
        const auto sinceStart = [&](const char* key) {
            return FormatShort(GetNumber(source, key) - GetNumber(m_head, "start_s"));
        };
        table.rows.push_back({Shorten(source["name"].get<std::string>(), 40),
                              sinceStart("start_s"),
                              sinceStart("end_s"),
                              ns3::AoiDump(source["receptions"]),
                              ns3::AoiDump(source["lost"]),
                              FormatBounded(source, "mean_age_s"),
                              FormatBounded(source, "mean_peak_age_s"),
                              FormatBounded(source, "p99_age_s"),
                              FormatTime(source, "mean_delay_s"),
                              FormatTime(source, "mean_gap_s")});
    }
    table.note =
        "From and to are the measured interval, in seconds since the log's first reception. " +
        DescribeCut(mostRows, sources.count, "nodes.csv");
    return table;
}
} // namespace aoi
