// SPDX-License-Identifier: GPL-2.0-only

#include "analyze/analysis.h"

#include "support/error.h"
#include "support/progress.h"
#include "support/text.h"

#include <algorithm>

namespace aoi
{
namespace
{
constexpr uint32_t BINS_PER_OCTAVE = 64;
constexpr size_t MOST_NAME_BYTES = 1000;
constexpr size_t SAWTOOTH_CORNERS = 50;

struct OutOfOrder : std::exception
{
};
} // namespace

Analysis::Source::Source(std::string_view text)
    : name(text),
      tracker(BINS_PER_OCTAVE)
{
}

void
Analysis::Exclusions::Add(uint64_t place)
{
    constexpr uint64_t MOST_LISTED = 5;
    if (++count <= MOST_LISTED)
    {
        firstPlaces.push_back(std::to_string(place));
    }
}

Analysis::Analysis(InputFile& file, const LogOptions& options, int64_t threshold)
    : m_file(file),
      m_options(options),
      m_isCapture(IsCapture(file))
{
    m_window.threshold = threshold;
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
    if (m_rows == 0)
    {
        throw InputError("{} holds no samples", file.GetName());
    }
}

void
Analysis::Read(const std::function<void(const Row&)>& use)
{
    m_sourceByName.clear();
    m_sources.clear();
    m_rows = 0;
    Exclusions skewed;
    Exclusions lost;
    Progress progress("analyze");
    const ReceptionSink sink = [&](const Reception& reception) {
        if (++m_rows % 65536 == 0)
        {
            progress.Update(m_file.GetShareRead());
        }
        const uint32_t source = FindSource(reception);
        if (!reception.received)
        {
            ++m_sources[source].lost;
            lost.Add(reception.place);
        }
        else if (*reception.received < reception.generated)
        {
            ++m_sources[source].skewed;
            skewed.Add(reception.place);
        }
        else
        {
            use({*reception.received, reception.generated, source});
        }
    };
    m_warnings = m_isCapture ? ReadCapture(m_file, sink) : ReadTextLog(m_file, m_options, sink);
    Warn(skewed, "received before they were generated (clock skew?)");
    Warn(lost, "without a reception time");
}

void
Analysis::Warn(const Exclusions& exclusions, const char* what)
{
    if (exclusions.count > 0)
    {
        const std::string word = m_isCapture ? "packet " : "line ";
        m_warnings.push_back(
            fmt::format("{}, {}{}{}: left out {} sample(s) {}",
                        m_file.GetName(),
                        word,
                        Join(exclusions.firstPlaces, ", " + word),
                        exclusions.count > exclusions.firstPlaces.size() ? " and more" : "",
                        exclusions.count,
                        what));
    }
}

uint32_t
Analysis::FindSource(const Reception& reception)
{
    if (const auto found = m_sourceByName.find(reception.source); found != m_sourceByName.end())
    {
        return found->second;
    }
    const auto locate = [&] {
        return fmt::format("{}, {} {}",
                           m_file.GetName(),
                           m_isCapture ? "packet" : "line",
                           reception.place);
    };
    if (m_sources.size() == MOST_SOURCES)
    {
        throw InputError(
            "{}: the log passes the limit of {} sources; is --source the right column?",
            locate(),
            MOST_SOURCES);
    }
    if (reception.source.size() > MOST_NAME_BYTES)
    {
        throw InputError("{}: the source's name is longer than the limit of {} bytes",
                         locate(),
                         MOST_NAME_BYTES);
    }
    const auto index = static_cast<uint32_t>(m_sources.size());
    m_sourceByName.emplace(m_sources.emplace_back(reception.source).name, index);
    return index;
}

void
Analysis::Measure(const Row& row)
{
    Source& source = m_sources[row.source];
    if (source.firstReception && row.received < source.lastReception)
    {
        throw OutOfOrder();
    }
    const bool plotted = row.source < PLOTTED_SOURCES && source.sawtooth.size() < SAWTOOTH_CORNERS;
    if (plotted && source.firstReception)
    {
        source.sawtooth.emplace_back(row.received, source.tracker.GetAge(row.received));
    }
    source.firstReception = source.firstReception.value_or(row.received);
    source.lastReception = row.received;
    source.tracker.Receive(row.generated, row.received, m_window);
    if (plotted)
    {
        source.sawtooth.emplace_back(row.received, source.tracker.GetAge(row.received));
    }
}

ns3::AoiAgeStatistics
Analysis::GetPooledAge() const
{
    ns3::AoiAgeStatistics pooled(BINS_PER_OCTAVE);
    for (const Source& source : m_sources)
    {
        pooled.Merge(GetAge(source));
    }
    return pooled;
}
} // namespace aoi
