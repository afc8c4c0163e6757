// SPDX-License-Identifier: GPL-2.0-only

#include "doubts.h"

#include "analysis.h"
#include "text/number.h"
#include "text/text.h"

#include <algorithm>
#include <fmt/format.h>
#include <utf8proc.h>

namespace aoi
{

namespace
{
using Warnings = std::vector<std::string>;
/// What a source shows, with {} for its name, and what to do.
using Sign = std::pair<std::string, std::string>;

/// Without what sets apart names that look or sound the same.
std::string
Fold(const std::string& name)
{
    utf8proc_uint8_t* bytes =
        utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(name.c_str()));
    std::string folded = bytes != nullptr ? reinterpret_cast<const char*>(bytes) : name;
    std::free(bytes);
    folded.erase(std::remove_if(folded.begin(),
                                folded.end(),
                                [](char letter) { return letter == ' ' || letter == '\t'; }),
                 folded.end());
    return folded;
}

void
DoubtNames(const Analysis& analysis, Warnings& warnings)
{
    std::unordered_map<std::string, std::string> firstSpelling;
    std::vector<std::string> pairs;
    for (const Analysis::Source& source : analysis.GetSources())
    {
        for (const std::string& name :
             {source.GetSource(), source.receiver.empty() ? "" : "at " + source.receiver})
        {
            const std::string& first = firstSpelling.emplace(Fold(name), name).first->second;
            const std::string pair =
                first != name && pairs.size() < 3 ? Quote(first) + " and " + Quote(name) : "";
            if (!pair.empty() && std::count(pairs.begin(), pairs.end(), pair) == 0)
            {
                pairs.push_back(pair);
            }
        }
    }
    if (!pairs.empty())
    {
        warnings.push_back(
            "names that differ only in case, spacing or Unicode form count as different sources: " +
            Join(pairs, "; ") + ". If they are one, mend the names, or choose another --source");
    }
}

std::string
AdviseDates(const LogFindings& findings)
{
    return "The times of day are read without their date, which changes in another column; give" +
           findings.dateFlags;
}

/// Judges each source by its own numbers, and against the log as a whole.
class Judge
{
  public:
    explicit Judge(const Analysis& analysis)
        : m_analysis(analysis),
          m_findings(analysis.GetFindings()),
          m_length(ToSeconds(analysis.GetSpan().second -
                             std::min(analysis.GetSpan().first, analysis.GetSpan().second))),
          m_typicalDelay(analysis.GetTypical(&ns3::AoiAgeStatistics::GetMeanDelay)),
          m_typicalAge(analysis.GetTypical(&ns3::AoiAgeStatistics::GetMeanAge))
    {
    }

    /// The first sign of a misreading. One cause has many signs, so one is enough.
    Sign Doubt(const Analysis::Source& source) const
    {
        const ns3::AoiAgeStatistics age = m_analysis.GetAge(source);
        const uint64_t count = age.GetReceptions();
        const uint64_t copies = age.GetStale() + age.GetRepeated();
        const uint64_t late = count - source.instant;
        if (const uint64_t place = source.FindWrap())
        {
            return {fmt::format(
                        "at {} {}, a clock of {{}} jumps back as if it wrapped or started again{}",
                        m_findings.GetPlaceWord(),
                        place,
                        source.skewed == 0 ? ""
                                           : "; left out " + Count(source.skewed, "sample") +
                                                 " with a negative delay"),
                    m_findings.dateFlags.empty()
                        ? "If it wraps, give the value with --wrap (24h for times of day)"
                        : AdviseDates(m_findings)};
        }
        if (count == 0 && source.skewed == 0 && m_findings.leftOut.count("unmatched_sends") != 0)
        {
            return {
                "no send of {} matches a reception, so it has no age and is left out of the mean",
                "If it did deliver, the two logs spell its name or --key differently, or --pattern "
                "misses its lines"};
        }
        if (count < 3 || m_analysis.LacksDelays())
        {
            return DoubtSilence(source, age);
        }
        if (!m_findings.isMixed && source.instant > 1 && 2 * copies > late && copies <= late)
        {
            return {"samples of {} arrive in the instant that they are made, beside copies that "
                    "arrive later",
                    "The first seem to be rows of sends; keep the receptions with --where"};
        }
        if (!m_findings.isMixed && 2 * age.GetRepeated() > count && copies + 1 < count)
        {
            return {fmt::format("{} of {} samples of {{}} repeat the one before",
                                age.GetRepeated(),
                                count),
                    "If a second column holds the fractions of a second, add it, as in "
                    "--generated=sec+nsec. If the rows are of several receivers or events, give "
                    "--receiver or --where"};
        }
        if (!m_findings.isMixed && 2 * age.GetStale() > count)
        {
            return {fmt::format(
                        "{} of {} samples are stale at {{}}, that is older than one before them",
                        age.GetStale(),
                        count),
                    "Are the times too coarse to tell the samples apart, such as whole minutes? If "
                    "not, is --generated a delay (--delay), are several sources mixed (--source), "
                    "or does a clock wrap (--wrap)?"};
        }
        return DoubtDelays(source, age);
    }

