// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-tcp-probe.h"

#include "ns3/application.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-tx-buffer.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{
namespace
{
/// The bytes that an application has written to a socket. ns-3 numbers them from 1.
uint32_t
CountWritten(const TcpSocketBase& socket)
{
    const Ptr<TcpTxBuffer> buffer = socket.GetTxBuffer();
    const uint32_t head = buffer->HeadSequence().GetValue();
    return (head == 0 ? 0 : head - 1) + buffer->Size(); // the head is 0 until the handshake ends
}

/// The bytes that an application has read from a socket.
uint32_t
CountRead(const TcpSocketBase& socket)
{
    const Ptr<TcpRxBuffer> buffer = socket.GetRxBuffer();
    const uint32_t next = buffer->NextRxSequence().GetValue();
    return (next == 0 ? 0 : next - 1) - buffer->Available() - (buffer->Finished() ? 1 : 0);
}

bool
HasEnds(const Socket& socket, const AoiEndpoint& own, const AoiEndpoint& peer)
{
    Address ownName;
    Address peerName;
    return socket.GetSockName(ownName) == 0 && AoiToEndpoint(ownName).second == own.second &&
           socket.GetPeerName(peerName) == 0 && AoiToEndpoint(peerName) == peer;
}
} // namespace

AoiTcpProbe::AoiTcpProbe(AoiFlowMonitor& monitor)
    : m_monitor(monitor)
{
}

void
AoiTcpProbe::Attach(const Ptr<Node>& node)
{
    if (const auto tcp = node->GetObject<TcpL4Protocol>())
    {
        Station& station = m_stations[node->GetId()];
        station.tcp = tcp;
        station.tap.Insert(*tcp,
                           [this, id = node->GetId()](const Ptr<Packet>& segment,
                                                      const Ipv6Address& from,
                                                      const Ipv6Address& to) {
                               NotifySegment(id, *segment, from, to);
                           });
    }
}

void
AoiTcpProbe::NotifySegment(uint32_t node,
                           const Packet& segment,
                           const Ipv6Address& from,
                           const Ipv6Address& to)
{
    // A TcpHeader would take the time to parse its options.
    std::array<uint8_t, 14> header{};
    segment.CopyData(header.data(), header.size());
    const Ends ends{{from, header[0] << 8 | header[1]}, {to, header[2] << 8 | header[3]}};
    const bool hasData = segment.GetSize() > 4U * (header[12] >> 4);
    if ((header[13] & TcpHeader::SYN) != 0)
    {
        return Open(node, ends);
    }
    const auto out = hasData ? m_pipes.find(ends) : m_pipes.end();
    if (hasData && out == m_pipes.end())
    {
        m_monitor.CountUnmeasured("of TCP on connections whose opening was not seen");
    }
    else if (hasData)
    {
        Pipe& pipe = *out->second;
        ++pipe.segments;
        if (pipe.writer && CountWritten(*pipe.writer) != pipe.written &&
            !m_stations[node].willLookAgain)
        {
            Fail(pipe, "whose sending application has no Tx trace");
        }
    }
    const auto in = m_pipes.find({ends.second, ends.first});
    if (in != m_pipes.end() && in->second->reader &&
        CountRead(*in->second->reader) != in->second->read)
    {
        Fail(*in->second, "whose receiving application has no Rx trace");
    }
}

void
AoiTcpProbe::Open(uint32_t node, const Ends& ends)
{
    Station& station = m_stations[node];
    const std::vector<Ptr<Socket>> sockets = AoiListSockets(station.tcp);
    Sweep(station, sockets);
    const auto found = std::find_if(sockets.rbegin(), sockets.rend(), [&](const Ptr<Socket>& each) {
        return HasEnds(*each, ends.first, ends.second);
    });
    const auto socket = found != sockets.rend() ? DynamicCast<TcpSocketBase>(*found) : nullptr;
    std::shared_ptr<Pipe>& out = m_pipes[ends];
    if (out && out->writer == socket)
    {
        ++out->openings;
        return;
    }
    TraceApplications(node);
    // The side that calls has made both pipes, and the side that answers completes them.
    std::shared_ptr<Pipe>& in = m_pipes[{ends.second, ends.first}];
    if (!out || out->writer)
    {
        const uint32_t peer = m_directory.FindOwner(ends.second.first);
        out = std::make_shared<Pipe>(Pipe{{node, peer, ends.second.second, AoiFlowKey::TCP}});
        in = std::make_shared<Pipe>(Pipe{{peer, node, ends.first.second, AoiFlowKey::TCP}});
    }
    out->key.source = in->key.receiver = node;
    out->writer = in->reader = socket;
    if (out->key.receiver != AoiFlowKey::UNKNOWN && !m_monitor.IsInstalled(out->key.receiver))
    {
        Fail(*out, "on a node that Install was not given");
    }
    if (socket)
    {
        station.outgoing.push_back(out);
        station.incoming.push_back(in);
    }
}

