// SPDX-License-Identifier: GPL-2.0-only

// A radio may tell a node anything, and others something else. No policy may stop trying for good.

#include "support/simulation-test.h"

#include "ns3/aoi-node-group.h"

#include <random>

namespace aoi_test
{
namespace
{
/// One node, whose feedback the test makes up.
class FedNode : AoiNodeGroup
{
  public:
    FedNode(const AoiPolicyName& name, uint64_t key, bool hasArrivals)
        : m_policy(ObjectFactory(name.type.GetName()).Create<AoiPolicy>())
    {
        m_engine.Configure(50, AOI_VECTOR_BEST);
        AddNode(0);
        AoiNodeRequest request{{*m_policy, 0}, key};
        request.samplesAtWill = !hasArrivals;
        request.traffic =
            hasArrivals ? AoiTrafficSettings{AOI_TRAFFIC_BERNOULLI, 0.3} : AoiTrafficSettings();
        Change(0, request);
        m_engine.TellNodeCount(4);
        m_engine.TellRank(0, 1);
        m_engine.FinishChanges();
    }

    /// Returns whether the node sends.
    bool BeginSlot(bool isGranted)
    {
        m_engine.TellGrant(0, isGranted);
        m_engine.FindNextSlot(true);
        return m_engine.BeginSlot(m_engine.GetPassed() + 1).senders > 0;
    }

    /// The monitor has decoded the node's frame, and the node hears so.
    void Answer(bool counts, const AoiReply& reply)
    {
        m_engine.TellReply(0, reply);
        if (counts)
        {
            m_engine.TellAcknowledgement(0, m_engine.GetCargo(0));
        }
        EndSlot({counts ? AoiSlotOutcome::DELIVERY : AoiSlotOutcome::COLLISION});
    }

    void EndSlot(const AoiFeedback& feedback)
    {
        m_engine.EndSlot(feedback);
    }

  private:
    Ptr<AoiPolicy> m_policy;
};

using AnyFeedback = SimulationTest;

TEST_F(AnyFeedback, EveryPolicyDeliversAgainOnceTheChannelIsClear)
{
    testing::internal::CaptureStderr(); // the learners warn of arrivals
    for (const AoiPolicyName& policy : AoiListPolicyNames())
    {
        for (uint32_t seed = 0; policy.isBuiltIn && seed < 60; ++seed)
        {
            std::mt19937 random(seed);
            FedNode node(policy, seed, seed % 3 == 2);
            // Each seed has its own mix, so that some have long runs of one kind.
            const auto weigh = [&] { return std::pow(4.0, random() % 4); };
            std::discrete_distribution<int> kinds{weigh(), weigh(), weigh(), weigh(), weigh()};
            for (uint32_t slot = random() % 600; slot > 0; --slot)
            {
                const bool sends = node.BeginSlot(random() % 4 == 0);
                switch (const int kind = kinds(random); kind == 4 && !sends ? 0 : kind)
                {
                case 0: // even if it sent, as its signal may have faded
                    node.EndSlot({AoiSlotOutcome::IDLE});
                    break;
                case 1:
                    node.EndSlot(
                        {AoiSlotOutcome::DELIVERY, 1 + static_cast<uint32_t>(random() % 3)});
                    break;
                case 4:
                    node.Answer(random() % 4 != 0, AoiReply(6, 1 + random() % 9));
                    break;
                default:
                    node.EndSlot({AoiSlotOutcome::COLLISION, 0, kind == 3});
                }
            }
            int deliveries = 0;
            for (int slot = 0; slot < 20'000 && deliveries < 10; ++slot)
            {
                const bool sends = node.BeginSlot(true);
                sends ? node.Answer(true, AoiReply(6, 4)) : node.EndSlot({AoiSlotOutcome::IDLE});
                deliveries += sends ? 1 : 0;
            }
            EXPECT_EQ(deliveries, 10) << policy.name << " with seed " << seed;
        }
    }
    testing::internal::GetCapturedStderr();
}
} // namespace
} // namespace aoi_test
