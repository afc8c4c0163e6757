// SPDX-License-Identifier: GPL-2.0-only

#include "readers/json-shape.h"
#include "readers/json-text.h"
#include "readers/made-rows.h"
#include "readers/readers.h"
#include "tables/csv-header.h"
#include "tables/json-rows.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

namespace aoi
{

namespace
{
/// Writers leave out keys that have no value, so the first row may not have them all.
constexpr uint64_t ROWS_SEARCHED = 10'000;
constexpr size_t MOST_COLUMNS = 2000;
/// With --rows=*, it holds the key of each row's array.
constexpr const char* ARRAY_COLUMN = "array";

/// Follows the path to each value: keys and indexes, joined by dots.
class Walker : public nlohmann::json_sax<Json>
{
  public:
    explicit Walker(InputFile& file)
        : m_name(file.GetName()),
          m_text(file)
    {
    }

    /// Go through the file's values, one after another.
    const LineReader& Walk()
    {
        while (!m_isStopped &&
               m_text.SkipToValue([this](std::string_view line) { return TakeLine(line); }))
        {
            m_firstLine = GetLine();
            m_isStopped = !Json::sax_parse(JsonText::Iterator{&m_text},
                                           JsonText::Iterator{},
                                           this,
                                           Json::input_format_t::json,
                                           false);
            if (!m_isStopped && GetLine() == m_firstLine)
            {
                NoteLine(m_text.GetLine());
            }
        }
        return m_text.GetLines();
    }

    // The parser's calls, each of which returns false to stop the walk.
    bool null() override
    {
        return Value("");
    }

    bool boolean(bool value) override
    {
        return Value(value ? "true" : "false");
    }

    bool number_integer(number_integer_t value) override
    {
        return Value(fmt::format_int(value).c_str());
    }

    bool number_unsigned(number_unsigned_t value) override
    {
        return Value(fmt::format_int(value).c_str());
    }

    bool number_float(number_float_t /* value */, const string_t& text) override
    {
        return Value(text);
    }

    bool string(string_t& text) override
    {
        return Value(text);
    }

    bool binary(binary_t& /* bytes */) override
    {
        return false;
    }

    bool key(string_t& name) override
    {
        SetKey(name);
        return true;
    }

    bool start_object(size_t /* members */) override
    {
        return Open(false);
    }

    bool start_array(size_t /* elements */) override
    {
        return Open(true);
    }

    bool end_object() override
    {
        m_path.resize(m_levels.back().pathLength);
        m_levels.pop_back();
        return Leave();
    }

    bool end_array() override
    {
        return end_object();
    }

    bool parse_error(size_t /* place */,
                     const std::string& token,
                     const Json::exception& /* error */) override
    {
        Reject(fmt::format(
            "the JSON is broken, in the value that starts on line {}. {}",
            m_firstLine,
            m_text.HasEnded()
                ? "The file ends there."
                : "It fails at " +
                      Quote(token.substr(token.size() - std::min<size_t>(token.size(), 40))) +
                      "."));
    }

  protected:
    struct Level
    {
        size_t pathLength;
        bool isArray;
        size_t elements{0};
    };

    // At these calls, the levels are those around the value.
    virtual bool Enter(bool isArray) = 0;
    virtual bool Leave() = 0;
    virtual void Take(std::string_view text) = 0;

    /// Read a line without the parser; false if that cannot be done.
    virtual bool TakeLine(std::string_view /* line */)
    {
        return false;
    }

    /// The parser has read a value within this line.
    virtual void NoteLine(std::string_view /* line */)
    {
    }

    /// The keys that lead to the array that the value is in, if it is in one.
    std::optional<std::string> FindArray() const
    {
        if (m_levels.empty() || !m_levels.back().isArray)
        {
            return std::nullopt;
        }
        std::string keys;
        for (size_t i = 0; i + 1 < m_levels.size(); ++i)
        {
            keys += m_levels[i].isArray
                        ? ""
                        : m_path.substr(m_levels[i].pathLength,
                                        m_levels[i + 1].pathLength - m_levels[i].pathLength);
        }
        return keys.erase(0, 1);
    }

    uint64_t GetLine() const
    {
        return m_text.GetLines().GetLineNumber();
    }

    std::vector<Level> m_levels;
    std::string m_path; ///< starts with a dot

  private:
    bool Open(bool isArray)
    {
        constexpr size_t MOST_LEVELS = 100;
        if (m_levels.size() == MOST_LEVELS)
        {
            Reject("the values are nested deeper than the limit of 100 levels");
        }
        Step();
        const bool goesOn = Enter(isArray);
        m_levels.push_back({m_path.size(), isArray});
        return goesOn;
    }

