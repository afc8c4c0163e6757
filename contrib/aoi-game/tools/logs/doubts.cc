// SPDX-License-Identifier: GPL-2.0-only
#include "doubts.h"

#include "analysis.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-record.h"

#include <algorithm>
#include <set>

namespace aoi
{
namespace
{

class Judge
{
  public:
    Judge(const Analysis& analysis, LogFindings& findings)
        : m_analysis(analysis),
          m_options(analysis.GetOptions()),
          m_findings(findings),
          m_length(ToSeconds(analysis.GetSpan().second -
                             std::min(analysis.GetSpan().first, analysis.GetSpan().second))),
          m_typicalDelay(analysis.GetTypical(&ns3::AoiAgeStatistics::GetMeanDelay)),
          m_typicalAge(analysis.GetTypical(&ns3::AoiAgeStatistics::GetMeanAge))
    {
    }

    /// One cause has many signs, so the likeliest causes come first.
    void JudgeAll()
    {
        std::vector<Doubt> later = std::exchange(m_findings.doubts, {});
        DoubtLastRow();
        DoubtWrap();
        DoubtUnits();
        m_findings.doubts.insert(m_findings.doubts.end(), later.begin(), later.end());
        DoubtNames();
        DoubtSkew();
        DoubtClocks();
        DoubtEchoes();
        if (const std::string& end = m_findings.guessedEnd; !end.empty())
        {
            Add({Quote(end) + " could be the time of sending or of reception",
                 {{{"generated", end}}},
                 {{"received", end}}});
        }
        WarnOfData();
    }

  private:
    void Add(const Doubt& doubt)
    {
        m_findings.doubts.push_back(doubt);
    }

    /// The first source that shows a sign; null if none does.
    template <typename Test>
    const Analysis::Source* FindSource(const Test& shows) const
    {
        const auto& sources = m_analysis.GetSources();
        const auto found = std::find_if(sources.begin(), sources.end(), shows);
        return found == sources.end() ? nullptr : &*found;
    }

    std::string GetColumn(const std::string& use) const
    {
        const auto& columns = m_findings.columns;
        const auto found = std::find_if(columns.begin(), columns.end(), [&](const auto& column) {
            return column.first == use;
        });
        return found == columns.end() ? "" : found->second;
    }

    /// Of the column of times; empty if it holds no bare numbers.
    std::string GetTimeUnit() const
    {
        const auto& units = m_findings.units;
        const auto unit =
            units.count("received") != 0 ? units.find("received") : units.find("generated");
        return unit == units.end() ? "" : unit->second;
    }

    /// The difference between two time zones, in seconds, to which a delay is close; else 0.
    double FindZoneOffset(double delay) const
    {
        constexpr double QUARTER_HOUR = 900;
        const bool hasZone =
            m_findings.hasTimesOfDay || m_analysis.GetSpan().first > 3650 * NS_PER_DAY;
        const double quarters = std::round(delay / QUARTER_HOUR);
        return hasZone && std::abs(quarters) >= 2 && std::abs(quarters) <= 4 * 26 &&
                       std::abs(delay - quarters * QUARTER_HOUR) < 30
                   ? quarters * QUARTER_HOUR
                   : 0;
    }

    void DoubtLastRow()
    {
        // A source may well be called Max.
        const auto& [label, condition] = m_findings.summaryRow;
        if (!condition.empty() && FindSource([&name = label, this](const Analysis::Source& source) {
                                      return source.GetSource() == name &&
                                             m_analysis.GetAge(source).GetReceptions() > 1;
                                  }) == nullptr)
        {
            Add(Doubt::Plain(fmt::format("the last row, {}, sums up the others", Quote(label)),
                             AddCondition(m_options.where, condition)));
        }
    }

    void DoubtGenerations()
    {
        const Analysis::Source* still = FindSource([&](const Analysis::Source& source) {
            const int64_t length = source.lastReception - source.firstReception.value_or(0);
            const ClockWatch& clock = source.generationClock;
            return m_analysis.GetAge(source).GetReceptions() > 2 &&
                   clock.GetMost() - clock.GetLeast() < length / 3 && clock.GetMost() < length;
        });
        if (const std::string column = GetColumn("generated");
            still != nullptr && m_options.wrap.empty() && !m_options.IsJoined() &&
            !column.empty() && GetColumn("delay").empty() && !m_analysis.LacksDelays())
        {
            Add({fmt::format("the generation times of {} hardly advance, as if they were delays",
                             Quote(still->GetName())),
                 {{{"generated", "None"}, {"delay", column}}},
                 {{"wrap", "none"}},
                 "If their unit is another, give both units with --unit. If their clock wraps, "
                 "give that value with --wrap."});
        }
    }

