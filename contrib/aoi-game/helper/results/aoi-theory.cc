// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-theory.h"

#include "ns3/aoi-math.h"
#include "ns3/aoi-real-game.h"
#include "ns3/aoi-tuning.h"

#include <cmath>
#include <utility>

namespace ns3
{

namespace
{
using Kind = AoiNodeKind;

/// The share of its lone packets that a node hears of, the channel's own loss aside.
double
GetHeardShare(const Kind& kind)
{
    return (1 - kind.link.loss) * (1 - kind.link.ackLoss);
}

AoiPlayer
GetPlayerInGame(const Kind& kind)
{
    return kind.player.WithReliability(GetHeardShare(kind));
}

/// For a node at will that would deliver with this chance in each slot, but for its link.
AoiExpectation
Expect(const Kind& kind, double chance)
{
    const double delivered = chance * (1 - kind.link.loss);
    return {AOI_NO_VALUE,
            kind.link.burstSlots > 0 ? AoiBurstyAge(chance, kind.link.loss, kind.link.burstSlots)
                                     : AoiMeanAge(delivered),
            delivered,
            kind.link.burstSlots > 0 ? AOI_NO_VALUE : delivered};
}
} // namespace

bool
AoiNodeKind::operator<(const AoiNodeKind& other) const
{
    const auto tie = [](const AoiNodeKind& kind) {
        return std::tie(kind.role,
                        kind.player,
                        kind.p,
                        kind.traffic.kind,
                        kind.traffic.rate,
                        kind.traffic.fifoSize,
                        kind.link,
                        kind.meanSnr,
                        kind.weight,
                        kind.penalty,
                        kind.place,
                        kind.hasShortFrames);
    };
    return tie(*this) < tie(other);
}

AoiTheory::Member
AoiTheory::Add(const AoiNodeKind& kind)
{
    Count(kind, 1);
    const auto member = m_groups.try_emplace(kind).first;
    ++member->second.count;
    return member;
}

void
AoiTheory::Remove(Member member)
{
    Count(member->first, -1);
    if (--member->second.count == 0)
    {
        m_groups.erase(member);
    }
}

void
AoiTheory::Count(const AoiNodeKind& kind, int change)
{
    ++m_changes;
    m_nodes += change;
    m_present[kind.role] += change;
    m_shortFrameLearners += kind.hasShortFrames ? change : 0;
    m_waiting += kind.traffic.kind != AOI_TRAFFIC_AT_WILL ? change : 0;
    if (kind.role == Kind::LEARNER)
    {
        change > 0 ? m_equilibrium.Add(GetPlayerInGame(kind))
                   : m_equilibrium.Remove(GetPlayerInGame(kind));
        m_burstyLearners += kind.link.burstSlots > 0 ? change : 0;
    }
    else if (kind.role == Kind::FIXED_P && (m_fixed[kind.p] += change) == 0)
    {
        m_fixed.erase(kind.p);
    }
}

bool
AoiTheory::SetChannel(const AoiChannelKind& channel)
{
    const bool isSame = std::exchange(m_channel, channel) == channel;
    m_changes += isSame ? 0 : 1;
    return !isSame;
}

AoiExpectation
AoiTheory::GetExpectation(Member member)
{
    if (std::exchange(member->second.expectedAt, m_changes) != m_changes)
    {
        const AoiExpectation solved = Solve(member->first);
        member->second.expectation = m_shortFrameLearners > 0 ? AoiExpectation{solved.p} : solved;
    }
    return member->second.expectation;
}

AoiExpectation
AoiTheory::GetNetworkExpectation()
{
    AoiExpectation network{AOI_NO_VALUE, 0, 0};
    for (auto member = m_groups.begin(); member != m_groups.end(); ++member)
    {
        const auto count = static_cast<double>(member->second.count);
        network.ageSlots += count / static_cast<double>(m_nodes) * GetExpectation(member).ageSlots;
        network.throughput += count * GetExpectation(member).throughput;
    }
    return m_nodes > 0 ? network : AoiExpectation();
}

double
AoiTheory::GetBound() const
{
    AoiAgeBound bound;
    for (const auto& [kind, group] : m_groups)
    {
        const double wait = 1 / kind.traffic.rate - 1;
        // A policy could time its attempts by the bursts, and do better than the mean loss allows.
        bound.Add(static_cast<double>(group.count),
                  kind.weight,
                  kind.link.burstSlots > 0 ? AOI_NO_VALUE
                                           : (1 - kind.link.loss) * m_channel.unspoilt,
                  kind.traffic.kind == AOI_TRAFFIC_PERIODIC ? wait / 2 : wait);
    }
    return m_channel.reception == AoiChannelKind::COLLISION ||
                   m_channel.reception == AoiChannelKind::ONE_AT_A_TIME
               ? bound.Get()
               : AOI_NO_VALUE;
}

double
AoiTheory::GetPoissonAge()
{
    if (!m_channel.space || m_nodes == 0 || m_waiting > 0 ||
        m_present[Kind::FIXED_P] + m_present[Kind::ONE_OVER_N] < m_nodes)
    {
        return AOI_NO_VALUE;
    }
    const Kind& first = m_groups.begin()->first;
    const double p = GetProbability(first);
    for (const auto& [kind, group] : m_groups)
    {
        if (GetProbability(kind) != p || kind.link.loss != first.link.loss ||
            kind.link.burstSlots > 0)
        {
            return AOI_NO_VALUE;
        }
    }
    return m_channel.space->FindPoissonWait(static_cast<double>(m_nodes), p) /
               (p * (1 - first.link.loss) * m_channel.unspoilt) -
           1;
}

AoiExpectation
AoiTheory::Solve(const AoiNodeKind& kind)
{
    const bool collides = m_channel.reception == AoiChannelKind::COLLISION;
    const int64_t alohaNodes = m_present[Kind::FIXED_P] + m_present[Kind::ONE_OVER_N];
    if (collides && (m_waiting > 0 || kind.role == Kind::TUNED || kind.role == Kind::MAX_WEIGHT))
    {
        return SolveEqualNodes(kind);
    }
    if (collides && m_present[Kind::BEST_RESPONDER] == m_nodes)
    {
        SolveBestResponders();
        return m_groups.at(kind).expectation;
    }
    if (collides && m_present[Kind::ROUND_ROBIN] + m_present[Kind::TDMA] == m_nodes)
    {
        return SolveInTurns(kind);
    }
    const bool isGame =
        collides && alohaNodes + m_present[Kind::LEARNER] == m_nodes && m_burstyLearners == 0;
    if (isGame && kind.role == Kind::LEARNER)
    {
        return SolveLearner(kind);
    }
    if (isGame || (alohaNodes == m_nodes && m_waiting == 0))
    {
        return Expect(kind, GetProbability(kind) * GetClearChance(kind) * m_channel.unspoilt);
    }
    return {};
}

AoiExpectation
AoiTheory::SolveEqualNodes(const AoiNodeKind& kind) const
{
    // Weights matter only to a scheduler, and penalties not at all. They come last in the order.
    Kind last = m_groups.rbegin()->first;
    last.penalty = m_groups.begin()->first.penalty;
    last.weight = kind.role == Kind::MAX_WEIGHT ? last.weight : m_groups.begin()->first.weight;
    const auto nodes = static_cast<double>(m_nodes);
    const bool isAtWill = kind.traffic.kind == AOI_TRAFFIC_AT_WILL;
    if (m_groups.begin()->first < last || kind.link.burstSlots > 0)
    {
        return {};
    }
    if (isAtWill && kind.role == Kind::TUNED)
    {
        const double p = AoiSolveEqualPlayers(AoiFindTunedPlayer(m_nodes),
                                              m_nodes,
                                              m_channel.unspoilt * GetHeardShare(kind));
        AoiExpectation expectation =
            Expect(kind, p * (m_nodes == 1 ? 1 : AoiPow(1 - p, nodes - 1)) * m_channel.unspoilt);
        expectation.p = p;
        return expectation;
    }
    if (isAtWill && kind.role == Kind::MAX_WEIGHT && kind.link.ackLoss == 0)
    {
        // Each node in turn is served until it gets through.
        const double reliability = (1 - kind.link.loss) * m_channel.unspoilt;
        return {AOI_NO_VALUE,
                (nodes + 1) / (2 * reliability) - 1,
                reliability / nodes,
                reliability == 1 ? 1 : AOI_NO_VALUE,
                static_cast<uint64_t>(m_nodes)};
    }
    if ((kind.role == Kind::FIXED_P || kind.role == Kind::ONE_OVER_N) && kind.link.ackLoss == 0 &&
        kind.traffic.kind == AOI_TRAFFIC_BERNOULLI && kind.traffic.fifoSize == 0)
    {
        const double rate = kind.traffic.rate;
        const double chance = AoiWaitingAlohaChance(m_nodes,
                                                    kind.role == Kind::FIXED_P ? kind.p : 1 / nodes,
                                                    rate,
                                                    (1 - kind.link.loss) * m_channel.unspoilt);
        return {AOI_NO_VALUE, 1 / rate + 1 / chance - 2, 1 / (1 / rate + 1 / chance - 1)};
    }
    return {};
}

AoiExpectation
AoiTheory::SolveInTurns(const AoiNodeKind& kind) const
{
    if (kind.link.burstSlots > 0)
    {
        return {};
    }
    const double p = kind.role == Kind::TDMA
                         ? 1
                         : AoiRoundRobinFixedPoint(kind.player,
                                                   m_nodes,
                                                   m_channel.unspoilt * GetHeardShare(kind));
    const double chance = p * m_channel.unspoilt * (1 - kind.link.loss);
    return {kind.role == Kind::TDMA ? AOI_NO_VALUE : p,
            AoiRoundRobinAge(chance, m_nodes),
            chance / static_cast<double>(m_nodes),
            chance,
            static_cast<uint64_t>(m_nodes)};
}

void
AoiTheory::SolveBestResponders()
{
    std::vector<AoiSelfishNodes> nodes;
    bool hasBursts = false;
    for (const auto& [kind, group] : m_groups)
    {
        nodes.push_back(
            {static_cast<double>(group.count), kind.p, GetHeardShare(kind) * m_channel.unspoilt});
        hasBursts = hasBursts || kind.link.burstSlots > 0;
    }
    const AoiRealGame game(nodes);
    size_t index = 0;
    for (auto& [kind, group] : m_groups)
    {
        group.expectedAt = m_changes;
        group.expectation = {};
        if (game.HasEquilibrium() && !hasBursts)
        {
            group.expectation = Expect(kind,
                                       game.GetProbability(index) * game.GetClearChance(index) *
                                           m_channel.unspoilt);
            group.expectation.p = game.GetProbability(index);
        }
        ++index;
    }
}

AoiExpectation
AoiTheory::SolveLearner(const AoiNodeKind& kind)
{
    const double p = GetProbability(kind);
    const double ageOnPerfectLink = m_equilibrium.GetMeanAge(GetPlayerInGame(kind));
    const AoiExpectation expectation = Expect(kind, 1 / (1 + ageOnPerfectLink));
    return {p,
            kind.link.loss > 0 ? expectation.ageSlots : ageOnPerfectLink,
            expectation.throughput,
            expectation.chance};
}

double
AoiTheory::GetProbability(const AoiNodeKind& kind)
{
    const double oneOverN = 1 / static_cast<double>(m_nodes);
    if (kind.role != Kind::LEARNER)
    {
        return kind.role == Kind::FIXED_P ? kind.p : oneOverN;
    }
    if (std::exchange(m_clearChanceAt, m_changes) != m_changes)
    {
        const auto equalSharers = static_cast<double>(m_present[Kind::ONE_OVER_N]);
        double logClear = equalSharers == 0 ? 0 : equalSharers * AoiLog1p(-oneOverN);
        for (const auto& [p, count] : m_fixed)
        {
            logClear += static_cast<double>(count) * AoiLog1p(-p);
        }
        m_equilibrium.SetClearChance(m_channel.unspoilt * AoiExp(logClear));
    }
    return m_equilibrium.GetProbability(GetPlayerInGame(kind));
}

double
AoiTheory::GetChanceAlone(const AoiNodeKind& kind)
{
    if (std::exchange(m_silenceAt, m_changes) != m_changes)
    {
        m_logSilence = 0;
        m_sureSenders = 0;
        for (const auto& [other, group] : m_groups)
        {
            const double p = GetProbability(other);
            m_sureSenders += p == 1 ? group.count : 0;
            m_logSilence += p == 1 ? 0 : static_cast<double>(group.count) * AoiLog1p(-p);
        }
    }
    const double p = GetProbability(kind);
    return m_sureSenders > (p == 1 ? 1 : 0) ? 0
                                            : AoiExp(m_logSilence - (p == 1 ? 0 : AoiLog1p(-p)));
}

double
AoiTheory::GetClearChance(const AoiNodeKind& kind)
{
    if (m_channel.reception == AoiChannelKind::COLLISION)
    {
        return GetChanceAlone(kind);
    }
    if (m_channel.space)
    {
        if (std::exchange(m_silenceAt, m_changes) != m_changes)
        {
            m_probabilities.assign(m_channel.space->nodes.size(), 0);
            for (const auto& group : m_groups)
            {
                m_probabilities.at(group.first.place) = GetProbability(group.first);
            }
        }
        return m_channel.space->FindClearChance(kind.place, m_probabilities);
    }
    // Each kind must be held against each other one.
    constexpr size_t MOST_KINDS = 1000;
    const bool isCapture = m_channel.reception == AoiChannelKind::CAPTURE;
    if ((!isCapture && m_channel.reception != AoiChannelKind::MULTI_PACKET) ||
        m_groups.size() > MOST_KINDS)
    {
        return AOI_NO_VALUE;
    }
    std::vector<AoiSenderGroup> others;
    for (const auto& [other, group] : m_groups)
    {
        others.push_back({static_cast<double>(group.count - (&other == &kind ? 1 : 0)),
                          GetProbability(other),
                          other.meanSnr});
        if (isCapture && other.meanSnr == 0)
        {
            return AOI_NO_VALUE;
        }
    }
    return isCapture ? AoiCaptureChance(kind.meanSnr, m_channel.limit, others)
                     : AoiMultiPacketChance(static_cast<uint32_t>(m_channel.limit), others);
}

} // namespace ns3
