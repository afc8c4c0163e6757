// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PACKET_QUEUE_H
#define AOI_PACKET_QUEUE_H

#include "aoi-transmission.h"

#include "ns3/aoi-traffic.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/traced-callback.h"

#include <list>

namespace ns3
{

/**
 * @ingroup aoi-mac
 * The packets that a device was given. One that arrives within a slot waits aside until Admit, so
 * that the packet on the air stays the same.
 *
 * Unless the order is AOI_QUEUE_FIFO, each source keeps its newest samples, and the sources are
 * served in turn. Other packets wait their turn among them.
 */
class AoiPacketQueue
{
  public:
    /// The most packets that wait and that no newer one may replace.
    static constexpr size_t MOST_ORDINARY = 1000;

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
        return m_queued.front().transmission;
    }

    void RemoveNext();

    void MarkNextDelivered()
    {
        m_queued.front().transmission.wasDelivered = true;
    }

    /// Count the node's own samples that were dropped before they were delivered.
    uint64_t CountDroppedSamples() const
    {
        return m_droppedSamples;
    }

  private:
    struct Entry
    {
        AoiTransmission transmission;
        std::optional<uint64_t> source{}; ///< whose newer sample may replace it
        std::optional<uint64_t> whole{};  ///< see AoiDatagram
        int64_t generatedNs{0};           ///< 0 if it is not known
    };

    using Entries = std::list<Entry>;

    /// Queue the first of the arrivals.
    void Insert();
    /// Drop a source's oldest samples beyond the queue's size, with all their fragments.
    void Trim(uint64_t source);
    Entries::iterator Remove(Entries& entries, Entries::iterator entry, bool isDropped);
    void NoteDrop(const AoiTransmission& transmission);
    bool IsFull() const;
    void ScheduleWake();
    void WakeIfThereIsRoom();

    Entries m_queued; ///< in the order of sending
    Entries m_arrivals;
    AoiQueueOrder m_order{AOI_QUEUE_AUTOMATIC};
    uint32_t m_size{0};
    size_t m_ordinary{0}; ///< entries of either list that have no source
    uint64_t m_droppedSamples{0};
    Ptr<NetDeviceQueue> m_flowControl;
    const TracedCallback<Ptr<const Packet>>& m_dropTrace;
};
} // namespace ns3

#endif // AOI_PACKET_QUEUE_H
