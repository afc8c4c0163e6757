// SPDX-License-Identifier: GPL-2.0-only

#include "agent-policy.h"

#include "settings/macs.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-node-engine.h"

namespace aoi
{

AOI_NAME_POLICY(AgentPolicy, AGENT_MAC).NeedsNoClock();

ns3::TypeId
AgentPolicy::GetTypeId()
{
    static ns3::TypeId tid = ns3::TypeId("ns3::AoiAgentPolicy")
                                 .SetParent<ns3::AoiPolicy>()
                                 .AddConstructor<AgentPolicy>();
    return tid;
}

uint32_t
AgentPolicy::GetNeeds() const
{
    return m_needs;
}

bool
AgentPolicy::SetProbability(double p)
{
    if (p == m_p)
    {
        return false;
    }
    NotifyChange();
    m_p = p;
    return true;
}

double
AgentPolicy::GlanceAtSample() const
{
    const ns3::AoiKnowledge& knowledge = *ns3::AoiStrategy::FindKnowledge(*this);
    const ns3::AoiNodeState& state = knowledge.engine->GetRoster()[knowledge.node];
    const uint64_t slot = knowledge.engine->GetPassed() + 1;
    const uint64_t made = state.samples         ? state.samples->Glance(slot)
                          : state.samplesAtWill ? slot
                                                : 0;
    return made == 0 ? -1 : static_cast<double>(slot - made);
}

void
AgentPolicy::OnFrameEnd(const ns3::AoiFrame& frame)
{
    const bool seesSample = (m_needs & ns3::AoiListOnly(ns3::AOI_NEEDS_SAMPLE_AGE)) != 0;
    m_percept = {{frame.cost,
                  frame.frameAge,
                  static_cast<double>(frame.endAge),
                  static_cast<double>(ns3::AoiStrategy::FindKnowledge(*this)->engine->GetOutcome()),
                  seesSample ? GlanceAtSample() : 0},
                 Reward(GetWeight(),
                        GetPenalty() != nullptr ? frame.meanPenalty : frame.meanAge,
                        frame.cost)};
}

ns3::AoiPlan
AgentPolicy::Plan(uint64_t /* slot */)
{
    return ns3::AoiPlan::WithProbability(m_p);
}

} // namespace aoi
