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
            return PlaceLost(sample);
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
    void PlaceLost(Sample& sample)
    {
        if (m_lastReceived && m_mostGenerated < m_period)
        {
            sample.generated = *m_lastReceived + Reduce(*sample.generated - *m_lastReceived);
            m_lastReceived = std::max(m_lastReceived, sample.generated);
        }
    }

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

Log::Log(const std::string& path, const LogOptions& options)
    : m_options(options),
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
            m_workbooks.emplace_back(*file, options);
        }
    }
}

LogFindings
Log::Read(const LogOptions& options, const SampleSink& sink)
try
{
    m_options = options;
    m_options.decimalMark = options.decimalMark != 0 ? options.decimalMark : m_decimalMark;
    std::vector<Doubt> sheets;
    for (Workbook& workbook : m_workbooks)
    {
        workbook.Choose(options.sheet, sheets);
    }
    const int64_t clockOffset = m_options.clockOffset.value_or(0);
    Unwrapper unwrapper;
    const bool wraps = !m_options.wrap.empty() && m_options.wrap != "none";
    if (wraps)
    {
        unwrapper.Start(GetWrapPeriod(
            ReadSamples([&](const Sample& sample) { unwrapper.Examine(sample, clockOffset); })));
    }
    LogFindings::Skew skew;
    LogFindings findings = ReadSamples([&](Sample sample) {
        if (wraps)
        {
            unwrapper.Unwrap(sample);
        }
        if (wraps && !sample.received && m_options.IsJoined())
        {
            sample.generated.reset(); // a join gives these last, so the count of wraps is not known
        }
        if (sample.received && *sample.received < *sample.generated)
        {
            skew.rows.Add(sample.place);
            skew.lead = std::max(skew.lead, *sample.generated - *sample.received);
        }
        sink(sample);
    });
    findings.skew = skew;
    if (clockOffset != 0)
    {
        findings.notes.push_back(fmt::format("--clockOffset has made every reception {} {}",
                                             FormatDuration(ToSeconds(std::abs(clockOffset))),
                                             clockOffset > 0 ? "earlier" : "later"));
    }
    findings.doubts.insert(findings.doubts.begin(), sheets.begin(), sheets.end());
    WarnOfIdleFlags(findings);
    return findings;
}

catch (const DateHints& hints)
{
    m_dateHints = hints;
    throw Reread();
}

catch (const DecimalMarkError& error)
{
    if (error.decimalMark == 0 || m_options.decimalMark != 0)
    {
        throw;
    }
    m_decimalMark = error.decimalMark;
    throw Reread();
}

LogFindings
Log::ReadSamples(const SampleSink& sink)
{
    LogFindings findings;
    TimeReader times(m_options, m_dateHints);
    if (m_options.IsJoined())
    {
        ReadJoined(m_file, m_sentFile ? *m_sentFile : m_file, m_options, sink, times, findings);
    }
    else
    {
        Picker(m_file, m_options, Rows::SAMPLES, times).Read(sink, findings);
    }
    times.Finish(findings.doubts, findings, findings.flagsUsed);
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
    findings.flagsUsed.insert(m_workbooks.empty() ? "" : "sheet");
    for (const auto& [flag, isGiven] : {std::pair("unit", !m_options.unit.empty()),
                                        {"header", !m_options.hasHeader},
                                        {"decimal", m_options.decimalMark != 0},
                                        {"dateFormat", !m_options.dateFormat.empty()},
                                        {"timeZone", !m_options.timeZone.empty()},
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
