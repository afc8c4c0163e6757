// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-sender.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{
AoiFlowSender::AoiFlowSender(AoiFlowMonitor& monitor, const AoiFlowKey& key)
    : m_monitor(monitor),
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

bool
AoiFlowSender::HasReceiver(uint32_t node) const
{
    const size_t place = Find(node);
    return place < m_receivers.size() && m_receivers[place].node == node;
}

AoiFlowSender::Receiver
AoiFlowSender::MakeReceiver(uint32_t node, int64_t since) const
{
    return {node, since, &m_monitor.GetFlow({m_key.source, node, m_key.port, m_key.protocol})};
}

void
AoiFlowSender::SetReceivers(const std::vector<uint32_t>& nodes)
{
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
            former.flow->Pause();
        }
    }
    m_receivers = std::move(receivers);
}

std::vector<uint32_t>
AoiFlowSender::ListReceivers() const
{
    std::vector<uint32_t> nodes;
    nodes.reserve(m_receivers.size());
    for (const Receiver& receiver : m_receivers)
    {
        nodes.push_back(receiver.node);
    }
    return nodes;
}

void
AoiFlowSender::Backdate(uint32_t node)
{
    if (HasReceiver(AoiFlowKey::UNKNOWN))
    {
        m_receivers.back().flow->Withdraw();
        m_receivers.pop_back();
    }
    const Receiver receiver = MakeReceiver(node, 0);
    m_receivers.insert(m_receivers.begin() + static_cast<ptrdiff_t>(Find(node)), receiver);
    if (m_firstSend)
    {
        receiver.flow->Begin(*m_firstSend);
        receiver.flow->Send(m_lastSend, m_sendsAfterWarmup);
    }
}

void
AoiFlowSender::Send(int64_t time)
{
    m_firstSend = m_firstSend.value_or(time);
    m_lastSend = time;
    m_sendsAfterWarmup += time >= m_monitor.GetWarmup().GetNanoSeconds() ? 1 : 0;
    for (const Receiver& receiver : m_receivers)
    {
        receiver.flow->Send(time);
    }
}

void
AoiFlowSender::Receive(uint32_t node, const AoiFlowSample& sample)
{
    const size_t place = Find(node);
    if (place == m_receivers.size() || m_receivers[place].node != node)
    {
        m_receivers.insert(m_receivers.begin() + static_cast<ptrdiff_t>(place),
                           MakeReceiver(node, m_lastSend + 1));
    }
    m_monitor.Receive(*m_receivers[place].flow,
                      sample,
                      sample.generated >= m_receivers[place].since);
}
} // namespace ns3
