// SPDX-License-Identifier: GPL-2.0-only

// With a plan for each node and slot, an AoiNetwork would spend its time on plans. Here the nodes
// of all copies stand in flat arrays, and use the engine's links, queues and random bits. A test
// holds the two ways equal.

#include "copies.h"
#include "experiment/outfit.h"

#include "ns3/aoi-link.h"
#include "ns3/aoi-needs.h"

namespace aoi
{

namespace
{

using namespace ns3;

/// By bits, so that compilers need not fear that a lane of a vector raises an exception.
[[gnu::always_inline]] inline double
Choose(bool isFirst, double one, double other)
{
    const uint64_t mask = -static_cast<uint64_t>(isFirst);
    return AoiBitCast<double>((AoiBitCast<uint64_t>(one) & mask) |
                              (AoiBitCast<uint64_t>(other) & ~mask));
}

/**
 * Tells for many nodes whether each sends in the coming slot, as an AoiPlanRunner would.
 *
 * That draws a uniform number U after each attempt or change of p, and sends in the first slot by
 * which the chance of having stayed silent is below U. Keeping that chance as a product takes no
 * logarithm. A runner is asked where rounding could matter, and for dense plans.
 */
class Coins
{
  public:
    /// @param findKey gives a node's AoiNodeState::GetPlanKey, which is dear
    Coins(size_t nodes, std::function<uint64_t(size_t)> findKey)
        : m_findKey(std::move(findKey)),
          m_p(nodes),
          m_silence(nodes, 1),
          m_drawnAt(nodes)
    {
        m_runner.Configure(1, AOI_VECTOR_BEST);
        m_runner.AddNode();
    }

    /// @param ready the first slot in which each node has a sample; 0 for one made at will
    /// @param sends gets 1 or 0
    [[gnu::always_inline]] void Toss(uint64_t passed,
                                     size_t first,
                                     size_t count,
                                     const double* __restrict p,
                                     const double* __restrict ready,
                                     double* __restrict sends)
    {
        const auto slot = static_cast<double>(passed + 1);
        if (m_sparseKeys.empty())
        {
            int64_t fractions = 0;
            for (size_t i = 0; i < count; ++i)
            {
                fractions += static_cast<int64_t>(p[i] * (1 - p[i]) != 0);
                sends[i] = Choose(ready[i] <= slot, std::abs(p[i]), 0);
            }
            if (fractions == 0)
            {
                return;
            }
            DrawKeys();
        }
        const uint64_t* __restrict keys = &m_sparseKeys[first];
        double* __restrict former = &m_p[first];
        double* __restrict silence = &m_silence[first];
        uint64_t* __restrict drawnAt = &m_drawnAt[first];
        const double dense = m_runner.GetLeastDenseProbability();
        int64_t doubts = 0;
        for (size_t i = 0; i < count; ++i)
        {
            const bool drawsAnew = p[i] != former[i];
            drawnAt[i] += (passed - drawnAt[i]) & -static_cast<uint64_t>(drawsAnew);
            const double uniform = AoiRandomUniform(keys[i], drawnAt[i]);
            silence[i] = Choose(drawsAnew, 1, silence[i]) * Choose(ready[i] <= slot, 1 - p[i], 1);
            sends[i] = Choose(silence[i] < uniform, 1, 0);
            former[i] = Choose(silence[i] < uniform, -1, p[i]);
            doubts += IsInDoubt(p[i], ready[i], uniform, silence[i], dense);
        }
        for (size_t i = 0; doubts > 0 && i < count; ++i)
        {
            if (IsInDoubt(p[i],
                          ready[i],
                          AoiRandomUniform(keys[i], drawnAt[i]),
                          silence[i],
                          dense) != 0)
            {
                sends[i] = AskRunner(first + i, p[i], ready[i], passed);
                former[i] = sends[i] != 0 ? -1 : p[i];
            }
        }
    }

  private:
    [[gnu::always_inline]] static int64_t IsInDoubt(double p,
                                                    double ready,
                                                    double uniform,
                                                    double silence,
                                                    double dense)
    {
        constexpr double ROUNDING = 1e-6;
        return static_cast<int64_t>(std::abs(silence - uniform) < ROUNDING * uniform) |
               (static_cast<int64_t>(p >= dense) & static_cast<int64_t>(p < 1) &
                static_cast<int64_t>(ready == 0));
    }

