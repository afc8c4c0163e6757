// SPDX-License-Identifier: GPL-2.0-only

#include "settings/scenario.h"

#include "text/text.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <map>

namespace aoi
{

uint32_t
Scenario::CountMostPresent(int64_t frames) const
{
    std::map<int64_t, int64_t> changes;
    for (const ScenarioRow& row : rows)
    {
        changes[row.joinFrame] += static_cast<int64_t>(row.nodes.size());
        changes[row.leaveFrame] -= static_cast<int64_t>(row.nodes.size());
    }
    int64_t present = 0;
    int64_t most = 0;
    for (const auto& [frame, change] : changes)
    {
        present += frame <= frames ? change : 0;
        most = std::max(most, present);
    }
    return most;
}

std::string
NameMember(const std::string& group, size_t index)
{
    return group + '-' + std::to_string(index + 1);
}

std::string
Scenario::GetDigest() const
{
    std::string text = Join(names, "\n");
    for (const ScenarioRow& row : rows)
    {
        // Stored sweeps hold this digest, so the columns of format 1 keep their spelling.
        const std::array<std::string, 6> original{"mac", "cost", "pMin", "rho1", "rho2", "p"};
        text += fmt::format("\n{} {} {}", row.joinFrame, row.leaveFrame, row.spec.mac.name);
        for (size_t i = 1; i < original.size(); ++i)
        {
            text += fmt::format(" {}", row.spec.Find(original[i]).value_or(-1));
        }
        for (const auto& [name, value] : row.spec.own.get<std::map<std::string, Json>>())
        {
            if (std::count(original.begin(), original.end(), name) == 0)
            {
                text += fmt::format(" {}={}", name, ns3::AoiDump(value));
            }
        }
        text += ':';
        for (const uint32_t node : row.nodes)
        {
            text += ' ' + std::to_string(node);
        }
    }
    return Digest(text);
}

std::vector<uint32_t>
Scenario::GetFirstRows() const
{
    std::vector<uint32_t> firstRows(names.size());
    for (size_t row = rows.size(); row-- > 0;)
    {
        for (const uint32_t node : rows[row].nodes)
        {
            firstRows[node] = row;
        }
    }
    return firstRows;
}
} // namespace aoi
