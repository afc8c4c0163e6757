// SPDX-License-Identifier: GPL-2.0-only

#include "settings/scenario-file.h"

#include "settings/checks.h"
#include "settings/node-columns.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

namespace aoi
{
namespace
{
constexpr size_t MOST_NAME_BYTES = 200;

const std::vector<std::string> STAY_COLUMNS{"name", "count", "join_frame", "leave_frame"};

bool
IsRemark(const std::string& name)
{
    static const std::set<std::string>
        NAMES{"remark", "remarks", "comment", "comments", "note", "notes", "description"};
    return NAMES.count(name) != 0;
}

bool
IsColumn(const std::string& typed)
{
    const std::string name = NormaliseColumn(typed);
    return std::count(STAY_COLUMNS.begin(), STAY_COLUMNS.end(), name) != 0 || IsRemark(name) ||
           NodeColumns::IsKnown(name);
}

std::vector<std::string>
AfterStayColumns(std::vector<std::string> names)
{
    names.insert(names.begin(), STAY_COLUMNS.begin(), STAY_COLUMNS.end());
    return names;
}

CsvReader::Options
DescribeTable()
{
    CsvReader::Options options{IsColumn, true};
    options.refusesCommentedRows = true;
    return options;
}

class ScenarioFile
{
  public:
    ScenarioFile(const std::string& path, NodeSpec defaults)
        : m_file(path, GetText(defaults["encoding"])),
          m_table(m_file, DescribeTable()),
          m_defaults(std::move(defaults))
    {
        for (size_t column = 0; column < m_table.GetColumns().size(); ++column)
        {
            const std::string name = NormaliseColumn(m_table.GetColumns()[column]);
            if (name.empty())
            {
                m_unnamedColumns.push_back(column);
            }
            else if (IsColumn(name))
            {
                m_columns[name] = *m_table.FindColumn(name);
            }
            else
            {
                throw InputError("{}: unknown column{} (all: {}, and any "
                                 "attribute of a policy or of ns3::AoiNetDevice); call a column of "
                                 "free text remarks",
                                 m_table.Locate(column),
                                 SuggestNearest(name, AfterStayColumns(NodeColumns::ListAll())),
                                 Join(AfterStayColumns(NodeColumns::List()), ", "));
            }
        }
        m_nodeColumns.emplace(m_table);
    }

    Scenario Read()
    {
        while (m_table.Next())
        {
            IsRowOfSums() ? m_table.Drop() : ReadRow();
        }
        if (m_scenario.rows.empty())
        {
            throw InputError("{} has no rows under its header", m_file.GetName());
        }
        // Only now is it known which names the user has taken.
        for (size_t node = 0; node < m_scenario.names.size(); ++node)
        {
            if (m_scenario.names[node].empty())
            {
                std::string& name = m_scenario.names[node] = NameMember("node", node);
                while (m_known.count(name) != 0)
                {
                    name += '_';
                }
            }
        }
        const Remarks remarks = m_table.GetRemarks();
        for (const auto& texts : {remarks.warnings, remarks.notes})
        {
            m_scenario.warnings.insert(m_scenario.warnings.end(), texts.begin(), texts.end());
        }
        return std::move(m_scenario);
    }

  private:
    struct KnownNode
    {
        uint32_t node;
        int64_t leaveFrame;
        uint64_t line;
    };

    bool Has(const std::string& name) const
    {
        return m_columns.count(name) != 0 && !Trim(m_table.GetCell(m_columns.at(name))).empty();
    }

    std::string Locate(const std::string& name) const
    {
        return m_columns.count(name) != 0
                   ? m_table.Locate(m_columns.at(name))
                   : fmt::format("{}, line {}", m_file.GetName(), m_table.GetLine());
    }

    int64_t GetWhole(const std::string& name, int64_t fallback, int64_t most)
    {
        return Has(name) ? ReadWhole(Locate(name), GetWholeCell(m_table, m_columns[name]), 1, most)
                         : fallback;
    }

    NodeSpec ReadSpec()
    {
        NodeSpec spec = m_nodeColumns->Read(m_defaults, m_scenario.warnings);
        CheckNode(spec, [this](const Setting& setting) {
            return m_columns.count(setting.GetColumn()) != 0 && Has(setting.GetColumn())
                       ? Locate(setting.GetColumn())
                       : fmt::format("{} (--{})", Locate(""), setting.name);
        });
        if (!m_scenario.rows.empty())
        {
            const Mac& first = m_scenario.rows[0].spec.mac;
            if (spec.mac.name != first.name && !(spec.mac.IsSlotted() && first.IsSlotted()))
            {
                throw InputError("{}: {} cannot share a channel with {}",
                                 Locate("mac"),
                                 spec.mac.name,
                                 first.name);
            }
        }
        return spec;
    }

