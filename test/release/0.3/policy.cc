// SPDX-License-Identifier: GPL-2.0-only

// A policy with a signal, and the reception model that reads it, written against release 0.3.0.

#include "ns3/aoi-net-device.h"
#include "ns3/aoi-policy.h"
#include "ns3/aoi-reception-model.h"

#include <algorithm>

namespace ns3
{
/// Its signal grows with what it has to tell, and it rests after it was told to back off.
class Urgent : public AoiPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::Urgent").SetParent<AoiPolicy>().AddConstructor<Urgent>();
        return tid;
    }

    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_SIGNAL | AOI_NEEDS_AOII;
    }

  protected:
    void OnBackOff(uint64_t slot) override
    {
        m_restsUntil = slot + 1 + GetOwnNumber() % 3;
    }

    double ChooseSignal(uint64_t slot) override
    {
        const auto age = static_cast<double>(slot - GetNewestDelivered());
        return static_cast<double>(GetAoii()) + DrawUniform() +
               (GetPenalty() != nullptr ? GetPenalty()->GetParameter() * age : age);
    }

    AoiPlan Plan(uint64_t /* slot */) override
    {
        return AoiPlan::WithProbability(GetPersistence()).From(m_restsUntil);
    }

  private:
    uint64_t m_restsUntil{0};
};

/// The strongest signal gets through. Of the others, the weak ones back off.
class Strongest : public AoiReceptionModel
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::Strongest").SetParent<AoiReceptionModel>().AddConstructor<Strongest>();
        return tid;
    }

    double GetPersistence() const override
    {
        return 0.4;
    }

    void Decode(std::vector<AoiSender>& senders, const AoiNetDevice* /* sink */) override
    {
        double strongest = 0;
        for (const AoiSender& sender : senders)
        {
            strongest = std::max(strongest, sender.GetSignal());
        }
        for (AoiSender& sender : senders)
        {
            if (sender.GetSignal() < strongest / 2)
            {
                sender.BackOff();
            }
            sender.getsThrough = !sender.HasBackedOff() && sender.GetSignal() == strongest;
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(Urgent);
NS_OBJECT_ENSURE_REGISTERED(Strongest);
AOI_NAME_POLICY(Urgent, "urgent").NeedsNoClock().SettlesWithin(100);
} // namespace ns3
