// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ANALYSIS_H
#define AOI_ANALYSIS_H

#include "doubts.h"
#include "log.h"
#include "name-index.h"
#include "pages/plot.h"

#include "ns3/aoi-age-tracker.h"

#include <deque>
#include <unordered_map>

namespace aoi
{
constexpr size_t MOST_SOURCES = 100'000;
/// Of a source and a receiver.
constexpr size_t MOST_PAIRS = 1'000'000;

/**
 * The ages in a reception log, each source's from its first reception to its last. Lost sends
 * before or after those widen that interval.
 *
 * If each source's rows are in reception order the log streams through. If not, it is read again
 * and sorted in memory; rows of one instant keep their order.
 */
class Analysis
{
  public:
    struct Source
    {
        Source(std::string_view sourceAndReceiver,
               std::string_view receiverName,
               uint32_t binsPerOctave);

        /// Of the source alone.
        std::string GetSource() const;
        std::string GetName() const;
        /// The first instant that is measured, and the last.
        std::pair<int64_t, int64_t> GetInterval() const;
        /// The place at which either clock seems to wrap; else 0.
        uint64_t FindWrap() const;

        std::string key; ///< the source, and then any receiver
        std::string receiver;
        ClockWatch generationClock;
        ClockWatch receptionClock;
        ns3::AoiAgeTracker tracker;
        std::optional<int64_t> firstReception;
        int64_t lastReception{0};
        int64_t lastFreshReception{0};
        int64_t longestSilence{0}; ///< the longest wait for a fresh sample
        uint64_t skewed{0};        ///< received before they were generated, and left out
        uint64_t lost{0};
        int64_t firstLost{INT64_MAX}; ///< when such a sample was made
        int64_t lastLost{INT64_MIN};
        int64_t firstGenerated{0}; ///< of the first to arrive
        bool isCensored{false};    ///< half of its age or more lies outside its receptions
        uint64_t instant{0};       ///< received in the instant that they were made
        Range freshDelays;         ///< in seconds
        bool hasFractions{false};  ///< of a second, in its delays
    };

    struct Row
    {
        int64_t received;
        int64_t generated;
        uint32_t source;
    };

    /// What the report draws of a source.
    struct Course
    {
        std::vector<Point> sawtooth; ///< its first corners
        std::vector<Point> delays;   ///< of every stride-th sample
        uint64_t samples{0};
        uint64_t stride{1};
    };

    /// @param followed the sources whose courses are kept; by default the first thousand
    Analysis(Log& log, LogOptions options, int64_t threshold, std::vector<uint32_t> followed = {});

    const LogOptions& GetOptions() const
    {
        return m_options;
    }

    const std::string& GetFileName() const
    {
        return m_log.GetFile().GetName();
    }

    void Add(const Remarks& remarks)
    {
        m_findings.Add(remarks);
    }

    /// In the file's order.
    const std::vector<Row>& GetFirstRows() const
    {
        return m_firstRows;
    }

    /// For any source, it may take another reading of the log.
    std::vector<Course> GetCourses(const std::vector<uint32_t>& sources) const;
    /// The places of the sources with the highest mean ages, in that order.
    std::vector<uint32_t> FindStalest(size_t most) const;

    /// The first reception and the last.
    std::pair<int64_t, int64_t> GetSpan() const
    {
        return m_span;
    }

    /// One of their means, of the sources that have it.
    std::vector<double> List(double (ns3::AoiAgeStatistics::*mean)() const) const;
    /// The median of those.
    double GetTypical(double (ns3::AoiAgeStatistics::*mean)() const) const;
    /// Over the sources that have one.
    double GetMeanAge() const;

    const std::deque<Source>& GetSources() const
    {
        return m_sources;
    }

    ns3::AoiAgeStatistics GetAge(const Source& source) const;

    /// All sources together, each weighed by its time.
    ns3::AoiAgeStatistics GetPooledAge() const;

    uint64_t GetRows() const
    {
        return m_rows;
    }

    const LogFindings& GetFindings() const
    {
        return m_findings;
    }

    /// Whether the log has no generation times.
    bool LacksDelays() const
    {
        return m_options.delay == "0";
    }

    /// Of each source's ages, apart from its being censored.
    Bound GetBound() const
    {
        return LacksDelays() ? Bound::LOWER : m_findings.bound;
    }

  private:
    /// False if the log must be read again.
    bool TryToMeasure();
    void MeasureAll();
    /// Go through the file afresh, and hand over each row that can be used.
    void Read(const std::function<void(const Row&)>& use);
    uint32_t FindSource(const Sample& sample);
    void Measure(const Row& row);
    /// A send that no receiver got is lost to each of its source's receivers.
    void ShareLosses();

    Log& m_log;
    LogOptions m_options;
    uint32_t m_binsPerOctave{64};
    ns3::AoiAgeWindow m_window;
    std::vector<Row> m_firstRows;
    std::vector<uint32_t> m_followed;
    std::vector<Course> m_courses; ///< of those
    std::pair<int64_t, int64_t> m_span;
    std::deque<Source> m_sources;
    std::optional<NameIndex> m_names;
    uint64_t m_rows{0};
    std::string m_key;
    LogFindings m_findings;
};
} // namespace aoi

#endif // AOI_ANALYSIS_H
