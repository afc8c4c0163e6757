// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LOG_H
#define AOI_LOG_H

#include "picker.h"
#include "readers/workbook.h"

namespace aoi
{

/// A log as samples. A reader makes rows, and one chain picks, filters, joins and unwraps them.
class Log
{
  public:
    /// @param path "-" for standard input
    /// @param options of these, it keeps the files' names and their encoding
    Log(const std::string& path, const LogOptions& options);

    /// Go through it afresh. Throws Reread if it must be asked once more.
    LogFindings Read(const LogOptions& options, const SampleSink& sink);

    const InputFile& GetFile() const
    {
        return m_file;
    }

    /// Only the file's end has shown how its numbers or dates are meant.
    struct Reread : std::exception
    {
    };

  private:
    /// With any join, but not unwrapped.
    LogFindings ReadSamples(const SampleSink& sink);
    int64_t GetWrapPeriod(const LogFindings& findings) const;
    void WarnOfIdleFlags(LogFindings& findings) const;

    LogOptions m_options; ///< of the latest reading
    InputFile m_file;
    std::optional<InputFile> m_sentFile;
    std::vector<Workbook> m_workbooks;
    char m_decimalMark{0};
    DateHints m_dateHints;
};

} // namespace aoi

#endif // AOI_LOG_H