    [[gnu::noinline]] void DrawKeys()
    {
        for (size_t node = 0; node < m_p.size(); ++node)
        {
            m_runner.SetKey(0, m_keys.emplace_back(m_findKey(node)));
            m_sparseKeys.push_back(m_runner.GetSparseKey(0));
        }
    }

    [[gnu::noinline]] double AskRunner(size_t node, double p, double ready, uint64_t passed)
    {
        const bool isDense = ready == 0 && p >= m_runner.GetLeastDenseProbability();
        m_runner.SetKey(0, m_keys[node]);
        m_runner.SkipTo(isDense ? passed : m_drawnAt[node]);
        m_runner.SetPlan(0,
                         AoiPlan::WithProbability(p).From(static_cast<uint64_t>(ready)),
                         ready == 0);
        const bool sends = m_runner.FindNextSlot(true) <= passed + 1 &&
                           (!isDense || m_runner.Run(passed + 1).senders > 0);
        m_runner.SetPlan(0, AoiPlan::Silent(), false);
        return sends ? 1 : 0;
    }

    std::function<uint64_t(size_t)> m_findKey;
    AoiPlanRunner m_runner;
    // Both are empty until some action is neither 0 nor 1.
    std::vector<uint64_t> m_keys;
    std::vector<uint64_t> m_sparseKeys;
    std::vector<double> m_p; ///< negative after an attempt
    std::vector<double> m_silence;
    std::vector<uint64_t> m_drawnAt; ///< the boundary at which U was drawn
};

class SlotCopies : public Copies
{
  public:
    SlotCopies(const GameRules& rules, size_t count, const std::vector<AoiNodeRequest>& ofRows)
        : m_rules(rules),
          m_nodes(rules.agents.size()),
          m_count(count),
          m_batch(std::clamp<size_t>(BATCH_NODES / m_nodes, 1, count))
    {
        for (const GameRules::Agent& agent : rules.agents)
        {
            m_requests.push_back(ofRows[agent.row]);
            m_cost.push_back(Outfit(rules.settings.scenario.rows[agent.row].spec)
                                 .policy.Create<AoiPolicy>()
                                 ->GetCost());
            m_weight.push_back(m_requests.back().weight);
            m_hasPenalty = m_hasPenalty || m_requests.back().penalty;
            m_hasArrivals = m_hasArrivals || !m_requests.back().samplesAtWill;
        }
        while (m_cost.size() < m_batch * m_nodes)
        {
            m_cost.push_back(m_cost[m_cost.size() - m_nodes]);
            m_weight.push_back(m_weight[m_weight.size() - m_nodes]);
        }
        m_seen.fill(std::vector<double>(m_cost.size()));
        m_sends.resize(m_cost.size());
        m_listed.resize(m_cost.size());
        m_outcomes.resize(m_batch);
    }

    void Reset(int64_t run) override
    {
        const size_t all = m_count * m_nodes;
        m_run = run;
        m_passed = 0;
        m_coins.emplace(all, [this](size_t node) { return Join(node).GetPlanKey(); });
        m_links = {};
        m_ages.assign(all, 0);
        m_ready.assign(all, 0);
        m_samples.clear();
        m_samples.resize(m_hasArrivals ? all : 0);
        m_made.assign(m_samples.size(), 0);
        m_nextArrival.assign(m_samples.size(), HUGE_VAL);
        m_randomKeys.assign(all, std::nullopt);
        ClearTotals();
        for (size_t node = 0; node < all; ++node)
        {
            const AoiNodeRequest& request = m_requests[node % m_nodes];
            if (request.samplesAtWill && request.link.IsIdeal())
            {
                continue;
            }
            AoiNodeState state = Join(node);
            m_links.Set(node, request.link, state.key);
            state.SetTraffic(request.traffic, 0);
            if (state.samples)
            {
                m_samples[node] = std::move(state.samples);
                NoteQueue(node, 0);
            }
        }
    }

    void Admit(int64_t /* frame */,
               const std::vector<uint32_t>& joining,
               double* observations) override
    {
        for (size_t first = 0;
             !joining.empty() && m_rules.Observes(WAITING) && first < m_ages.size();
             first += m_nodes)
        {
            SeeSamples(first, m_nodes, 1);
            for (size_t i = 0; i < m_nodes; ++i)
            {
                Percept percept;
                percept.seen[WAITING] = m_seen[WAITING][i];
                m_rules.Observe(percept, observations + (first + i) * m_rules.observed.size());
            }
        }
    }

