// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PICKER_H
#define AOI_PICKER_H

#include "column-survey.h"
#include "log-columns.h"
#include "log-format.h"
#include "sample.h"

#include <map>
#include <set>

namespace aoi
{

/// What reading a log has shown, beyond its samples.
struct LogFindings : Remarks
{
    struct Skew
    {
        Tally rows;
        int64_t lead{0}; ///< the most by which a sample arrives before it is made
    };

    /// A last row that looks like a sum or a mean of the others.
    struct SummaryRow
    {
        std::string label;
        std::string condition; ///< that leaves it out
    };

    const char* GetPlaceWord() const
    {
        return format == "capture" ? "packet" : "line";
    }

    std::string format;
    std::vector<std::pair<std::string, std::string>> columns; ///< by their use
    std::map<std::string, std::string> units;                 ///< of those that hold bare numbers
    std::map<std::string, uint64_t> leftOut{
        {"without_generation", 0},
        {"unmatched", 0}};           ///< rows, by their key in the summary
    std::set<std::string> flagsUsed; ///< of those that only some files have a use for
    std::string guessedEnd;          ///< a column of times that was taken for the receptions
    std::vector<Doubt> doubts;
    Skew skew;
    SummaryRow summaryRow;
    bool hasTimesOfDay{false};
    bool hasChangingDate{false}; ///< beside those
    bool isDelayUnitBorrowed{false};
    Bound bound{Bound::NONE};
};

/// The first steps: picks one file's columns, and makes a sample of each row that passes the
/// filter.
class Picker
{
  public:
    Picker(InputFile& file, const RowOptions& options, Rows kind, TimeReader& times);

    const LogColumns& GetColumns() const
    {
        return m_columns;
    }

    /// As --source would give them.
    std::string NameSourceColumns() const;
    bool HasColumns(const std::string& names) const;

    /// "file, line 3, line 9"
    std::string Locate(const Tally& rows) const
    {
        return rows.Locate(m_file.GetName(), m_log.placeWord);
    }

    void Read(const SampleSink& sink, LogFindings& findings);

  private:
    /// False if the row is no sample.
    bool Pick(Sample& sample);
    bool PickTimes(Sample& sample);
    void CrossMidnight(Sample& sample);
    void FindDates(const char* flag,
                   const std::optional<TimeColumn>& column,
                   std::optional<int64_t> time);
    void WatchDates(const Sample& sample);
    void WatchSums(const Sample& sample);
    void WatchFractions();
    void PickSource(Sample& sample);
    void ListDoubts(LogFindings& findings) const;
    void Describe(LogFindings& findings) const;

    InputFile& m_file;
    OpenedLog m_log;
    RowReader& m_rows;
    Rows m_kind;
    TimeReader& m_times;
    LogColumns m_columns;
    ColumnSurvey m_survey;
    std::string m_source;
    Tally m_incomplete;
    std::optional<int64_t> m_lastReceived;
    std::map<size_t, std::string> m_firstDates; ///< by column, of those beside the times of day
    Reading m_withDates;
    bool m_hasTimesOfDay{false};
    std::array<double, 2> m_sums{}; ///< of the generation and reception times
    uint64_t m_summed{0};
    bool m_isSum{false}; ///< the latest row
    std::string m_label; ///< the latest row's first cell
    std::string m_sumCell;
    bool m_hasSoughtDates{false};
    bool m_dateChanges{false};
};

} // namespace aoi

#endif // AOI_PICKER_H
