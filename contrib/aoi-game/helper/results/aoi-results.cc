// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-results.h"

#include "ns3/abort.h"
#include "ns3/aoi-warning.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <cmath>
#include <set>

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

    /// Jain's index: 1 if all values are equal, 1/n if one has everything.
    double GetFairness() const
    {
        return m_count > 0 && m_squares == 0 ? 1 : m_sum * m_sum / (m_count * m_squares);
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
                       AoiFileOpener open)
    : m_monitor(monitor),
      m_probe(std::move(probe)),
      m_options(AddDefaultNames(std::move(options), m_probe.get())),
      m_open(std::move(open)),
      m_recorder(monitor, *m_probe, m_options, m_open)
{
    NS_ABORT_MSG_IF(Simulator::Now().IsStrictlyPositive() || !monitor->GetSources().empty(),
                    "Set up the result files before the simulation runs");
    // The monitor's attributes may yet be set.
    m_lifeline.Schedule(Time(), &AoiResults::ScheduleWindow, this);
    m_probe->TraceWeights(m_lifeline.Bind(&AoiResults::NoteWeight, this));
}

void
AoiResults::NoteWeight(uint32_t node, double weight)
{
    AoiWeightedAge& age = m_weightedAges.try_emplace(node, weight).first->second;
    if (weight != age.GetWeight())
    {
        age.SetWeight(weight, m_monitor->GetStatistics(node));
        m_hasWeightChanged = m_hasWeightChanged || age.HasChanged();
    }
    m_isPlain = m_isPlain && (weight == 1 || m_probe->IsSlotted());
}

AoiWeightedAge::Sums
AoiResults::SumWeightedAge(size_t row, const AoiNodeFacts& facts) const
{
    const auto found = m_weightedAges.find(m_nodes[row]);
    return (found != m_weightedAges.end() ? found->second : AoiWeightedAge(facts.weight))
        .GetSums(m_monitor->GetStatistics(m_nodes[row]));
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
        m_lifeline.Schedule(stop, &AoiResults::Stop, this);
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
    m_slotCounts = m_probe->CountSlots();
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
    const AoiSlotCounts counts = m_probe->CountSlots();
    m_slotCounts = {counts.busy - m_slotCounts.busy, counts.collided - m_slotCounts.collided};
    if (AoiPopulation* population = m_probe->GetPopulation())
    {
        AoiTheory* theory = population->GetTheorySince(m_warmup);
        m_isPlain = population->IsPlain();
        m_isSteady = theory != nullptr;
        m_expectation = m_isSteady ? theory->GetNetworkExpectation() : AoiExpectation();
        m_bound = m_isSteady ? theory->GetBound() : AOI_NO_VALUE;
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
    }
}

void
AoiResults::Finish()
{
    Stop();
    m_monitor->WarnIfUnused();
    Summarise();
    std::ostream& table = m_open("nodes.csv");
    for (size_t row = 0; row < m_nodes.size(); ++row)
    {
        const AoiRecord record = DescribeNode(row);
        if (row == 0)
        {
            AoiWriteCsvHeader(table, record);
        }
        AoiWriteCsvRow(table, record);
    }
}

void
AoiResults::AddCounters(AoiRecord& record, const AoiCounters& counters) const
{
    const auto keepIf = [](bool known, auto value) {
        return known ? AoiValue(value) : AOI_NO_VALUE;
    };
    const bool slotted = m_probe->IsSlotted();
    record.insert(record.end(),
                  {{"attempts", keepIf(m_probe->CountsAttempts(), counters.attempts)},
                   {"deliveries", counters.deliveries},
                   {"collided", keepIf(slotted, counters.collided)},
                   {"lost", keepIf(slotted, counters.lost)},
                   {"mean_cost", keepIf(m_probe->CountsAttempts(), counters.GetMeanCost())},
                   {"mean_age_slots", keepIf(slotted, counters.GetMeanAgeSlots())}});
}