    void Play(const std::vector<uint32_t>& /* present */,
              const double* actions,
              double* observations,
              double* rewards) override
    {
#ifdef __x86_64__
        const AoiVectorUnit unit = AoiResolveVectorUnit(AOI_VECTOR_BEST);
        if (unit != AOI_VECTOR_PORTABLE)
        {
            return unit == AOI_VECTOR_AVX512 ? PlayAvx512(actions, observations, rewards)
                                             : PlayAvx2(actions, observations, rewards);
        }
#endif
        PlayAll(actions, observations, rewards);
    }

    AoiCounters GetCounters(size_t copy) override
    {
        AoiCounters total;
        total.deliveries = m_deliveries[copy];
        const uint64_t slots = m_passed - m_rules.settings.warmupFrames;
        for (size_t i = 0; i < m_nodes; ++i)
        {
            const size_t node = copy * m_nodes + i;
            total.slots += slots;
            total.attempts += static_cast<uint64_t>(m_attempts[node]);
            total.cost += m_cost[i] * m_attempts[node];
            total.ageSum += static_cast<AoiWideSum>(m_ageSums[node]);
            total.weightedSlots += m_weight[i] * static_cast<double>(slots);
            total.weightedAgeSum += m_weight[i] * m_ageSums[node];
            total.penaltySlots += m_requests[i].penalty ? slots : 0;
            total.penaltySum.Add(m_requests[i].penalty ? m_weight[i] * m_penaltySums[node] : 0);
        }
        return total;
    }

    std::string DescribeNeeds() const override
    {
        return AoiDescribeNeeds(AOI_NEEDS_OWN_FRAMES | m_rules.GetAgentNeeds());
    }

  private:
    /// So many nodes' figures stay in the processor's first cache from one loop to the next.
    static constexpr size_t BATCH_NODES = 320;

    /// The engine's record of a node that has just joined, for its keys.
    AoiNodeState Join(size_t node)
    {
        std::optional<uint64_t>& key = m_randomKeys[node];
        key = key ? key
                  : AoiDrawKey(m_seed,
                               GetNodeStream(m_rules.agents[node % m_nodes].node),
                               m_run + node / m_nodes);
        AoiNodeState state;
        state.Reseed(*key);
        return state;
    }

    void ClearTotals()
    {
        m_attempts.assign(m_ages.size(), 0);
        m_ageSums.assign(m_ages.size(), 0);
        m_penaltySums.assign(m_hasPenalty ? m_ages.size() : 0, 0);
        m_deliveries.assign(m_count, 0);
    }

    /// A node's queue has been made, or has lost its first sample.
    void NoteQueue(size_t node, uint64_t slot)
    {
        m_ready[node] = static_cast<double>(m_samples[node]->FindReadySlot());
        m_made[node] = static_cast<double>(m_samples[node]->Peek(slot));
        m_nextArrival[node] = static_cast<double>(m_samples[node]->GetNextArrival());
    }

    /// Work out `waiting` for a slot.
    [[gnu::always_inline]] void SeeSamples(size_t first, size_t count, uint64_t coming)
    {
        const auto slot = static_cast<double>(coming);
        double* waiting = m_seen[WAITING].data();
        if (!m_hasArrivals)
        {
            return;
        }
        size_t arrivals = 0;
        for (size_t node = first; node < first + count; ++node)
        {
            m_listed[arrivals] = node;
            arrivals += static_cast<size_t>(m_nextArrival[node] <= slot);
        }
        for (size_t i = 0; i < arrivals; ++i)
        {
            AoiPrefetch(m_samples[m_listed[i]].get(), sizeof(AoiSampleQueue));
        }
        for (size_t i = 0; i < arrivals; ++i)
        {
            AoiSampleQueue& samples = *m_samples[m_listed[i]];
            m_made[m_listed[i]] = static_cast<double>(samples.Peek(coming));
            m_nextArrival[m_listed[i]] = static_cast<double>(samples.GetNextArrival());
        }
        for (size_t i = 0; i < count; ++i)
        {
            const double ready = m_ready[first + i];
            waiting[i] = Choose(ready > slot, -1, Choose(ready == 0, 0, slot - m_made[first + i]));
        }
    }

