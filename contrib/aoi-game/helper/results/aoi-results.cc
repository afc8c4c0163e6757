// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-results.h"

#include "aoi-result.h"

#include "ns3/aoi-intake.h"
#include "ns3/aoi-needs.h"
#include "ns3/aoi-warning.h"
#include "ns3/names.h"
#include "ns3/node-list.h"

namespace ns3
{
namespace
{
/// Of the nodes that have a value.
class Moments
{
  public:
    void Add(double value)
    {
        if (!std::isnan(value))
        {
            m_sum += value;
            m_squares += value * value;
            ++m_count;
        }
    }

    double GetMean() const
    {
        return m_sum / m_count;
    }

    double GetFairness() const
    {
        return AoiJainIndex(m_sum, m_squares, m_count);
    }

  private:
    double m_sum{0};
    double m_squares{0};
    double m_count{0};
};

AoiResultOptions
AddDefaultNames(AoiResultOptions options, AoiProbe* probe)
{
    if (!options.nameNode)
    {
        options.nameNode = [](uint32_t node) {
            const std::string name =
                node < NodeList::GetNNodes() ? Names::FindName(NodeList::GetNode(node)) : "";
            return name.empty() ? std::to_string(node) : name;
        };
    }
    if (!options.nameGroup)
    {
        options.nameGroup = [probe](uint32_t node) { return probe->Describe(node).mac; };
    }
    return options;
}

std::optional<Vector>
FindPosition(uint32_t node)
{
    const auto mobility = node < NodeList::GetNNodes()
                              ? NodeList::GetNode(node)->GetObject<MobilityModel>()
                              : nullptr;
    return mobility ? std::optional(mobility->GetPosition()) : std::nullopt;
}

Time
GetTime(const Object& object, const std::string& attribute)
{
    TimeValue value;
    object.GetAttribute(attribute, value);
    return value.Get();
}
} // namespace

AoiResults::AoiResults(Ptr<AoiMonitor> monitor,
                       std::shared_ptr<AoiProbe> probe,
                       AoiResultOptions options,
                       const AoiFileOpener& open)
    : m_monitor(monitor),
      m_ages(AoiIntake::Of(*monitor).ages),
      m_probe(std::move(probe)),
      m_options(AddDefaultNames(std::move(options), m_probe.get())),
      m_recorder(m_ages, *m_probe, m_options, open)
{
    NS_ABORT_MSG_IF(Simulator::Now().IsStrictlyPositive() || !m_ages.GetSources().empty(),
                    "Set up the result files before the simulation runs");
    // The monitor's attributes may yet be set.
    m_lifeline.Schedule(Time(), &AoiResults::ScheduleWindow, this);
    m_probe->TraceWeights(m_lifeline.Bind(&AoiResults::NoteWeight, this));
}

AoiAgeStatistics
AoiResults::GetAge(uint32_t node) const
{
    return m_ages.GetStatistics(node,
                                (m_stoppedAt ? *m_stoppedAt : Simulator::Now()).GetNanoSeconds());
}

void
AoiResults::NoteWeight(uint32_t node, double weight)
{
    if (m_stoppedAt || (weight == 1 && m_weightedAges.count(node) == 0))
    {
        return;
    }
    AoiWeightedAge& age = m_weightedAges.try_emplace(node, 1).first->second;
    if (weight != age.GetWeight())
    {
        age.SetWeight(weight, GetAge(node));
        m_traits.hasChangingWeight = m_traits.hasChangingWeight || age.HasChanged();
    }
    m_traits.isPlain = m_traits.isPlain && (weight == 1 || m_probe->IsSlotted());
}

void
AoiResults::ScheduleWindow()
{
    const Time start = GetTime(*m_monitor, "StartTime");
    m_recorder.SetMonitorStart(start);
    m_warmup = std::max(start, GetTime(*m_monitor, "Warmup"));
    if (m_warmup.IsStrictlyPositive())
    {
        m_lifeline.Schedule(m_warmup, &AoiResults::EndWarmup, this);
    }
    if (const Time stop = GetTime(*m_monitor, "StopTime"); !stop.IsZero())
    {
        m_lifeline.Schedule(stop, &AoiResults::StopWithMonitor, this);
    }
}

void
AoiResults::EndWarmup()
{
    if (m_stoppedAt)
    {
        return;
    }
    m_probe->CatchUp();
    m_warmupSlotCounts = m_probe->CountSlots();
    if (AoiPopulation* population = m_probe->GetPopulation())
    {
        population->GetTheorySince(m_warmup);
    }
    for (const uint32_t node : m_probe->ListNodes())
    {
        m_warmupCounters[node] = m_probe->GetCounters(node);
    }
}

void
AoiResults::Stop()
{
    if (m_stoppedAt)
    {
        return;
    }
    // A run that ends within its warm-up has measured nothing.
    if (Simulator::Now() <= m_warmup)
    {
        EndWarmup();
    }
    m_probe->CatchUp();
    m_stoppedAt = Simulator::Now();
    m_recorder.Finish();
    m_hasSettled = m_ages.HasSettled(m_stoppedAt->GetNanoSeconds());
    const AoiSlotCounts counts = m_probe->CountSlots();
    m_slotCounts = {counts.busy - m_warmupSlotCounts.busy,
                    counts.collided - m_warmupSlotCounts.collided};
    if (AoiPopulation* population = m_probe->GetPopulation())
    {
        AoiTheory* theory = population->GetTheorySince(m_warmup);
        m_traits.isPlain = population->IsPlain();
        m_isSteady = theory != nullptr;
        m_expectation = m_isSteady ? theory->GetNetworkExpectation() : AoiExpectation();
        m_bound = m_isSteady ? theory->GetBound() : AOI_NO_VALUE;
        m_poissonAge = m_isSteady ? theory->GetPoissonAge() : AOI_NO_VALUE;
    }
    m_nodes = m_probe->ListNodes();
    m_counters.reserve(m_nodes.size());
    for (const uint32_t node : m_nodes)
    {
        m_counters.push_back(m_probe->GetCounters(node));
        if (const auto warmup = m_warmupCounters.find(node); warmup != m_warmupCounters.end())
        {
            m_counters.back() -= warmup->second;
        }
        m_total += m_counters.back();
        const std::optional<Vector> position = FindPosition(node);
        m_traits.hasPositions =
            m_traits.hasPositions || (position && (position->x != 0 || position->y != 0));
        m_traits.hasOwnReceivers = m_traits.hasOwnReceivers || m_probe->FindOwnReceiver(node);
    }
    m_traits.isSlotted = m_probe->IsSlotted();
    m_traits.countsAttempts = m_probe->CountsAttempts();
    m_traits.countsDrops = m_probe->CountsDrops();
    m_traits.hasArrivals = m_total.arrivalSlots > 0;
    m_traits.hasPenalty = m_total.penaltySlots > 0;
    m_traits.hasRule = m_probe->HasRule();
    m_traits.hasRadio = m_total.radio.seconds > 0;
}

void
AoiResults::StopWithMonitor()
{
    Stop();
    for (const uint32_t node : m_nodes)
    {
        m_factsAtStop.push_back(Describe(node));
    }
}

AoiAgeResults
AoiResults::Finish()
{
    Stop();
    AoiIntake::Of(*m_monitor).WarnIfUnused();
    const AoiMeasurement network = MeasureNetwork();
    m_isCensored = network.age.IsCensored();
    const AoiRows nodes{m_nodes.size(), [this](size_t row) {
                            AoiMeasurement node = MeasureNode(row);
                            node.name = m_options.nameNode(m_nodes[row]);
                            return AoiDescribeNode(node);
                        }};
    return {AoiDescribeNetwork(network),
            {{"nodes", nodes}},
            "nodes.csv",
            nodes,
            m_options.tail ? std::optional(network.age) : std::nullopt};
}

AoiNodeFacts
AoiResults::Describe(uint32_t node) const
{
    AoiNodeFacts facts = m_probe->Describe(node);
    if (const std::optional<Vector> position =
            m_traits.hasPositions ? FindPosition(node) : std::nullopt)
    {
        facts.x = position->x;
        facts.y = position->y;
    }
    if (const Ptr<MobilityModel> receiver =
            m_traits.hasOwnReceivers ? m_probe->FindOwnReceiver(node) : nullptr)
    {
        facts.monitorX = receiver->GetPosition().x;
        facts.monitorY = receiver->GetPosition().y;
    }
    return facts;
}

AoiMeasurement
AoiResults::MeasureNode(size_t row) const
{
    const uint32_t id = m_nodes[row];
    AoiMeasurement node{GetAge(id),
                        m_traits,
                        "",
                        m_factsAtStop.empty() ? Describe(id) : m_factsAtStop[row],
                        m_counters[row]};
    node.slots = node.counters.slots;
    if (const AoiAgeTracker* tracker = m_ages.Find(id);
        tracker != nullptr && tracker->HasGrowingDelay())
    {
        node.age.Censor();
    }
    // A starved node's age climbs for ever, and hides the course of the others'.
    node.hasSettled = m_isCensored && !node.age.IsCensored() ? std::nullopt : m_hasSettled;
    const auto weighted = m_weightedAges.find(id);
    node.weighted =
        (weighted != m_weightedAges.end() ? weighted->second : AoiWeightedAge(node.facts.weight))
            .GetSums(node.age);
    if (const char* doubt = DoubtPenalty(node); doubt != nullptr)
    {
        node.isPenaltyCensored = true;
        node.penaltyDoubt = doubt;
    }
    if (!m_isSteady || node.slots == 0)
    {
        node.facts.theoryAgeSlots = node.facts.theoryPenalty = AOI_NO_VALUE;
    }
    return node;
}

const char*
AoiResults::DoubtPenalty(const AoiMeasurement& node) const
{
    if (node.counters.penaltySlots == 0 || !node.counters.hasAge)
    {
        return nullptr;
    }
    if (!std::isfinite(node.counters.GetMeanPenalty()))
    {
        return "a penalty has passed the largest number, 1e308, so mean_penalty has no value; give "
               "a smaller base";
    }
    if (std::isinf(node.facts.theoryPenalty))
    {
        return "a node's true mean penalty is infinite, as the penalty grows faster than long "
               "waits become rare; mean_penalty only says how long the longest wait of this run "
               "was";
    }
    if (node.age.IsCensored())
    {
        return "";
    }
    // Without a closed form, the sign of a heavy tail is that one wait makes much of the sum.
    const double longest =
        std::max(node.age.GetMaxAge() / m_probe->GetClock().GetSlot().GetSeconds() - 1, 1.0);
    const AoiPenalty* penalty = node.facts.penalty.get();
    const bool isHeavy =
        penalty != nullptr && penalty->GetKind() != AOI_PENALTY_STEP &&
        node.age.GetReceptions() >= 100 &&
        node.facts.weight * penalty->Sum(1, std::llround(longest)) > 0.1 * m_total.penaltySum.Get();
    return isHeavy ? "one wait makes over a tenth of mean_penalty, so the true mean may be far "
                     "higher, or infinite"
                   : nullptr;
}

AoiMeasurement
AoiResults::MeasureNetwork() const
{
    AoiMeasurement network{AoiAgeStatistics(1), m_traits, "", {}, m_total};
    network.facts.theoryPenalty = m_traits.hasPenalty ? 0 : AOI_NO_VALUE;
    Moments ages;
    Moments pFinal;
    Moments pEquilibrium;
    std::set<std::string> needs;
    for (size_t row = 0; row < m_nodes.size(); ++row)
    {
        const AoiMeasurement node = MeasureNode(row);
        row == 0 ? void(network.age = node.age) : network.age.Merge(node.age);
        pFinal.Add(node.facts.pFinal);
        pEquilibrium.Add(node.facts.pEquilibrium);
        ages.Add(m_traits.isSlotted && m_total.hasAge ? node.counters.GetMeanAgeSlots()
                                                      : node.age.GetMeanAge());
        needs.insert(node.facts.needs);
        network.weighted.time += node.weighted.time;
        network.weighted.area += node.weighted.area;
        if (const uint64_t slots = node.counters.penaltySlots; slots > 0)
        {
            network.facts.theoryPenalty += node.facts.theoryPenalty * static_cast<double>(slots) /
                                           static_cast<double>(m_total.penaltySlots);
        }
        if (*node.penaltyDoubt != 0)
        {
            AoiWarn(node.penaltyDoubt);
            network.isPenaltyCensored = true;
        }
    }
    network.isPenaltyCensored =
        network.isPenaltyCensored || (m_traits.hasPenalty && network.age.IsCensored());
    network.facts.needs = AoiJoinNeeds(needs);
    network.facts.pFinal = pFinal.GetMean();
    network.facts.pEquilibrium = pEquilibrium.GetMean();
    network.facts.theoryAgeSlots = m_expectation.ageSlots;
    network.theoryThroughput = m_expectation.throughput;
    network.boundAgeSlots = m_bound;
    network.poissonAgeSlots = m_poissonAge;
    // Nodes that all starve are equal too, so the index of censored ages is not even a bound.
    network.fairness = network.age.IsCensored() ? AOI_NO_VALUE : ages.GetFairness();
    network.hasSettled = m_hasSettled;
    network.slotCounts = m_slotCounts;
    const AoiSlotClock& clock = m_probe->GetClock();
    network.slotsRun = clock.CountEnded(m_stoppedAt->GetTimeStep());
    network.slots =
        network.slotsRun - clock.CountEnded(std::min(m_warmup, *m_stoppedAt).GetTimeStep());
    return network;
}
} // namespace ns3
