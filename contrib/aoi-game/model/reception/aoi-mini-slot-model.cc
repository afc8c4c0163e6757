// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-mini-slot-model.h"

#include "ns3/aoi-hooks.h"
#include "ns3/double.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiMiniSlotModel);

TypeId
AoiMiniSlotModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiMiniSlotModel")
            .SetParent<AoiReceptionModel>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiMiniSlotModel>()
            .AddAttribute("Persistence",
                          "The chance of going on after probes have collided.",
                          DoubleValue(0.38),
                          MakeAoiLiveAccessor(MakeDoubleAccessor(&AoiMiniSlotModel::m_persistence),
                                              &AoiMiniSlotModel::NotifyChange),
                          MakeDoubleChecker<double>(0, 1));
    return tid;
}

double
AoiMiniSlotModel::GetPersistence() const
{
    return m_persistence;
}

void
AoiMiniSlotModel::Decode(std::vector<AoiSender>& senders, const AoiNetDevice* /* sink */)
{
    AoiSender* last = nullptr;
    size_t left = 0;
    for (AoiSender& sender : senders)
    {
        if (senders.size() > 1 && DrawUniform() >= m_persistence)
        {
            sender.BackOff();
        }
        else
        {
            last = &sender;
            ++left;
        }
    }
    if (left == 1)
    {
        last->getsThrough = true;
    }
}

} // namespace ns3
