// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-sender.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

AoiFlowSender::AoiFlowSender(AoiFlowBook& book, const AoiFlowKey& key)
    : m_book(book),
      m_key(key)
{
}

size_t
AoiFlowSender::Find(uint32_t node) const
{
    return std::partition_point(m_receivers.begin(),
                                m_receivers.end(),
                                [node](const Receiver& each) { return each.node < node; }) -
           m_receivers.begin();
}

size_t
AoiFlowSender::CountReceivers() const
{
    return m_receivers.size();
}

bool
AoiFlowSender::HasReceiver(uint32_t node) const
{
    const size_t place = Find(node);
    return place < m_receivers.size() && m_receivers[place].node == node;
}

AoiFlowSender::Receiver
AoiFlowSender::MakeReceiver(uint32_t node, int64_t since) const
{
    AoiFlowState& flow = m_book.GetFlow({m_key.source, node, m_key.port, m_key.protocol});
    flow.AddSender();
    return {node, since, &flow};
}

void
AoiFlowSender::SetReceivers(const std::vector<uint32_t>& nodes)
{
    if (std::equal(nodes.begin(),
                   nodes.end(),
                   m_receivers.begin(),
                   m_receivers.end(),
                   [](uint32_t node, const Receiver& each) { return node == each.node; }))
    {
        return;
    }
    std::vector<Receiver> receivers;
    receivers.reserve(nodes.size());
    for (const uint32_t node : nodes)
    {
        receivers.push_back(HasReceiver(node)
                                ? m_receivers[Find(node)]
                                : MakeReceiver(node, Simulator::Now().GetNanoSeconds()));
    }
    for (const Receiver& former : m_receivers)
    {
        if (!std::binary_search(nodes.begin(), nodes.end(), former.node))
        {
            m_book.CountHeld(*former.flow);
            former.flow->RemoveSender();
        }
    }
    m_receivers = std::move(receivers);
}

void
AoiFlowSender::Backdate(uint32_t node)
{
    const bool wasUnknown = HasReceiver(AoiFlowKey::UNKNOWN);
    if (wasUnknown)
    {
        m_receivers.back().flow->Withdraw();
        m_receivers.pop_back();
    }
    const Receiver receiver = MakeReceiver(node, 0);
    m_receivers.insert(m_receivers.begin() + static_cast<ptrdiff_t>(Find(node)), receiver);
    // A flow that has begun has these samples by another way: directly, or at a merged receiver.
    if (m_sent.first && (wasUnknown || !receiver.flow->HasBegun()))
    {
        receiver.flow->Extend(*m_sent.first, m_sent.last);
        receiver.flow->CountSent(m_sent.last, m_sent.afterWarmup);
    }
}

void
AoiFlowSender::Inherit(const AoiFlowSender& other)
{
    m_sent = other.m_sent;
}

bool
AoiFlowSender::HasBegunBy(const AoiFlowSample& sample) const
{
    return m_sent.first && *m_sent.first <= sample.generated;
}

void
AoiFlowSender::Send(const AoiFlowSample& sample, int64_t time)
{
    m_book.FixSettings();
    m_sent.first = m_sent.first.value_or(sample.generated);
    m_sent.last = std::max(m_sent.last, time);
    m_sent.afterWarmup += m_sent.serials.Insert(sample.serial) &&
                                  sample.generated >= m_book.GetWarmup().GetNanoSeconds()
                              ? 1
                              : 0;
    for (const Receiver& receiver : m_receivers)
    {
        receiver.flow->Send(sample, time);
    }
}

void
AoiFlowSender::Extend(const AoiFlowSample& sample, int64_t time)
{
    m_sent.last = std::max(m_sent.last, time);
    for (const Receiver& receiver : m_receivers)
    {
        receiver.flow->Extend(sample.generated, time);
    }
}

bool
AoiFlowSender::IsAwaited(const AoiFlowSample& sample) const
{
    return std::any_of(m_receivers.begin(), m_receivers.end(), [&](const Receiver& each) {
        return sample.generated >= each.flow->GetNewest();
    });
}

void
AoiFlowSender::Receive(uint32_t node, const AoiFlowSample& sample, uint64_t holder)
{
    const size_t place = Find(node);
    if (place == m_receivers.size() || m_receivers[place].node != node)
    {
        m_receivers.insert(m_receivers.begin() + static_cast<ptrdiff_t>(place),
                           MakeReceiver(node, m_sent.last + 1));
    }
    m_book.Receive(*m_receivers[place].flow,
                   sample,
                   sample.generated >= m_receivers[place].since,
                   holder);
}

} // namespace ns3