  private:
    Sign DoubtDelays(const Analysis::Source& source, const ns3::AoiAgeStatistics& age) const
    {
        const Range& delays = source.freshDelays;
        if (ToSeconds(source.generationClock.GetMost() - source.generationClock.GetLeast()) <
            age.GetMeasuredTime() / 3)
        {
            return {"the generation times of {} advance far more slowly than its reception times",
                    "If that column holds delays, give it as --delay; if its unit is another, give "
                    "both with --unit"};
        }
        if (m_findings.isDelayUnitBorrowed && delays.most > 0 &&
            (age.GetMeanDelay() > age.GetMeanGap() || !source.hasFractions))
        {
            return {fmt::format("{{}} has a delay of {} and a gap of {}, but the delays only "
                                "borrow their unit from the times",
                                FormatDuration(age.GetMeanDelay()),
                                FormatDuration(age.GetMeanGap())),
                    "Give both units, as in --unit=s,ms"};
        }
        if (delays.most > m_length ||
            (delays.least > 20 * m_typicalDelay && delays.least > m_typicalAge))
        {
            return {fmt::format("{{}} has delays of up to {}, where the typical one is {} and the "
                                "whole log lasts {}",
                                FormatDuration(delays.most),
                                FormatDuration(m_typicalDelay),
                                FormatDuration(m_length)),
                    "Its two times seem not to be on one clock; check --generated, --received and "
                    "--unit, give --clockOffset, or leave it out with --where"};
        }
        if (age.GetMeanDelay() == 0)
        {
            return {"the delays are all zero at {}",
                    "A capture must be the receiver's, and in a table --generated and --received "
                    "must be the two ends"};
        }
        return DoubtSilence(source, age);
    }

    /// A log cannot tell a source that was away from one that could not get through.
    static Sign DoubtSilence(const Analysis::Source& source, const ns3::AoiAgeStatistics& age)
    {
        const double silence = ToSeconds(source.longestSilence);
        // It is compared with the other gaps, since in a short log it dominates the mean gap. Fewer
        // than four say too little.
        const double others =
            static_cast<double>(age.GetReceptions() - age.GetStale() - age.GetRepeated()) - 2;
        if (others >= 4 && silence > 20 * (age.GetMeasuredTime() - silence) / others &&
            silence < age.GetMeasuredTime() &&
            silence * silence > age.GetMeanAge() * age.GetMeasuredTime())
        {
            return {
                fmt::format("most of the mean age of {{}} comes from one silence of about {} s",
                            FormatShort(silence)),
                "If it was switched off or away, analyze the parts before and after by themselves"};
        }
        return {};
    }

