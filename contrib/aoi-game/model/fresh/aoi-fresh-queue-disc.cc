// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-fresh-queue-disc.h"

#include "ns3/aoi-datagram.h"
#include "ns3/aoi-other-traffic.h"
#include "ns3/aoi-random.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/net-device-queue-interface.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiFreshQueueDisc);

namespace
{

AoiDatagram
ReadItem(const Ptr<QueueDiscItem>& item)
{
    const Ptr<Packet> packet = item->GetPacket()->Copy();
    if (const auto ipv4 = DynamicCast<Ipv4QueueDiscItem>(item))
    {
        packet->AddHeader(ipv4->GetHeader());
    }
    else if (const auto ipv6 = DynamicCast<Ipv6QueueDiscItem>(item))
    {
        packet->AddHeader(ipv6->GetHeader());
    }
    else
    {
        return {};
    }
    return AoiDatagram::Read({packet, {}, {}, item->GetProtocol()});
}

} // namespace

TypeId
AoiFreshQueueDisc::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiFreshQueueDisc")
            .SetParent<QueueDisc>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiFreshQueueDisc>()
            .AddAttribute("MaxSize",
                          "The most that may wait of the packets that no newer one replaces.",
                          QueueSizeValue(QueueSize("1000p")),
                          MakeQueueSizeAccessor(&QueueDisc::SetMaxSize, &QueueDisc::GetMaxSize),
                          MakeQueueSizeChecker());
    return tid;
}

AoiFreshQueueDisc::AoiFreshQueueDisc()
    : QueueDisc(QueueDiscSizePolicy::SINGLE_INTERNAL_QUEUE)
{
}

void
AoiFreshQueueDisc::DoDispose()
{
    m_waiting.clear();
    m_turns.clear();
    m_spare.clear();
    QueueDisc::DoDispose();
}

bool
AoiFreshQueueDisc::CheckConfig()
{
    if (GetNQueueDiscClasses() > 0 || GetNPacketFilters() > 0 || GetNInternalQueues() > 0)
    {
        return false;
    }
    AddInternalQueue(
        CreateObjectWithAttributes<DropTailQueue<QueueDiscItem>>("MaxSize",
                                                                 QueueSizeValue(GetMaxSize())));
    return true;
}

void
AoiFreshQueueDisc::InitializeParams()
{
}

AoiFreshQueueDisc::Turns::iterator
AoiFreshQueueDisc::AddTurn(Turns::iterator before)
{
    if (m_spare.empty())
    {
        // No datagram has more fragments.
        m_spare.emplace_back(CreateObjectWithAttributes<DropTailQueue<QueueDiscItem>>(
            "MaxSize",
            QueueSizeValue(QueueSize("8192p"))));
        AddInternalQueue(m_spare.back());
    }
    const auto turn = m_turns.insert(before, {m_spare.back()});
    m_spare.pop_back();
    return turn;
}

bool
AoiFreshQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    const AoiDatagram datagram = ReadItem(item);
    if (datagram.flow && !AoiOtherTraffic::IsOfTheNetwork(datagram.sourcePort, datagram.port))
    {
        // A relay may pass the samples of several sources on in one flow.
        return EnqueueDatagram(item,
                               datagram.sample
                                   ? AoiRandomBits(*datagram.flow, datagram.sample->source)
                                   : *datagram.flow,
                               datagram.whole);
    }
    if (datagram.whole && m_unfinished.count(*datagram.whole) != 0)
    {
        return EnqueueLaterFragment(item, *datagram.whole, datagram.isLast);
    }
    const Ptr<InternalQueue> others = GetInternalQueue(0);
    const bool isTaken = others->Enqueue(item);
    if (isTaken && others->GetNPackets() == 1)
    {
        m_turns.push_back({others});
    }
    return isTaken;
}

bool
AoiFreshQueueDisc::EnqueueDatagram(Ptr<QueueDiscItem> item,
                                   uint64_t flow,
                                   std::optional<uint64_t> whole)
{
    constexpr size_t MOST_FLOWS = 100'000;
    const bool isFull = m_waiting.size() >= MOST_FLOWS && m_waiting.count(flow) == 0;
    if (whole)
    {
        m_unfinished[*whole] = isFull;
    }
    if (isFull)
    {
        DropBeforeEnqueue(item, TOO_MANY_FLOWS_DROP);
        return false;
    }
    if (m_waiting.count(flow) == 0)
    {
        m_waiting[flow] = AddTurn(m_turns.end());
    }
    // It takes the older one's turn, so that a busy flow is not always last.
    Turn& turn = *m_waiting[flow];
    if (turn.whole && turn.whole != whole && m_unfinished.count(*turn.whole) != 0)
    {
        m_unfinished[*turn.whole] = true;
    }
    while (const Ptr<QueueDiscItem> older = turn.packets->Dequeue())
    {
        DropAfterDequeue(older, REPLACED_DROP);
    }
    turn.flow = flow;
    turn.whole = whole;
    return turn.packets->Enqueue(item);
}

bool
AoiFreshQueueDisc::EnqueueLaterFragment(Ptr<QueueDiscItem> item, uint64_t whole, bool isLast)
{
    const bool isReplaced = m_unfinished[whole];
    if (isLast)
    {
        m_unfinished.erase(whole);
    }
    if (isReplaced)
    {
        DropBeforeEnqueue(item, REPLACED_DROP);
        return false;
    }
    auto turn = std::find_if(m_turns.begin(), m_turns.end(), [&](const Turn& own) {
        return own.whole == whole;
    });
    if (turn == m_turns.end())
    {
        // Its first fragments have been sent, so it has its turn.
        turn = AddTurn(m_turns.begin());
        turn->whole = whole;
    }
    return turn->packets->Enqueue(item);
}

Ptr<QueueDiscItem>
AoiFreshQueueDisc::DoDequeue()
{
    // On a device with several queues, ns-3 would hold the packet until its queue has room.
    const Ptr<NetDeviceQueueInterface> device = GetNetDeviceQueueInterface();
    if (m_turns.empty() ||
        (device &&
         device->GetTxQueue(m_turns.front().packets->Peek()->GetTxQueueIndex())->IsStopped()))
    {
        return nullptr;
    }
    Turn& turn = m_turns.front();
    const bool isOthers = turn.packets == GetInternalQueue(0);
    if (turn.flow)
    {
        m_waiting.erase(*std::exchange(turn.flow, std::nullopt));
    }
    Ptr<QueueDiscItem> item = turn.packets->Dequeue();
    if (turn.packets->IsEmpty())
    {
        if (!isOthers)
        {
            m_spare.push_back(turn.packets);
        }
        m_turns.pop_front();
    }
    else if (isOthers)
    {
        m_turns.splice(m_turns.end(), m_turns, m_turns.begin());
    }
    return item;
}

} // namespace ns3