    /// The lone sender of a copy. Returns whether it gets through.
    bool Deliver(size_t node, uint64_t slot)
    {
        if (!m_links.IsOn(node, slot))
        {
            return false;
        }
        m_ages[node] = -1; // all ages grow afterwards
        if (m_hasArrivals && m_samples[node])
        {
            m_ages[node] += static_cast<double>(slot - m_samples[node]->Peek(slot));
            m_samples[node]->Pop();
            NoteQueue(node, slot);
        }
        return true;
    }

    [[gnu::always_inline]] void Judge(size_t firstCopy, size_t copies)
    {
        // The lone senders are listed first, since a branch for each copy could not be predicted.
        size_t lone = 0;
        for (size_t copy = 0; copy < copies; ++copy)
        {
            const double* sends = &m_sends[copy * m_nodes];
            double senders = 0;
            double before = 0; // with one sender, the nodes from it to the last
            for (size_t i = 0; i < m_nodes; ++i)
            {
                senders += sends[i];
                before += senders;
            }
            m_outcomes[copy] = Choose(senders == 0,
                                      ToNumber(AoiSlotOutcome::IDLE),
                                      ToNumber(AoiSlotOutcome::COLLISION));
            m_listed[lone] = copy << 32 | static_cast<uint32_t>(static_cast<int64_t>(before));
            lone += static_cast<size_t>(senders == 1);
        }
        for (size_t i = 0; i < lone; ++i)
        {
            const size_t copy = m_listed[i] >> 32;
            if (Deliver((firstCopy + copy + 1) * m_nodes - static_cast<uint32_t>(m_listed[i]),
                        m_passed + 1))
            {
                ++m_deliveries[firstCopy + copy];
                m_outcomes[copy] = ToNumber(AoiSlotOutcome::DELIVERY);
            }
        }
        for (size_t copy = 0; copy < (m_hears ? copies : 0); ++copy)
        {
            std::fill_n(&m_seen[OUTCOME][copy * m_nodes], m_nodes, m_outcomes[copy]);
        }
    }

    static double ToNumber(AoiSlotOutcome outcome)
    {
        return static_cast<double>(outcome);
    }

    [[gnu::always_inline]] void Account(size_t first, size_t count, double* __restrict rewards)
    {
        const double* __restrict sends = m_sends.data();
        const double* __restrict cost = m_cost.data();
        const double* __restrict weight = m_weight.data();
        double* __restrict ages = &m_ages[first];
        double* __restrict ageSums = &m_ageSums[first];
        double* __restrict attempts = &m_attempts[first];
        double* __restrict seenCost = m_seen[COST].data();
        double* __restrict seenFrameAge = m_seen[FRAME_AGE].data();
        // Several loops, as compilers check only a few arrays for overlaps.
        for (size_t i = 0; i < count; ++i)
        {
            ageSums[i] += ages[i] += 1;
            seenFrameAge[i] = Choose(ages[i] == 0, 0, 1);
        }
        for (size_t i = 0; i < count; ++i)
        {
            attempts[i] += sends[i];
            seenCost[i] = cost[i] * sends[i];
        }
        for (size_t i = 0; i < count; ++i)
        {
            rewards[i] = Reward(weight[i], ages[i], seenCost[i]);
        }
        for (size_t i = 0; m_hasPenalty && i < count; ++i)
        {
            if (const auto& penalty = m_requests[i % m_nodes].penalty)
            {
                const double value = penalty->Sum(static_cast<uint64_t>(ages[i]) + 1, 1);
                m_penaltySums[first + i] += value;
                rewards[i] = Reward(weight[i], value, seenCost[i]);
            }
        }
    }

    /// @tparam COLUMNS how many, so that compilers interleave them in vectors; 0 for any number
    template <size_t COLUMNS>
    [[gnu::always_inline]] void Interleave(size_t first,
                                           size_t count,
                                           double* __restrict rows) const
    {
        const size_t width = COLUMNS > 0 ? COLUMNS : m_rules.observed.size();
        std::array<const double*, OBSERVED_KINDS> columns{};
        for (size_t column = 0; column < width; ++column)
        {
            const Observed kind = m_rules.observed[column];
            columns[column] = kind == AGE ? &m_ages[first] : m_seen[kind].data();
        }
        for (size_t i = 0; i < count; ++i)
        {
            for (size_t column = 0; column < width; ++column)
            {
                rows[i * width + column] = columns[column][i];
            }
        }
    }

