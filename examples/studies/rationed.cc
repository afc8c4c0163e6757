// SPDX-License-Identifier: GPL-2.0-only

// A rule for the monitor: a delivery counts only if its sender has rested for some slots.
// The reply tells a node how long it must still wait, which the policy below heeds.
//
//   aoi-game --load=examples/studies/rationed.cc --mac=rationed
//
// With --mac=aloha --rule=ns3::RationRule, the nodes ignore the reply, and many packets are
// discarded.

#include "ns3/aoi-monitor-rule.h"
#include "ns3/aoi-policy.h"

#include <map>

namespace ns3
{
class RationRule : public AoiMonitorRule
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::RationRule").SetParent<AoiMonitorRule>().AddConstructor<RationRule>();
        return tid;
    }

    uint32_t GetReplySize() const override
    {
        return 1;
    }

    bool Judge(uint64_t slot, uint32_t sender, AoiReply& reply) override
    {
        uint64_t& allowed = m_allowedFrom[sender];
        const bool counts = slot >= allowed;
        allowed = counts ? slot + 20 : allowed;
        reply.push_back(allowed - slot);
        return counts;
    }

  private:
    std::map<uint32_t, uint64_t> m_allowedFrom;
};

class RationedPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::RationedPolicy").SetParent<AoiPolicy>().AddConstructor<RationedPolicy>();
        return tid;
    }

    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_REPLY;
    }

  protected:
    void OnReply(uint64_t slot, const AoiReply& reply) override
    {
        m_allowedFrom = slot + reply.at(0);
    }

    AoiPlan Plan(uint64_t /* slot */) override
    {
        return AoiPlan::WithProbability(0.25).From(m_allowedFrom);
    }

  private:
    uint64_t m_allowedFrom{0};
};

NS_OBJECT_ENSURE_REGISTERED(RationRule);
NS_OBJECT_ENSURE_REGISTERED(RationedPolicy);
AOI_NAME_POLICY(RationedPolicy, "rationed").RunsUnder("ns3::RationRule");
} // namespace ns3