    /// Whether the row is a spreadsheet's total or subtotal. Throws an InputError if it may be one.
    bool IsRowOfSums()
    {
        std::optional<size_t> label;
        for (size_t column = 0; column < m_table.GetColumns().size(); ++column)
        {
            label = IsTotal(m_table.GetCell(column)) ? column : label;
        }
        const int64_t count = GetWhole("count", 0, MOST_STAYS);
        const bool addsUp = count > 0 && (count == m_stays || count == m_stays - m_staysAtSubtotal);
        if (label && addsUp)
        {
            m_staysAtSubtotal = m_stays;
            return true;
        }
        const bool isUnlabelled =
            m_columns.count("name") != 0 && !Has("name") && m_scenario.rows.size() > 1 &&
            m_known.size() == m_scenario.names.size() &&
            std::none_of(m_columns.begin(), m_columns.end(), [&](const auto& column) {
                return column.first != "count" && Has(column.first);
            });
        if ((label && !IsRemark(NormaliseColumn(m_table.GetColumns()[*label]))) ||
            (addsUp && isUnlabelled))
        {
            throw InputError("{}: this row may hold the sums of the others; remove it, or give its "
                             "nodes another name",
                             Locate("name"));
        }
        return false;
    }

    void ReadRow()
    {
        for (const size_t column : m_unnamedColumns)
        {
            if (!m_table.GetCell(column).empty())
            {
                throw InputError("{}: this column has a value but no name", m_table.Locate(column));
            }
        }
        const std::string name(Has("name") ? m_table.GetName(m_columns["name"]) : "");
        if (name.size() > MOST_NAME_BYTES)
        {
            throw InputError("{}: the name is longer than the limit of {} bytes",
                             Locate("name"),
                             MOST_NAME_BYTES);
        }
        ScenarioRow row{name.empty() ? "row " + std::to_string(m_scenario.rows.size() + 1) : name,
                        GetWhole("join_frame", 1, MOST_SLOTS),
                        GetWhole("leave_frame", NEVER_FRAME, MOST_SLOTS),
                        ReadSpec()};
        if (row.leaveFrame <= row.joinFrame)
        {
            throw InputError("{}: the leave at frame {} is not after the join at frame {}",
                             Locate("leave_frame"),
                             row.leaveFrame,
                             row.joinFrame);
        }
        const int64_t count = GetWhole("count", 1, MOST_NODES);
        m_stays += count;
        if (m_stays > MOST_STAYS)
        {
            throw InputError("{}: the scenario passes the limit of {} joins",
                             Locate("count"),
                             MOST_STAYS);
        }
        for (int64_t i = 0; i < count; ++i)
        {
            row.nodes.push_back(
                Admit(name.empty() || count == 1 ? name : NameMember(name, i), row));
        }
        m_scenario.rows.push_back(std::move(row));
    }

    /// The node of this name, which is new unless an earlier row has it.
    uint32_t Admit(const std::string& name, const ScenarioRow& row)
    {
        const auto found = m_known.find(name);
        const auto node = found != m_known.end() ? found->second.node
                                                 : static_cast<uint32_t>(m_scenario.names.size());
        if (found == m_known.end())
        {
            if (node == MOST_NODES)
            {
                throw InputError("{}: the scenario passes the limit of {} nodes",
                                 Locate("count"),
                                 MOST_NODES);
            }
            m_scenario.names.push_back(name);
        }
        else if (row.joinFrame < found->second.leaveFrame)
        {
            throw InputError("{}: {} joins at frame {}, before its stay from line {} has ended",
                             Locate("join_frame"),
                             Quote(name),
                             row.joinFrame,
                             found->second.line);
        }
        if (!name.empty())
        {
            m_known[name] = {node, row.leaveFrame, m_table.GetLine()};
        }
        return node;
    }

    static constexpr int64_t MOST_STAYS = 10 * MOST_NODES;

    InputFile m_file;
    CsvReader m_table;
    NodeSpec m_defaults;
    std::optional<NodeColumns> m_nodeColumns;
    std::map<std::string, size_t> m_columns;
    std::vector<size_t> m_unnamedColumns;
    std::unordered_map<std::string, KnownNode> m_known;
    int64_t m_stays{0};
    int64_t m_staysAtSubtotal{0};
    Scenario m_scenario;
};
} // namespace

Scenario
ReadScenarioFile(const std::string& path, const NodeSpec& defaults)
{
    return ScenarioFile(path, defaults).Read();
}
} // namespace aoi
