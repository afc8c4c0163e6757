// SPDX-License-Identifier: GPL-2.0-only

#include "analysis.h"

#include "text/error.h"
#include "text/progress.h"
#include "text/text.h"

#include <algorithm>
#include <numeric>

namespace aoi
{
namespace
{
/// They keep a million pairs within about a kilobyte each.
constexpr uint32_t COARSE_BINS_PER_OCTAVE = 4;
constexpr size_t SHOWN_ROWS = 4;
constexpr size_t FOLLOWED_SOURCES = 1000;
constexpr size_t MOST_DELAYS_DRAWN = 400;
constexpr size_t MOST_NAME_BYTES = 1000;
constexpr size_t SAWTOOTH_CORNERS = 50;

struct OutOfOrder : std::exception
{
};
} // namespace

Analysis::Source::Source(std::string_view sourceAndReceiver,
                         std::string_view receiverName,
                         uint32_t binsPerOctave)
    : key(sourceAndReceiver),
      receiver(receiverName),
      tracker(binsPerOctave)
{
}

std::string
Analysis::Source::GetSource() const
{
    return NameSource(key.substr(0, key.size() - (receiver.empty() ? 0 : receiver.size() + 1)));
}

std::string
Analysis::Source::GetName() const
{
    return GetSource() + (receiver.empty() ? "" : " at " + receiver);
}

uint64_t
Analysis::Source::FindWrap() const
{
    return receptionClock.FindWrap() != 0 ? receptionClock.FindWrap() : generationClock.FindWrap();
}

std::pair<int64_t, int64_t>
Analysis::Source::GetInterval() const
{
    return {std::min(firstReception.value_or(INT64_MAX), firstLost),
            std::max(firstReception ? lastReception : INT64_MIN, lastLost)};
}

ns3::AoiAgeStatistics
Analysis::GetAge(const Source& source) const
{
    const auto [start, end] = source.GetInterval();
    ns3::AoiAgeStatistics age = source.tracker.GetStatistics(end, m_window);
    if (start < source.firstReception.value_or(end))
    {
        ns3::AoiAgeTracker before(m_binsPerOctave);
        before.Join(source.firstReception ? std::min(start, source.firstGenerated) : start);
        age.Merge(
            before.GetStatistics(source.firstReception.value_or(end), {start, m_window.threshold}));
    }
    return age;
}

void
Analysis::ShareLosses()
{
    std::unordered_map<std::string, std::pair<const Source*, bool>>
        unheard; // and whether the source has receivers
    const auto isUnheard = [](const Source& source) {
        return source.receiver == "?" && !source.firstReception;
    };
    for (const Source& source : m_sources)
    {
        if (isUnheard(source))
        {
            unheard[source.GetSource()] = {&source, false};
        }
    }
    if (unheard.empty())
    {
        return;
    }
    for (Source& source : m_sources)
    {
        if (const auto losses = unheard.find(source.GetSource());
            losses != unheard.end() && !isUnheard(source))
        {
            const Source& lost = *losses->second.first;
            source.lost += lost.lost;
            source.firstLost = std::min(source.firstLost, lost.firstLost);
            source.lastLost = std::max(source.lastLost, lost.lastLost);
            losses->second.second = true;
        }
    }
    // Their places must stay, as rows and courses refer to them.
    for (Source& source : m_sources)
    {
        if (isUnheard(source) && unheard[source.GetSource()].second)
        {
            source.lost = 0;
            source.firstLost = INT64_MAX;
            source.lastLost = INT64_MIN;
        }
    }
}

Analysis::Analysis(Log& log, LogOptions options, int64_t threshold, std::vector<uint32_t> followed)
    : m_log(log),
      m_options(std::move(options)),
      m_followed(std::move(followed))
{
    m_window.threshold = threshold;
    while (!TryToMeasure())
    {
    }
    const std::string& name = log.GetFile().GetName();
    if (m_rows == 0)
    {
        throw InputError("{} holds no samples{}",
                         name,
                         m_findings.warnings.empty() ? "" : ": " + m_findings.warnings.front());
    }
    if (m_binsPerOctave == COARSE_BINS_PER_OCTAVE)
    {
        m_findings.notes.emplace_back("with this many pairs, quantiles are good to a quarter of "
                                      "their value; means are exact");
    }
    ShareLosses();
    for (Source& source : m_sources)
    {
        const auto getArea = [](const ns3::AoiAgeStatistics& age) {
            return age.GetMeasuredTime() > 0 ? age.GetMeanAge() * age.GetMeasuredTime() : 0;
        };
        source.isCensored =
            source.lost > 0 &&
            getArea(GetAge(source)) >
                2 * getArea(source.tracker.GetStatistics(source.lastReception, m_window));
    }
    if (LacksDelays())
    {
        m_findings.notes.emplace_back("with --delay=0 every age is a lower bound: it lacks the "
                                      "delay, and takes each sample to be fresh");
    }
    JudgeNumbers(*this, m_findings);
}

bool
Analysis::TryToMeasure()
try
{
    MeasureAll();
    return true;
}

catch (const Log::Reread&)
{
    return false;
}

void
Analysis::MeasureAll()
{
    try
    {
        Read([this](const Row& row) { Measure(row); });
    }
    catch (const OutOfOrder&)
    {
        std::vector<Row> rows;
        Read([&rows](const Row& row) { rows.push_back(row); });
        std::stable_sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) {
            return a.received < b.received;
        });
        for (const Row& row : rows)
        {
            Measure(row);
        }
    }
}

