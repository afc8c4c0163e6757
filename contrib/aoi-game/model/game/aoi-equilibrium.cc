// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-equilibrium.h"

#include "aoi-root.h"

#include "ns3/aoi-math.h"

#include <algorithm>

namespace ns3
{
namespace
{
constexpr double BELOW_ONE = 1 - 0x1p-53;

double
GetLoad(double p)
{
    return -AoiLog1p(-std::min(p, BELOW_ONE));
}

/// The p that is a best response when a slot is idle with this chance, the player included.
/// Players meet only through that one number, which makes the N-dimensional problem scalar.
double
AnswerIdleChance(const AoiPlayer& player, double idle)
{
    const double weight = idle * AoiExp(-player.rho2);
    return AoiFindFallingRoot(
        [&](double p) { return AoiExp(-player.alpha * p) - p * (1 + weight / (1 - p)); },
        player.pMin,
        BELOW_ONE);
}
} // namespace

void
AoiEquilibrium::Add(const AoiPlayer& player)
{
    Kind& kind = m_kinds[player];
    if (kind.count++ == 0)
    {
        kind.leastLoad = GetLoad(AoiBestResponse(player, 1));
    }
    m_leastLoad += kind.leastLoad;
    m_idle.reset();
}

void
AoiEquilibrium::Remove(const AoiPlayer& player)
{
    Kind& kind = m_kinds.at(player);
    m_leastLoad -= kind.leastLoad;
    if (--kind.count == 0)
    {
        m_kinds.erase(player);
    }
    m_idle.reset();
}

void
AoiEquilibrium::SetClearChance(double clear)
{
    if (clear != m_clear)
    {
        m_clear = clear;
        m_idle.reset();
    }
}

double
AoiEquilibrium::GetProbability(const AoiPlayer& player)
{
    if (!m_idle)
    {
        m_idle = SolveIdleChance();
    }
    Kind& kind = m_kinds.at(player);
    if (kind.answeredIdle != *m_idle)
    {
        kind.answeredIdle = *m_idle;
        kind.p = AnswerIdleChance(player, *m_idle);
    }
    return kind.p;
}

double
AoiEquilibrium::GetMeanAge(const AoiPlayer& player)
{
    const double p = GetProbability(player);
    return AoiMeanAge(p * *m_idle / (1 - p));
}

double
AoiEquilibrium::SolveIdleChance() const
{
    // Past this load no bit of any answer depends on the others, so a crowd costs nothing.
    constexpr double SATURATED_LOAD = 80;
    if (m_leastLoad > SATURATED_LOAD)
    {
        return 0;
    }
    const auto excessLoad = [this](double load) {
        const double idle = m_clear * AoiExp(-load);
        double answered = 0;
        for (const auto& [player, kind] : m_kinds)
        {
            answered += static_cast<double>(kind.count) * GetLoad(AnswerIdleChance(player, idle));
        }
        return answered - load;
    };
    // Answers rise with the load, so iterating from 0 never passes the lowest equilibrium.
    constexpr int MOST_ROUNDS = 200;
    constexpr double NEARLY_THERE = 1e-4;
    double load = 0;
    double step = excessLoad(load);
    for (int round = 0; round < MOST_ROUNDS && step > NEARLY_THERE * load; ++round)
    {
        load += step;
        step = excessLoad(load);
    }
    while (step > 0 && excessLoad(load + step) > 0)
    {
        load += step;
        step *= 2;
    }
    return m_clear * AoiExp(-AoiFindFallingRoot(excessLoad, load, load + step));
}

AoiProfile
AoiSolveEquilibrium(const AoiPlayers& players, double clear)
{
    AoiEquilibrium equilibrium;
    equilibrium.SetClearChance(clear);
    for (const AoiPlayer& player : players)
    {
        equilibrium.Add(player);
    }
    AoiProfile profile;
    profile.reserve(players.size());
    for (const AoiPlayer& player : players)
    {
        profile.push_back(equilibrium.GetProbability(player));
    }
    return profile;
}
} // namespace ns3
