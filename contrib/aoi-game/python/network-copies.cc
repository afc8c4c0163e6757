// SPDX-License-Identifier: GPL-2.0-only

#include "copies.h"
#include "experiment/outfit.h"
#include "settings/layout.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-network.h"
#include "ns3/aoi-station.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

namespace aoi
{

namespace
{

using namespace ns3;

using Devices = std::vector<Ptr<AoiNetDevice>>;

/// What a reception model is shown of the nodes, and then of the sink.
Devices
MakeDevices(size_t nodes)
{
    Devices devices;
    while (devices.size() <= nodes)
    {
        devices.push_back(CreateObject<AoiNetDevice>());
        AoiStation::Of(*devices.back()).StandAlone(devices.size() - 1);
    }
    return devices;
}

/// One episode of one copy. The network is declared last, as it borrows the others.
struct Copy
{
    std::shared_ptr<const Devices> devices;
    std::optional<Layout> layout;
    Ptr<AoiReceptionModel> reception;
    Ptr<AoiMonitorRule> rule;
    std::vector<Ptr<AoiPolicy>> policies; ///< one for each stay: row by row, and node by node
    std::vector<AoiCounters> atWarmup;    ///< by node
    int64_t run{0};
    AoiNetwork network;
};

class NetworkCopies : public Copies
{
  public:
    NetworkCopies(const GameRules& rules, size_t count, std::function<void()> poll)
        : m_rules(rules),
          m_scenario(rules.settings.scenario),
          m_poll(std::move(poll)),
          m_requests(ReadRequests(m_scenario)),
          m_changes(ListRowChanges(m_scenario, rules.settings.frames)),
          m_devices(std::make_shared<Devices>(MakeDevices(m_scenario.names.size()))),
          m_copies(count)
    {
        size_t stays = 0;
        for (const ScenarioRow& row : m_scenario.rows)
        {
            m_outfits.emplace_back(row.spec);
            m_firstStays.push_back(std::exchange(stays, stays + row.nodes.size()));
        }
        for (const GameRules::Agent& agent : rules.agents)
        {
            const std::vector<uint32_t>& nodes = m_scenario.rows[agent.row].nodes;
            m_agentStays.push_back(
                m_firstStays[agent.row] +
                (std::find(nodes.begin(), nodes.end(), agent.node) - nodes.begin()));
        }
    }

    void Reset(int64_t run) override
    {
        m_frame = 0;
        m_needs.clear();
        for (std::unique_ptr<Copy>& copy : m_copies)
        {
            RngSeedManager::SetRun(run);
            copy = std::make_unique<Copy>();
            copy->run = run++;
            Build(*copy);
            BeginFrame(*copy, 1);
        }
    }

    void Admit(int64_t frame, const std::vector<uint32_t>& joining, double* observations) override
    {
        const std::lock_guard turn(GetNs3Mutex());
        for (size_t i = 0; i < m_copies.size() && (frame > m_frame || !joining.empty()); ++i)
        {
            RunTo(*m_copies[i], frame);
            for (const uint32_t agent : joining)
            {
                Percept first;
                first.seen[WAITING] = GetAgent(*m_copies[i], agent).GlanceAtSample();
                m_rules.Observe(first,
                                observations +
                                    (i * m_agentStays.size() + agent) * m_rules.observed.size());
            }
        }
        m_frame = frame;
    }

    void Play(const std::vector<uint32_t>& present,
              const double* actions,
              double* observations,
              double* rewards) override
    {
        const std::lock_guard turn(GetNs3Mutex());
        for (size_t i = 0; i < m_copies.size(); ++i)
        {
            Copy& copy = *m_copies[i];
            const size_t first = i * m_agentStays.size();
            bool hasChanged = false;
            for (const uint32_t agent : present)
            {
                if (GetAgent(copy, agent).SetProbability(actions[first + agent]))
                {
                    copy.network.GetEngine().Wake(m_rules.agents[agent].node);
                    hasChanged = true;
                }
            }
            if (hasChanged)
            {
                copy.network.FinishChanges();
            }
            RunTo(copy, m_frame + 1);
            for (const uint32_t agent : present)
            {
                const Percept& percept = GetAgent(copy, agent).GetPercept();
                m_rules.Observe(percept, observations + (first + agent) * m_rules.observed.size());
                rewards[first + agent] = percept.reward;
            }
        }
        ++m_frame;
    }

    AoiCounters GetCounters(size_t copy) override
    {
        AoiCounters total;
        for (uint32_t node = 0; node < m_scenario.names.size(); ++node)
        {
            total += m_copies[copy]->network.GetCounters(node) -= m_copies[copy]->atWarmup[node];
        }
        return total;
    }

    std::string DescribeNeeds() const override
    {
        return AoiJoinNeeds(m_needs);
    }

  private:
    AgentPolicy& GetAgent(const Copy& copy, uint32_t agent) const
    {
        return static_cast<AgentPolicy&>(*copy.policies[m_agentStays[agent]]);
    }