    bool Value(std::string_view text)
    {
        if (m_levels.empty())
        {
            Reject("the JSON must hold objects");
        }
        Step();
        Take(text);
        return true;
    }

    void SetKey(std::string_view name)
    {
        m_path.resize(m_levels.back().pathLength);
        m_path.append(".").append(name);
    }

    void Step()
    {
        if (!m_levels.empty() && m_levels.back().isArray)
        {
            SetKey(std::to_string(m_levels.back().elements++));
        }
    }

    [[noreturn]] void Reject(const std::string& cause) const
    {
        throw InputError("{}, line {}: {}", m_name, GetLine(), cause);
    }

    std::string m_name;
    JsonText m_text;
    uint64_t m_firstLine{0};
    bool m_isStopped{false};
};

/// Finds out whether the file is a row after row, or one value with the rows in an array.
class Survey : public Walker
{
  public:
    using Walker::Walker;

    std::optional<std::string> FindRows()
    {
        Walk();
        const auto longest =
            std::max_element(m_objects.begin(), m_objects.end(), [](const auto& a, const auto& b) {
                return a.second < b.second;
            });
        if (m_objects.count("") != 0)
        {
            return "";
        }
        return m_values > 1 || longest == m_objects.end() ? std::nullopt
                                                          : std::optional(longest->first);
    }

  private:
    bool Enter(bool isArray) override
    {
        const auto isInArray = [](const Level& level) { return level.isArray; };
        if (!isArray && std::count_if(m_levels.begin(), m_levels.end(), isInArray) == 1 &&
            m_levels.back().isArray)
        {
            return ++m_objects[*FindArray()] < ROWS_SEARCHED;
        }
        return !m_levels.empty() || ++m_values == 1;
    }

    bool Leave() override
    {
        return true;
    }

    void Take(std::string_view /* text */) override
    {
    }

    std::map<std::string, uint64_t> m_objects; ///< in each outermost array
    int m_values{0};
};

/// Hands over each row's values by their paths within it.
class RowWalker : public Walker
{
  public:
    RowWalker(InputFile& file, std::optional<std::string> rowsKey)
        : Walker(file),
          m_rowsKey(std::move(rowsKey))
    {
    }

    std::function<void(std::string_view path, std::string_view text)> onValue;
    std::function<bool(uint64_t line)> onRow;
    std::string otherArray;   ///< the first with objects that are no rows
    std::string array;        ///< that holds the row
    bool learnsShapes{false}; ///< onRow must then never stop the walk

  private:
    bool Enter(bool isArray) override
    {
        if (m_rowLine != 0)
        {
            return true;
        }
        const std::optional<std::string> keys = FindArray();
        if (m_rowsKey ? keys == m_rowsKey || (keys && !isArray && m_rowsKey == "*")
                      : m_levels.empty())
        {
            m_rowLine = GetLine();
            m_rowDepth = m_levels.size();
            m_paths.clear();
            array = keys.value_or("");
        }
        else if (keys && !isArray && otherArray.empty() && m_rowsKey &&
                 !StartsWith(*m_rowsKey, *keys))
        {
            otherArray = *keys;
        }
        return true;
    }

    bool TakeLine(std::string_view line) override
    {
        for (const auto& [shape, paths] : m_shapes)
        {
            if (shape.Cut(line, m_cut))
            {
                for (size_t i = 0; i < paths.size(); ++i)
                {
                    onValue(paths[i], m_cut[i]);
                }
                return onRow(GetLine());
            }
        }
        return false;
    }

    void NoteLine(std::string_view line) override
    {
        if (IsLearning() && !m_paths.empty() && line.find('\\') == std::string_view::npos)
        {
            if (const JsonShape shape(line); shape.Cut(line, m_cut) &&
                                             m_cut.size() == m_paths.size() &&
                                             std::count(line.begin(), line.end(), '{') ==
                                                 std::count(line.begin(), line.end(), '}'))
            {
                m_shapes.emplace_back(shape, m_paths);
            }
        }
    }

    bool IsLearning() const
    {
        constexpr size_t MOST_SHAPES = 8;
        return learnsShapes && !m_rowsKey && m_shapes.size() < MOST_SHAPES;
    }

    bool Leave() override
    {
        return m_rowLine == 0 || m_levels.size() > m_rowDepth || onRow(std::exchange(m_rowLine, 0));
    }

    void Take(std::string_view text) override
    {
        if (m_rowLine != 0)
        {
            const std::string_view path =
                std::string_view(m_path).substr(m_levels[m_rowDepth].pathLength + 1);
            onValue(path, text);
            if (IsLearning())
            {
                m_paths.emplace_back(path);
            }
        }
    }

