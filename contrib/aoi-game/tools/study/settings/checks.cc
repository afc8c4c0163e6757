// SPDX-License-Identifier: GPL-2.0-only

#include "settings/checks.h"

#include "settings/position-checks.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-learner-policy.h"
#include "ns3/aoi-radio-slot.h"
#include "ns3/aoi-real-game.h"
#include "ns3/aoi-ticket-rule.h"
#include "ns3/aoi-tuning.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace aoi
{
namespace
{
constexpr size_t MOST_STOCK_NODES = 2000;

bool
FollowsThePapersRule(const Mac& mac)
{
    return mac.Learns() || mac.name == "tuned-learner";
}

void
CheckLength(RunSettings& settings)
{
    const int64_t mostFrames =
        std::min(MOST_SLOTS, TIME_LIMIT_NS / settings.slot) / settings.frameSlots;
    if (settings.frames > mostFrames)
    {
        throw InputError("--frames: the run is too long for ns-3's clock; {} frames fit with this "
                         "--frameSlots and --slot (the limits are 146 years and 2^53 slots)",
                         mostFrames);
    }
    if (settings.warmupFrames >= settings.frames)
    {
        throw InputError("--warmupFrames: {} leaves none of the {} frames to measure",
                         settings.warmupFrames,
                         settings.frames);
    }
    const auto [first, last] = settings.window;
    if (first > last)
    {
        throw InputError("--windowStart: the run ends after {} slots", last);
    }
    if (settings.Traces("pcap") &&
        settings.frames * settings.GetFrameDuration() / NS_PER_SECOND > INT32_MAX)
    {
        throw InputError("--trace: a pcap's clock ends after 68 years, and this run is longer");
    }
}

void
CheckPremises(RunSettings& settings)
{
    std::set<std::string> warnings;
    for (const ScenarioRow& row : settings.scenario.rows)
    {
        const NodeSpec& node = row.spec;
        const bool learns = FollowsThePapersRule(node.mac);
        if (learns && node.GetTraffic() != "at-will")
        {
            warnings.insert(ns3::AOI_LEARNER_WAITS);
        }
        if (!node.mac.IsSlotted() &&
            node.Find("rate").value_or(0) * 1000 > static_cast<double>(settings.slot))
        {
            throw InputError("--rate: on {} samples must be at least 1us apart; see --slot",
                             node.mac.name);
        }
    }
    settings.warnings.insert(settings.warnings.end(), warnings.begin(), warnings.end());
}

/// Among best responders alone, after each join.
void
CheckRealGame(RunSettings& settings)
{
    constexpr size_t MOST_ROWS = 1000;
    const std::vector<ScenarioRow>& rows = settings.scenario.rows;
    const auto isPlayer = [](const ScenarioRow& row) {
        return row.spec.mac.name == "best-responder" && row.spec.GetTraffic() == "at-will" &&
               !row.spec.GetReception();
    };
    const auto collapses = [&](const ScenarioRow& joining) {
        std::vector<ns3::AoiSelfishNodes> present;
        for (const ScenarioRow& row : rows)
        {
            const ns3::AoiLinkSettings link = row.spec.GetLink();
            if (row.joinFrame <= joining.joinFrame && joining.joinFrame < row.leaveFrame)
            {
                present.push_back({static_cast<double>(row.nodes.size()),
                                   row.spec["cost"],
                                   (1 - link.loss) * (1 - link.ackLoss)});
            }
        }
        return joining.joinFrame <= settings.frames && !ns3::AoiRealGame(present).HasEquilibrium();
    };
    if (rows.size() <= MOST_ROWS && std::all_of(rows.begin(), rows.end(), isPlayer) &&
        std::any_of(rows.begin(), rows.end(), collapses))
    {
        settings.warnings.emplace_back(
            "at this cost best-responder has no equilibrium but the collapse, in which all "
            "nodes send and none delivers; solve gives the least --cost that has one");
    }
}

void
CheckRows(RunSettings& settings)
{
    bool late = false;
    for (const ScenarioRow& row : settings.scenario.rows)
    {
        if (row.joinFrame > settings.frames && !std::exchange(late, true))
        {
            settings.warnings.push_back(
                fmt::format("{} joins at frame {}, after the run's {} frames",
                            Quote(row.label),
                            row.joinFrame,
                            settings.frames));
        }
    }
}

void
CheckObstacles(const Scenario& scenario)
{
    for (const ScenarioRow& row : scenario.rows)
    {
        if (const std::string obstacle = row.spec.FindObstacle(row.spec.mac); !obstacle.empty())
        {
            throw InputError("{}: {} {}",
                             row.NamesItsMac() ? "the mac of " + Quote(row.label) : "--mac",
                             row.spec.mac.name,
                             obstacle);
        }
    }
}

void
CheckRule(const RunSettings& settings)
{
    using ns3::AoiTicketRule;
    if (settings.scenario.rows[0].spec.GetRule() == AoiTicketRule::GetTypeId() &&
        settings.scenario.CountMostPresent(settings.frames) > AoiTicketRule::MOST_MEMBERS)
    {
        throw InputError("--nodes: the limit for tickets is {} nodes at a time",
                         AoiTicketRule::MOST_MEMBERS);
    }
}

void
CheckRadio(const RunSettings& settings)
{
    using ns3::AoiRadioSlot;
    const NodeSpec& node = settings.scenario.rows[0].spec;
    if (const uint32_t most = AoiRadioSlot::MOST_PAYLOAD; node["sampleBytes"] > most)
    {
        throw InputError("--sampleBytes: a frame of the radio holds at most {}", most);
    }
    if (GetNanoseconds(node["guardTime"]) > AoiRadioSlot::MOST_GUARD)
    {
        throw InputError("--guardTime: the limit is {}us", AoiRadioSlot::MOST_GUARD / 1000);
    }
    if (settings.slot < node.GetShortestRadioSlot())
    {
        throw InputError(
            "--slot: too short for the radio, whose frames and the gaps between them take {}us",
            static_cast<double>(node.GetShortestRadioSlot()) / 1000);
    }
    for (const ScenarioRow& row : settings.scenario.rows)
    {
        constexpr double METRES_PER_NS = 0.299792458;
        const double metres = row.spec.Find("x") ? std::hypot(row.spec["x"].get<double>(),
                                                              row.spec["y"].get<double>())
                                                 : row.spec["distance"].get<double>();
        if (const double guard = 3 * metres / METRES_PER_NS;
            guard > static_cast<double>(GetNanoseconds(node["guardTime"])))
        {
            throw InputError(
                "--guardTime: a frame from {} m away would miss its slot; that distance needs {}us",
                FormatShort(metres),
                std::floor(guard / 1000) + 1);
        }
    }
    if (settings.scenario.names.size() > AoiRadioSlot::MOST_DEVICES)
    {
        throw InputError("--nodes: the limit on a radio is {} nodes", AoiRadioSlot::MOST_DEVICES);
    }
    if (node.GetReception())
    {
        throw InputError(
            "--reception: on a radio the PHY decides who gets through; see --overlaps");
    }
}

void
CheckStock(RunSettings& settings)
{
    const std::vector<ScenarioRow>& rows = settings.scenario.rows;
    const std::string& mac = rows[0].spec.mac.name;
    if (settings.Traces("pcap") || settings.Traces("ascii"))
    {
        throw InputError("--trace: pcap and ascii are for the slotted MACs only");
    }
    for (const ScenarioRow& row : rows)
    {
        if (row.spec["queuePackets"] != settings.config["queuePackets"])
        {
            throw InputError(
                "queue_packets of {}: on {} all nodes have one size; give --queuePackets",
                Quote(row.label),
                mac);
        }
    }
    if (settings.scenario.names.size() > MOST_STOCK_NODES)
    {
        throw InputError("--nodes: the limit for {} is {} nodes", mac, MOST_STOCK_NODES);
    }
    if (mac == "lr-wpan" && settings.config["sampleBytes"] > 114)
    {
        throw InputError("--sampleBytes: a frame of lr-wpan holds at most 114");
    }
    // Its bit rate follows from the slot, and ns-3 keeps rates and airtimes in whole numbers.
    if (mac == "pure-aloha" && (settings.slot < 10'000 || settings.slot > NS_PER_SECOND / 10))
    {
        throw InputError("--slot: pure-aloha needs a slot from 10us to 100ms");
    }
}
} // namespace

void
CheckNode(const NodeSpec& node, const std::function<std::string(const Setting&)>& locate)
{
    if (node["pMin"] >= 0.5 && !node.Find("rho1"))
    {
        throw InputError("{}: {} is not below 0.5, which it must be unless rho1 is given",
                         locate(GetSetting("pMin")),
                         GetText(node["pMin"]));
    }
    if (node["cost"] == 0 && node.Find("rho1"))
    {
        throw InputError("{}: rho1 weighs the cost, which is 0", locate(GetSetting("rho1")));
    }
    if (node.GetTraffic() != "at-will" && !node.Find("rate"))
    {
        throw InputError("{}: {} traffic needs a rate",
                         locate(GetSetting("traffic")),
                         node.GetTraffic());
    }
    if (const ns3::AoiLinkSettings link = node.GetLink();
        link.burstSlots > 0 && link.burstSlots < link.GetLeastBurstSlots())
    {
        throw InputError("{}: bursts of {} slots are too short for a loss of {}, as a good slot "
                         "must lie between two; {}",
                         locate(GetSetting("burstSlots")),
                         link.burstSlots,
                         link.loss,
                         link.loss < 1
                             ? fmt::format("the least is {:.13g}", link.loss / (1 - link.loss))
                             : "a link that is always off has none");
    }
    if (const Json& penalty = node["penalty"]; !penalty.is_null())
    {
        const auto kind = penalty == "power" ? ns3::AOI_PENALTY_POWER
                          : penalty == "exp" ? ns3::AOI_PENALTY_EXP
                                             : ns3::AOI_PENALTY_STEP;
        if (const std::string fault =
                ns3::AoiPenalty::Check(kind, node.Find("penaltyParameter").value_or(NO_VALUE));
            !fault.empty())
        {
            throw InputError("{}: {}", locate(GetSetting("penaltyParameter")), fault);
        }
    }
    for (const auto& [x, y] : {std::pair{"x", "y"}, {"monitorX", "monitorY"}})
    {
        if (node.Find(x).has_value() != node.Find(y).has_value())
        {
            throw InputError("{}: a position needs both {} and {}",
                             locate(GetSetting(node.Find(x) ? x : y)),
                             GetSetting(x).GetColumn(),
                             GetSetting(y).GetColumn());
        }
    }
    if (node.mac.IsSlotted())
    {
        return;
    }
    for (const Setting& setting : ListSettings())
    {
        if (setting.onlySlotted && setting.IsSetOn(node))
        {
            throw InputError("{}: {} has its own model of reception and errors, and no age in "
                             "slots; this is for the slotted MACs only",
                             locate(setting),
                             node.mac.name);
        }
    }
    if (node.GetTraffic() != "at-will" && !node["samplePeriod"].is_null())
    {
        throw InputError("{}: --samplePeriod sets the same thing; give one",
                         locate(GetSetting("rate")));
    }
}

void
CheckRun(RunSettings& settings)
{
    CheckLength(settings);
    CheckPositions(settings);
    CheckObstacles(settings.scenario);
    CheckRule(settings);
    CheckRows(settings);
    CheckPremises(settings);
    CheckRealGame(settings);
    if (!settings.IsSlotted())
    {
        CheckStock(settings);
    }
    else if (settings.scenario.rows[0].spec.IsOnRadio())
    {
        CheckRadio(settings);
    }
    const char* air = "ns3::AoiRadioNetwork::SpectrumChannel";
    for (const char* attribute :
         {EXPONENT_ATTRIBUTE, "ns3::AoiCaptureModel::PropagationLossModel", air})
    {
        if (settings.given.count("pathLossExponent") != 0 &&
            settings.attributes.count(attribute) != 0)
        {
            throw InputError("--pathLossExponent and --{} set the same thing; give one", attribute);
        }
    }
    if (settings.attributes.count(air) != 0 &&
        settings.attributes.at(air).find("PropagationLossModel") == std::string::npos)
    {
        settings.warnings.push_back(
            fmt::format("--{} names no PropagationLossModel, so distance has no effect", air));
    }
}
} // namespace aoi
