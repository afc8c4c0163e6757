// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-files.h"

#include "aoi-age-results.h"

#include "ns3/aoi-flow-book.h"
#include "ns3/double.h"

#include <iostream>

namespace ns3
{

namespace
{
AoiJson
DescribeKey(const AoiFlowBook& book, const AoiFlowKey& key)
{
    constexpr std::array PROTOCOLS{"udp", "tcp", "traces"};
    return {
        {"source", book.GetNodeName(key.source)},
        {"receiver", key.receiver == AoiFlowKey::UNKNOWN ? "" : book.GetReceiverName(key.receiver)},
        {"port", key.port},
        {"protocol", PROTOCOLS[key.protocol]}};
}

/// The results of some flows together.
struct Pool
{
    void Add(const AoiFlow& flow, const AoiAgeStatistics& ofFlow)
    {
        flows++ == 0 ? void(age = ofFlow) : age.Merge(ofFlow);
        censored += ofFlow.IsCensored() ? 1 : 0;
        sent += flow.GetSent();
        received += flow.GetReceived();
    }

    /// A record with these results after its own members.
    AoiJson AddTo(AoiJson record) const
    {
        record.update(
            {{"sent", sent}, {"received", received}, {"measured_s", age.GetMeasuredTime()}});
        AoiAddAges(record, age);
        record["mean_delay_s"] = age.GetMeanDelay();
        return record;
    }

    AoiAgeStatistics age{1};
    uint64_t flows{0};
    uint64_t censored{0};
    uint64_t sent{0};
    uint64_t received{0};
};

void
WriteDistances(const std::vector<AoiDistanceBin>& bins, std::ostream& out)
{
    AoiWriteCsv(out, {bins.size(), [&](size_t row) -> AoiJson {
                          const AoiDistanceBin& bin = bins[row];
                          return {{"from_m", bin.from},
                                  {"to_m", bin.to},
                                  {"mean_age_s", bin.GetMeanAge()},
                                  {"age_censored", bin.IsCensored()},
                                  {"sent", bin.sent},
                                  {"received", bin.received},
                                  {"share_received", bin.GetShareReceived()},
                                  {"measured_s", bin.time}};
                      }});
}

void
WriteSawtooth(const AoiFlowBook& book, std::ostream& out)
{
    const auto describe = [&](const AoiFlowBook::Corner& corner) {
        const auto toSeconds = [](int64_t ns) { return static_cast<double>(ns) / 1e9; };
        AoiJson row = DescribeKey(book, corner.flow->GetKey());
        row.update({{"time_s", toSeconds(corner.time)},
                    {"age_before_s", toSeconds(corner.before)},
                    {"age_after_s", toSeconds(corner.after)}});
        return row;
    };
    std::vector<AoiFlowBook::Corner> corners;
    std::copy_if(book.GetCorners().begin(),
                 book.GetCorners().end(),
                 std::back_inserter(corners),
                 [](const AoiFlowBook::Corner& corner) { return corner.flow->Counts(); });
    AoiWriteCsv(out,
                {corners.size(), [&](size_t row) { return describe(corners[row]); }},
                describe(book.GetCorners()[0]));
}

/// What the results as a whole give cause to say.
std::vector<std::string>
ListDoubts(AoiFlowMonitor& monitor, const Pool& all)
{
    const AoiAgeStatistics& age = all.age;
    const AoiFlowBook& book = AoiFlowBook::Of(monitor);
    std::vector<std::string> doubts;
    if (all.flows == 0)
    {
        doubts.emplace_back(book.GetRange() > 0 ? "no flow was found between nodes within Range"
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
    if (all.sent > 0 && all.received == 0)
    {
        doubts.emplace_back("no application received any packet; one that reaches a port on which "
                            "nothing listens counts as lost");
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
        if (!book.IsControl(what))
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
    AoiFlowBook& book = AoiFlowBook::Of(monitor);
    const std::vector<const AoiFlow*> flows = book.GetFlows();
    Pool all;
    std::map<uint16_t, Pool> ports;
    for (const AoiFlow* flow : flows)
    {
        const AoiAgeStatistics age = flow->GetStatistics();
        all.Add(*flow, age);
        ports[flow->GetKey().port].Add(*flow, age);
    }
    std::vector<std::string> warnings = ListDoubts(monitor, all);
    for (const std::string& doubt : warnings)
    {
        std::cerr << "aoi-game: warning: " + doubt + '\n';
    }
    warnings.insert(warnings.end(), book.GetWarnings().begin(), book.GetWarnings().end());

    TimeValue threshold;
    monitor.GetAttribute("Threshold", threshold);
    AoiJson summary = AoiBeginSummary(
        AoiDescribeScript({{"warmup", AoiSpellTime(book.GetWarmup())},
                           {"threshold", AoiSpellTime(threshold.Get())},
                           {"range", book.GetRange() > 0 ? book.GetRange() : AOI_NO_VALUE}}),
        false,
        warnings);
    summary.update({{"flows", all.flows}, {"censored_flows", all.censored}});
    std::vector<AoiJson> portRows;
    portRows.reserve(ports.size());
    for (const auto& [port, pool] : ports)
    {
        portRows.push_back(pool.AddTo({{"port", port}, {"flows", pool.flows}}));
    }
    std::vector<AoiJson> unmeasured;
    for (const auto& [what, packets] : book.GetUnmeasured())
    {
        unmeasured.push_back({{"packets", packets}, {"what", what}});
    }
    const auto describeFlow = [&](size_t row) {
        Pool one;
        one.Add(*flows[row], flows[row]->GetStatistics());
        return one.AddTo(DescribeKey(book, flows[row]->GetKey()));
    };
    AoiAgeResults{all.AddTo(summary),
                  {{"ports", AoiListRows(portRows)}, {"unmeasured", AoiListRows(unmeasured)}},
                  "flows.csv",
                  {flows.size(), describeFlow},
                  all.age,
                  Pool().AddTo(DescribeKey(book, {}))}
        .Write(folder.GetOpener());
    if (const std::vector<AoiDistanceBin> bins = book.GetDistances(); !bins.empty())
    {
        WriteDistances(bins, folder.Create("distance.csv"));
    }
    if (!book.GetCorners().empty())
    {
        WriteSawtooth(book, folder.Create("sawtooth.csv"));
    }
    folder.Commit(folder.Lock());
}

} // namespace ns3
