// SPDX-License-Identifier: GPL-2.0-only

// Times the program, as a whole process, beside a bare loop and ns-3's stock ALOHA device, and
// measures its memory. It fails only if the contenders disagree on throughput.

#include "contenders.h"
#include "files/result-folder.h"
#include "support/program.h"
#include "tables/json-rows.h"
#include "text/number.h"

#include "ns3/aoi-policy-names.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fmt/format.h>
#include <iostream>
#include <sched.h>
#include <set>

namespace
{
using namespace aoi;
using namespace bench;
using aoi_test::Scratch;

constexpr int ROUNDS = 5;

struct Measured
{
    double seconds;
    double peakKiB;
    Json summary;
};

template <typename Work>
double
TimeOf(Work work)
{
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Measured
RunProduct(const std::string& flags, bool readSummary = false)
{
    const Scratch scratch;
    aoi_test::Outcome outcome;
    const double seconds =
        TimeOf([&] { outcome = scratch.Run("run --trace=none --report=false " + flags); });
    if (outcome.status != 0)
    {
        throw std::runtime_error(flags + ": " + outcome.err);
    }
    return {seconds,
            static_cast<double>(outcome.peakKiB),
            readSummary ? Json::parse(scratch.Read("results/summary.json")) : Json()};
}

double
Median(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

/// Within five standard errors of the difference, and a count for the shortest run's granularity.
bool
Agree(double a, double slotsA, double b, double slotsB)
{
    const double pooled = (a * slotsA + b * slotsB) / (slotsA + slotsB);
    return std::abs(a - b) <= 5 * std::sqrt(pooled * (1 - pooled) * (1 / slotsA + 1 / slotsB)) +
                                  1 / std::min(slotsA, slotsB);
}

struct Race
{
    std::string flags;
    uint32_t nodes;
    uint64_t productFrames;
    uint64_t bareFrames;
    std::function<Outcome(uint32_t nodes, uint64_t frames)> runBare;
    uint64_t stockSlots{0};
    std::function<Outcome(uint32_t nodes, uint64_t frames)>
        runOtherBare{}; ///< the faster of the two counts
};

std::vector<Race>
ListRaces()
{
    const auto learners = [](uint32_t nodes, uint64_t frames) {
        return RunBareLoop({true, nodes}, frames);
    };
    const auto aloha = [](uint32_t nodes, uint64_t frames) {
        return RunBareLoop({false, nodes}, frames);
    };
    std::vector<Race> races{{"learner", 10, 100'000, 50'000, learners, 20'000},
                            {"learner", 100, 200'000, 5'000, learners, 100},
                            {"aloha", 100, 20'000, 5'000, aloha, 5'000},
                            {"aloha", 1000, 10'000, 500, aloha, 500},
                            {"aloha --rate=0.01", 100, 5'000, 3'000, RunBareArrivals},
                            {"aloha --rate=0.001", 1000, 5'000, 300, RunBareArrivals},
                            {"aloha --reception=capture", 100, 10'000, 3'000, RunBareCapture},
                            {"aloha --reception=capture", 1000, 10'000, 300, RunBareCapture}};
    for (const auto& [mac, loop] : {std::pair{"threshold-aloha", &RunBareThreshold<true>},
                                    {"age-thinning", RunBareThinning},
                                    {"max-weight", RunBareMaxWeight},
                                    {"turn-taker", RunBareTurnTaker},
                                    {"backoff-aloha", RunBareBackoff},
                                    {"tdma", RunBareTdma}})
    {
        const auto other = loop == &RunBareThreshold<true> ? &RunBareThreshold<false> : nullptr;
        races.push_back({mac, 100, 8000, 1000, loop, 0, other});
        races.push_back({mac, 1000, 8000, 100, loop, 0, other});
    }
    return races;
}

/// Adds a row to the table, and returns whether the contenders agree.
bool
RunRace(const Race& race, Table& table)
{
    const double nodes = race.nodes;
    const auto run = [&](uint64_t frames, const char* packets = "watched") {
        return RunProduct(
            fmt::format("--mac={} --nodes={} --frames={} --warmupFrames=0 --packets={}",
                        race.flags,
                        race.nodes,
                        frames,
                        packets),
            true);
    };
    const auto bareSlots = static_cast<double>(race.bareFrames * FRAME_SLOTS);
    const auto productSlots = static_cast<double>(race.productFrames * FRAME_SLOTS);
    const auto stockSlots = static_cast<double>(race.stockSlots);
    std::array<std::vector<double>, 4> times; // of a slot
    Outcome bare{};
    bool agree = true;
    for (int round = 0; round < ROUNDS; ++round)
    {
        const Measured product = run(race.productFrames);
        times[0].push_back(product.seconds / productSlots);
        times[1].push_back(TimeOf([&] { bare = race.runBare(race.nodes, race.bareFrames); }) /
                           bareSlots);
        if (race.runOtherBare)
        {
            times[1].back() = std::min(
                times[1].back(),
                TimeOf([&] { race.runOtherBare(race.nodes, race.bareFrames); }) / bareSlots);
        }
        const Measured withPackets = run(race.productFrames, "all");
        times[3].push_back(withPackets.seconds / productSlots);
        agree = agree && withPackets.summary["nodes"] == product.summary["nodes"];
        // The stock device cannot learn, so it starts where the learners end.
        const double p = GetNumber(product.summary, "mean_p_final");
        double stock = 0;
        times[2].push_back(race.stockSlots == 0
                               ? NO_VALUE
                               : TimeOf([&] {
                                     stock = RunStockAloha(race.nodes, p, race.stockSlots);
                                 }) / stockSlots);
        agree = agree &&
                (race.stockSlots == 0 ||
                 Agree(GetNumber(product.summary, "throughput"), productSlots, stock, stockSlots));
    }
    // Over the same length, so that both have the same start in them.
    const double throughput = GetNumber(run(race.bareFrames).summary, "throughput");
    agree = agree && Agree(throughput, bareSlots, bare.throughput, bareSlots);
    table.rows.push_back(
        {race.flags,
         FormatShort(nodes),
         FormatShort(1e9 * Median(times[0])),
         FormatShort(1e9 * Median(times[1])),
         fmt::format("{:.2f}x", Median(times[1]) / Median(times[0])),
         fmt::format("{:.2f}x", Median(times[3]) / Median(times[0])),
         race.stockSlots == 0 ? "-" : fmt::format("{:.0f}x", Median(times[2]) / Median(times[0])),
         fmt::format("{:.3f}, {:.3f}{}", throughput, bare.throughput, agree ? "" : " DISAGREE")});
    return agree;
}

/// @param chosen only the races whose flags hold this text
bool
CompareSpeeds(const std::string& chosen)
{
    Table table{{"mac",
                 "nodes",
                 "ns a slot",
                 "bare loop's",
                 "against bare",
                 "against all packets",
                 "against stock",
                 "throughputs"},
                {},
                fmt::format("On one core; medians of {} alternating rounds.", ROUNDS)};
    bool agreed = true;
    for (const Race& race : ListRaces())
    {
        agreed = (race.flags.find(chosen) == std::string::npos || RunRace(race, table)) && agreed;
    }
    PrintTable(table);
    return agreed;
}

/// Every slotted policy, whether or not there is a bare loop of it.
void
MeasureSlots(const std::string& chosen)
{
    Table table{{"mac", "ns a slot, 100 nodes", "1,000", "10,000", "10,000 over 100"},
                {},
                "Over the second half of a run, as the difference of two; the best of three."};
    for (const ns3::AoiPolicyName& policy : ns3::AoiListPolicyNames())
    {
        // Their work is in each node, and their periods are too short for more nodes.
        const bool isTree = policy.name.find("aloha-qt") == 0;
        std::vector<double> costs;
        for (const int nodes : {100, 1000, 10'000})
        {
            const int frames = isTree                                             ? 20
                               : policy.name.find("learner") != std::string::npos ? 400'000 / nodes
                                                                                  : 1000;
            std::array<double, 2> seconds{HUGE_VAL, HUGE_VAL};
            for (int trial = 0; trial < 6 && (nodes == 100 || !isTree) &&
                                policy.name.find(chosen) != std::string::npos;
                 ++trial)
            {
                seconds[trial % 2] =
                    std::min(seconds[trial % 2],
                             RunProduct(fmt::format("--mac={} --nodes={} --frames={}",
                                                    policy.name,
                                                    nodes,
                                                    (1 + trial % 2) * frames))
                                 .seconds);
            }
            costs.push_back(1e9 * (seconds[1] - seconds[0]) / frames / FRAME_SLOTS);
        }
        if (std::isfinite(costs[0]))
        {
            table.rows.push_back({policy.name,
                                  FormatShort(costs[0]),
                                  FormatShort(costs[1]),
                                  FormatShort(costs[2]),
                                  FormatShort(std::round(100 * costs[2] / costs[0]) / 100)});
        }
    }
    PrintTable(table);
}

void
MeasureRadio()
{
    Table table{{"nodes", "mac", "us a frame sent", "against lr-wpan"},
                {},
                "On --radio=lr-wpan at 10 m. Whole processes, over the data frames that they send; "
                "medians of three."};
    for (const int nodes : {10, 100, 1000})
    {
        double stock = NO_VALUE;
        for (const std::string mac : {"lr-wpan", "aloha", "threshold-aloha", "turn-taker"})
        {
            const bool isDear = mac == "lr-wpan" || mac == "turn-taker";
            std::vector<double> costs;
            for (int round = 0; round < 3 && (nodes < 1000 || !isDear); ++round)
            {
                const Measured run = RunProduct(
                    fmt::format("--radio=lr-wpan --distance=10 --mac={} --nodes={} --frames={}",
                                mac,
                                nodes,
                                isDear ? 500 / nodes : 50),
                    true);
                costs.push_back(1e6 * run.seconds / GetNumber(run.summary, "attempts"));
            }
            if (!costs.empty())
            {
                stock = mac == "lr-wpan" ? Median(costs) : stock;
                table.rows.push_back(
                    {std::to_string(nodes),
                     mac,
                     FormatShort(Median(costs)),
                     std::isnan(stock) ? "-" : fmt::format("{:.1f}x", stock / Median(costs))});
            }
        }
    }
    PrintTable(table);
}

/// Returns whether the contenders agree.
bool
RacePairs()
{
    constexpr double DENSITY = 0.01;
    const auto describe = [&](int nodes, int exponent, int frames) {
        return fmt::format(
            "--mac=aloha --p=0.2 --reception=capture --captureDb=0 --snrDb=300 --placement=pairs "
            "--density={} --distance=5 --nodes={} --pathLossExponent={} --frames={} "
            "--warmupFrames=0",
            DENSITY,
            nodes,
            exponent,
            frames);
    };
    const Measured large = RunProduct(describe(100'000, 4, 1));
    Table table{{"pairs", "exponent", "seconds", "bare loop's", "against bare", "throughputs"},
                {},
                fmt::format("Set-up included; medians of three alternating rounds. 100,000 pairs "
                            "take {} s and {} MiB for 1,000 slots.",
                            FormatShort(large.seconds),
                            FormatShort(large.peakKiB / 1024))};
    bool agreed = true;
    for (const auto& [nodes, exponent, frames] :
         {std::array{1000, 4, 50}, {1000, 3, 50}, {4000, 4, 10}, {4000, 3, 10}})
    {
        std::array<std::vector<double>, 2> times;
        double throughput = 0;
        Outcome bare{};
        for (int round = 0; round < 3; ++round)
        {
            const Measured product = RunProduct(describe(nodes, exponent, frames), true);
            std::vector<Pair> pairs;
            for (const Json& node : product.summary["nodes"])
            {
                pairs.push_back({node["x"], node["y"], node["monitor_x"], node["monitor_y"]});
            }
            throughput = product.summary["throughput"];
            times[0].push_back(product.seconds);
            times[1].push_back(TimeOf([&, exponent = exponent, frames = frames] {
                bare = RunBarePairs(pairs,
                                    std::sqrt(static_cast<double>(pairs.size()) / DENSITY),
                                    exponent,
                                    0.2,
                                    frames * FRAME_SLOTS);
            }));
        }
        const double chances = static_cast<double>(frames * FRAME_SLOTS) * nodes;
        const bool agree = Agree(throughput / nodes, chances, bare.throughput / nodes, chances);
        agreed = agreed && agree;
        table.rows.push_back({std::to_string(nodes),
                              std::to_string(exponent),
                              FormatShort(Median(times[0])),
                              FormatShort(Median(times[1])),
                              fmt::format("{:.2f}x", Median(times[1]) / Median(times[0])),
                              fmt::format("{:.2f}, {:.2f}{}",
                                          throughput,
                                          bare.throughput,
                                          agree ? "" : " DISAGREE")});
    }
    PrintTable(table);
    return agreed;
}

void
MeasureScale()
{
    Table table{
        {"ALOHA nodes", "seconds", "us a node", "KiB a node"},
        {},
        "200 frames, set-up and result files included; memory above that of a one-node run."};
    const double baseKiB = RunProduct("--mac=aloha --nodes=1").peakKiB;
    for (const int nodes : {10'000, 100'000, 1'000'000})
    {
        const Measured run = RunProduct(fmt::format("--mac=aloha --nodes={}", nodes));
        table.rows.push_back({std::to_string(nodes),
                              FormatShort(run.seconds),
                              FormatShort(1e6 * run.seconds / nodes),
                              FormatShort((run.peakKiB - baseKiB) / nodes)});
    }
    PrintTable(table);
}

void
MeasureRunLength()
{
    Table table{{"traces", "MiB, 200 frames", "MiB, 2,000 frames", "ratio"},
                {},
                "100 ALOHA nodes."};
    for (const char* traces : {"none", "frames,deliveries,pcap,ascii"})
    {
        const auto peak = [&](int frames) {
            return RunProduct(fmt::format("--mac=aloha --nodes=100 --trace={} --frames={}",
                                          traces,
                                          frames))
                       .peakKiB /
                   1024;
        };
        const double brief = peak(200);
        const double tenfold = peak(2000);
        table.rows.push_back({traces,
                              FormatShort(brief),
                              FormatShort(tenfold),
                              fmt::format("{:.2f}", tenfold / brief)});
    }
    PrintTable(table);
}

void
MeasureChurn()
{
    constexpr int VISITS = 10'000;
    constexpr int PRESENT = 20;
    const Scratch scratch;
    std::string visits = "join_frame,leave_frame,p_min\n";
    for (int i = 1; i <= VISITS; ++i)
    {
        visits += fmt::format("{},{},{}\n", i, i + PRESENT, 0.05 + 1e-6 * i);
    }
    scratch.Write("visits.csv", visits);
    const std::string common = fmt::format(" --trace=frames --frames={}", VISITS);
    const double churning =
        RunProduct("--scenario=" + (scratch.GetPath() / "visits.csv").string() + common).seconds;
    const double steady = RunProduct(fmt::format("--nodes={}", PRESENT) + common).seconds;
    PrintTable({{"learners, p_equilibrium traced", "seconds", "ratio"},
                {{fmt::format("{} throughout", PRESENT), FormatShort(steady), "1.00"},
                 {fmt::format("{} unequal ones, {} at a time", VISITS, PRESENT),
                  FormatShort(churning),
                  fmt::format("{:.2f}", churning / steady)}}});
}

void
MeasureTools()
{
    const Scratch scratch;
    const auto measure = [&](const std::string& arguments) {
        aoi_test::Outcome outcome;
        const double seconds = TimeOf([&] { outcome = scratch.Run(arguments); });
        if (outcome.status != 0)
        {
            throw std::runtime_error(arguments + ": " + outcome.err);
        }
        return Measured{seconds, static_cast<double>(outcome.peakKiB), {}};
    };
    Table table{{"command", "seconds", "MiB", "time against the row above"}, {}};
    const auto addPair = [&](const std::array<std::string, 2>& labels,
                             const std::array<Measured, 2>& runs) {
        for (size_t i = 0; i < 2; ++i)
        {
            table.rows.push_back(
                {labels[i],
                 FormatShort(runs[i].seconds),
                 FormatShort(runs[i].peakKiB / 1024),
                 i == 0 ? "" : fmt::format("{:.2f}", runs[1].seconds / runs[0].seconds)});
        }
    };
    const auto analyze = [&](int frames) {
        measure(fmt::format(
            "--mac=tdma --nodes=100 --frames={} --trace=deliveries --report=false --out=log",
            frames));
        return measure("analyze log/deliveries.csv --out=analysis");
    };
    addPair({"analyze, 1e6 rows", "analyze, 1e7 rows"}, {analyze(1000), analyze(10'000)});
    const auto solve = [&](int nodes) {
        scratch.Shell(fmt::format("(echo rho1; seq -f %ge-4 {}) >unequal.csv", nodes));
        return measure("solve --scenario=unequal.csv --out=solution");
    };
    addPair({"solve, 1,000 unequal nodes", "solve, 10,000 unequal nodes"},
            {solve(1000), solve(10'000)});
    const auto sweep = [&](int jobs) {
        return measure(fmt::format(
            "sweep --nodes=2:11 --frames=2000 --runs=6 --report=false --jobs={0} --out=jobs-{0}",
            jobs));
    };
    addPair({"sweep, 2 jobs", "sweep, 1 job"}, {sweep(2), sweep(1)});
    const std::string brief = " --mac=aloha --warmupFrames=0 --report=false --trace=none";
    addPair({"run, 8,000 frames", "sweep, 1 job, 800 runs of 10 frames"},
            {measure("run --frames=8000 --out=long" + brief),
             measure("sweep --frames=10 --runs=800 --jobs=1 --out=brief" + brief)});
    const auto sweepPoints = [&](int points) {
        return measure(fmt::format("sweep --frames=10 --runs=1 --cost=1:{0} --out=points-{0}{1}",
                                   points,
                                   brief));
    };
    addPair({"sweep, 1,000 points", "sweep, 100,000 points"},
            {sweepPoints(1000), sweepPoints(100'000)});
    for (const char* mac : {"whittle", "backoff-aloha"})
    {
        const auto run = [&](int nodes) {
            return measure(fmt::format("run --mac={} --nodes={} --rate={} --frames=5000 "
                                       "--trace=none --report=false --out=light",
                                       mac,
                                       nodes,
                                       0.25 / nodes));
        };
        addPair({fmt::format("{}, 100 nodes, rate 0.25/N", mac), "the same with 1,000 nodes"},
                {run(100), run(1000)});
    }
    for (const char* command : {"deviate", "paper"})
    {
        const Measured run = measure(fmt::format("{0} --out={0}", command));
        table.rows.push_back(
            {command, FormatShort(run.seconds), FormatShort(run.peakKiB / 1024), ""});
    }
    PrintTable(table);
}

/// Children inherit it.
void
StayOnOneCore()
{
    cpu_set_t core;
    CPU_ZERO(&core);
    CPU_SET(sched_getcpu(), &core);
    sched_setaffinity(0, sizeof core, &core);
}
} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        const std::string part = argc > 1 ? argv[1] : "all";
        if (argc > (part == "speed" || part == "slots" ? 3 : 2) || std::set<std::string>{"all",
                                                                                         "speed",
                                                                                         "slots",
                                                                                         "scale",
                                                                                         "tools",
                                                                                         "flows",
                                                                                         "radio",
                                                                                         "pairs"}
                                                                           .count(part) == 0)
        {
            std::cerr << "usage: benchmark [speed [MAC] | slots [MAC] | scale | tools | flows | "
                         "radio | pairs]\n";
            return 2;
        }
        const auto wants = [&](const char* name) { return part == "all" || part == name; };
        // Memory first: a child's peak starts from this process's size.
        if (wants("tools"))
        {
            MeasureTools();
        }
        StayOnOneCore();
        if (wants("flows"))
        {
            MeasureFlows();
        }
        if (wants("pairs") && !RacePairs())
        {
            return 1;
        }
        if (wants("radio"))
        {
            MeasureRadio();
        }
        if (wants("scale"))
        {
            MeasureScale();
            MeasureRunLength();
            MeasureChurn();
        }
        if (wants("slots"))
        {
            MeasureSlots(argc > 2 ? argv[2] : "");
        }
        return !wants("speed") || CompareSpeeds(argc > 2 ? argv[2] : "") ? 0 : 1;
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