void
Analysis::Read(const std::function<void(const Row&)>& use)
{
    m_names.emplace(m_options.ignoresCase.value_or(false));
    m_sources.clear();
    m_rows = 0;
    m_firstRows.clear();
    m_courses.assign(m_followed.empty() ? FOLLOWED_SOURCES : m_followed.size(), {});
    m_span = {INT64_MAX, INT64_MIN};
    const int64_t clockOffset = m_options.clockOffset.value_or(0);
    Progress progress("analyze");
    m_findings = m_log.Read(m_options, [&](const Sample& sample) {
        if (++m_rows % 65536 == 0)
        {
            progress.Update(m_log.GetFile().GetShareRead());
        }
        const uint32_t index = FindSource(sample);
        Source& source = m_sources[index];
        if (!sample.received)
        {
            ++source.lost;
            source.firstLost = std::min(source.firstLost, sample.generated.value_or(INT64_MAX));
            source.lastLost = std::max(source.lastLost, sample.generated.value_or(INT64_MIN));
            return;
        }
        if (m_firstRows.size() < SHOWN_ROWS)
        {
            m_firstRows.push_back({*sample.received, *sample.generated, index});
        }
        m_span = {std::min(m_span.first, *sample.received),
                  std::max(m_span.second, *sample.received)};
        source.generationClock.Observe(*sample.generated, sample.place);
        source.receptionClock.Observe(*sample.received + clockOffset, sample.place);
        if (*sample.received < *sample.generated)
        {
            ++source.skewed;
            return;
        }
        use({*sample.received, *sample.generated, index});
    });
}

uint32_t
Analysis::FindSource(const Sample& sample)
{
    const std::string_view key =
        sample.receiver.empty()
            ? sample.source
            : m_key.assign(sample.source).append(1, NAME_SEPARATOR).append(sample.receiver);
    if (const uint32_t index = m_names->Find(key); index < m_sources.size())
    {
        return index;
    }
    const bool arePairs = !sample.receiver.empty();
    if (m_sources.size() == (arePairs ? MOST_PAIRS : MOST_SOURCES) || key.size() > MOST_NAME_BYTES)
    {
        throw InputError(
            "{}, {} {}: {}",
            m_log.GetFile().GetName(),
            m_findings.GetPlaceWord(),
            sample.place,
            key.size() > MOST_NAME_BYTES
                ? fmt::format("the source's name is longer than the limit of {} bytes",
                              MOST_NAME_BYTES)
            : arePairs
                ? fmt::format("the log passes the limit of {} pairs of source and receiver; choose "
                              "some with --where",
                              MOST_PAIRS)
                : fmt::format(
                      "the log passes the limit of {} sources; is --source the right column?",
                      MOST_SOURCES));
    }
    if (m_sources.size() == MOST_SOURCES &&
        std::exchange(m_binsPerOctave, COARSE_BINS_PER_OCTAVE) != COARSE_BINS_PER_OCTAVE)
    {
        throw Log::Reread();
    }
    m_sources.emplace_back(key, sample.receiver, m_binsPerOctave);
    return m_sources.size() - 1;
}

