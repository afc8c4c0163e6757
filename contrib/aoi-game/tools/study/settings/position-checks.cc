// SPDX-License-Identifier: GPL-2.0-only

#include "settings/position-checks.h"

#include "settings/layout.h"
#include "settings/setting.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/text.h"

#include <cmath>

namespace aoi
{
namespace
{
constexpr size_t MOST_MONITORS = 1000;

void
RequireForAllOrNone(const Scenario& scenario, const std::string& setting, const char* columns)
{
    const ScenarioRow& first = scenario.rows[0];
    for (const ScenarioRow& row : scenario.rows)
    {
        if (const bool has = row.spec.Find(setting).has_value();
            has != first.spec.Find(setting).has_value())
        {
            throw InputError(
                "--scenario: {} has {}, but {} has none; give them for all nodes or for none",
                Quote(has ? row.label : first.label),
                columns,
                Quote(has ? first.label : row.label));
        }
    }
}

void
CheckPairs(RunSettings& settings)
{
    const NodeSpec& first = settings.scenario.rows[0].spec;
    if (!first.Find("density"))
    {
        throw InputError("--placement=pairs needs a --density");
    }
    double longest = 0;
    for (const ScenarioRow& row : settings.scenario.rows)
    {
        longest = std::max<double>(longest, row.spec["distance"]);
    }
    if (const double side = GetTorusSide(settings.scenario); 2 * longest > side)
    {
        throw InputError("--distance: a link of {} m does not fit a torus of {} m; give more "
                         "--nodes or a lower --density",
                         FormatShort(longest),
                         FormatShort(side));
    }
    const double snr = first["snrDb"].get<double>() -
                       10 * first["pathLossExponent"].get<double>() * std::log10(longest);
    if (snr < first["captureDb"] && settings.given.count("snrDb") == 0)
    {
        settings.warnings.push_back(
            fmt::format("a link's mean SNR is only {} dB, so most packets are lost to noise; to "
                        "leave the noise out, give --snrDb=300",
                        FormatShort(snr)));
    }
}
} // namespace

void
CheckPositions(RunSettings& settings)
{
    RequireForAllOrNone(settings.scenario, "x", "x and y");
    RequireForAllOrNone(settings.scenario, "monitorX", "monitor_x and monitor_y");
    const NodeSpec& node = settings.scenario.rows[0].spec;
    if (!node.HasPosition())
    {
        return;
    }
    std::vector<std::string> ways;
    for (const auto& [isUsed, name] : {std::pair{node["placement"] == "pairs", "--placement=pairs"},
                                       {!node["monitors"].is_null(), "--monitors"},
                                       {node.Find("monitorX").has_value(), "monitor_x"}})
    {
        if (isUsed)
        {
            ways.emplace_back(name);
        }
    }
    if (ways.size() > 1)
    {
        throw InputError("{} and {} both say where the receivers are; give one", ways[0], ways[1]);
    }
    if (!ways.empty() && !node.IsUnderCapture())
    {
        throw InputError("{} is for --reception=capture; {} has one receiver",
                         ways[0],
                         node.IsOnRadio() ? "a radio network" : "any other reception model");
    }
    if (node.Find("x") && node["placement"] != "ring")
    {
        throw InputError(
            "--placement and the nodes' x and y both say where the nodes are; give one");
    }
    if (node.Find("monitorX") && !node.Find("x"))
    {
        throw InputError("monitor_x: a node with a receiver of its own needs x and y too");
    }
    if (node["placement"] == "pairs")
    {
        CheckPairs(settings);
    }
}

Json
ReadMonitors(const std::string& path,
             const std::string& encoding,
             std::vector<std::string>& warnings)
{
    InputFile file(path, encoding);
    CsvReader::Options options{[](const std::string& name) {
        return NormaliseColumn(name) == "x" || NormaliseColumn(name) == "y";
    }};
    options.refusesCommentedRows = true;
    CsvReader table(file, options);
    const std::array columns{table.FindColumn("x"), table.FindColumn("y")};
    if (!columns[0] || !columns[1])
    {
        throw InputError("--monitors: {} needs the columns x and y", file.GetName());
    }
    Json spots = Json::array();
    while (table.Next())
    {
        for (size_t column = 0; column < table.GetColumns().size(); ++column)
        {
            if (IsTotal(table.GetCell(column)))
            {
                throw InputError("{}: this row holds sums, and is no receiver; remove it",
                                 table.Locate(column));
            }
        }
        Json& spot = spots.emplace_back();
        for (const std::optional<size_t>& column : columns)
        {
            spot.push_back(
                GetSetting("x").reader.read(table.Locate(*column), table.GetNumber(*column)));
        }
        if (spots.size() > MOST_MONITORS)
        {
            throw InputError("--monitors: {} passes the limit of {} receivers",
                             file.GetName(),
                             MOST_MONITORS);
        }
    }
    if (spots.empty())
    {
        throw InputError("{} has no rows under its header", file.GetName());
    }
    const Remarks remarks = table.GetRemarks();
    warnings.insert(warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
    warnings.insert(warnings.end(), remarks.notes.begin(), remarks.notes.end());
    return spots;
}
} // namespace aoi