    /// Make every object now, while ns-3's defaults and run number are this copy's.
    void Build(Copy& copy) const
    {
        const NodeSpec& first = m_scenario.rows[0].spec;
        copy.devices = m_devices;
        if (first.HasPosition())
        {
            copy.devices = std::make_shared<Devices>(MakeDevices(m_scenario.names.size()));
            copy.layout.emplace(m_scenario).PlaceMonitor(copy.devices->back());
        }
        for (const Ptr<AoiNetDevice>& device : *copy.devices)
        {
            copy.network.AddNode(PeekPointer(device));
        }
        copy.network.sink = PeekPointer(copy.devices->back());
        copy.network.GetEngine().Configure(m_rules.settings.frameSlots, AOI_VECTOR_BEST);
        if (first.GetReception())
        {
            copy.reception = DescribeReception(first).Create<AoiReceptionModel>();
            copy.reception->AssignStream(1);
            copy.reception->AssignOtherStreams(3 + static_cast<int64_t>(m_scenario.names.size()));
            AoiNetwork::Detach(*(copy.network.reception = PeekPointer(copy.reception)));
        }
        if (first.GetRule())
        {
            copy.rule = ObjectFactory(first.GetRule()->GetName()).Create<AoiMonitorRule>();
            copy.network.rule = PeekPointer(copy.rule);
        }
        for (size_t row = 0; row < m_outfits.size(); ++row)
        {
            std::generate_n(std::back_inserter(copy.policies),
                            m_scenario.rows[row].nodes.size(),
                            [&] { return m_outfits[row].policy.Create<AoiPolicy>(); });
        }
        for (uint32_t agent = 0; agent < m_agentStays.size(); ++agent)
        {
            GetAgent(copy, agent).AddNeeds(m_rules.GetAgentNeeds());
        }
        copy.atWarmup.resize(m_scenario.names.size());
    }

    /// Put the joins and leaves of a frame in force.
    void BeginFrame(Copy& copy, int64_t frame)
    {
        const auto change = m_changes.find(frame);
        if (change == m_changes.end())
        {
            return;
        }
        // A node that leaves and joins at once changes once, in the place of its leave.
        std::vector<uint32_t> changed;
        std::map<uint32_t, AoiNodeRequest> requests;
        const auto ask = [&](uint32_t node, const AoiNodeRequest& request) {
            if (requests.insert_or_assign(node, request).second)
            {
                changed.push_back(node);
            }
        };
        for (const uint32_t row : change->second.leaving)
        {
            for (const uint32_t node : m_scenario.rows[row].nodes)
            {
                ask(node, {});
            }
        }
        for (const uint32_t row : change->second.joining)
        {
            for (size_t i = 0; i < m_scenario.rows[row].nodes.size(); ++i)
            {
                ask(m_scenario.rows[row].nodes[i], DescribeJoin(copy, row, i));
            }
        }
        if (frame == 1)
        {
            std::sort(changed.begin(), changed.end()); // as ns-3 starts them
        }
        for (const uint32_t node : changed)
        {
            copy.network.Change(node, requests[node]);
            if (const AoiPolicy* policy = requests[node].strategy.GetPolicy();
                policy != nullptr && &copy == m_copies[0].get())
            {
                m_needs.insert(AoiDescribeNeeds(policy->GetNeeds()));
            }
        }
        copy.network.FinishChanges();
    }

    AoiNodeRequest DescribeJoin(Copy& copy, uint32_t row, size_t member) const
    {
        const uint32_t node = m_scenario.rows[row].nodes[member];
        AoiNodeRequest request = m_requests[row];
        request.strategy = {*copy.policies[m_firstStays[row] + member], node};
        request.randomKey =
            AoiDrawKey(m_rules.settings.config["seed"], GetNodeStream(node), copy.run);
        request.persistence = copy.reception ? copy.reception->GetPersistence() : 1;
        if (copy.layout)
        {
            copy.layout->Place((*copy.devices)[node], node, row);
        }
        return request;
    }

    void RunTo(Copy& copy, int64_t last)
    {
        const RunSettings& settings = m_rules.settings;
        AoiNodeEngine& engine = copy.network.GetEngine();
        for (int64_t frame = m_frame; frame < last;)
        {
            const auto change = m_changes.upper_bound(frame + 1);
            frame = std::min({last,
                              change != m_changes.end() ? change->first - 1 : last,
                              frame < settings.warmupFrames ? settings.warmupFrames : last});
            const uint64_t end = frame * settings.frameSlots;
            while (engine.GetPassed() < end)
            {
                const uint64_t slot = copy.network.FindNextSlot(false);
                slot <= end ? copy.network.RunSlot(slot) : engine.SkipTo(end);
                if (++m_slotsRun % (1 << 16) == 0)
                {
                    m_poll();
                }
            }
            for (uint32_t node = 0; frame == settings.warmupFrames && node < copy.atWarmup.size();
                 ++node)
            {
                copy.atWarmup[node] = copy.network.GetCounters(node);
            }
            BeginFrame(copy, frame + 1);
        }
    }

    const GameRules& m_rules;
    const Scenario& m_scenario;
    std::function<void()> m_poll;
    // By row.
    std::vector<Outfit> m_outfits;
    std::vector<AoiNodeRequest> m_requests;
    std::vector<size_t> m_firstStays;

    std::vector<size_t> m_agentStays;
    RowChanges m_changes;
    std::shared_ptr<const Devices> m_devices; ///< for copies without positions
    std::vector<std::unique_ptr<Copy>> m_copies;
    std::set<std::string> m_needs;
    int64_t m_frame{0}; ///< those that are over
    uint64_t m_slotsRun{0};
};

} // namespace

std::vector<ns3::AoiNodeRequest>
ReadRequests(const Scenario& scenario)
{
    std::vector<AoiNodeRequest> requests;
    for (const ScenarioRow& row : scenario.rows)
    {
        const auto device = CreateObject<AoiNetDevice>();
        for (const auto& [name, text] : Outfit(row.spec).device)
        {
            device->SetAttribute(name, StringValue(text));
        }
        requests.push_back(AoiStation::Of(*device).ReadSettings(true));
    }
    return requests;
}

std::unique_ptr<Copies>
MakeNetworkCopies(const GameRules& rules, size_t count, std::function<void()> poll)
{
    return std::make_unique<NetworkCopies>(rules, count, std::move(poll));
}

} // namespace aoi
