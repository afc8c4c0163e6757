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
    std::string
        dateFlags; ///< that would add a changing date to the times of day, each after a space
    Remarks skew;  ///< of negative delays; kept apart, as a wrap may explain them
    bool isDelayUnitBorrowed{false};
    bool missesWaits{false}; ///< samples count as made later than they were
    bool isMixed{false};     ///< a warning has said that rows of several kinds count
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
    void PickSource(Sample& sample);
    void LookForMixtures(const Sample& sample);
    void WarnOfSends();
    void Describe(LogFindings& findings) const;

    InputFile& m_file;
    OpenedLog m_log;
    RowReader& m_rows;
    Rows m_kind;
    TimeReader& m_times;
    LogColumns m_columns;
    DirectionWatch m_directions;
    std::string m_source;
    std::map<std::pair<size_t, std::string>, std::string>
        m_firstValues; ///< by uniform column and source
    Remarks m_mixtures;
    Tally m_incomplete;
    std::optional<int64_t> m_lastReceived;
    std::map<size_t, std::string> m_firstDates; ///< by column, of those beside the times of day
    std::string m_dateFlags;
    bool m_hasSoughtDates{false};
    bool m_dateChanges{false};
};

} // namespace aoi

#endif // AOI_PICKER_H
