// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PACKET_QUEUE_H
#define AOI_PACKET_QUEUE_H

#include "aoi-transmission.h"

#include "ns3/net-device-queue-interface.h"
#include "ns3/traced-callback.h"

#include <list>

namespace ns3
{
enum AoiQueueOrder
{
    AOI_QUEUE_NEWEST, ///< the newest goes first, and pushes the oldest out of a full queue
    AOI_QUEUE_FIFO    ///< the oldest goes first, and a full queue takes no more
};

/**
 * @ingroup aoi-mac
 * The packets that a device was given. One that arrives within a slot waits aside until Admit, so
 * that the packet on the air stays the same.
 */
class AoiPacketQueue
{
  public:
    explicit AoiPacketQueue(const TracedCallback<Ptr<const Packet>>& dropTrace);

    /// Set the queue through which the layers above are stopped and woken under AOI_QUEUE_FIFO.
    void SetFlowControl(Ptr<NetDeviceQueue> flowControl);
    /// Offer a packet, and return whether it was taken. The order and size are the device's latest
    /// settings, which may not be in force yet.
    bool Offer(const AoiTransmission& transmission, AoiQueueOrder order, uint32_t size);
    /// At a slot boundary: put these settings in force, and queue what has arrived.
    void Admit(AoiQueueOrder order, uint32_t size);
    /// Drop what is queued, but not what waits aside.
    void Flush();
    /// Forget everything, without a trace.
    void Dispose();

    bool IsEmpty() const
    {
        return m_queued.empty();
    }

    const AoiTransmission& GetNext() const
    {
        return m_order == AOI_QUEUE_FIFO ? m_queued.front() : m_queued.back();
    }

    void RemoveNext();

    void MarkNextDelivered()
    {
        (m_order == AOI_QUEUE_FIFO ? m_queued.front() : m_queued.back()).wasDelivered = true;
    }

  private:
    Ptr<Packet> Remove(bool oldest);
    bool IsFull() const;
    void ScheduleWake();
    void WakeIfThereIsRoom();

    std::list<AoiTransmission> m_queued; ///< the newest last
    std::list<AoiTransmission> m_arrivals;
    AoiQueueOrder m_order{AOI_QUEUE_NEWEST};
    uint32_t m_size{0};
    Ptr<NetDeviceQueue> m_flowControl;
    const TracedCallback<Ptr<const Packet>>& m_dropTrace;
};
} // namespace ns3

#endif // AOI_PACKET_QUEUE_H