AoiRecord
AoiResults::DescribeNode(size_t row) const
{
    const uint32_t node = m_nodes[row];
    const AoiNodeFacts facts = m_probe->Describe(node);
    AoiRecord record{{"name", m_options.nameNode(node)},
                     {"mac", facts.mac},
                     {"needs", facts.needs},
                     {"slots", m_counters[row].slots},
                     {"p_final", facts.pFinal},
                     {"p_equilibrium", facts.pEquilibrium}};
    AddCounters(record, m_counters[row]);
    AoiAddAges(record, m_monitor->GetStatistics(node));
    if (!m_isPlain)
    {
        record.insert(
            record.end(),
            {{"weight", facts.weight},
             {"repeated", m_counters[row].repeated},
             {"theory_age_slots",
              m_isSteady && m_counters[row].slots > 0 ? facts.theoryAgeSlots : AOI_NO_VALUE}});
    }
    if (m_total.arrivalSlots > 0)
    {
        record.insert(record.end(),
                      {{"mean_aoii_slots", m_counters[row].GetMeanAoiiSlots()},
                       {"wrong_share", m_counters[row].GetWrongShare()}});
    }
    if (m_total.penaltySlots > 0)
    {
        record.insert(record.end(),
                      {{"mean_penalty", m_counters[row].GetMeanPenalty()},
                       {"theory_penalty", ExpectPenalty(row, facts)},
                       {"penalty_censored", DoubtPenalty(row, facts) != nullptr}});
    }
    if (m_hasWeightChanged)
    {
        const AoiWeightedAge::Sums weighted = SumWeightedAge(row, facts);
        record.insert(
            record.end(),
            {{"mean_weight", weighted.time / m_monitor->GetStatistics(node).GetMeasuredTime()},
             {"weighted_mean_age_slots",
              m_probe->IsSlotted() ? m_counters[row].GetWeightedMeanAgeSlots() : AOI_NO_VALUE},
             {"weighted_mean_age_s", weighted.area / weighted.time}});
    }
    return record;
}

double
AoiResults::ExpectPenalty(size_t row, const AoiNodeFacts& facts) const
{
    return m_isSteady && m_counters[row].slots > 0 ? facts.theoryPenalty : AOI_NO_VALUE;
}

const char*
AoiResults::DoubtPenalty(size_t row, const AoiNodeFacts& facts) const
{
    const AoiCounters& counters = m_counters[row];
    if (counters.penaltySlots == 0 || !counters.hasAge)
    {
        return nullptr;
    }
    if (!std::isfinite(counters.GetMeanPenalty()))
    {
        return "a penalty has passed the largest number, 1e308, so mean_penalty has no value; give "
               "a smaller base";
    }
    if (std::isinf(facts.theoryPenalty))
    {
        return "a node's true mean penalty is infinite, as the penalty grows faster than long "
               "waits become rare; mean_penalty only says how long the longest wait of this run "
               "was";
    }
    const AoiAgeStatistics age = m_monitor->GetStatistics(m_nodes[row]);
    if (age.IsCensored())
    {
        return "";
    } // as its age says
    // Without a closed form, the sign of a heavy tail is that one wait makes much of the sum.
    const double longest = std::max(age.GetMaxAge() / m_probe->GetSlot().GetSeconds() - 1, 1.0);
    const bool isHeavy = facts.penalty && facts.penalty->GetKind() != AOI_PENALTY_STEP &&
                         age.GetReceptions() >= 100 &&
                         facts.weight * facts.penalty->Sum(1, std::llround(longest)) >
                             0.1 * m_total.penaltySum.Get();
    return isHeavy ? "one wait makes over a tenth of mean_penalty, so the true mean may be far "
                     "higher, or infinite"
                   : nullptr;
}

