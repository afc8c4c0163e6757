// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-fresh-queue-helper.h"

#include "ns3/aoi-net-device.h"
#include "ns3/enum.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/queue-limits.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

/// Stops the queue disc while the device's queue holds a packet. A smaller MaxSize would also shut
/// out the device's own frames, such as Wi-Fi's for association.
class OnePacketLimit : public QueueLimits
{
  public:
    void Reset() override
    {
        m_packets = 0;
    }

    void Queued(uint32_t /* bytes */) override
    {
        ++m_packets;
    }

    void Completed(uint32_t /* bytes */) override
    {
        m_packets = std::max(m_packets - 1, 0);
    }

    int32_t Available() const override
    {
        return -m_packets;
    }

  private:
    int32_t m_packets{0};
};

} // namespace

QueueDiscContainer
AoiFreshQueueHelper::Install(const NetDeviceContainer& devices)
    const // NOLINT(readability-convert-member-functions-to-static)
{
    QueueDiscContainer discs;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const Ptr<NetDevice> device = devices.Get(i);
        const auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
        const auto queues = device->GetObject<NetDeviceQueueInterface>();
        const bool isSlotted = DynamicCast<AoiNetDevice>(device) != nullptr;
        NS_ABORT_MSG_IF(!layer, "Install the Internet stack before an AoiFreshQueueDisc");
        NS_ABORT_MSG_IF(!queues && !isSlotted,
                        "An AoiFreshQueueDisc would stay empty on a "
                            << device->GetInstanceTypeId().GetName()
                            << ", which has no flow control");
        if (layer->GetRootQueueDiscOnDevice(device))
        {
            layer->DeleteRootQueueDiscOnDevice(device);
        }

        TrafficControlHelper helper;
        const size_t count = queues ? queues->GetNTxQueues() : 1;
        const uint16_t root =
            helper.SetRootQueueDisc(count > 1 ? "ns3::MqQueueDisc" : "ns3::AoiFreshQueueDisc");
        if (count > 1)
        {
            helper.AddChildQueueDiscs(
                root,
                helper.AddQueueDiscClasses(root, count, "ns3::QueueDiscClass"),
                "ns3::AoiFreshQueueDisc");
        }
        discs.Add(helper.Install(device));

        // A packet may wait long for a slot, and can be replaced until then.
        if (isSlotted)
        {
            device->SetAttribute("QueueOrder", EnumValue(AOI_QUEUE_NEWEST));
            device->SetAttribute("QueueSize", UintegerValue(1));
        }
        for (size_t queue = 0; !isSlotted && queue < count; ++queue)
        {
            queues->GetTxQueue(queue)->SetQueueLimits(CreateObject<OnePacketLimit>());
        }
    }
    return discs;
}

} // namespace ns3