    [[gnu::always_inline]] void PlayAll(const double* actions,
                                        double* observations,
                                        double* rewards)
    {
        const size_t width = m_rules.observed.size();
        for (size_t copy = 0; copy < m_count; copy += m_batch)
        {
            const size_t copies = std::min(m_batch, m_count - copy);
            const size_t first = copy * m_nodes;
            const size_t count = copies * m_nodes;
            m_coins->Toss(m_passed,
                          first,
                          count,
                          actions + first,
                          &m_ready[m_hasArrivals ? first : 0],
                          m_sends.data());
            Judge(copy, copies);
            Account(first, count, rewards + first);
            if (m_rules.Observes(WAITING))
            {
                SeeSamples(first, count, m_passed + 2);
            }
            double* rows = observations + first * width;
            width == 2   ? Interleave<2>(first, count, rows)
            : width == 3 ? Interleave<3>(first, count, rows)
                         : Interleave<0>(first, count, rows);
        }
        if (static_cast<int64_t>(++m_passed) == m_rules.settings.warmupFrames)
        {
            ClearTotals();
        }
    }

#ifdef __x86_64__
    [[gnu::target("avx2")]] void PlayAvx2(const double* actions,
                                          double* observations,
                                          double* rewards)
    {
        PlayAll(actions, observations, rewards);
    }

    [[gnu::target("avx512f,avx512dq,avx512vl")]] void PlayAvx512(const double* actions,
                                                                 double* observations,
                                                                 double* rewards)
    {
        PlayAll(actions, observations, rewards);
    }
#endif

    const GameRules& m_rules;
    uint32_t m_seed{m_rules.settings.config["seed"]};
    size_t m_nodes; ///< in a copy
    size_t m_count;
    size_t m_batch;                         ///< copies
    std::vector<AoiNodeRequest> m_requests; ///< by a copy's nodes
    bool m_hears{m_rules.Observes(OUTCOME)};
    bool m_hasPenalty{false};
    bool m_hasArrivals{false};
    int64_t m_run{0};
    uint64_t m_passed{0};

    // By a batch's nodes.
    std::vector<double> m_cost;
    std::vector<double> m_weight;
    std::vector<double> m_sends;
    std::vector<uint64_t> m_listed; ///< room for a list of some
    std::vector<double> m_outcomes; ///< by its copies
    std::array<std::vector<double>, OBSERVED_KINDS> m_seen;

    // By the nodes of all copies. Slots and counts are reals, which vector units handle best.
    std::vector<std::optional<uint64_t>> m_randomKeys;
    std::optional<Coins> m_coins;
    AoiLinks m_links;
    std::vector<std::unique_ptr<AoiSampleQueue>> m_samples;
    std::vector<double> m_ready; ///< see Coins::Toss
    std::vector<double> m_made;  ///< the slot of the sample that waits, while that is observed
    std::vector<double> m_nextArrival;
    std::vector<double> m_ages;
    std::vector<double> m_ageSums;
    std::vector<double> m_attempts;
    std::vector<double> m_penaltySums;
    std::vector<uint64_t> m_deliveries; ///< by copy
};

} // namespace

std::unique_ptr<Copies>
MakeSlotCopies(const GameRules& rules, size_t count)
{
    const Scenario& scenario = rules.settings.scenario;
    const std::vector<AoiNodeRequest> requests = ReadRequests(scenario);
    bool isPlain = rules.settings.frameSlots == 1 && !scenario.rows[0].spec.GetReception() &&
                   !scenario.rows[0].spec.GetRule();
    for (size_t place = 0; isPlain && place < requests.size(); ++place)
    {
        const ScenarioRow& row = scenario.rows[place];
        const AoiNodeRequest& request = requests[place];
        isPlain = row.spec.mac.name == AGENT_MAC && row.joinFrame == 1 &&
                  row.leaveFrame > rules.settings.frames && request.link.ackLoss == 0 &&
                  (request.samplesAtWill || request.traffic.kind != AOI_TRAFFIC_AT_WILL) &&
                  !Outfit(row.spec).policy.Create<AoiPolicy>()->Cheats();
    }
    return isPlain ? std::make_unique<SlotCopies>(rules, count, requests) : nullptr;
}

} // namespace aoi