    void DoubtWrap()
    {
        const Analysis::Source* source =
            FindSource([](const Analysis::Source& each) { return each.FindWrap() != 0; });
        if (source == nullptr || !m_options.wrap.empty() || m_findings.hasChangingDate)
        {
            return DoubtGenerations();
        }
        const std::string cause = fmt::format("at {} {}, a clock of {} jumps back",
                                              m_findings.GetPlaceWord(),
                                              source->FindWrap(),
                                              Quote(source->GetName()));
        const int64_t most = (source->receptionClock.FindWrap() != 0 ? source->receptionClock
                                                                     : source->generationClock)
                                 .GetMost();
        if (m_findings.hasTimesOfDay && most > NS_PER_DAY / 2 && most < NS_PER_DAY)
        {
            return Add(Doubt::Plain(cause + " at midnight", {{"wrap", "24h"}}));
        }
        Doubt doubt{cause,
                    {},
                    {{"wrap", "none"}},
                    "If it wraps at another value, give that with --wrap. If it started again, "
                    "analyze each part by itself."};
        if (const std::string unit = GetTimeUnit(); !unit.empty())
        {
            const TimeUnit tick = TimeUnit::FromFlag(unit);
            const double ticks = static_cast<double>(most) / static_cast<double>(tick.ns) *
                                 static_cast<double>(tick.per);
            if (const double power = std::exp2(std::ceil(std::log2(ticks + 1)));
                power >= 256 && ticks > 0.9 * power)
            {
                doubt.others.push_back({{"wrap", fmt::format("{:.0f}", power)}});
            }
        }
        else if (most > NS_PER_DAY / 48 && most < NS_PER_DAY / 24)
        {
            // A spreadsheet shows a time with fractions as minutes and seconds.
            doubt.others.push_back({{"wrap", "1h"}});
        }
        if (doubt.others.empty())
        {
            DoubtGenerations();
        }
        Add(doubt);
    }

    void DoubtUnits()
    {
        const std::string unit = GetTimeUnit();
        if (unit.empty() || m_options.unit.find(',') != std::string::npos)
        {
            return;
        }
        const std::string delayUnit =
            m_findings.units.count("delay") != 0 ? m_findings.units.at("delay") : "";
        const auto read = [&](const std::string& times, const std::string& delays) -> Reading {
            return {{"unit", times + "," + (delays.empty() ? times : delays)}};
        };
        // Times since 1970 are large, and close together for their size.
        const TimeUnit given = TimeUnit::FromFlag(unit);
        const auto [start, end] = m_analysis.GetSpan();
        const std::string likely =
            FindEpochUnit(static_cast<double>(start) / static_cast<double>(given.ns) *
                          static_cast<double>(given.per));
        if (end >= start && end - start < start / 100 && !likely.empty() && likely != given.name)
        {
            Add({fmt::format("the times look like {} since 1970, but in {} the log starts at {}",
                             likely,
                             given.name,
                             FormatInstant(start)),
                 {read(likely, delayUnit)},
                 read(unit, delayUnit)});
        }
        const Analysis::Source* slow = FindSource([this](const Analysis::Source& source) {
            const ns3::AoiAgeStatistics age = m_analysis.GetAge(source);
            return m_findings.isDelayUnitBorrowed && age.GetMeanDelay() >= 1 &&
                   (age.GetMeanDelay() > age.GetMeanGap() || !source.hasFractions);
        });
        if (slow != nullptr)
        {
            Add({fmt::format(
                     "the delays borrow their unit from the times, which gives {} a delay of {}",
                     Quote(slow->GetName()),
                     FormatDuration(m_analysis.GetAge(*slow).GetMeanDelay())),
                 {read(unit, "ms"), read(unit, "us")},
                 read(unit, unit)});
        }
    }

