// SPDX-License-Identifier: GPL-2.0-only

// Times the program, as a whole process, beside a bare loop and ns-3's stock ALOHA device, and
// measures its memory. It fails only if the contenders disagree on throughput.

#include "contenders.h"
#include "output/records.h"
#include "output/result-folder.h"
#include "support/number.h"
#include "support/program.h"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>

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
    Case setup;
    uint64_t productFrames;
    uint64_t bareFrames;
    uint64_t stockSlots;
};

bool
CompareSpeeds()
{
    Table speeds{
        {"case", "aoi-game", "bare loop", "stock ALOHA", "against bare", "against stock"},
        {},
        fmt::format("Node-slots a second on one core; medians of {} alternating rounds.", ROUNDS)};
    Table throughputs{{"throughput", "aoi-game", "bare loop", "stock ALOHA", "agree"}, {}};
    bool agreed = true;
    for (const Race& race : {Race{{true, 10}, 100'000, 50'000, 20'000},
                             Race{{true, 100}, 200'000, 5'000, 100},
                             Race{{false, 100}, 10'000, 5'000, 5'000},
                             Race{{false, 1000}, 10'000, 500, 500}})
    {
        const char* mac = race.setup.learner ? "learner" : "aloha";
        const double nodes = race.setup.nodes;
        const auto productSlots = static_cast<double>(race.productFrames * FRAME_SLOTS);
        const auto bareSlots = static_cast<double>(race.bareFrames * FRAME_SLOTS);
        const auto stockSlots = static_cast<double>(race.stockSlots);
        std::array<std::vector<double>, 3> rates;
        std::array<double, 3> throughput{};
        for (int round = 0; round < ROUNDS; ++round)
        {
            const Measured product = RunProduct(fmt::format("--mac={} --nodes={} --frames={}",
                                                            mac,
                                                            race.setup.nodes,
                                                            race.productFrames),
                                                true);
            throughput[0] = GetNumber(product.summary, "throughput");
            rates[0].push_back(nodes * productSlots / product.seconds);
            rates[1].push_back(nodes * bareSlots / TimeOf([&] {
                                   throughput[1] =
                                       RunBareLoop(race.setup, race.bareFrames).throughput;
                               }));
            // The stock device cannot learn, so it starts where the learners end.
            const double p = race.setup.learner
                                 ? GetNumber(product.summary["nodes"][0], "p_equilibrium")
                                 : 1 / nodes;
            rates[2].push_back(nodes * stockSlots / TimeOf([&] {
                                   throughput[2] =
                                       RunStockAloha(race.setup.nodes, p, race.stockSlots);
                               }));
        }
        const bool agree = Agree(throughput[0], productSlots, throughput[1], bareSlots) &&
                           Agree(throughput[0], productSlots, throughput[2], stockSlots);
        agreed = agreed && agree;
        const std::string name = fmt::format("{}, {} nodes", mac, race.setup.nodes);
        const auto rate = [&](int i) { return fmt::format("{:.1e}", Median(rates[i])); };
        speeds.rows.push_back({name,
                               rate(0),
                               rate(1),
                               rate(2),
                               fmt::format("{:.2f}x", Median(rates[0]) / Median(rates[1])),
                               fmt::format("{:.0f}x", Median(rates[0]) / Median(rates[2]))});
        throughputs.rows.push_back({name,
                                    FormatShort(throughput[0]),
                                    FormatShort(throughput[1]),
                                    FormatShort(throughput[2]),
                                    agree ? "yes" : "NO"});
    }
    PrintTable(speeds);
    PrintTable(throughputs);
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
        if (argc > 2 || (part != "all" && part != "speed" && part != "scale" && part != "tools"))
        {
            std::cerr << "usage: benchmark [speed | scale | tools]\n";
            return 2;
        }
        const auto wants = [&](const char* name) { return part == "all" || part == name; };
        // Memory first: a child's peak starts from this process's size.
        if (wants("tools"))
        {
            MeasureTools();
        }
        StayOnOneCore();
        if (wants("scale"))
        {
            MeasureScale();
            MeasureRunLength();
            MeasureChurn();
        }
        return !wants("speed") || CompareSpeeds() ? 0 : 1;
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
