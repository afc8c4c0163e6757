// SPDX-License-Identifier: GPL-2.0-only

// A check that the module works in this ns-3 tree: ./test.py -s aoi-game. The full tests are the
// repository's own.

#include "ns3/aoi-equilibrium.h"
#include "ns3/aoi-helper.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

namespace
{
using namespace ns3;

class PolicyTestCase : public TestCase
{
  public:
    PolicyTestCase(const std::string& policy, double ageSlots, double tolerance)
        : TestCase(policy + " reaches its age at the monitor"),
          m_policy(policy),
          m_ageSlots(ageSlots),
          m_tolerance(tolerance)
    {
    }

  private:
    void DoRun() override
    {
        NodeContainer nodes;
        nodes.Create(4);
        AoiHelper aoi;
        aoi.SetPolicy(m_policy);
        const NetDeviceContainer devices = aoi.Install(nodes);
        const Ptr<AoiMonitor> monitor = aoi.InstallMonitor(CreateObject<Node>());
        monitor->SetAttribute("Warmup", TimeValue(Seconds(100)));
        AoiHelper::LeaveAt(devices.Get(3), MicroSeconds(2500));
        aoi.AssignStreams(devices, 0);
        aoi.RunFrames(200);
        const double age = monitor->GetStatistics().GetMeanAge();
        Simulator::Destroy();
        NS_TEST_ASSERT_MSG_EQ_TOL(1000 * age - 1.5,
                                  m_ageSlots,
                                  m_tolerance,
                                  "The mean age of the three nodes that stay, in slots");
    }

    std::string m_policy;
    double m_ageSlots;
    double m_tolerance;
};

class AoiGameTestSuite : public TestSuite
{
  public:
    AoiGameTestSuite()
        : TestSuite("aoi-game")
    {
        // Five standard errors of one node's mean age over 100,000 slots.
        constexpr double NOISE = 0.36;
        const double p = AoiSolveEquilibrium(AoiPlayers(3, AoiPlayer::Make(0.05)))[0];
        AddTestCase(
            new PolicyTestCase("ns3::AoiLearnerPolicy", AoiMeanAge(p * (1 - p) * (1 - p)), NOISE));
        AddTestCase(new PolicyTestCase("ns3::AoiAlohaPolicy", 5.75, NOISE));
        AddTestCase(new PolicyTestCase("ns3::AoiTdmaPolicy", 1, 1e-9));
    }
};

AoiGameTestSuite g_suite;
} // namespace