    std::optional<std::string> m_rowsKey;
    uint64_t m_rowLine{0}; ///< 0 between rows
    size_t m_rowDepth{0};
    std::vector<std::string> m_paths; ///< of the latest row's values
    std::vector<std::pair<JsonShape, std::vector<std::string>>> m_shapes;
    std::vector<std::string_view> m_cut;
};

class JsonReader : public MadeRows
{
  public:
    JsonReader(InputFile& file, const std::string& rowsKey)
        : MadeRows(file, {}),
          m_rowsKey(rowsKey.empty() ? Survey(file).FindRows() : rowsKey),
          m_isChosen(!rowsKey.empty())
    {
        RowWalker walker(file, m_rowsKey);
        uint64_t rows = 0;
        std::unordered_map<std::string, size_t> known;
        walker.onValue = [&](std::string_view path, std::string_view) {
            if (known.size() < MOST_COLUMNS && known.emplace(path, known.size()).second)
            {
                m_columns.emplace_back(path);
            }
        };
        walker.onRow = [&](uint64_t) { return ++rows < ROWS_SEARCHED; };
        walker.Walk();
        if (rows == 0 && !rowsKey.empty())
        {
            throw InputError("--rows: {} has no array of objects under {}",
                             file.GetName(),
                             Quote(rowsKey));
        }
        if (rowsKey == "*")
        {
            m_columns.emplace_back(ARRAY_COLUMN);
        }
        m_values.resize(m_columns.size());
        for (size_t column = 0; column < m_columns.size(); ++column)
        {
            m_indexes.emplace(m_columns[column], column);
        }
    }

    void ForEachRow(const std::function<void()>& use) override
    {
        RowWalker walker(m_file, m_rowsKey);
        const bool takesAll = m_rowsKey == "*";
        walker.learnsShapes = true;
        walker.onValue = [this](std::string_view path, std::string_view text) {
            Store(path, text);
        };
        walker.onRow = [&](uint64_t line) {
            m_line = line;
            if (takesAll)
            {
                Store(ARRAY_COLUMN, walker.array);
            }
            use();
            ++m_row;
            m_expected = 0;
            return true;
        };
        m_remarks.warnings = walker.Walk().GetWarnings();
        if (!walker.otherArray.empty() && !m_isChosen)
        {
            m_doubts.push_back({fmt::format("there are objects under {} and under {}",
                                            Quote(*m_rowsKey),
                                            Quote(walker.otherArray)),
                                {{{"rows", "*"}}},
                                {{"rows", *m_rowsKey}}});
        }
    }

    std::string_view GetCell(size_t column) const override
    {
        const Cell& cell = m_values[column];
        if (cell.rowOfRepeat == m_row)
        {
            throw InputError("{}: the object has this key twice", Locate(column));
        }
        return cell.row == m_row ? std::string_view(cell.text) : std::string_view();
    }

    std::string Locate(size_t column) const override
    {
        return fmt::format("{}, line {}{}, key {}",
                           m_file.GetName(),
                           m_line,
                           m_rowsKey ? fmt::format(", object {}", m_row) : "",
                           Quote(m_columns[column]));
    }

  private:
    struct Cell
    {
        std::string text;
        uint64_t row{0};
        uint64_t rowOfRepeat{0};
    };

    void Store(std::string_view path, std::string_view text)
    {
        // Most rows have their keys in one order.
        if (m_expected >= m_columns.size() || m_columns[m_expected] != path)
        {
            const auto found = m_indexes.find(path);
            if (found == m_indexes.end())
            {
                return;
            }
            m_expected = found->second;
        }
        Cell& cell = m_values[m_expected++];
        cell.rowOfRepeat = std::exchange(cell.row, m_row) == m_row ? m_row : 0;
        cell.text = text;
    }

    std::optional<std::string> m_rowsKey; ///< nothing if the rows are in no array
    bool m_isChosen;
    std::unordered_map<std::string_view, size_t> m_indexes;
    std::vector<Cell> m_values;
    uint64_t m_row{1};
    size_t m_expected{0};
};
} // namespace

bool
IsJson(InputFile& file)
{
    LineReader lines(file, true);
    std::optional<std::string_view> line = lines.Next();
    while (line && (Trim(*line).empty() || GetCommentText(*line)))
    {
        line = lines.Next();
    }
    const std::string_view first = Trim(line.value_or(""));
    const std::string_view second = first.empty() ? first : Trim(first.substr(1));
    return StartsWith(first, "{") ||
           (StartsWith(first, "[") && (second.empty() || second[0] == '{' || second[0] == ']'));
}

std::unique_ptr<RowReader>
OpenJson(InputFile& file, const std::string& rowsKey)
{
    return std::make_unique<JsonReader>(file, rowsKey);
}

} // namespace aoi
