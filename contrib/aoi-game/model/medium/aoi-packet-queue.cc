// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-packet-queue.h"

#include "aoi-datagram.h"

#include "ns3/aoi-plan.h"
#include "ns3/aoi-random.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{
AoiPacketQueue::AoiPacketQueue(const TracedCallback<Ptr<const Packet>>& dropTrace)
    : m_dropTrace(dropTrace)
{
}

void
AoiPacketQueue::SetFlowControl(Ptr<NetDeviceQueue> flowControl)
{
    m_flowControl = flowControl;
}

bool
AoiPacketQueue::IsFull() const
{
    return m_queued.size() + m_arrivals.size() >= m_size;
}

bool
AoiPacketQueue::Offer(const AoiTransmission& transmission, AoiQueueOrder order, uint32_t size)
{
    m_size = size;
    Entry entry{transmission};
    if (order != AOI_QUEUE_FIFO)
    {
        const AoiDatagram datagram = AoiDatagram::Read(transmission);
        entry.source = datagram.sample
                           ? AoiRandomBits(datagram.destination, datagram.sample->source)
                       : order == AOI_QUEUE_NEWEST ? datagram.flow
                                                   : std::nullopt;
        entry.whole = datagram.whole;
        entry.generatedNs = datagram.sample ? datagram.sample->generatedNs : 0;
    }
    if (order == AOI_QUEUE_FIFO ? IsFull() : !entry.source && m_ordinary >= MOST_ORDINARY)
    {
        NoteDrop(transmission);
        return false;
    }
    m_ordinary += entry.source ? 0 : 1;
    m_arrivals.push_back(std::move(entry));
    if (m_flowControl)
    {
        m_flowControl->NotifyQueuedBytes(transmission.packet->GetSize());
        if (order == AOI_QUEUE_FIFO && IsFull())
        {
            m_flowControl->Stop();
        }
    }
    return true;
}

void
AoiPacketQueue::Admit(AoiQueueOrder order, uint32_t size)
{
    m_order = order;
    m_size = size;
    while (!m_arrivals.empty())
    {
        Insert();
    }
    while (m_queued.size() > size && (order == AOI_QUEUE_FIFO || size == 0))
    {
        Remove(m_queued,
               order == AOI_QUEUE_FIFO ? std::prev(m_queued.end()) : m_queued.begin(),
               true);
    }
    ScheduleWake();
}

void
AoiPacketQueue::Insert()
{
    const std::optional<uint64_t> source =
        m_order == AOI_QUEUE_FIFO ? std::nullopt : m_arrivals.front().source;
    // It takes the turn of an older sample, so that a busy source is not always last.
    const auto isOlder = [&](const Entry& entry) {
        return entry.source == source && entry.generatedNs <= m_arrivals.front().generatedNs;
    };
    m_queued.splice(source ? std::find_if(m_queued.begin(), m_queued.end(), isOlder)
                           : m_queued.end(),
                    m_arrivals,
                    m_arrivals.begin());
    if (source)
    {
        Trim(*source);
    }
}

void
AoiPacketQueue::Trim(uint64_t source)
{
    std::optional<uint64_t> whole;
    uint32_t kept = 0;
    for (auto entry = m_queued.begin(); entry != m_queued.end();)
    {
        const bool isSurplus = entry->source == source && ++kept > m_size;
        whole = isSurplus ? entry->whole : whole;
        entry = isSurplus || (whole && entry->whole == whole) ? Remove(m_queued, entry, true)
                                                              : std::next(entry);
    }
    for (auto entry = m_arrivals.begin(); whole && entry != m_arrivals.end();)
    {
        entry = entry->whole == whole ? Remove(m_arrivals, entry, true) : std::next(entry);
    }
}

void
AoiPacketQueue::Flush()
{
    while (!IsEmpty())
    {
        Remove(m_queued, m_queued.begin(), true);
    }
}

void
AoiPacketQueue::Dispose()
{
    m_queued.clear();
    m_arrivals.clear();
    m_flowControl = nullptr;
}

void
AoiPacketQueue::RemoveNext()
{
    const std::optional<uint64_t> source = m_queued.front().source;
    Remove(m_queued, m_queued.begin(), false);
    if (source && m_size > 1 && m_order != AOI_QUEUE_FIFO)
    {
        // Its source has had its turn.
        m_queued.sort([&](const Entry& a, const Entry& b) {
            return a.source != source && b.source == source;
        });
    }
    ScheduleWake();
}

AoiPacketQueue::Entries::iterator
AoiPacketQueue::Remove(Entries& entries, Entries::iterator entry, bool isDropped)
{
    const AoiTransmission transmission = std::move(entry->transmission);
    m_ordinary -= entry->source ? 0 : 1;
    entry = entries.erase(entry);
    if (m_flowControl)
    {
        // In an event of its own, as the layers above may send at once.
        Simulator::ScheduleNow(&NetDeviceQueue::NotifyTransmittedBytes,
                               m_flowControl,
                               transmission.packet->GetSize());
    }
    if (isDropped)
    {
        NoteDrop(transmission);
    }
    return entry;
}

void
AoiPacketQueue::NoteDrop(const AoiTransmission& transmission)
{
    const bool isOwnSample = transmission.sampleSlot != 0 && transmission.sampleSlot != AOI_NEVER;
    m_droppedSamples += isOwnSample && !transmission.wasDelivered ? 1 : 0;
    m_dropTrace(transmission.packet);
}

void
AoiPacketQueue::ScheduleWake()
{
    if (m_flowControl && m_flowControl->IsStopped())
    {
        Simulator::ScheduleNow(&AoiPacketQueue::WakeIfThereIsRoom, this);
    }
}

void
AoiPacketQueue::WakeIfThereIsRoom()
{
    // While the node is away its size is 0, and what is sent must reach the device to be dropped.
    if (m_flowControl && (m_order != AOI_QUEUE_FIFO || m_size == 0 || !IsFull()))
    {
        m_flowControl->Wake();
    }
}
} // namespace ns3
