// SPDX-License-Identifier: GPL-2.0-only

#include "deviate/deviation.h"

#include "text/number.h"
#include "text/text.h"

#include "ns3/aoi-ticket-rule.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
/// To three digits, so that its description says all.
double
Round(double value)
{
    return *ParseReal(fmt::format("{:.3g}", value));
}

double
RoundProbability(double p)
{
    return Round(std::min(p, 1.0));
}

/// Put another MAC in place of the node's own, whose attributes then no longer apply.
void
Replace(NodeSpec& spec, const std::string& mac, const Json& p, const Json& ageThreshold)
{
    spec.mac = FindMac("--deviations", mac);
    Json own = Json::object();
    for (const auto& cell : spec.own.items())
    {
        const std::string owner = cell.key().substr(0, cell.key().rfind("::"));
        if (!IsAttributeName(cell.key()) || owner == "ns3::AoiNetDevice")
        {
            own[cell.key()] = cell.value();
        }
    }
    own.update({{"mac", spec.mac.name}, {"p", p}, {"ageThreshold", ageThreshold}});
    spec.own = own;
}

/// @param rank the node's place among the deviators
void
Override(NodeSpec& spec, const Deviation& deviation, size_t rank)
{
    const std::string opportunist = "ns3::AoiOpportunistPolicy";
    const std::string jammer = "ns3::AoiRetryJammerPolicy";
    const auto set = [&](const std::string& attribute, const auto& value) {
        spec.own[attribute] = fmt::format("{}", value);
    };
    switch (deviation.family)
    {
    case Deviation::EXTRA:
        return set("ns3::AoiPolicy::ExtraProbability", deviation.p);
    case Deviation::SKIP:
        return set("ns3::AoiPolicy::SkipBelowGain", std::llround(deviation.threshold));
    case Deviation::BID:
        return set("ns3::AoiPolicy::BidFactor", deviation.p);
    case Deviation::OTHER_MAC:
        return Replace(spec, deviation.word, {}, {});
    case Deviation::THRESHOLD:
        return Replace(spec, "threshold-aloha", deviation.p, deviation.threshold);
    case Deviation::CUE:
        Replace(spec, opportunist, {}, {});
        set(opportunist + "::Cue", deviation.word);
        set(opportunist + "::Persists", deviation.persists);
        return set(opportunist + "::P", deviation.p);
    case Deviation::TURNS:
        Replace(spec, opportunist, {}, {});
        set(opportunist + "::Period", std::llround(deviation.threshold));
        return set(opportunist + "::Phase", rank);
    case Deviation::JAM_RETRIES:
        Replace(spec, jammer, {}, {});
        set(jammer + "::Period", std::llround(deviation.threshold));
        return set(jammer + "::Patience", deviation.p);
    default:
        return Replace(spec, "aloha", deviation.p, {});
    }
}

std::string
DescribeCue(const std::string& cue)
{
    std::vector<std::string> outcomes;
    for (const char letter : cue)
    {
        outcomes.emplace_back(letter == 'I' ? "idle" : letter == 'D' ? "delivery" : "collision");
    }
    return Join(outcomes, " + ");
}

} // namespace

std::vector<Deviation>
Deviation::ListCoarse(const Game& game)
{
    const double nodes = game.nodes;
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
    for (const std::string& mac : game.otherMacs)
    {
        deviations.push_back({OTHER_MAC, 0, 0, mac});
    }
    for (const double perNode :
         game.canSkip ? std::vector{1.5, 2.5, 4.0, 8.0} : std::vector<double>())
    {
        deviations.push_back({SKIP, 0, std::ceil(perNode * nodes)});
    }
    for (const double factor :
         game.bids ? std::vector{0.1, 0.4, 3.0, 20.0, 1e9} : std::vector<double>())
    {
        deviations.push_back({BID, factor});
    }
    for (const char* cue : game.canHear ? std::vector{"I", "II", "III", "D", "DD", "C", "ID", "DI"}
                                        : std::vector<const char*>())
    {
        deviations.insert(deviations.end(), {{CUE, 1, 0, cue, false}, {CUE, 1, 0, cue, true}});
    }
    for (const double period : game.deviators > 1
                                   ? std::vector{1.0, 1.5, 2.0, 3.0, nodes / game.deviators}
                                   : std::vector<double>())
    {
        deviations.push_back({TURNS, 0, std::round(period * game.deviators)});
    }
    for (const double patience :
         game.hasTickets ? std::vector{0.3, 1.0, 1.5, 3.0} : std::vector<double>())
    {
        deviations.insert(
            deviations.end(),
            {{JAM_RETRIES, patience, 1}, {JAM_RETRIES, patience, ns3::AoiTicketRule::DOOR_PERIOD}});
    }
    return deviations;
}

std::vector<Deviation>
Deviation::ListNeighbours(int round, const Game& game) const
{
    std::vector<Deviation> neighbours;
    const double step = std::pow(1.8, std::ldexp(1, -round));
    for (const double factor : {step, 1 / step})
    {
        if (p > 0)
        {
            neighbours.push_back(*this);
            neighbours.back().p = family == BID || family == JAM_RETRIES
                                      ? Round(p * factor)
                                      : RoundProbability(p * factor);
        }
        if (threshold > 0 && family != JAM_RETRIES)
        {
            neighbours.push_back(
                {family,
                 p,
                 std::max(family == TURNS ? game.deviators : 2.0, std::round(threshold * factor))});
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
    case SKIP:
        return fmt::format("obey but skip sending until age {}", threshold);
    case BID:
        return fmt::format("obey but bid {:g} times as much", p);
    case CUE:
        return fmt::format("after hearing {} send {}{}",
                           DescribeCue(word),
                           persists ? "until delivered" : "once",
                           p < 1 ? fmt::format(" with p = {}", p) : "");
    case TURNS:
        return fmt::format("take turns every {} slots", threshold);
    case JAM_RETRIES:
        return fmt::format("obey but jam {} for {} of a newcomer's windows after a collision",
                           threshold == 1 ? "all slots" : "the next phase",
                           p);
    case OTHER_MAC:
        break;
    }
    return "run " + word;
}

void
Deviation::Apply(Scenario& scenario, const std::vector<uint32_t>& nodes) const
{
    std::vector<ScenarioRow> rows;
    for (ScenarioRow& row : scenario.rows)
    {
        if (family == OBEYS_AT_OTHER_COST)
        {
            row.spec.own["cost"] = 1000 + 3 * row.spec["cost"].get<double>();
        }
        for (size_t rank = 0; rank < nodes.size() && family >= FIXED; ++rank)
        {
            if (const auto found = std::find(row.nodes.begin(), row.nodes.end(), nodes[rank]);
                found != row.nodes.end())
            {
                row.nodes.erase(found);
                rows.push_back({scenario.names[nodes[rank]],
                                row.joinFrame,
                                row.leaveFrame,
                                row.spec,
                                {nodes[rank]}});
                Override(rows.back().spec, *this, rank);
            }
        }
        if (!row.nodes.empty())
        {
            rows.push_back(std::move(row));
        }
    }
    scenario.rows = std::move(rows);
}

} // namespace aoi
