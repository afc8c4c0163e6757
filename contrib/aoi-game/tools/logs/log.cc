// SPDX-License-Identifier: GPL-2.0-only

#include "log.h"

#include "join.h"
#include "readers/readers.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include <algorithm>

namespace aoi
{

namespace
{
/// Puts the times of clocks that wrap on a line. Rows must be in the order of reception, or nearly.
class Unwrapper
{
  public:
    /// A clock that passes the period anywhere does not wrap, so every sample is examined first.
    void Examine(const Sample& sample, int64_t clockOffset)
    {
        m_mostGenerated = std::max(m_mostGenerated, sample.generated.value_or(0));
        m_mostReceived =
            std::max(m_mostReceived, sample.received ? *sample.received + clockOffset : 0);
    }

    /// @param period in nanoseconds. Throws an InputError if neither clock can have it.
    void Start(int64_t period)
    {
        m_period = period;
        if (std::min(m_mostGenerated, m_mostReceived) >= period)
        {
            throw InputError("--wrap: both times go beyond it, so neither wraps there");
        }
    }

    void Unwrap(Sample& sample)
    {
        if (!sample.received)
        {
            return;
        }
        const int64_t delay = Reduce(*sample.received - *sample.generated);
        if (m_mostGenerated >= m_period)
        {
            sample.received = *sample.generated + delay;
        }
        else if (m_mostReceived < m_period && m_lastReceived)
        {
            sample.received = *m_lastReceived + Reduce(*sample.received - *m_lastReceived);
        }
        if (std::abs(*sample.received) >= TIME_LIMIT_NS - m_period)
        {
            throw InputError("--wrap: the unwrapped times pass the limit of 146 years");
        }
        m_lastReceived = sample.received;
        sample.generated = *sample.received - delay;
    }

  private:
    /// The difference that is the same modulo the period, and at most a sixteenth of it below zero.
    int64_t Reduce(int64_t difference) const
    {
        const int64_t rest = (difference % m_period + m_period) % m_period;
        return rest >= m_period - m_period / 16 ? rest - m_period : rest;
    }

    int64_t m_period{0};
    int64_t m_mostGenerated{0};
    int64_t m_mostReceived{0};
    std::optional<int64_t> m_lastReceived;
};
} // namespace

Log::Log(const std::string& path, LogOptions options)
    : m_options(std::move(options)),
      m_file(path, m_options.encoding)
{
    if (!m_options.sent.empty() && m_options.sent != path)
    {
        m_sentFile.emplace(m_options.sent, m_options.encoding);
    }
    for (InputFile* file : {&m_file, m_sentFile ? &*m_sentFile : &m_file})
    {
        if (IsWorkbook(*file))
        {
            m_workbooks.Add(ConvertWorkbook(*file, m_options.sheet));
            m_hasWorkbook = true;
        }
    }
}

LogFindings
Log::Read(const SampleSink& sink)
try
{
    const int64_t clockOffset = m_options.clockOffset.value_or(0);
    Unwrapper unwrapper;
    const bool wraps = !m_options.wrap.empty();
    if (wraps)
    {
        unwrapper.Start(GetWrapPeriod(
            ReadSamples([&](const Sample& sample) { unwrapper.Examine(sample, clockOffset); })));
    }
    Tally skewed;
    LogFindings findings = ReadSamples([&](Sample sample) {
        if (wraps)
        {
            unwrapper.Unwrap(sample);
        }
        if (sample.received && *sample.received < *sample.generated)
        {
            skewed.Add(sample.place);
        }
        sink(sample);
    });
    const std::string question = m_options.IsJoined()
                                     ? "do the two logs have one clock, and count --key alike?"
                                     : "are the clocks skewed?";
    findings.skew.WarnOfLeftOut(skewed.Locate(m_file.GetName(), findings.GetPlaceWord()),
                                skewed.GetCount(),
                                "sample",
                                "received before generation, with a negative delay; " + question +
                                    " --clockOffset corrects a known offset");
    if (clockOffset != 0)
    {
        findings.notes.push_back(fmt::format("--clockOffset has made every reception {} {}",
                                             FormatDuration(ToSeconds(std::abs(clockOffset))),
                                             clockOffset > 0 ? "earlier" : "later"));
    }
    findings.Add(m_workbooks);
    WarnOfIdleFlags(findings);
    return findings;
}

catch (const MonthComesFirst&)
{
    m_monthComesFirst = true;
    throw Reread();
}

catch (const DecimalMarkError& error)
{
    if (error.decimalMark == 0 || m_options.decimalMark != 0)
    {
        throw;
    }
    m_options.decimalMark = error.decimalMark;
    throw Reread();
}

LogFindings
Log::ReadSamples(const SampleSink& sink)
{
    LogFindings findings;
    TimeReader times(m_options, m_monthComesFirst);
    if (m_options.IsJoined())
    {
        ReadJoined(m_file, m_sentFile ? *m_sentFile : m_file, m_options, sink, times, findings);
    }
    else
    {
        Picker picker(m_file, m_options, Rows::SAMPLES, times);
        Tally lost;
        picker.Read(
            [&](const Sample& sample) {
                if (!sample.received)
                {
                    lost.Add(sample.place);
                }
                sink(sample);
            },
            findings);
        findings.WarnOfLeftOut(picker.Locate(lost),
                               lost.GetCount(),
                               "sample",
                               "without a reception time");
    }
    findings.flagsUsed.insert(times.Finish() ? "dateFormat" : "");
    for (const std::string& doubt : times.ListDoubts())
    {
        findings.warnings.push_back(m_file.GetName() + ": " + doubt);
    }
    return findings;
}

int64_t
Log::GetWrapPeriod(const LogFindings& findings) const
{
    if (!ParseReal(m_options.wrap))
    {
        return ReadDuration("--wrap", m_options.wrap, 1);
    }
    std::set<std::string> units;
    for (const auto& [use, unit] : findings.units)
    {
        if (use != "delay")
        {
            units.insert(unit);
        }
    }
    if (units.size() != 1)
    {
        throw InputError(
            "--wrap: the times have no one unit, so give it its own, as in 65536ms or 24h");
    }
    const int64_t period = TimeUnit::FromFlag(*units.begin()).Scale(m_options.wrap).value_or(0);
    if (period <= 0 || period >= TIME_LIMIT_NS)
    {
        throw InputError("--wrap: {} is not a time from 1 ns to 146 years", Quote(m_options.wrap));
    }
    return period;
}

void
Log::WarnOfIdleFlags(LogFindings& findings) const
{
    findings.flagsUsed.insert(m_hasWorkbook ? "sheet" : "");
    for (const auto& [flag, isGiven] : {std::pair("unit", !m_options.unit.empty()),
                                        {"header", !m_options.hasHeader},
                                        {"decimal", m_options.decimalMark != 0},
                                        {"dateFormat", !m_options.dateFormat.empty()},
                                        {"rows", !m_options.rows.empty()},
                                        {"sheet", !m_options.sheet.empty()},
                                        {"encoding", !m_options.encoding.empty()}})
    {
        if (isGiven && findings.flagsUsed.count(flag) == 0)
        {
            findings.warnings.push_back(fmt::format("--{} has no effect on this log", flag));
        }
    }
}

} // namespace aoi
