// SPDX-License-Identifier: GPL-2.0-only

#include "files/line-reader.h"
#include "readers/made-rows.h"
#include "readers/readers.h"
#include "tables/csv-header.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <map>
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>
#include <unordered_map>
#include <utility>

namespace aoi
{

namespace
{
/// Writers leave out keys that have no value, so the first row may not have them all.
constexpr uint64_t ROWS_SEARCHED = 10'000;
constexpr size_t MOST_COLUMNS = 2000;

/// A file's letters, as a stream for RapidJSON.
class JsonText
{
  public:
    using Ch = char;

    explicit JsonText(InputFile& file)
        : m_lines(file, true)
    {
    }

    const LineReader& GetLines() const
    {
        return m_lines;
    }

    bool HasEnded() const
    {
        return m_ended;
    }

    /// Pass the comment lines between values. False if the file has no more.
    bool SkipToValue()
    {
        // Lines that were meant to become an array often end in commas.
        while (Peek() != 0)
        {
            if (m_next == 0 && GetCommentText(m_piece))
            {
                m_next = m_piece.size();
            }
            else if (std::string_view(" \t\n,").find(Peek()) == std::string_view::npos)
            {
                return true;
            }
            else
            {
                Take();
            }
        }
        return false;
    }

    char Peek()
    {
        return m_next < m_piece.size() ? m_piece[m_next] : Refill();
    }

    char Take()
    {
        const char letter = Peek();
        ++m_next;
        return letter;
    }

    size_t Tell() const
    {
        return m_next;
    }

    /// RapidJSON wants a way to write too, which it uses only when it parses in place.
    static char* PutBegin()
    {
        throw std::logic_error("JSON is not parsed in place");
    }

    static void Put(char /* letter */)
    {
        PutBegin();
    }

    static size_t PutEnd(char* begin)
    {
        return PutBegin() - begin;
    }

  private:
    /// Gives the first letter of the next piece, or 0 at the end.
    char Refill()
    {
        const std::optional<std::string_view> piece = m_ended ? std::nullopt : m_lines.Next();
        m_ended = !piece;
        m_piece = piece.value_or("");
        m_piece.append(piece && !m_lines.IsCut() ? "\n" : "");
        m_next = 0;
        return m_piece.c_str()[0];
    }

    LineReader m_lines;
    std::string m_piece;
    size_t m_next{0};
    bool m_ended{false};
};

/// Follows the path to each value: keys and indexes, joined by dots.
class Walker : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Walker>
{
  public:
    explicit Walker(InputFile& file)
        : m_name(file.GetName()),
          m_text(file)
    {
    }

    virtual ~Walker() = default;

    /// Go through the file's values, one after another.
    const LineReader& Walk()
    {
        constexpr unsigned FLAGS =
            rapidjson::kParseStopWhenDoneFlag | rapidjson::kParseNumbersAsStringsFlag |
            rapidjson::kParseNanAndInfFlag | rapidjson::kParseTrailingCommasFlag;
        rapidjson::Reader reader;
        while (m_text.SkipToValue())
        {
            const uint64_t firstLine = GetLine();
            const rapidjson::ParseErrorCode error = reader.Parse<FLAGS>(m_text, *this).Code();
            if (error == rapidjson::kParseErrorTermination)
            {
                break;
            }
            if (error != rapidjson::kParseErrorNone)
            {
                throw InputError(
                    "{}, line {}: the JSON is broken, in the value that starts on line {}. {}",
                    m_name,
                    GetLine(),
                    firstLine,
                    m_text.HasEnded() ? "The file ends there."
                                      : rapidjson::GetParseError_En(error));
            }
        }
        return m_text.GetLines();
    }

    // RapidJSON's calls, each of which returns false to stop the walk. Numbers come as strings.
    bool Null()
    {
        return Value("");
    }

    bool Bool(bool value)
    {
        return Value(value ? "true" : "false");
    }

    bool String(const char* text, size_t length, bool /* copy */)
    {
        return Value({text, length});
    }

    bool Key(const char* text, size_t length, bool /* copy */)
    {
        SetKey({text, length});
        return true;
    }

    bool StartObject()
    {
        return Open(false);
    }

    bool StartArray()
    {
        return Open(true);
    }

    bool EndObject(size_t /* members */)
    {
        m_path.resize(m_levels.back().pathLength);
        m_levels.pop_back();
        return Leave();
    }

    bool EndArray(size_t elements)
    {
        return EndObject(elements);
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
    std::string otherArray; ///< the first with objects that are no rows

  private:
    bool Enter(bool isArray) override
    {
        if (m_rowLine != 0)
        {
            return true;
        }
        const std::optional<std::string> array = FindArray();
        if (m_rowsKey ? array == m_rowsKey : m_levels.empty())
        {
            m_rowLine = GetLine();
            m_rowDepth = m_levels.size();
        }
        else if (array && !isArray && otherArray.empty() && m_rowsKey &&
                 !StartsWith(*m_rowsKey, *array))
        {
            otherArray = *array;
        }
        return true;
    }

    bool Leave() override
    {
        return m_rowLine == 0 || m_levels.size() > m_rowDepth || onRow(std::exchange(m_rowLine, 0));
    }

    void Take(std::string_view text) override
    {
        if (m_rowLine != 0)
        {
            onValue(std::string_view(m_path).substr(m_levels[m_rowDepth].pathLength + 1), text);
        }
    }

    std::optional<std::string> m_rowsKey;
    uint64_t m_rowLine{0}; ///< 0 between rows
    size_t m_rowDepth{0};
};

class JsonReader : public MadeRows
{
  public:
    JsonReader(InputFile& file, const std::string& rowsKey)
        : MadeRows(file, {}),
          m_rowsKey(rowsKey.empty() ? Survey(file).FindRows() : rowsKey)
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
        m_values.resize(m_columns.size());
        for (size_t column = 0; column < m_columns.size(); ++column)
        {
            m_indexes.emplace(m_columns[column], column);
        }
    }

    void ForEachRow(const std::function<void()>& use) override
    {
        RowWalker walker(m_file, m_rowsKey);
        walker.onValue = [this](std::string_view path, std::string_view text) {
            Store(path, text);
        };
        walker.onRow = [&](uint64_t line) {
            m_line = line;
            use();
            ++m_row;
            m_expected = 0;
            return true;
        };
        m_remarks.warnings = walker.Walk().GetWarnings();
        if (!walker.otherArray.empty())
        {
            m_remarks.warnings.push_back(fmt::format(
                "{}: only the objects under {} were read, and not those under {}; --rows chooses",
                m_file.GetName(),
                Quote(*m_rowsKey),
                Quote(walker.otherArray)));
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
