// SPDX-License-Identifier: GPL-2.0-only

#include "files/process.h"
#include "readers/readers.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/text.h"
#include "workbook-script.h"

#include <algorithm>

namespace aoi
{

namespace
{

struct Sheet
{
    std::string name;
    std::string text{};
};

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

Remarks
ConvertWorkbook(InputFile& file, const std::string& sheet)
{
    const std::vector<Sheet> sheets = ReadSheets(file);
    std::vector<std::string> names(sheets.size());
    std::transform(sheets.begin(), sheets.end(), names.begin(), [](const Sheet& each) {
        return each.name;
    });
    const size_t chosen =
        sheet.empty() ? 0 : std::find(names.begin(), names.end(), sheet) - names.begin();
    if (chosen == sheets.size())
    {
        throw sheets.empty()
            ? InputError("{} is an empty workbook", file.GetName())
            : InputError("--sheet: {} has no sheet {} with anything in it; it has {}",
                         file.GetName(),
                         Quote(sheet),
                         QuoteAll(names));
    }
    file.Replace(sheets[chosen].text);
    Remarks remarks;
    if (sheet.empty() && sheets.size() > 1)
    {
        remarks.warnings.push_back(
            fmt::format("{}: of the sheets {}, only the first was read; --sheet chooses",
                        file.GetName(),
                        QuoteAll(names)));
    }
    return remarks;
}

} // namespace aoi
