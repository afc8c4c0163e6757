// SPDX-License-Identifier: GPL-2.0-only

// AoiFlowHelper on ns-3's own networks, against the times in the applications' packets.

#include "support/flow-test.h"

namespace aoi_test
{
namespace
{
struct Network
{
    const char* name;
    const char* flags;
    double period;
    const char* named; ///< the traffic that is in no flow
};

std::ostream&
operator<<(std::ostream& out, const Network& network)
{
    return out << network.name;
}

class FlowNetworks : public ProgramTest, public testing::WithParamInterface<Network>
{
};

TEST_P(FlowNetworks, HaveTheApplicationsAgesAndTheSameTraces)
{
    const Network& network = GetParam();
    const std::string script =
        fmt::format("\"$BUILD\"/test/trace-maker --app=client --periods=60 --periodUs={:.0f} {}",
                    1e6 * network.period,
                    network.flags);
    // ns-3 prints a field of GTP-C that it has not set.
    ExpectSuccess("mkdir alone watched && (cd alone && " + script + ") && (cd watched && " +
                  script + " --flows=../out) && diff -r -I Gtpc alone watched");
    std::map<std::string, std::vector<Arrival>> arrivals; // the first sender has the lower address
    for (const Row& row : ReadCsv("alone/truth.csv"))
    {
        arrivals[row.at("source")].emplace_back(Number(row, "generated_ns") / 1e9,
                                                Number(row, "received_ns") / 1e9);
    }
    const std::vector<Row> flows = ReadCsv("out/flows.csv");
    ASSERT_EQ(flows.size(), 2);
    ASSERT_EQ(arrivals.size(), 2);
    auto truth = arrivals.begin();
    for (const double start : {3.0, 3.1073})
    {
        const Row& flow = flows[start == 3 ? 0 : 1];
        const double sent = std::ceil((3.2 + 60 * network.period - start) / network.period - 1e-9);
        const double end =
            std::max(start + (sent - 1) * network.period, truth->second.back().second);
        EXPECT_EQ(Number(flow, "sent"), sent);
        EXPECT_NEAR(Number(flow, "measured_s"), end - start, 1e-9);
        EXPECT_NEAR(Number(flow, "mean_age_s"), FindMeanAge(truth->second, start, end), 1e-9);
        EXPECT_EQ(Number(flow, "received"),
                  std::map(truth->second.begin(), truth->second.end()).size());
        ++truth;
    }
    const Json unmeasured = Json::parse(Read("out/summary.json"))["unmeasured"];
    EXPECT_EQ(unmeasured.empty(), *network.named == 0) << unmeasured;
    EXPECT_THAT(unmeasured.dump(), HasSubstr(network.named));
}

INSTANTIATE_TEST_SUITE_P(
    Ns3,
    FlowNetworks,
    testing::Values(Network{"Wires", "--link=p2p", 0.02, ""},
                    Network{"Ipv6", "--link=csma --ip=6", 0.02, "ICMPv6"},
                    Network{"Csma", "--link=csma --bytes=3000", 0.02, ""},
                    Network{"OverloadedWifi", "--link=wifi --bytes=1000", 0.0015, ""},
                    Network{"Aggregates", "--link=bss-n --bytes=1000", 0.0015, ""},
                    Network{"Aodv", "--link=aodv", 0.02, "AODV"},
                    Network{"Dsr", "--link=dsr", 0.02, "DSR"},
                    Network{"LteUp", "--link=lte", 0.02, "GTP"},
                    Network{"LteDown", "--link=lte-down --bytes=2000", 0.02, "GTP"},
                    Network{"SixLowPan", "--link=lr-wpan --ip=6 --bytes=200", 0.1, "ICMPv6"}),
    [](const testing::TestParamInfo<Network>& each) { return each.param.name; });
} // namespace
} // namespace aoi_test