    void DoubtNames()
    {
        std::unordered_map<std::string, const Analysis::Source*> spellings;
        uint64_t alone = 0;
        for (const Analysis::Source& source : m_analysis.GetSources())
        {
            alone += source.firstReception == source.lastReception ? 1 : 0;
            const Analysis::Source* first =
                m_options.ignoresCase
                    ? &source
                    : spellings.emplace(FoldName(source.key, true), &source).first->second;
            if (first != &source)
            {
                return Add(DoubtCase(first->GetName(), source.GetName()));
            }
        }
        if (m_options.source.empty() && m_analysis.GetRows() > 2 &&
            2 * alone > m_analysis.GetRows())
        {
            Add({"most sources have only one sample, as if their column counted packets",
                 {{{"source", "none"}}},
                 {{"source", GetColumn("source")}}});
        }
    }

    void DoubtSkew()
    {
        const auto& [rows, lead] = m_findings.skew;
        const std::string where = rows.Locate("", m_findings.GetPlaceWord());
        // A few are glitches, and with a given offset the user has looked at the clocks.
        if (rows.GetCount() <= m_analysis.GetRows() / (m_options.clockOffset ? 2 : 100))
        {
            return m_findings.WarnOfLeftOut(m_analysis.GetFileName() + where,
                                            rows.GetCount(),
                                            "sample",
                                            "with a negative delay");
        }
        const int64_t least = m_options.clockOffset.value_or(0) - lead;
        const double zone = FindZoneOffset(ToSeconds(least));
        const bool isZone = zone != 0 && zone <= ToSeconds(least);
        Add({fmt::format("{} of {} samples arrive before they are made ({}), by up to {}",
                         rows.GetCount(),
                         m_analysis.GetRows(),
                         where.substr(2),
                         FormatDuration(ToSeconds(lead))),
             {{{"clockOffset",
                (isZone ? fmt::format("{}", zone) : ns3::AoiFormatSeconds(least)) + "s"}}},
             2 * rows.GetCount() > m_analysis.GetRows() ? Reading() : Reading{{"clockOffset", "0"}},
             std::string(
                 isZone ? "The first takes the clocks to be in two time zones"
                        : "The first is the least offset that fits, so its age is a lower bound") +
                 "; give the clocks' true offset if you know it."});
    }

    void DoubtClocks()
    {
        if (m_analysis.LacksDelays() || m_options.clockOffset)
        {
            return;
        }
        std::vector<const Analysis::Source*> late;
        std::set<double> zones;
        for (const Analysis::Source& source : m_analysis.GetSources())
        {
            if (m_analysis.GetAge(source).GetReceptions() > 1 && m_analysis.GetRows() > 2)
            {
                const double zone = FindZoneOffset(source.freshDelays.least);
                zones.insert(zone);
                if (zone != 0 || (source.freshDelays.most > 10 * m_length && m_length > 0))
                {
                    late.push_back(&source);
                }
            }
        }
        if (late.empty())
        {
            return;
        }
        Doubt doubt{fmt::format("{} has delays of up to {}, in a log of {}, so its two times seem "
                                "not to be on one clock",
                                Quote(late[0]->GetName()),
                                FormatDuration(late[0]->freshDelays.most),
                                FormatDuration(m_length)),
                    {},
                    {{"clockOffset", "0"}},
                    "Or check --generated, --received and --unit, or give the clocks' offset with "
                    "--clockOffset. If a clock was set late, remove the rows before that."};
        constexpr size_t MOST_LEFT_OUT = 10;
        if (zones.size() == 1 && *zones.begin() != 0)
        {
            doubt.others.push_back({{"clockOffset", fmt::format("{}s", *zones.begin())}});
        }
        else if (late.size() <= MOST_LEFT_OUT)
        {
            // All of them, as the rest would otherwise hide the change.
            std::vector<std::string> conditions;
            conditions.reserve(late.size());
            for (const Analysis::Source* source : late)
            {
                conditions.push_back(GetColumn("source") + "!=" + source->GetSource());
            }
            doubt.others.push_back(AddCondition(m_options.where, Join(conditions, ",")));
        }
        Add(doubt);
    }

    void DoubtEchoes()
    {
        const Analysis::Source* echoed = FindSource([&](const Analysis::Source& source) {
            const ns3::AoiAgeStatistics age = m_analysis.GetAge(source);
            const uint64_t copies = age.GetStale() + age.GetRepeated();
            const uint64_t delayed = age.GetReceptions() - source.instant;
            return source.instant > 1 && 2 * source.instant > delayed && 2 * copies > delayed &&
                   copies <= delayed;
        });
        if (echoed != nullptr && !m_analysis.LacksDelays() && m_options.where.empty() &&
            !m_options.clockOffset)
        {
            Add({fmt::format("samples of {} arrive in the instant that they are made, beside "
                             "copies that arrive later",
                             Quote(echoed->GetName())),
                 {},
                 {{"clockOffset", "0"}},
                 "If the first are rows of sends, keep the receptions with --where."});
        }
    }