void
AoiResults::SummariseAims(bool isAgeCensored)
{
    double theory = m_total.penaltySlots > 0 ? 0 : AOI_NO_VALUE;
    bool isCensored = false;
    for (size_t row = 0; row < m_nodes.size(); ++row)
    {
        if (const uint64_t slots = m_counters[row].penaltySlots; slots > 0)
        {
            const AoiNodeFacts facts = m_probe->Describe(m_nodes[row]);
            theory += ExpectPenalty(row, facts) * static_cast<double>(slots) /
                      static_cast<double>(m_total.penaltySlots);
            if (const char* doubt = DoubtPenalty(row, facts); doubt != nullptr && *doubt != 0)
            {
                AoiWarn(doubt);
                isCensored = true;
            }
        }
    }
    m_summary.insert(
        m_summary.end(),
        {{"mean_aoii_slots", m_total.GetMeanAoiiSlots()},
         {"wrong_share", m_total.GetWrongShare()},
         {"mean_penalty", m_total.GetMeanPenalty()},
         {"theory_penalty", theory},
         {"penalty_censored", isCensored || (m_total.penaltySlots > 0 && isAgeCensored)}});
}

void
AoiResults::Summarise()
{
    std::optional<AoiAgeStatistics> pooled;
    Moments ages;
    Moments pFinal;
    Moments pEquilibrium;
    std::set<std::string> needs;
    double weightedArea = 0;
    double weightedTime = 0;
    const bool hasAgeInSlots =
        m_probe->IsSlotted() &&
        std::all_of(m_counters.begin(), m_counters.end(), std::mem_fn(&AoiCounters::hasAge));
    for (size_t row = 0; row < m_nodes.size(); ++row)
    {
        const AoiNodeFacts facts = m_probe->Describe(m_nodes[row]);
        const AoiAgeStatistics age = m_monitor->GetStatistics(m_nodes[row]);
        m_total += m_counters[row];
        if (pooled)
        {
            pooled->Merge(age);
        }
        else
        {
            pooled = age;
        }
        pFinal.Add(facts.pFinal);
        pEquilibrium.Add(facts.pEquilibrium);
        ages.Add(hasAgeInSlots ? m_counters[row].GetMeanAgeSlots() : age.GetMeanAge());
        needs.insert(facts.needs);
        const AoiWeightedAge::Sums weighted = SumWeightedAge(row, facts);
        weightedTime += weighted.time;
        weightedArea += weighted.area;
    }
    const auto countSlots = [this](Time time) -> uint64_t {
        return time.GetTimeStep() / m_probe->GetSlot().GetTimeStep();
    };
    const uint64_t slots = countSlots(*m_stoppedAt) - countSlots(std::min(m_warmup, *m_stoppedAt));
    m_summary = {
        {"needs", AoiJoinNeeds(needs)},
        {"slots_run", countSlots(*m_stoppedAt)},
        {"slots", slots},
        {"throughput", static_cast<double>(m_total.deliveries) / static_cast<double>(slots)},
        {"mean_p_final", pFinal.GetMean()},
        {"mean_p_equilibrium", pEquilibrium.GetMean()}};
    AddCounters(m_summary, m_total);
    AoiAddAges(m_summary, pooled.value_or(AoiAgeStatistics(1)));
    m_summary.emplace_back("age_fairness", ages.GetFairness());
    m_summary.emplace_back("weighted_mean_age_s", weightedArea / weightedTime);
    SummariseChannel(slots);
    SummariseAims(pooled && pooled->IsCensored());
}

void
AoiResults::SummariseChannel(uint64_t slots)
{
    const bool slotted = m_probe->IsSlotted();
    const auto perSlot = [slots](bool isKnown, uint64_t count) {
        return isKnown ? static_cast<double>(count) / static_cast<double>(slots) : AOI_NO_VALUE;
    };
    m_summary.insert(
        m_summary.end(),
        {{"weighted_mean_age_slots", slotted ? m_total.GetWeightedMeanAgeSlots() : AOI_NO_VALUE},
         {"bound_age_slots", m_bound},
         {"theory_age_slots", m_expectation.ageSlots},
         {"theory_throughput", m_expectation.throughput},
         {"offered_load", perSlot(m_probe->CountsAttempts(), m_total.attempts)},
         {"idle_share", perSlot(slotted, slots - m_slotCounts.busy)},
         {"collision_share", perSlot(slotted, m_slotCounts.collided)},
         {"repeated", slotted ? AoiValue(m_total.repeated) : AOI_NO_VALUE}});
}
} // namespace ns3
