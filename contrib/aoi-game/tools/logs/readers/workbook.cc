// SPDX-License-Identifier: GPL-2.0-only

#include "readers/workbook.h"

#include "files/process.h"
#include "log-columns.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/text.h"
#include "workbook-script.h"

#include <algorithm>

namespace aoi
{

namespace
{

using Sheet = Workbook::Sheet;

std::vector<Sheet>
ReadSheets(const InputFile& file)
{
    // Nothing may be imported from the current folder. -I would hide the user's own packages too.
    const std::string script = std::string("import sys; del sys.path[0]\n") + WORKBOOK_SCRIPT;
    ChildProcess::Result result{NOT_FOUND_STATUS, ""};
    for (const char* python : {"/usr/bin/python3", "python3"})
    {
        if (result.status == NOT_FOUND_STATUS)
        {
            result = RunProgram({python,
                                 "-E",
                                 "-X",
                                 "utf8",
                                 "-c",
                                 script,
                                 file.GetPath(),
                                 std::string(UNSTORED_FORMULA)},
                                false);
        }
    }
    if (result.status != 0)
    {
        throw InputError(
            "{} is {}; or save it as CSV",
            file.GetName(),
            result.status == NOT_FOUND_STATUS
                ? "a workbook; install Python's openpyxl (with pip, or Debian's python3-openpyxl)"
                : "a zip archive, but no workbook that can be read; unpack it");
    }
    std::vector<Sheet> sheets;
    for (const std::string& part : Split(result.output, '\f'))
    {
        sheets.push_back({part.substr(0, part.find('\n')), part.substr(part.find('\n') + 1)});
    }
    const auto isEmpty = [](const Sheet& sheet) {
        return sheet.text.find_first_not_of(",\"\n") == std::string::npos;
    };
    sheets.erase(std::remove_if(sheets.begin(), sheets.end(), isEmpty), sheets.end());
    return sheets;
}
} // namespace

bool
IsWorkbook(InputFile& file)
{
    return file.ReadHead(4) == "PK\x03\x04";
}

Workbook::Workbook(InputFile& file, const RowOptions& options)
    : m_file(&file),
      m_sheets(ReadSheets(file))
{
    if (m_sheets.empty())
    {
        throw InputError("{} is an empty workbook", file.GetName());
    }
    const ColumnTest isKnown = [&](const std::string& name) { return IsLogColumn(name, options); };
    for (Sheet& sheet : m_sheets)
    {
        file.Replace(sheet.text);
        const std::vector<std::string> names = FindHeader(file, isKnown).names;
        sheet.holdsLog = std::count_if(names.begin(), names.end(), isKnown) > 1;
    }
    // If no sheet's header says so, any may be one.
    if (std::none_of(m_sheets.begin(), m_sheets.end(), [](const Sheet& sheet) {
            return sheet.holdsLog;
        }))
    {
        std::for_each(m_sheets.begin(), m_sheets.end(), [](Sheet& sheet) {
            sheet.holdsLog = true;
        });
    }
}

void
Workbook::Choose(const std::string& name, std::vector<Doubt>& doubts)
{
    constexpr size_t MOST_OFFERED = 4;
    std::vector<std::string> names;
    std::vector<std::string> logs;
    std::string text;
    for (const Sheet& sheet : m_sheets)
    {
        names.push_back(sheet.name);
        if (name == sheet.name ||
            (sheet.holdsLog && (name == "*" || (name.empty() && logs.empty()))))
        {
            text += sheet.text;
        }
        if (sheet.holdsLog)
        {
            logs.push_back(sheet.name);
        }
    }
    if (text.empty())
    {
        throw InputError("--sheet: {} has no sheet {} with anything in it; it has {}",
                         m_file->GetName(),
                         Quote(name),
                         QuoteAll(names));
    }
    m_file->Replace(text);
    if (name.empty() && logs.size() > 1)
    {
        Doubt& doubt =
            doubts.emplace_back(Doubt{"the sheets " + QuoteAll(logs) + " could each hold a log",
                                      {{{"sheet", "*"}}},
                                      {{"sheet", logs[0]}}});
        for (size_t i = 1; i < std::min(logs.size(), MOST_OFFERED); ++i)
        {
            doubt.others.push_back({{"sheet", logs[i]}});
        }
    }
}

} // namespace aoi