void
AoiTcpProbe::TraceApplications(uint32_t node)
{
    const Ptr<Node> owner = NodeList::GetNode(node);
    for (uint32_t& i = m_stations[node].tracedApplications; i < owner->GetNApplications(); ++i)
    {
        Application& application = *owner->GetApplication(i);
        AoiConnectPacketTrace(application, "Tx", [this, node](const auto&) { NotifyWrite(node); });
        AoiConnectPacketTrace(application, "Rx", [this, node](const auto&) { LookForReads(node); });
    }
}

void
AoiTcpProbe::Sweep(Station& station, const std::vector<Ptr<Socket>>& sockets)
{
    const std::set<Ptr<Socket>> open(sockets.begin(), sockets.end());
    const auto isGone = [&](const Ptr<TcpSocketBase>& socket) {
        return open.count(socket) == 0 && socket->GetRxAvailable() == 0;
    };
    std::vector<std::shared_ptr<Pipe>>& outgoing = station.outgoing;
    std::vector<std::shared_ptr<Pipe>>& incoming = station.incoming;
    outgoing.erase(std::remove_if(outgoing.begin(),
                                  outgoing.end(),
                                  [&](const auto& pipe) { return isGone(pipe->writer); }),
                   outgoing.end());
    incoming.erase(std::remove_if(incoming.begin(),
                                  incoming.end(),
                                  [&](const auto& pipe) { return isGone(pipe->reader); }),
                   incoming.end());
    // Only now and then, since this visits the pipes of all nodes.
    if (m_pipes.size() < m_sweepAt)
    {
        return;
    }
    for (auto pipe = m_pipes.begin(); pipe != m_pipes.end();)
    {
        const bool isOver = pipe->second.use_count() == 1; // no station has it any more
        if (isOver)
        {
            Settle(*pipe->second);
        }
        pipe = isOver ? m_pipes.erase(pipe) : std::next(pipe);
    }
    m_sweepAt = 2 * m_pipes.size() + 100;
}

void
AoiTcpProbe::NotifyWrite(uint32_t node)
{
    LookForWrites(node);
    if (!std::exchange(m_stations[node].willLookAgain, true))
    {
        Simulator::ScheduleNow(&AoiTcpProbe::LookAgain, this, node);
    }
}

void
AoiTcpProbe::LookAgain(uint32_t node)
{
    m_stations[node].willLookAgain = false;
    LookForWrites(node);
}

void
AoiTcpProbe::LookForWrites(uint32_t node)
{
    for (const std::shared_ptr<Pipe>& pipe : m_stations[node].outgoing)
    {
        const uint32_t written = CountWritten(*pipe->writer);
        // With an empty buffer, the count has grown only by the acknowledged FIN.
        if (pipe->fault == nullptr && written != pipe->written &&
            pipe->writer->GetTxBuffer()->Size() > 0)
        {
            pipe->written = written;
            pipe->unread.push_back({m_monitor.MakeSample(node), written});
            if (pipe->flow != nullptr)
            {
                pipe->flow->Send(pipe->unread.back().sample.generated);
            }
        }
    }
}

void
AoiTcpProbe::LookForReads(uint32_t node)
{
    for (const std::shared_ptr<Pipe>& pipe : m_stations[node].incoming)
    {
        pipe->read = CountRead(*pipe->reader);
        while (!pipe->unread.empty() &&
               static_cast<int32_t>(pipe->read - pipe->unread.front().end) >= 0)
        {
            StartFlow(*pipe);
            const AoiFlowSample sample = pipe->unread.front().sample;
            pipe->unread.pop_front();
            m_monitor.Receive(*pipe->flow, sample);
        }
    }
}

void
AoiTcpProbe::StartFlow(Pipe& pipe)
{
    if (pipe.flow == nullptr)
    {
        pipe.flow = &m_monitor.GetFlow(pipe.key);
        for (const Write& write : pipe.unread)
        {
            pipe.flow->Send(write.sample.generated);
        }
    }
}

void
AoiTcpProbe::Fail(Pipe& pipe, const char* fault)
{
    pipe.fault = pipe.fault != nullptr ? pipe.fault : fault;
    pipe.unread.clear();
}

void
AoiTcpProbe::Settle(Pipe& pipe)
{
    if (pipe.fault != nullptr && pipe.segments > 0)
    {
        m_monitor.CountUnmeasured("of TCP to port " + std::to_string(pipe.key.port) + ", " +
                                      pipe.fault,
                                  std::exchange(pipe.segments, 0));
    }
    if (pipe.writer && pipe.writer->GetTxBuffer()->HeadSequence().GetValue() == 0 &&
        pipe.openings > 0)
    {
        m_monitor.CountUnmeasured("of TCP to port " + std::to_string(pipe.key.port) +
                                      ", on connections that did not open",
                                  std::exchange(pipe.openings, 0));
    }
    if (!pipe.unread.empty())
    {
        StartFlow(pipe);
    }
}

void
AoiTcpProbe::Settle()
{
    for (const auto& entry : m_pipes)
    {
        Settle(*entry.second);
    }
}

void
AoiTcpProbe::Release()
{
    Settle();
    m_pipes.clear();
    for (auto& entry : m_stations)
    {
        entry.second.tcp = nullptr;
        entry.second.outgoing.clear();
        entry.second.incoming.clear();
    }
}
} // namespace ns3
