// SPDX-License-Identifier: GPL-2.0-only

// The rules of adaptive-aloha and slot-keeper, recomputed from each node's own outcomes.

#include "support/slot-history.h"

#include <algorithm>

namespace aoi_test
{
namespace
{
using OwnOutcomeRules = SimulationTest;

void
ExpectAdaptiveRule(const std::vector<Stay>& stays, double most)
{
    SendingOdds odds;
    for (const Stay& stay : stays)
    {
        double p = std::min(0.25, most);
        double attempts = 0;
        for (const Step& step : stay.steps)
        {
            ASSERT_NEAR(step.probability, p, ROUNDING) << "slot " << step.slot;
            ASSERT_TRUE(odds.Add("any", step, p));
            if (step.sent)
            {
                const double error =
                    (step.delivered ? 1 - p : 0) - std::exp(-0.6) * std::pow(p, 0.14);
                p = std::min(most, p * std::exp(std::clamp(10 / ++attempts, 0.01, 0.1) * error));
            }
        }
    }
    odds.Check({"any"});
}

TEST_F(OwnOutcomeRules, AdaptiveAlohaStepsAfterEachAttempt)
{
    constexpr uint64_t SLOTS = 10'000; // for the step to reach its least, at 1,000 attempts
    SlottedNet net(3, ADAPTIVE);
    AddLoss(net, 0.1);
    ComeAndGo(net, 1, 1'500, 300, SLOTS);
    ExpectAdaptiveRule(RecordStays(net, SLOTS), 0.5);
}

TEST_F(OwnOutcomeRules, AdaptiveAlohaStopsAtAHalf)
{
    const SlottedNet net(1, ADAPTIVE);
    const std::vector<Stay> stays = RecordStays(net, 2'000);
    ExpectAdaptiveRule(stays, 0.5);
    EXPECT_NEAR(stays.front().steps.back().probability, 0.5, ROUNDING);
}

TEST_F(OwnOutcomeRules, AdaptiveAlohaStopsAtItsBudgetAndLeavesItAtOnce)
{
    SlottedNet net(1, ADAPTIVE, "Cost", DoubleValue(2), "MaxMeanCost", DoubleValue(0.4));
    AddLoss(net, 0.2);
    ExpectAdaptiveRule(RecordStays(net, 2'000), 0.2);
}

/// One stay of a slot keeper with the default attributes.
class Keeper
{
  public:
    double GetPeriod() const
    {
        return std::exp2(m_k);
    }

    std::string GetCase() const
    {
        if (!m_kept)
        {
            return 0.3 * GetPeriod() > 2 ? "wide search" : "narrow search";
        }
        return 140 / m_attempts > 0.08 ? "early probe" : "late probe";
    }

    /// Of sending in this slot, having been silent since the last attempt.
    double GetChance(uint64_t slot) const
    {
        if (!m_kept)
        {
            return std::min(1.0, 1 / (std::max(2.0, 0.3 * GetPeriod()) - m_waited));
        }
        if (IsOwn(slot))
        {
            return 1;
        }
        if (!IsOwn(m_lastAttempt))
        {
            return 0; // one probe a period
        }
        const double probe = std::clamp(140 / m_attempts, 0.08, 1.0);
        return probe / (GetPeriod() - 1 - probe * m_waited);
    }

    void Hear(const Step& step)
    {
        m_waited = step.sent ? 0 : m_waited + 1;
        if (!step.sent)
        {
            return;
        }
        ++m_attempts;
        m_lastAttempt = step.slot;
        if (IsOwn(step.slot))
        {
            m_misses = step.delivered ? 0 : m_misses + 1;
            m_kept = m_misses == 3 ? 0 : m_kept;
            return;
        }
        if (!m_kept && step.delivered)
        {
            m_kept = step.slot;
            m_misses = 0;
        }
        const double error = std::pow(0.75, m_level) - (step.delivered ? 1 - 1 / GetPeriod() : 0);
        m_level = std::max(1.0, m_level + std::clamp(35 / ++m_samples, 0.05, 0.5) * error);
        m_k = std::abs(m_level - m_k) > 0.55 ? std::round(m_level) : m_k;
    }

  private:
    bool IsOwn(uint64_t slot) const
    {
        return m_kept && (slot - m_kept) % static_cast<uint64_t>(GetPeriod()) == 0;
    }

    double m_level{2};
    double m_k{2};
    double m_samples{0};
    double m_attempts{0};
    double m_waited{0};
    uint64_t m_lastAttempt{0};
    uint64_t m_kept{0}; ///< the slot in which the search ended; 0 while searching
    int m_misses{0};
};

void
FollowKeepers(const std::vector<Stay>& stays, SendingOdds& odds)
{
    for (const Stay& stay : stays)
    {
        Keeper keeper;
        for (const Step& step : stay.steps)
        {
            ASSERT_EQ(step.probability, 1 / keeper.GetPeriod()) << "slot " << step.slot;
            ASSERT_TRUE(odds.Add(keeper.GetCase(), step, keeper.GetChance(step.slot)));
            keeper.Hear(step);
        }
    }
}

TEST_F(OwnOutcomeRules, TheKeeperSearchesKeepsAndProbes)
{
    constexpr uint64_t SLOTS = 10'000;
    SlottedNet net(6, KEEPER);
    AddLoss(net, 0.3);
    ComeAndGo(net, 1, 97, 31, SLOTS);
    ComeAndGo(net, 4, 2'500, 140, SLOTS);
    SendingOdds odds;
    FollowKeepers(RecordStays(net, SLOTS), odds);
    odds.Check({"narrow search", "wide search", "early probe"});
}

TEST_F(OwnOutcomeRules, TheKeeperNeverStopsProbing)
{
    SlottedNet net(2, KEEPER);
    AddLoss(net, 0.05);
    SendingOdds odds;
    FollowKeepers(RecordStays(net, 40'000), odds);
    odds.Check({"early probe", "late probe"});
}

TEST_F(OwnOutcomeRules, TheKeeperIsWithinItsBudgetInEverySlotSinceItsJoin)
{
    constexpr uint64_t SLOTS = 3'000;
    SlottedNet net(2, KEEPER, "Cost", DoubleValue(2), "MaxMeanCost", DoubleValue(0.1));
    AddLoss(net, 0.3);
    ComeAndGo(net, 1, 400, 300, SLOTS);
    for (const Stay& stay : RecordStays(net, SLOTS))
    {
        double allowance = 0;
        for (const Step& step : stay.steps)
        {
            allowance += 0.1 - (step.sent ? 2 : 0);
            ASSERT_GE(allowance, -ROUNDING) << "slot " << step.slot;
        }
    }
    EXPECT_GT(net[1]->GetCounters().attempts, 0);
}
} // namespace
} // namespace aoi_test