    const Analysis& m_analysis;
    const LogFindings& m_findings;
    double m_length;
    double m_typicalDelay;
    double m_typicalAge;
};

/// One warning for each kind of doubt, which names its sources.
void
DoubtSources(const Analysis& analysis, Warnings& warnings)
{
    const Judge judge(analysis);
    std::map<std::string, std::pair<std::string, std::vector<std::string>>>
        kinds; // by their advice
    uint64_t alone = 0;
    for (const Analysis::Source& source : analysis.GetSources())
    {
        alone += source.firstReception == source.lastReception ? 1 : 0;
        if (auto [sign, advice] = judge.Doubt(source); !sign.empty())
        {
            sign.replace(sign.find("{}"), 2, Quote(source.GetName()));
            if (const auto [kind, isNew] = kinds.try_emplace(advice, sign, Warnings()); !isNew)
            {
                kind->second.second.push_back(source.GetName());
            }
        }
    }
    for (const auto& [advice, kind] : kinds)
    {
        warnings.push_back(
            fmt::format("{}{}. {}",
                        kind.first,
                        kind.second.empty() ? "" : "; likewise " + QuoteAll(kind.second, 5),
                        advice));
    }
    if (const LogFindings& findings = analysis.GetFindings();
        !findings.dateFlags.empty() && kinds.count(AdviseDates(findings)) == 0)
    {
        warnings.push_back("the log covers several days. " + AdviseDates(findings));
    }
    if (analysis.GetRows() > 2 && 2 * alone > analysis.GetRows())
    {
        warnings.emplace_back("most sources have only one sample; if that column counts packets, "
                              "choose another --source, or --source=none");
    }
}

/// Times since 1970 are large, and close together for their size.
void
DoubtEpoch(const Analysis& analysis, Warnings& warnings)
{
    const auto& units = analysis.GetFindings().units;
    const auto unit =
        units.count("received") != 0 ? units.find("received") : units.find("generated");
    if (const auto [start, end] = analysis.GetSpan();
        unit != units.end() && start > 0 && end >= start && end - start < start / 100)
    {
        const TimeUnit given = TimeUnit::FromFlag(unit->second);
        const std::string likely =
            FindEpochUnit(static_cast<double>(start) / static_cast<double>(given.ns) *
                          static_cast<double>(given.per));
        if (!likely.empty() && likely != given.name)
        {
            warnings.push_back(
                fmt::format("the times look like {0} since 1970, but are read as {1}, so that the "
                            "log starts at {2}; if they are dates, give --unit={0}{3}",
                            likely,
                            given.name,
                            FormatInstant(start),
                            units.count("delay") != 0 ? "," + units.at("delay") : ""));
        }
    }
}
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

Remarks
FindDoubts(const Analysis& analysis, double otherAge)
{
    Remarks remarks;
    Warnings& warnings = remarks.warnings;
    const std::string& guessedEnd = analysis.GetFindings().guessedEnd;
    DoubtEpoch(analysis, warnings);
    DoubtSources(analysis, warnings);
    // Until the units are settled, neither age means anything.
    if (const double age = std::isnan(otherAge) ? 0 : analysis.GetMeanAge();
        warnings.empty() && std::abs(otherAge / age - 1) > 0.01)
    {
        warnings.push_back(fmt::format(
            "{} is taken as the time of reception, which gives a mean age of {:.6g} s; as the time "
            "of sending it gives {:.6g} s. Say which, with --received or --generated",
            Quote(guessedEnd),
            age,
            otherAge));
    }
    else if (!guessedEnd.empty())
    {
        remarks.notes.push_back(
            Quote(guessedEnd) +
            " is taken as the time of reception; if it is that of sending, give it as --generated");
    }
    DoubtNames(analysis, warnings);
    if (analysis.LacksDelays())
    {
        warnings.emplace_back("with --delay=0 every age is a lower bound: it lacks the delay, and "
                              "takes each sample to be fresh");
    }
    return remarks;
}

} // namespace aoi