    /// What is unusual about a source, with {} for its name; empty if nothing is.
    std::string Describe(const Analysis::Source& source) const
    {
        const ns3::AoiAgeStatistics age = m_analysis.GetAge(source);
        const uint64_t count = age.GetReceptions();
        const Range& delays = source.freshDelays;
        if (source.isCensored)
        {
            return count == 0 ? "{} delivers nothing, so its age is a lower bound"
                              : "most of the age of {} comes from lost sends at the start or the "
                                "end, so it is a lower bound";
        }
        if (count > 2 && !m_analysis.LacksDelays())
        {
            if (2 * (age.GetStale() + age.GetRepeated()) > count)
            {
                return "most samples of {} are no newer than one that has already arrived";
            }
            if (delays.most > m_length ||
                (delays.least > 20 * m_typicalDelay && delays.least > m_typicalAge))
            {
                return "the delays of {} are longer than the log, or far above those of other "
                       "sources";
            }
            if (age.GetMeanDelay() == 0)
            {
                return "the delays of {} are all zero, as in a sender's capture";
            }
        }
        // The longest gap is compared with the others, since in a short log it dominates the mean.
        // Fewer than four say too little.
        const double silence = ToSeconds(source.longestSilence);
        const double others = static_cast<double>(count - age.GetStale() - age.GetRepeated()) - 2;
        const bool wasSilent = others >= 4 &&
                               silence > 20 * (age.GetMeasuredTime() - silence) / others &&
                               silence < age.GetMeasuredTime() &&
                               silence * silence > age.GetMeanAge() * age.GetMeasuredTime();
        return wasSilent ? "most of the mean age of {} comes from one silence of about " +
                               FormatShort(silence) + " s"
                         : "";
    }

    void WarnOfData()
    {
        std::map<std::string, std::pair<std::string, std::vector<std::string>>>
            kinds; // by their words up to any number
        for (const Analysis::Source& source : m_analysis.GetSources())
        {
            if (const std::string text = Describe(source); !text.empty())
            {
                auto& [first, names] = kinds[text.substr(0, text.find_first_of("0123456789"))];
                first = first.empty() ? text : first;
                names.push_back(source.GetName());
            }
        }
        for (auto& entry : kinds)
        {
            auto& [text, names] = entry.second;
            text.replace(text.find("{}"), 2, Quote(names[0]));
            m_findings.warnings.push_back(fmt::format(
                "{}: {}{}",
                m_analysis.GetFileName(),
                text,
                names.size() == 1 ? ""
                                  : "; likewise " + QuoteAll({names.begin() + 1, names.end()}, 5)));
        }
    }

    const Analysis& m_analysis;
    const LogOptions& m_options;
    LogFindings& m_findings;
    double m_length;
    double m_typicalDelay;
    double m_typicalAge;
};

} // namespace

void
ClockWatch::Observe(int64_t time, uint64_t place)
{
    const auto isFarBelow = [time](int64_t from) { return from > 0 && time < from / 2; };
    if (isFarBelow(m_latest.from) && m_latest.from > m_highest.from)
    {
        m_highest = m_latest;
    }
    m_latest = m_count > 0 && isFarBelow(m_last) ? Fall{m_last, place} : Fall{};
    m_stepsBack += m_count > 0 && time < m_last ? 1 : 0;
    m_least = m_count > 0 ? std::min(m_least, time) : time;
    m_most = m_count > 0 ? std::max(m_most, time) : time;
    m_last = time;
    ++m_count;
}

uint64_t
ClockWatch::FindWrap() const
{
    // Rows in no order step back every other time.
    const Fall& fall = m_latest.from > m_highest.from ? m_latest : m_highest;
    const bool mostlyRises = m_stepsBack == 1 || 3 * m_stepsBack < m_count;
    return mostlyRises && fall.from >= m_most / 4 * 3 ? fall.place : 0;
}

void
JudgeNumbers(const Analysis& analysis, LogFindings& findings)
{
    Judge(analysis, findings).JudgeAll();
}

} // namespace aoi
