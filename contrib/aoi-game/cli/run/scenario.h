// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_SCENARIO_H
#define AOI_CLI_SCENARIO_H

#include "input/flags.h"
#include "run/macs.h"

#include "ns3/aoi-player.h"

#include <optional>
#include <string>
#include <vector>

namespace aoi
{
constexpr int64_t MOST_NODES = 1'000'000;
constexpr int64_t MOST_SLOTS = int64_t{1} << 53;
constexpr int64_t NEVER_FRAME = std::numeric_limits<int64_t>::max();

/// How a node behaves.
struct NodeSpec
{
    Mac mac;
    double cost;
    double pMin;
    std::optional<double> rho1;
    std::optional<double> rho2;
    std::optional<double> p;

    ns3::AoiPlayer GetPlayer() const
    {
        return ns3::AoiPlayer::Make(pMin, cost, rho1, rho2);
    }
};

/// A stay of one node or a group.
struct ScenarioRow
{
    std::string label;
    int64_t joinFrame{1};
    int64_t leaveFrame{NEVER_FRAME}; ///< the first frame absent
    NodeSpec spec;
    bool namesItsMac{false};
    std::vector<uint32_t> nodes{};
};

/// A group of a scenario that the program itself defines.
struct Group
{
    std::string name;
    int64_t count;
    int64_t joinFrame{1};
    int64_t leaveFrame{NEVER_FRAME};
};

struct Scenario
{
    std::vector<std::string> names; ///< of the nodes, in the order of their first rows
    std::vector<ScenarioRow> rows;
    std::vector<std::string> warnings;

    /// The same for the same content, however the file was saved.
    std::string GetDigest() const;
    /// For each node, the first row that names it.
    std::vector<uint32_t> GetFirstRows() const;
};

/// --nodes, --scenario and the defaults of a scenario's cells.
FlagSpecs GetScenarioFlags();
NodeSpec ReadNodeSpec(const Flags& flags);
/// From the groups if there are any, else from --scenario or --nodes.
Scenario ReadScenario(const Flags& flags, const std::vector<Group>& groups = {});
} // namespace aoi

#endif // AOI_CLI_SCENARIO_H
