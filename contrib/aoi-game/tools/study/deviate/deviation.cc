// SPDX-License-Identifier: GPL-2.0-only

#include "deviate/deviation.h"

#include "text/number.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
/// To three digits, so that its description says all.
double
RoundProbability(double p)
{
    return *ParseReal(fmt::format("{:.3g}", std::min(p, 1.0)));
}

void
Override(NodeSpec& spec, const Deviation& deviation)
{
    if (deviation.family == Deviation::EXTRA)
    {
        spec.own["ns3::AoiPolicy::ExtraProbability"] = fmt::format("{}", deviation.p);
        return;
    }
    const bool isMac = deviation.family == Deviation::OTHER_MAC;
    const bool waits = deviation.family == Deviation::THRESHOLD;
    spec.mac = FindMac("--deviations", isMac ? deviation.mac : waits ? "threshold-aloha" : "aloha");
    Json own = Json::object();
    for (const auto& cell : spec.own.items())
    {
        const std::string owner = cell.key().substr(0, cell.key().rfind("::"));
        if (!IsAttributeName(cell.key()) || owner == "ns3::AoiNetDevice")
        {
            own[cell.key()] = cell.value();
        }
    }
    own.update({{"mac", spec.mac.name},
                {"p", isMac ? Json() : Json(deviation.p)},
                {"ageThreshold", waits ? Json(deviation.threshold) : Json()}});
    spec.own = own;
}
} // namespace

std::vector<Deviation>
Deviation::ListCoarse(double nodes, const std::vector<std::string>& macs)
{
    // From always, down to a third of an equal share.
    const auto getLevel = [nodes](double share) {
        return RoundProbability(std::pow(3 * nodes, -share));
    };
    std::vector<Deviation> deviations;
    for (int step = 0; step <= 6; ++step)
    {
        deviations.push_back({FIXED, getLevel(step / 6.0)});
    }
    for (const double perNode : {0.5, 1.0, 2.0, 4.0})
    {
        for (const double share : {0.0, 0.25, 0.5})
        {
            deviations.push_back({THRESHOLD, getLevel(share), std::ceil(perNode * nodes) + 1});
        }
    }
    // A short, steady beat can keep out nodes that wait for idle slots.
    for (const double threshold : {2, 3, 4, 5})
    {
        deviations.push_back({THRESHOLD, 1, threshold});
    }
    for (const double share : {0.2, 0.4, 0.7, 1.0, 1.5})
    {
        deviations.push_back({EXTRA, getLevel(share)});
    }
    for (const std::string& mac : macs)
    {
        deviations.push_back({OTHER_MAC, 0, 0, mac});
    }
    return deviations;
}

std::vector<Deviation>
Deviation::ListNeighbours(int round) const
{
    std::vector<Deviation> neighbours;
    const double step = std::pow(1.8, std::ldexp(1, -round));
    for (const double factor : {step, 1 / step})
    {
        if (family != OTHER_MAC)
        {
            neighbours.push_back({family, RoundProbability(p * factor), threshold});
        }
        if (family == THRESHOLD)
        {
            neighbours.push_back({family, p, std::max(2.0, std::round(threshold * factor))});
        }
    }
    return neighbours;
}

std::string
Deviation::Describe() const
{
    switch (family)
    {
    case OBEYS:
        return "obey";
    case OBEYS_AT_OTHER_COST:
        return "obey at another cost";
    case FIXED:
        return p == 1 ? "always send" : fmt::format("send with p = {}", p);
    case THRESHOLD:
        return fmt::format("wait for age {} then send with p = {}", threshold, p);
    case EXTRA:
        return fmt::format("obey but also send with p = {}", p);
    case OTHER_MAC:
        break;
    }
    return "run " + mac;
}

void
Deviation::Apply(Scenario& scenario, uint32_t node) const
{
    std::vector<ScenarioRow> rows;
    for (ScenarioRow& row : scenario.rows)
    {
        if (family == OBEYS_AT_OTHER_COST)
        {
            row.spec.own["cost"] = 1000 + 3 * row.spec["cost"].get<double>();
        }
        const auto found = std::find(row.nodes.begin(), row.nodes.end(), node);
        if (family >= FIXED && found != row.nodes.end())
        {
            row.nodes.erase(found);
            rows.push_back({scenario.names[node], row.joinFrame, row.leaveFrame, row.spec, {node}});
            Override(rows.back().spec, *this);
        }
        if (!row.nodes.empty())
        {
            rows.push_back(std::move(row));
        }
    }
    scenario.rows = std::move(rows);
}
} // namespace aoi
