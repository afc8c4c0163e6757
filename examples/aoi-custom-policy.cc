// SPDX-License-Identifier: GPL-2.0-only

// A policy of your own: after each delivery a node rests, and leaves the channel to older ones.

#include "ns3/aoi-game-module.h"
#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

class RestingPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::RestingPolicy")
                                .SetParent<AoiPolicy>()
                                .AddConstructor<RestingPolicy>()
                                .AddAttribute("Rest",
                                              "Silent slots after a delivery.",
                                              UintegerValue(15),
                                              Live(MakeUintegerAccessor(&RestingPolicy::m_rest)),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_OWN_OUTCOME;
    }

  protected:
    void OnJoin(uint64_t slot) override
    {
        m_wakeSlot = slot;
    }

    void OnOwnOutcome(uint64_t slot, bool delivered) override
    {
        if (delivered)
        {
            m_wakeSlot = slot + 1 + m_rest;
        }
    }

    AoiPlan Plan(uint64_t /* slot */) override
    {
        return AoiPlan::WithProbability(0.2).From(m_wakeSlot);
    }

  private:
    uint32_t m_rest{0};
    uint64_t m_wakeSlot{0};
};

NS_OBJECT_ENSURE_REGISTERED(RestingPolicy);

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    for (const char* policy : {"ns3::RestingPolicy", "ns3::AoiAlohaPolicy"})
    {
        NodeContainer nodes;
        nodes.Create(10);
        AoiHelper aoi;
        aoi.SetPolicy(policy);
        const NetDeviceContainer devices = aoi.Install(nodes);
        const Ptr<AoiMonitor> monitor = aoi.InstallMonitor(CreateObject<Node>());
        aoi.AssignStreams(devices, 0);
        aoi.RunFrames(200);
        std::cout << policy << ": mean age " << monitor->GetStatistics().GetMeanAge() << " s\n";
        Simulator::Destroy();
    }
    return 0;
}
