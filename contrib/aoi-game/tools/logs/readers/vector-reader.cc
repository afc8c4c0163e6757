// SPDX-License-Identifier: GPL-2.0-only

#include "files/line-reader.h"
#include "readers/made-rows.h"
#include "readers/readers.h"
#include "tables/cell-splitter.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include <map>

namespace aoi
{

namespace
{
enum Column
{
    MODULE,
    NAME,
    TIME,
    VALUE
};

/// Without the recorder's name that follows the statistic's.
std::string
NameStatistic(std::string_view name)
{
    constexpr std::string_view RECORDER = ":vector";
    return std::string(
        name.substr(0, name.size() - (EndsWith(name, RECORDER) ? RECORDER.size() : 0)));
}

class VectorReader : public MadeRows
{
  public:
    explicit VectorReader(InputFile& file)
        : MadeRows(file, {"module", "name", "time", "value"})
    {
    }

    void ForEachRow(const std::function<void()>& use) override
    {
        LineReader lines(m_file);
        const auto& words = m_splitter.GetCells();
        Vector* latest = nullptr;
        while (const std::optional<std::string_view> line = lines.Next())
        {
            m_line = lines.GetLineNumber();
            m_splitter.Split(*line, CellSplitter::BLANKS);
            if (words.size() >= 4 && words[0] == "vector")
            {
                latest = &Declare(words);
            }
            else if (words.size() == 3 && words[0] == "attr" && words[1] == "unit" &&
                     latest != nullptr)
            {
                latest->unit = words[2];
            }
            else if (!words.empty() && ParseDecimal(words[0], 0))
            {
                ReadValue(words);
                use();
            }
        }
        m_remarks.warnings = lines.GetWarnings();
        m_remarks.notes.push_back(m_file.GetName() +
                                  ": a vector does not say who sent a sample, so all that one "
                                  "module receives counts as one source");
    }

  private:
    struct Vector
    {
        std::string module;
        std::string name;
        std::string fields; ///< E for the event's number, T for the time and V for the value
        std::string unit{"s"};
    };

    Vector& Declare(const std::vector<std::string_view>& words)
    {
        const Vector vector{std::string(words[2]),
                            NameStatistic(words[3]),
                            std::string(words.size() > 4 ? words[4] : "TV")};
        const auto [entry, isNew] = m_vectors.emplace(words[1], vector);
        if (!isNew || vector.fields.find('T') == std::string::npos ||
            vector.fields.find('V') == std::string::npos)
        {
            throw InputError("{}, line {}: vector {} {}",
                             m_file.GetName(),
                             m_line,
                             Quote(words[1]),
                             isNew ? "has no times or no values"
                                   : "is declared again; give each run's file by itself");
        }
        return entry->second;
    }

    void ReadValue(const std::vector<std::string_view>& words)
    {
        const auto found = m_vectors.find(words[0]);
        if (found == m_vectors.end() || words.size() != 1 + found->second.fields.size())
        {
            throw InputError("{}, line {}: this fits no vector that has been declared",
                             m_file.GetName(),
                             m_line);
        }
        const Vector& vector = found->second;
        m_time.assign(words[1 + vector.fields.find('T')]).append("s");
        m_value.assign(words[1 + vector.fields.find('V')]).append(vector.unit);
        m_cells[MODULE] = vector.module;
        m_cells[NAME] = vector.name;
        m_cells[TIME] = m_time;
        m_cells[VALUE] = m_value;
    }

    CellSplitter m_splitter;
    std::map<std::string, Vector, std::less<>> m_vectors;
    std::string m_time;
    std::string m_value;
};
} // namespace

bool
IsVectorFile(InputFile& file)
{
    LineReader lines(file, true);
    const std::string_view first = Trim(lines.Next().value_or(""));
    return first == "version 2" || first == "version 3";
}

std::unique_ptr<RowReader>
OpenVectors(InputFile& file)
{
    return std::make_unique<VectorReader>(file);
}

std::map<std::string, bool>
ListVectors(InputFile& file)
{
    LineReader lines(file);
    CellSplitter splitter;
    std::map<std::string, bool> hasValues;
    std::map<std::string, std::string, std::less<>> awaited; // names, by the vector's number
    while (const std::optional<std::string_view> line = lines.Next())
    {
        const std::string_view text = Trim(*line);
        if (StartsWith(text, "vector") &&
            splitter.Split(text, CellSplitter::BLANKS) == CellSplitter::Result::DONE &&
            splitter.GetCells().size() >= 4)
        {
            const std::string name = NameStatistic(splitter.GetCells()[3]);
            hasValues.emplace(name, false);
            awaited.emplace(splitter.GetCells()[1], name);
        }
        else if (const auto found = awaited.find(text.substr(0, text.find_first_of(" \t")));
                 found != awaited.end())
        {
            hasValues[found->second] = true;
            awaited.erase(found);
        }
    }
    return hasValues;
}

} // namespace aoi
