// SPDX-License-Identifier: GPL-2.0-only

#include "support/reference.h"

#include "ns3/aoi-equilibrium.h"
#include "ns3/aoi-optimum.h"

#include <cmath>
#include <gmock/gmock.h>
#include <random>

namespace aoi_test
{
namespace
{
using namespace ns3;
using testing::DoubleNear;
using testing::Pointwise;

/// Far outside the lemma too, where the game is at its least tame.
AoiPlayers
DrawPlayers(std::mt19937_64& random, size_t count)
{
    std::uniform_real_distribution<double> unit;
    AoiPlayers players;
    while (players.size() < count)
    {
        const bool twin = !players.empty() && unit(random) < 0.5;
        players.push_back(twin ? players.back()
                               : AoiPlayer{0.01 + 0.6 * std::pow(unit(random), 3),
                                           std::exp(7 * unit(random) - 4),
                                           2 * std::pow(unit(random), 4)});
    }
    return players;
}

TEST(Game, NobodyGainsByLeavingTheEquilibrium)
{
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 500; ++trial)
    {
        const AoiPlayers players = DrawPlayers(random, 1 + trial % 8);
        const AoiProfile profile = AoiSolveEquilibrium(players, 0.9);
        const std::vector<double> logQ = AoiLogSuccessChances(profile, 0.9);
        EXPECT_THAT(AoiBestResponseStep(players, profile, 0.9),
                    Pointwise(DoubleNear(1e-10), profile))
            << trial;
        for (int step = 0; step <= 100; ++step)
        {
            const double other = players[0].pMin + (1 - players[0].pMin) * step / 100;
            EXPECT_LE(AoiUtility(players[0], other, std::exp(logQ[0])),
                      AoiUtility(players[0], profile[0], std::exp(logQ[0])) + 1e-14);
        }
    }
}

TEST(Game, BestResponseAndTheExpectedLearnerReachTheLowestEquilibrium)
{
    std::mt19937_64 random(2);
    for (int trial = 0; trial < 100; ++trial)
    {
        const AoiPlayers players = DrawPlayers(random, 1 + trial % 5);
        AoiProfile responding(players.size(), 0);
        AoiProfile learning(players.size(), 0.01);
        for (int frame = 0; frame < 3000; ++frame)
        {
            responding = frame < 500 ? AoiBestResponseStep(players, responding) : responding;
            learning = AoiExpectedLearnerStep(players, learning, 0.05);
        }
        EXPECT_THAT(responding, Pointwise(DoubleNear(1e-8), AoiSolveEquilibrium(players))) << trial;
        EXPECT_THAT(learning, Pointwise(DoubleNear(1e-6), responding)) << trial;
    }
}

TEST(Game, NoPointOfAGridBeatsTheOptimum)
{
    constexpr int STEPS = 24;
    std::mt19937_64 random(3);
    for (int trial = 0; trial < 200; ++trial)
    {
        const AoiPlayers players = DrawPlayers(random, 2 + trial % 2);
        double best = 0;
        for (int index = 0; index < std::pow(STEPS + 1, players.size()); ++index)
        {
            AoiProfile profile;
            for (int rest = index; profile.size() < players.size(); rest /= STEPS + 1)
            {
                const double floor = players[profile.size()].pMin;
                profile.push_back(
                    std::min(1.0, floor + (1 - floor) * (rest % (STEPS + 1)) / STEPS));
            }
            best = std::max(best, AoiWelfare(players, profile));
        }
        EXPECT_GE(AoiWelfare(players, AoiSolveOptimum(players)), best - 1e-12) << trial;
    }
}

TEST(Game, TheOptimumMayBeACornerFarFromTheEquilibrium)
{
    const AoiPlayers players(2, {0.05, 0.5, 0});
    EXPECT_LT(AoiSolveEquilibrium(players)[0], 0.6);
    EXPECT_THAT(AoiSolveOptimum(players), testing::Each(1.0));
}

TEST(Game, AChangingPopulationEqualsAFreshSolution)
{
    std::mt19937_64 random(4);
    AoiPlayers players = DrawPlayers(random, 400);
    AoiEquilibrium equilibrium;
    for (const AoiPlayer& player : players)
    {
        equilibrium.Add(player);
    }
    for (; !players.empty(); players.pop_back())
    {
        if (players.size() < 10 || players.size() % 40 == 0)
        {
            EXPECT_NEAR(equilibrium.GetProbability(players[0]),
                        AoiSolveEquilibrium(players)[0],
                        1e-14);
        }
        equilibrium.Remove(players.back());
    }
}

TEST(Game, TheLemmasDefaultsContractAtEverySize)
{
    for (const double pMin : {0.001, 0.05, 0.3, 0.49})
    {
        EXPECT_TRUE(AoiPlayer::Make(pMin).MeetsLemma(pMin));
        for (size_t nodes = 1; nodes < 1500; nodes += 1 + nodes / 30)
        {
            EXPECT_LT(AoiContraction(AoiPlayers(nodes, AoiPlayer::Make(pMin))), 1);
        }
    }
}
} // namespace
} // namespace aoi_test