void
Analysis::Measure(const Row& row)
{
    Source& source = m_sources[row.source];
    if (source.firstReception && row.received < source.lastReception)
    {
        throw OutOfOrder();
    }
    const int64_t delay = row.received - row.generated;
    const int64_t peak = source.firstReception ? source.tracker.GetAge(row.received) : delay;
    if (source.firstReception)
    {
        source.longestSilence =
            std::max(source.longestSilence, row.received - source.lastFreshReception);
    }
    source.firstGenerated = source.firstReception ? source.firstGenerated : row.generated;
    source.firstReception = source.firstReception.value_or(row.received);
    source.lastReception = row.received;
    source.instant += delay == 0 ? 1 : 0;
    source.hasFractions = source.hasFractions || delay % NS_PER_SECOND != 0;
    if (source.tracker.Receive(row.generated, row.received, m_window) ==
        ns3::AoiAgeTracker::Verdict::FRESH)
    {
        source.freshDelays.Add(ToSeconds(delay));
        source.lastFreshReception = row.received;
    }
    const size_t place =
        m_followed.empty()
            ? row.source
            : std::find(m_followed.begin(), m_followed.end(), row.source) - m_followed.begin();
    if (place >= m_courses.size())
    {
        return;
    }
    auto& [sawtooth, delays, samples, stride] = m_courses[place];
    const double time = ToSeconds(row.received - *source.firstReception);
    if (sawtooth.size() < SAWTOOTH_CORNERS)
    {
        sawtooth.insert(
            sawtooth.end(),
            {{time, ToSeconds(peak)}, {time, ToSeconds(source.tracker.GetAge(row.received))}});
    }
    if (samples++ % stride == 0)
    {
        delays.push_back({time, ToSeconds(delay)});
    }
    if (delays.size() == MOST_DELAYS_DRAWN)
    {
        for (size_t i = 0; i < MOST_DELAYS_DRAWN / 2; ++i)
        {
            delays[i] = delays[2 * i];
        }
        delays.resize(MOST_DELAYS_DRAWN / 2);
        stride *= 2;
    }
}

std::vector<Analysis::Course>
Analysis::GetCourses(const std::vector<uint32_t>& sources) const
{
    std::vector<Course> courses;
    for (const uint32_t source : sources)
    {
        if (source >= m_courses.size())
        {
            courses = Analysis(m_log, m_options, m_window.threshold, sources).m_courses;
            break;
        }
        courses.push_back(m_courses[source]);
    }
    for (size_t i = 0; i < sources.size(); ++i)
    {
        // Age climbs on while a source's last sends are lost.
        const Source& source = m_sources[sources[i]];
        const int64_t end = source.GetInterval().second;
        std::vector<Point>& corners = courses[i].sawtooth;
        if (!corners.empty() && corners.size() < SAWTOOTH_CORNERS && end > source.lastReception)
        {
            corners.push_back(
                {ToSeconds(end - *source.firstReception), ToSeconds(source.tracker.GetAge(end))});
        }
    }
    return courses;
}

std::vector<uint32_t>
Analysis::FindStalest(size_t most) const
{
    std::vector<std::pair<double, uint32_t>> ages;
    for (uint32_t source = 0; source < m_sources.size(); ++source)
    {
        if (const double age = GetAge(m_sources[source]).GetMeanAge(); !std::isnan(age))
        {
            ages.emplace_back(-age, source);
        }
    }
    std::sort(ages.begin(), ages.end());
    std::vector<uint32_t> stalest(std::min(most, ages.size()));
    std::generate(stalest.begin(), stalest.end(), [next = ages.begin()]() mutable {
        return next++->second;
    });
    return stalest;
}

std::vector<double>
Analysis::List(double (ns3::AoiAgeStatistics::*mean)() const) const
{
    std::vector<double> values;
    for (const Source& source : m_sources)
    {
        if (const double value = (GetAge(source).*mean)(); !std::isnan(value))
        {
            values.push_back(value);
        }
    }
    return values;
}

double
Analysis::GetTypical(double (ns3::AoiAgeStatistics::*mean)() const) const
{
    std::vector<double> values = List(mean);
    std::sort(values.begin(), values.end());
    return values.empty() ? NO_VALUE : values[(values.size() - 1) / 2];
}

double
Analysis::GetMeanAge() const
{
    const std::vector<double> ages = List(&ns3::AoiAgeStatistics::GetMeanAge);
    return std::accumulate(ages.begin(), ages.end(), 0.0) / static_cast<double>(ages.size());
}

ns3::AoiAgeStatistics
Analysis::GetPooledAge() const
{
    ns3::AoiAgeStatistics pooled(m_binsPerOctave);
    for (const Source& source : m_sources)
    {
        pooled.Merge(GetAge(source));
    }
    return pooled;
}
} // namespace aoi
