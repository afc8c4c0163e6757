// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_ANALYSIS_H
#define AOI_CLI_ANALYSIS_H

#include "analyze/log.h"
#include "output/plot.h"

#include "ns3/aoi-age-tracker.h"

#include <deque>
#include <unordered_map>

namespace aoi
{
constexpr size_t MOST_SOURCES = 100'000;
/// The report draws this many sources, the first in the file.
constexpr size_t PLOTTED_SOURCES = 6;

/**
 * The ages in a reception log, each source's from its first reception to its last.
 *
 * If each source's rows are in reception order the log streams through. If not, it is read again
 * and sorted in memory; rows of one instant keep their order.
 */
class Analysis
{
  public:
    struct Source
    {
        explicit Source(std::string_view text);

        std::string name;
        ns3::AoiAgeTracker tracker;
        std::optional<int64_t> firstReception;
        int64_t lastReception{0};
        uint64_t skewed{0}; ///< received before they were generated, and left out
        uint64_t lost{0};
        std::vector<std::pair<int64_t, int64_t>> sawtooth; ///< its first corners: time and age
    };

    Analysis(InputFile& file, const LogOptions& options, int64_t threshold);

    const std::deque<Source>& GetSources() const
    {
        return m_sources;
    }

    ns3::AoiAgeStatistics GetAge(const Source& source) const
    {
        return source.tracker.GetStatistics(source.lastReception, m_window);
    }

    /// All sources together, each weighed by its time.
    ns3::AoiAgeStatistics GetPooledAge() const;

    uint64_t GetRows() const
    {
        return m_rows;
    }

    const std::vector<std::string>& GetWarnings() const
    {
        return m_warnings;
    }

  private:
    struct Row
    {
        int64_t received;
        int64_t generated;
        uint32_t source;
    };

    /// Rows of one kind that are left out.
    struct Exclusions
    {
        void Add(uint64_t place);

        uint64_t count{0};
        std::vector<std::string> firstPlaces;
    };

    /// Go through the file afresh, and hand over each row that can be used.
    void Read(const std::function<void(const Row&)>& use);
    uint32_t FindSource(const Reception& reception);
    void Measure(const Row& row);
    void Warn(const Exclusions& exclusions, const char* what);

    InputFile& m_file;
    const LogOptions& m_options;
    bool m_isCapture;
    ns3::AoiAgeWindow m_window;
    std::deque<Source> m_sources;
    std::unordered_map<std::string_view, uint32_t> m_sourceByName;
    uint64_t m_rows{0};
    std::vector<std::string> m_warnings;
};
} // namespace aoi

#endif // AOI_CLI_ANALYSIS_H
