// SPDX-License-Identifier: GPL-2.0-only

// Speed must not bend the statistics, on the dense path or the sparse one.

#include "support/simulation-test.h"

#include "ns3/aoi-coin-kernel.h"
#include "ns3/aoi-random.h"

#include <boost/math/distributions/chi_squared.hpp>

namespace aoi_test
{
namespace
{
using Randomness = SimulationTest;

/// The slots in which each of two equal nodes sent.
std::array<std::vector<uint64_t>, 2>
RecordAttempts(double p, uint64_t frames, uint64_t run)
{
    RngSeedManager::SetRun(run);
    const SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(p));
    std::array<std::vector<uint64_t>, 2> slots;
    for (uint32_t node = 0; node < 2; ++node)
    {
        net[node]->TraceConnectWithoutContext(
            "MacTx",
            Sink<Ptr<const Packet>>([&slots, node](Ptr<const Packet>) {
                slots[node].push_back(Simulator::Now().GetMilliSeconds());
            }));
    }
    net.helper.RunFrames(frames);
    Simulator::Destroy();
    return slots;
}

void
ExpectIndependent(const std::vector<uint64_t>& a, const std::vector<uint64_t>& b, double slots)
{
    for (const uint64_t lag : {0, 1, 64, 1000})
    {
        const auto both = std::count_if(a.begin(), a.end(), [&](uint64_t slot) {
            return std::binary_search(b.begin(), b.end(), slot + lag);
        });
        // Hypergeometric, given how often each sent.
        const double shareA = static_cast<double>(a.size()) / slots;
        const double shareB = static_cast<double>(b.size()) / slots;
        const double spread = std::sqrt(slots * shareA * (1 - shareA) * shareB * (1 - shareB));
        EXPECT_NEAR(static_cast<double>(both),
                    (slots - static_cast<double>(lag)) * shareA * shareB,
                    SIGMAS * spread)
            << "lag " << lag;
    }
}

TEST_F(Randomness, TheAttemptRateIsPFromOneInAMillionToNearlyOne)
{
    for (const double p : {1e-6, 1e-4, 8e-4, 1e-3, 0.01, 1.0 / 3, 0.5, 0.9, 0.999})
    {
        for (const uint64_t frameSlots : {1, 1000})
        {
            const SlottedNet net(4, "ns3::AoiAlohaPolicy", "P", DoubleValue(p));
            net.helper.GetChannel()->SetAttribute("FrameSlots", UintegerValue(frameSlots));
            net.helper.RunFrames(static_cast<uint64_t>(25'000 / p) / frameSlots);
            const auto trials = static_cast<double>(net.Total().slots);
            EXPECT_NEAR(static_cast<double>(net.Total().attempts),
                        trials * p,
                        SIGMAS * std::sqrt(trials * p * (1 - p)))
                << p;
            Simulator::Destroy();
        }
    }
}

TEST_F(Randomness, GapsAreGeometric)
{
    for (const double p : {2e-4, 0.002, 0.05, 0.4})
    {
        const std::vector<uint64_t> slots = RecordAttempts(p, static_cast<uint64_t>(40 / p), 1)[0];
        constexpr size_t BINS = 12;
        const auto width = static_cast<uint64_t>(std::ceil(0.4 / p));
        std::array<double, BINS> counts{};
        for (size_t i = 1; i < slots.size(); ++i)
        {
            ++counts[std::min<size_t>((slots[i] - slots[i - 1] - 1) / width, BINS - 1)];
        }
        const double survival = std::pow(1 - p, width);
        double chiSquared = 0;
        for (size_t bin = 0; bin < BINS; ++bin)
        {
            const double expected = static_cast<double>(slots.size() - 1) *
                                    std::pow(survival, bin) * (bin + 1 < BINS ? 1 - survival : 1);
            chiSquared += std::pow(counts[bin] - expected, 2) / expected;
        }
        EXPECT_LT(chiSquared, quantile(boost::math::chi_squared(BINS - 1), 1 - 1e-6)) << p;
    }
}

TEST_F(Randomness, NodesAndRunsAreIndependent)
{
    for (const auto& [p, frames] : {std::pair{0.4, 100}, {8e-4, 100'000}})
    {
        const auto first = RecordAttempts(p, frames, 1);
        const auto second = RecordAttempts(p, frames, 2);
        ExpectIndependent(first[0], first[1], 1000.0 * frames);
        ExpectIndependent(first[0], second[0], 1000.0 * frames);
        ExpectIndependent(first[1], second[0], 1000.0 * frames);
    }
}

TEST_F(Randomness, EveryVectorUnitTossesTheCoinsOfTheDefinition)
{
    std::mt19937_64 random(1);
    for (const unsigned slots : {1, 63, 64, 130, 512, 1000, 1024})
    {
        const uint64_t block = random() >> 30;
        std::vector<AoiCoin> coins{{random(), random()},
                                   {random(), random() >> 8},
                                   {random(), ~uint64_t{0}}};
        for (const AoiVectorUnit unit : {AOI_VECTOR_PORTABLE, AOI_VECTOR_AVX2, AOI_VECTOR_AVX512})
        {
            std::vector<AoiSlotMask> masks(coins.size());
            AoiBlockPlanes planes;
            AoiTossCoins(unit, block, slots, coins.data(), masks.data(), coins.size(), planes);
            std::vector<uint32_t> heads(coins.size());
            for (unsigned slot = 0; slot < slots; ++slot)
            {
                int senders = 0;
                for (size_t i = 0; i < coins.size(); ++i)
                {
                    unsigned digit = 0;
                    while (((AoiRandomBits(coins[i].key,
                                           (block * 64 + digit) * AOI_BLOCK_WORDS + slot / 64) >>
                             (slot % 64)) &
                            1) == 0)
                    {
                        ++digit;
                    }
                    const uint32_t sends = (coins[i].bias >> (63 - digit)) & 1;
                    ASSERT_EQ(masks[i].Test(slot), sends == 1);
                    heads[i] += sends;
                    senders += static_cast<int>(sends);
                }
                ASSERT_EQ(planes.once.Test(slot), senders >= 1);
                ASSERT_EQ(planes.twice.Test(slot), senders >= 2);
            }
            for (size_t i = 0; i < coins.size(); ++i)
            {
                EXPECT_EQ(coins[i].heads, heads[i]);
            }
        }
    }
}
} // namespace
} // namespace aoi_test
