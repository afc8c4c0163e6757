// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-files.h"

#include "aoi-summary.h"

#include "ns3/double.h"
#include "ns3/rng-seed-manager.h"

#include <array>
#include <iostream>

namespace ns3
{
namespace
{

AoiRecord
DescribeKey(const AoiFlowMonitor& monitor, const AoiFlowKey& key)
{
    constexpr std::array PROTOCOLS{"udp", "tcp", "traces"};
    return {{"source", monitor.GetNodeName(key.source)},
            {"receiver",
             key.receiver == AoiFlowKey::UNKNOWN ? "" : monitor.GetReceiverName(key.receiver)},
            {"port", uint64_t{key.port}},
            {"protocol", std::string(PROTOCOLS[key.protocol])}};
}

void
AddMeasures(AoiRecord& record, uint64_t sent, uint64_t received, const AoiAgeStatistics& age)
{
    record.insert(record.end(),
                  {{"sent", sent}, {"received", received}, {"measured_s", age.GetMeasuredTime()}});
    AoiAddAges(record, age);
    record.emplace_back("mean_delay_s", age.GetMeanDelay());
}

/// Returns the summary's members.
AoiRecord
WriteFlows(const AoiFlowMonitor& monitor,
           const std::vector<const AoiFlow*>& flows,
           const AoiAgeStatistics& pooled,
           std::ostream& out)
{
    AoiRecord header = DescribeKey(monitor, {});
    AddMeasures(header, 0, 0, AoiAgeStatistics(1));
    AoiWriteCsvHeader(out, header);
    uint64_t sent = 0;
    uint64_t received = 0;
    uint64_t censored = 0;
    for (const AoiFlow* flow : flows)
    {
        const AoiAgeStatistics age = flow->GetStatistics();
        AoiRecord row = DescribeKey(monitor, flow->GetKey());
        AddMeasures(row, flow->GetSent(), flow->GetReceived(), age);
        AoiWriteCsvRow(out, row);
        sent += flow->GetSent();
        received += flow->GetReceived();
        censored += age.IsCensored() ? 1 : 0;
    }
    AoiRecord totals{{"flows", uint64_t{flows.size()}}, {"censored_flows", censored}};
    AddMeasures(totals, sent, received, pooled);
    return totals;
}

/// A row for each port, over its flows.
std::vector<AoiRecord>
DescribePorts(const std::vector<const AoiFlow*>& flows)
{
    struct Port
    {
        AoiAgeStatistics age;
        uint64_t flows;
        uint64_t sent;
        uint64_t received;
    };

    std::map<uint16_t, Port> ports;
    for (const AoiFlow* flow : flows)
    {
        const AoiAgeStatistics age = flow->GetStatistics();
        const auto [place, isNew] = ports.try_emplace(flow->GetKey().port, Port{age, 0, 0, 0});
        Port& port = place->second;
        if (!isNew)
        {
            port.age.Merge(age);
        }
        ++port.flows;
        port.sent += flow->GetSent();
        port.received += flow->GetReceived();
    }
    std::vector<AoiRecord> rows;
    for (const auto& [number, port] : ports)
    {
        rows.push_back({{"port", uint64_t{number}}, {"flows", port.flows}});
        AddMeasures(rows.back(), port.sent, port.received, port.age);
    }
    return rows;
}

void
WriteDistances(AoiFlowMonitor& monitor, AoiResultFolder& folder)
{
    std::ostream* out = nullptr;
    for (const AoiDistanceBin& bin : monitor.GetDistances())
    {
        const AoiRecord row{{"from_m", bin.from},
                            {"to_m", bin.to},
                            {"mean_age_s", bin.GetMeanAge()},
                            {"age_censored", bin.IsCensored()},
                            {"sent", bin.sent},
                            {"received", bin.received},
                            {"share_received", bin.GetShareReceived()},
                            {"measured_s", bin.time}};
        if (out == nullptr)
        {
            out = &folder.Create("distance.csv");
            AoiWriteCsvHeader(*out, row);
        }
        AoiWriteCsvRow(*out, row);
    }
}

void
WriteSawtooth(const AoiFlowMonitor& monitor, AoiResultFolder& folder)
{
    std::ostream* out = nullptr;
    for (const AoiFlowMonitor::Corner& corner : monitor.GetCorners())
    {
        const auto toSeconds = [](int64_t ns) { return static_cast<double>(ns) / 1e9; };
        AoiRecord row = DescribeKey(monitor, corner.flow->GetKey());
        row.insert(row.end(),
                   {{"time_s", toSeconds(corner.time)},
                    {"age_before_s", toSeconds(corner.before)},
                    {"age_after_s", toSeconds(corner.after)}});
        if (out == nullptr)
        {
            out = &folder.Create("sawtooth.csv");
            AoiWriteCsvHeader(*out, row);
        }
        if (corner.flow->Counts())
        {
            AoiWriteCsvRow(*out, row);
        }
    }
}

std::string
DescribeConfig(const AoiFlowMonitor& monitor)
{
    TimeValue threshold;
    monitor.GetAttribute("Threshold", threshold);
    const auto spellTime = [](const Time& time) {
        return AoiFormatSeconds(time.GetNanoSeconds()) + "s";
    };
    return AoiJsonStyle().SpellRow(
        {{"warmup", spellTime(monitor.GetWarmup())},
         {"threshold", spellTime(threshold.Get())},
         {"range", monitor.GetRange() > 0 ? monitor.GetRange() : AOI_NO_VALUE},
         {"seed", uint64_t{RngSeedManager::GetSeed()}},
         {"run", RngSeedManager::GetRun()},
         {"version", std::string(AOI_GAME_VERSION)}});
}

/// What the results as a whole give cause to say.
std::vector<std::string>
ListDoubts(AoiFlowMonitor& monitor, bool hasFlows, const AoiAgeStatistics& age)
{
    std::vector<std::string> doubts;
    if (!hasFlows)
    {
        doubts.emplace_back(monitor.GetRange() > 0
                                ? "no flow was found between nodes within Range"
                                : "no flow was found, so there is no age to give");
    }
    else if (age.GetMeasuredTime() == 0)
    {
        doubts.emplace_back(
            "no flow lasted beyond its first packet and the warm-up, so there is no age to give");
    }
    else if (age.IsCensored())
    {
        doubts.push_back("the mean age is only a lower bound, as some flow received fewer than " +
                         std::to_string(AOI_CENSORED_BELOW) + " fresh packets");
    }
    DoubleValue step;
    monitor.GetAttribute("DistanceStep", step);
    const std::vector<AoiDistanceBin> bins = monitor.GetDistances();
    if (!bins.empty() && bins[0].to - bins[0].from > 1.5 * step.Get())
    {
        doubts.emplace_back("the bins of distance are wider than DistanceStep, which would make "
                            "over 1,000 of them");
    }
    std::string unmeasured;
    for (const auto& [what, packets] : monitor.GetUnmeasured())
    {
        if (!monitor.IsControl(what))
        {
            unmeasured += (unmeasured.empty() ? "" : "; ") + std::to_string(packets) +
                          (packets == 1 ? " packet " : " packets ") + what;
        }
    }
    if (!unmeasured.empty())
    {
        doubts.push_back("in no flow: " + unmeasured);
    }
    return doubts;
}
} // namespace

void
AoiWriteFlowFiles(AoiFlowMonitor& monitor, AoiResultFolder& folder)
{
    AoiSummary summary{DescribeConfig(monitor)};
    const std::vector<const AoiFlow*> flows = monitor.GetFlows();
    const AoiAgeStatistics pooled = monitor.GetStatistics();
    summary.results = WriteFlows(monitor, flows, pooled, folder.Create("flows.csv"));
    WriteDistances(monitor, folder);
    WriteSawtooth(monitor, folder);
    AoiWriteTail(folder.Create(AOI_TAIL_FILE), pooled);
    summary.warnings = ListDoubts(monitor, !flows.empty(), pooled);
    for (const std::string& doubt : summary.warnings)
    {
        std::cerr << "aoi-game: warning: " + doubt + '\n';
    }
    const std::set<std::string>& said = monitor.GetWarnings();
    summary.warnings.insert(summary.warnings.end(), said.begin(), said.end());
    const std::vector<AoiRecord> ports = DescribePorts(flows);
    std::vector<AoiRecord> unmeasured;
    for (const auto& [what, packets] : monitor.GetUnmeasured())
    {
        unmeasured.push_back({{"packets", packets}, {"what", what}});
    }
    summary.tables = {
        {"ports", ports.size(), [&](size_t row) { return ports[row]; }},
        {"unmeasured", unmeasured.size(), [&](size_t row) { return unmeasured[row]; }}};
    summary.Write(folder.Create(AOI_SUMMARY_FILE));
    folder.Commit(folder.Lock());
}
} // namespace ns3
