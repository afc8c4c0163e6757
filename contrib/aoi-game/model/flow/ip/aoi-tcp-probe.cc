// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-tcp-probe.h"

#include "ns3/application.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-tx-buffer.h"

namespace ns3
{
namespace
{

struct TcpState : TcpSocketBase
{
    static bool IsClosed(const TcpSocketBase& socket)
    {
        return (socket.*&TcpState::m_state).Get() == CLOSED;
    }
};

bool
HasOpened(const TcpSocketBase& socket)
{
    return socket.GetTxBuffer()->HeadSequence().GetValue() != 0;
}

/// The bytes that an application has written to a socket. ns-3 numbers them from 1.
uint32_t
CountWritten(const TcpSocketBase& socket)
{
    const Ptr<TcpTxBuffer> buffer = socket.GetTxBuffer();
    return (HasOpened(socket) ? buffer->HeadSequence().GetValue() - 1 : 0) + buffer->Size();
}

/// The bytes that have reached a socket in order.
uint32_t
CountArrived(const TcpSocketBase& socket)
{
    const Ptr<TcpRxBuffer> buffer = socket.GetRxBuffer();
    const uint32_t next = buffer->NextRxSequence().GetValue();
    return (next == 0 ? 0 : next - 1) - (buffer->Finished() ? 1 : 0);
}

bool
IsWithin(const std::optional<uint32_t>& end, uint32_t bytes)
{
    return !end || static_cast<int32_t>(bytes - *end) >= 0;
}

bool
StopsAnApplicationNow(const Node& node)
{
    bool stops = false;
    for (uint32_t i = 0; !stops && i < node.GetNApplications(); ++i)
    {
        TimeValue stop;
        node.GetApplication(i)->GetAttributeFailSafe("StopTime", stop); // those of LTE have none
        stops = !stop.Get().IsZero() && stop.Get() == Simulator::Now();
    }
    return stops;
}

} // namespace

AoiTcpProbe::AoiTcpProbe(AoiFlowBook& book)
    : m_book(book),
      m_streams(book, AoiFlowKey::TCP)
{
    Insert(AoiFlowKey::TCP);
}

void
AoiTcpProbe::Attach(const Ptr<Node>& node)
{
    const auto tcp = node->GetObject<TcpL4Protocol>();
    if (!tcp || !m_attached.insert(node->GetId()).second)
    {
        return;
    }
    const std::vector<Ptr<Socket>> sockets = AoiListSockets(tcp);
    m_streams.NoteEarlierBinds(sockets);
    for (const Ptr<Socket>& socket : sockets)
    {
        if (const Socket& object = *socket; typeid(object) != typeid(TcpSocketBase))
        {
            m_book.Warn(
                "sockets of a subclass of TcpSocketBase cannot be measured, and are in no flow");
        }
        else if (AoiGetOwnEndpoint(*socket).second != 0 && AoiGetPeerEndpoint(*socket).second != 0)
        {
            LookSoon(
                *socket); // once all nodes are attached, since the peer's port names the service
        }
    }
}

void
AoiTcpProbe::LookSoon(Socket& socket)
{
    Simulator::ScheduleNow(
        +[](AoiTcpProbe* probe, Ptr<Socket> open) { probe->NotifySegment(*open); },
        this,
        Ptr<Socket>(&socket));
}

AoiTcpProbe::End*
AoiTcpProbe::GetEnd(Socket& socket)
{
    if (const auto known = m_endsBySocket.find(&socket); known != m_endsBySocket.end())
    {
        return known->second;
    }
    if (!m_book.Watches(socket.GetNode()->GetId()))
    {
        return nullptr;
    }
    if (m_ends.size() >= m_sweepAt)
    {
        Sweep();
    }
    End& end =
        m_ends.emplace_back(End{static_cast<TcpSocketBase*>(&socket), socket.GetNode()->GetId()});
    m_endsBySocket[&socket] = &end;
    end.written = CountWritten(*end.socket);
    end.read = CountArrived(*end.socket) - socket.GetRxAvailable();
    if (AoiGetOwnEndpoint(socket).second == 0 || AoiGetPeerEndpoint(socket).second == 0)
    {
        return &end;
    }
    const bool isCalling = end.socket->GetRxBuffer()->NextRxSequence().GetValue() == 0;
    Join(end, AoiGetPeerEndpoint(socket), isCalling);
    if (end.written > 0 && Simulator::Now().IsZero())
    {
        AddWrite(end, AoiFlowSample::Make(end.node), end.written); // before the helper's Install
    }
    return &end;
}

void
AoiTcpProbe::Join(End& end, const AoiEndpoint& peer, bool isCalling)
{
    const AoiEndpoint own = AoiGetOwnEndpoint(*end.socket);
    const uint32_t scope = AoiIsLoopback(peer.first) ? end.node : 0;
    end.to = {peer.first, m_streams.FindService(end.node, own.second, peer)};
    if (const auto pipes = m_unanswered.find({own, peer, scope});
        !isCalling && pipes != m_unanswered.end())
    {
        std::tie(end.out, end.in) = pipes->second;
        m_unanswered.erase(pipes);
        return;
    }
    end.out = std::make_shared<Pipe>();
    end.in = std::make_shared<Pipe>();
    m_unanswered[{peer, own, scope}] = {end.in, end.out};
    if (!isCalling)
    {
        return;
    }
    // The age must start with the first of several calls.
    const auto former =
        m_endsBySocket.find(std::exchange(m_lastCalls[{end.node, peer}], PeekPointer(end.socket)));
    if (former != m_endsBySocket.end() && former->second != &end &&
        TcpState::IsClosed(*former->second->socket))
    {
        CountCall(*former->second);
    }
    m_streams.GetDirectory().FindOwner(
        peer.first); // the nodes may be gone when a failed call is counted
    end.call = end.early.empty() ? std::optional(end.call.value_or(AoiFlowSample::Make(end.node)))
                                 : std::nullopt;
    for (const AoiFlowSample& sample : std::exchange(end.early, {}))
    {
        Send(end, sample);
    }
}

void
AoiTcpProbe::NotifyBind(Socket& socket, const Address* wanted)
{
    if (m_book.Watches(socket.GetNode()->GetId()))
    {
        Attach(socket.GetNode());
        m_streams.NoteBind(socket, wanted);
    }
}

void
AoiTcpProbe::NotifyConnect(Socket& socket, const Address& to)
{
    const bool isKnown = m_endsBySocket.count(&socket) != 0;
    if (End* end = GetEnd(socket);
        end != nullptr && (isKnown || !end->to) && AoiToEndpoint(to).second != 0)
    {
        Join(*end, AoiToEndpoint(to), true);
    }
    LookSoon(socket); // an application sets its callback next, and may stop before any data come
}

AoiIpStream*
AoiTcpProbe::Send(End& end, const AoiFlowSample& sample)
{
    if (!end.to)
    {
        end.early.push_back(sample);
        return nullptr;
    }
    AoiIpStream& stream =
        m_streams.Get(sample.source, {end.node, AoiIpDirectory::ANY_DEVICE}, *end.to);
    return m_streams.Send(stream,
                          end.node,
                          sample,
                          std::max(sample.generated, end.lastWrite.value_or(0)))
               ? &stream
               : nullptr;
}

void
AoiTcpProbe::AddWrite(End& end, const AoiFlowSample& sample, std::optional<uint32_t> last)
{
    end.call.reset();
    if (AoiIpStream* stream = Send(end, sample))
    {
        end.out->unread.push_back({sample, last, stream});
    }
}

void
AoiTcpProbe::CountCall(End& end)
{
    if (end.call && !HasOpened(*end.socket))
    {
        AddWrite(end, AoiFlowSample(*end.call), std::nullopt);
    }
}

void
AoiTcpProbe::BeginSend(Socket& socket, const Packet& /* payload */, const Address* /* to */)
{
    GetEnd(socket); // so that its count of bytes starts before this write
}

void
AoiTcpProbe::EndSend(Socket& socket, const Packet& payload, bool isTaken)
{
    End* end = GetEnd(socket);
    // An application whose socket is full tries the same data again, and its flow has unread
    // writes.
    if (end == nullptr || payload.GetSize() == 0 ||
        (!isTaken && socket.GetErrno() == Socket::ERROR_MSGSIZE))
    {
        return;
    }
    // A socket that is shut for sending refuses a write, but keeps it.
    const bool isKept = isTaken || socket.GetErrno() == Socket::ERROR_SHUTDOWN;
    end->lastWrite = Simulator::Now().GetNanoSeconds();
    end->call.reset();
    for (const auto& [sample, last] : AoiListSamples(payload, end->node))
    {
        isKept ? AddWrite(*end, sample, end->written + last) : void(Send(*end, sample));
    }
    end->written += isKept ? payload.GetSize() : 0;
}

void
AoiTcpProbe::NotifyRead(Socket& socket, const Packet* payload)
{
    const bool isKnown = m_endsBySocket.count(&socket) != 0;
    End* end = GetEnd(socket);
    if (end == nullptr)
    {
        return;
    }
    end->reader.NoteRead(socket, m_book);
    end->read += isKnown && payload != nullptr ? payload->GetSize() : 0;
    const std::shared_ptr<Pipe> in = end->in;
    while (in && !in->unread.empty() && IsWithin(in->unread.front().end, end->read))
    {
        const Write write = in->unread.front();
        in->unread.pop_front();
        if (write.end)
        {
            AoiIpStreams::Receive(*write.stream, end->node, write.sample, 0);
        }
    }
    if (in)
    {
        in->held = 0;
    }
}

void
AoiTcpProbe::NotifySegment(Socket& socket)
{
    End* end = GetEnd(socket);
    if (end == nullptr || !end->in || end->reader.HasExisted(socket))
    {
        return;
    }
    Pipe& in = *end->in;
    while (in.held < in.unread.size() &&
           IsWithin(in.unread[in.held].end, CountArrived(*end->socket)))
    {
        if (const Write write = in.unread[in.held++]; write.end)
        {
            AoiIpStreams::Receive(*write.stream,
                                  end->node,
                                  write.sample,
                                  end->reader.GetHolder(m_book));
        }
    }
}

void
AoiTcpProbe::NotifyClose(Socket& socket)
{
    const auto known = m_endsBySocket.find(&socket);
    if (known == m_endsBySocket.end())
    {
        return;
    }
    // An application that closes straight after a write has finished writing, and still waits.
    End& end = *known->second;
    if (!end.hasStopped && (end.lastWrite != Simulator::Now().GetNanoSeconds() ||
                            StopsAnApplicationNow(*socket.GetNode())))
    {
        CountCall(end);
        Wait(end, true);
        end.hasStopped = true;
    }
}

bool
AoiTcpProbe::Wait(const End& end, bool extends)
{
    bool waits = false;
    for (size_t i = end.out ? end.out->held : 0;
         end.out && !end.hasStopped && i < end.out->unread.size();
         ++i)
    {
        const Write& write = end.out->unread[i];
        if ((write.end || !HasOpened(*end.socket)) && write.stream->sender.IsAwaited(write.sample))
        {
            waits = true;
            if (extends)
            {
                write.stream->sender.Extend(write.sample, Simulator::Now().GetNanoSeconds());
            }
        }
    }
    return waits;
}

void
AoiTcpProbe::Sweep()
{
    m_ends.remove_if([this](End& end) {
        if (end.socket->GetReferenceCount() > 1)
        {
            return false;
        }
        CountCall(end);
        if (Wait(end, false))
        {
            return false;
        }
        m_endsBySocket.erase(PeekPointer(end.socket));
        return true;
    });
    for (auto pipes = m_unanswered.begin(); pipes != m_unanswered.end();)
    {
        pipes = pipes->second.first.use_count() == 1 ? m_unanswered.erase(pipes) : std::next(pipes);
    }
    m_sweepAt = 2 * m_ends.size() + 100;
}

void
AoiTcpProbe::Settle()
{
    for (End& end : m_ends)
    {
        CountCall(end);
        Wait(end, true);
        if (!end.early.empty())
        {
            m_book.CountUnmeasured("written to TCP sockets that were never told to connect",
                                   std::exchange(end.early, {}).size());
        }
    }
}

void
AoiTcpProbe::Release()
{
    Remove();
    m_streams.Release();
    m_ends.clear();
    m_endsBySocket.clear();
    m_unanswered.clear();
    m_lastCalls.clear();
}

} // namespace ns3
