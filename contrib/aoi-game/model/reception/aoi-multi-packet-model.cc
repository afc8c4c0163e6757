// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-multi-packet-model.h"

#include "ns3/aoi-hooks.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiMultiPacketModel);

TypeId
AoiMultiPacketModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiMultiPacketModel")
            .SetParent<AoiReceptionModel>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiMultiPacketModel>()
            .AddAttribute(
                "Decodable",
                "The most senders that get through together; 1 is the collision rule.",
                UintegerValue(2),
                MakeAoiLiveAccessor(MakeUintegerAccessor(&AoiMultiPacketModel::m_decodable),
                                    &AoiMultiPacketModel::NotifyChange),
                MakeUintegerChecker<uint32_t>(1));
    return tid;
}

void
AoiMultiPacketModel::Decode(std::vector<AoiSender>& senders, const AoiNetDevice* /* sink */)
{
    for (AoiSender& sender : senders)
    {
        sender.getsThrough = senders.size() <= m_decodable;
    }
}

} // namespace ns3
