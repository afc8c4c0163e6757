// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_WORKBOOK_H
#define AOI_WORKBOOK_H

#include "doubt.h"
#include "files/input-file.h"
#include "log-options.h"

namespace aoi
{

bool IsWorkbook(InputFile& file);

/// Makes a file read as some of its sheets, in CSV.
class Workbook
{
  public:
    struct Sheet
    {
        std::string name;
        std::string text;
        bool holdsLog{false};
    };

    Workbook(InputFile& file, const RowOptions& options);

    /// @param name of a sheet; "*" for all that hold a log, and empty for the first of those
    /// @param doubts takes one if the choice is open
    void Choose(const std::string& name, std::vector<Doubt>& doubts);

  private:
    InputFile* m_file;
    std::vector<Sheet> m_sheets;
};

} // namespace aoi

#endif // AOI_WORKBOOK_H
