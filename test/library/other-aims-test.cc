// SPDX-License-Identifier: GPL-2.0-only

// Penalties and signals, as a script uses them.

#include "support/simulation-test.h"

#include "ns3/aoi-warning.h"

namespace aoi_test
{
namespace
{

using OtherAims = SimulationTest;

TEST_F(OtherAims, SumsOfPenaltiesAreThoseOfTheirTerms)
{
    for (const auto& [kind, x] : {std::pair{AOI_PENALTY_POWER, 0.1},
                                  {AOI_PENALTY_POWER, 1},
                                  {AOI_PENALTY_POWER, 2.5},
                                  {AOI_PENALTY_POWER, 9.7},
                                  {AOI_PENALTY_EXP, 1.001},
                                  {AOI_PENALTY_STEP, 40.5}})
    {
        for (const uint64_t first : {1, 30, 33, 41, 5000})
        {
            long double sum = 0;
            for (uint64_t count = 0; count < 3000; ++count)
            {
                // A difference of two sums from 1 loses a factor of `first` in precision.
                ASSERT_NEAR(AoiPenalty(kind, x).Sum(first, count), sum, 1e-13 * sum * (first + 10))
                    << x << ' ' << first << ' ' << count;
                const long double h = first + count;
                sum += kind == AOI_PENALTY_POWER ? std::pow(h, x)
                       : kind == AOI_PENALTY_EXP ? std::pow(x, h)
                                                 : h > x;
            }
        }
    }
}

TEST_F(OtherAims, MeansOfPenaltiesAreTheClosedForms)
{
    for (const double v : {1.0, 0.5, 0.03, 2e-5, 1e-9})
    {
        EXPECT_NEAR(AoiPenalty(AOI_PENALTY_POWER, 2).GetMean(v) * v * v, 2 - v, 1e-9);
        EXPECT_NEAR(AoiPenalty(AOI_PENALTY_STEP, 30).GetMean(v), std::pow(1 - v, 30), 1e-14);
        EXPECT_DOUBLE_EQ(1 / AoiPenalty(AOI_PENALTY_EXP, 1.5).GetMean(v),
                         std::max(1 - 1.5 * (1 - v), 0.0) / (1.5 * v));
    }
    for (const AoiPenalty& penalty :
         {AoiPenalty(AOI_PENALTY_STEP, 30), AoiPenalty(AOI_PENALTY_EXP, 1.05)})
    {
        const AoiPenalty byTerms([&](uint64_t h) { return penalty.Sum(h, 1); });
        EXPECT_NEAR(penalty.GetMean(0.6, 7, 4), byTerms.GetMean(0.6, 7, 4), 1e-13);
    }
}

TEST_F(OtherAims, MeansInARowAreThoseOneByOne)
{
    for (const auto& [kind, x] : {std::pair{AOI_PENALTY_POWER, 1.0},
                                  {AOI_PENALTY_POWER, 2.5},
                                  {AOI_PENALTY_EXP, 1.0005},
                                  {AOI_PENALTY_STEP, 1500}})
    {
        for (const double chance : {1.0, 0.4, 0.001})
        {
            const AoiPenalty penalty(kind, x);
            const std::vector<double> means = penalty.GetMeans(chance, 1000, 1024);
            for (const size_t i : {0, 499, 500, 1023})
            {
                // A series has some 50 / chance terms, each of which rounds.
                EXPECT_NEAR(means[i],
                            penalty.GetMean(chance, 1, 1000 + i),
                            1e-14 / chance * means[i]);
            }
        }
    }
}

TEST_F(OtherAims, WhittleSumsFewTermsOnAPoorLink)
{
    SlottedNet net(2, "ns3::AoiWhittlePolicy");
    uint64_t calls = 0;
    for (const uint32_t node : {0, 1})
    {
        net[node]->SetAttribute("Loss", DoubleValue(0.999));
        net[node]->SetPenalty([&calls](uint64_t h) { return ++calls, static_cast<double>(h); });
    }
    net.helper.RunFrames(3);
    // For each node and age, a sum up to that age. A series too would add 40,000 calls to each.
    EXPECT_LT(calls, 2 * 3000 * 3000);
}

TEST_F(OtherAims, AHugePenaltyInTheWarmupLeavesTheRestExact)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(0));
    net[0]->SetAttribute("Penalty", StringValue("exp"));
    net[0]->SetAttribute("PenaltyParameter", DoubleValue(2));
    At(MilliSeconds(900), [&] { net[0]->GetPolicy()->SetAttribute("P", DoubleValue(1)); });
    At(MilliSeconds(1500), [&] { net[0]->SetAttribute("Weight", DoubleValue(3)); });
    net.helper.RunFrames(1);
    const AoiCounters warmup = net.Total();
    net.helper.RunFrames(1);
    EXPECT_GT(warmup.GetMeanPenalty(), 1e260);
    EXPECT_EQ((net.Total() -= warmup).GetMeanPenalty(), 4);
}

/// Always sends, at a power of its own.
class LoudPolicy : public AoiPolicy
{
  public:
    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_SIGNAL;
    }

  protected:
    AoiPlan Plan(uint64_t /* slot */) override
    {
        return AoiPlan::WithProbability(1);
    }

    double ChooseSignal(uint64_t slot) override
    {
        return slot % 4 == GetOwnNumber() ? 3 : 1;
    }
};

TEST_F(OtherAims, CaptureTakesTheSignalAsAPowerOnlyIfAsked)
{
    for (const bool isPower : {true, false})
    {
        SlottedNet net(2, "ns3::AoiAlohaPolicy");
        net.helper.SetReception("ns3::AoiCaptureModel",
                                "RayleighFading",
                                BooleanValue(false),
                                "SignalIsPower",
                                BooleanValue(isPower));
        net[0]->SetPolicy(CreateObject<LoudPolicy>());
        net[1]->SetPolicy(CreateObject<LoudPolicy>());
        net.helper.RunFrames(1);
        EXPECT_EQ(net[0]->GetCounters().deliveries, isPower ? 250 : 0);
        EXPECT_EQ(net[1]->GetCounters().deliveries, isPower ? 250 : 0);
        EXPECT_EQ(AoiListWarnings().size(), isPower ? 0 : 1);
        Simulator::Destroy();
    }
}

class LotteryPolicy : public AoiMaxWeightPolicy
{
  protected:
    double Bid(uint64_t /* age */) const override
    {
        return DrawUniform();
    }
};

TEST_F(OtherAims, ABidMayBeRandom)
{
    const SlottedNet net(4, "ns3::AoiAlohaPolicy");
    for (uint32_t node = 0; node < 4; ++node)
    {
        net[node]->SetPolicy(CreateObject<LotteryPolicy>());
    }
    EXPECT_NEAR(net.MeasureAge(1, 50), AoiMeanAge(0.25), SIGMAS * AgeStandardError(0.25, 5e4));
}

} // namespace
} // namespace aoi_test
