// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-socket-tap.h"

#include "ns3/abort.h"
#include "ns3/object-factory.h"
#include "ns3/tcp-socket-base.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>
#include <sys/mman.h>
#include <unistd.h>

namespace ns3
{
namespace
{

/// By protocol.
std::array<std::vector<AoiSocketTap*>, 2>&
GetTaps()
{
    // Never destroyed, as a script's global objects may still close sockets.
    static auto* taps = new std::array<std::vector<AoiSocketTap*>, 2>;
    return *taps;
}

template <AoiFlowKey::Protocol PROTOCOL, typename Method, typename... Arguments>
void
TellTaps(Method method, Arguments&&... arguments)
{
    for (AoiSocketTap* tap : GetTaps()[PROTOCOL])
    {
        (tap->*method)(arguments...);
    }
}

/// From now on, each call of a virtual method on an object of the example's class goes to
/// `around`. That is given the object, a function that makes the original call, and the arguments.
template <typename Class, typename Result, typename... Arguments, typename Around>
void
WrapMethod(Class& example, Result (Class::*method)(Arguments...), const Around& around)
{
    using Function = Result (*)(Class*, Arguments...);
    // Each lambda has a type of its own, and so its own variables.
    static const Around wrapper = around;
    static Function original = nullptr;

    // An object starts with the address of its table, and a method's pointer with its offset there.
    Function* table = nullptr;
    size_t offset = 0;
    std::memcpy(static_cast<void*>(&table), static_cast<const void*>(&example), sizeof(table));
    std::memcpy(&offset, &method, sizeof(offset));
    const size_t index = offset / sizeof(Function);
    Function* entry = table + index;

    const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
    char* start = reinterpret_cast<char*>(entry) - reinterpret_cast<uintptr_t>(entry) % page;
    NS_ABORT_MSG_IF(mprotect(start, page, PROT_READ | PROT_WRITE) != 0,
                    "AoiFlowHelper cannot watch sockets on this system: " << std::strerror(errno));
    original = std::exchange(*entry, [](Class* object, Arguments... arguments) -> Result {
        return wrapper(*object, [&] { return original(object, arguments...); }, arguments...);
    });
}

struct TcpMethods : TcpSocketBase
{
    using TcpSocketBase::ReceivedAck;
    using TcpSocketBase::ReceivedData;
};

// A socket has no getter for its callback, but an explicit instantiation may name a private member.
using ReadCallback = Callback<void, Ptr<Socket>> Socket::*;
ReadCallback GetReadCallback();

template <ReadCallback MEMBER>
struct ReadCallbackFinder
{
    friend ReadCallback GetReadCallback()
    {
        return MEMBER;
    }
};

template struct ReadCallbackFinder<&Socket::m_receivedData>;

} // namespace

bool
AoiSocketTap::HasReadCallback(const Socket& socket)
{
    return !(socket.*GetReadCallback()).IsNull();
}

template <AoiFlowKey::Protocol PROTOCOL, typename Call>
int
AoiSocketTap::AroundSend(Socket& socket, Call call, const Packet& payload, const Address* to)
{
    TellTaps<PROTOCOL>(&AoiSocketTap::BeginSend, socket, payload, to);
    const int result = call();
    TellTaps<PROTOCOL>(&AoiSocketTap::EndSend, socket, payload, result >= 0);
    return result;
}

template <AoiFlowKey::Protocol PROTOCOL>
void
AoiSocketTap::WrapCommonCalls(Socket& example)
{
    WrapMethod(example,
               static_cast<int (Socket::*)(Ptr<Packet>, uint32_t)>(&Socket::Send),
               [](Socket& socket, auto call, const Ptr<Packet>& payload, uint32_t) {
                   return AroundSend<PROTOCOL>(socket, call, *payload, nullptr);
               });
    const auto bind = [](Socket& socket, auto call, const Address* wanted) {
        const int result = call();
        if (result == 0)
        {
            TellTaps<PROTOCOL>(&AoiSocketTap::NotifyBind, socket, wanted);
        }
        return result;
    };
    WrapMethod(example,
               static_cast<int (Socket::*)(const Address&)>(&Socket::Bind),
               [bind](Socket& socket, auto call, const Address& wanted) {
                   return bind(socket, call, &wanted);
               });
    WrapMethod(example,
               static_cast<int (Socket::*)()>(&Socket::Bind),
               [bind](Socket& socket, auto call) { return bind(socket, call, nullptr); });
    WrapMethod(example, &Socket::Bind6, [bind](Socket& socket, auto call) {
        return bind(socket, call, nullptr);
    });
    WrapMethod(example, &Socket::Connect, [](Socket& socket, auto call, const Address& to) {
        const int result = call();
        TellTaps<PROTOCOL>(&AoiSocketTap::NotifyConnect, socket, to);
        return result;
    });
    WrapMethod(example, &Socket::Close, [](Socket& socket, auto call) {
        TellTaps<PROTOCOL>(&AoiSocketTap::NotifyClose, socket);
        return call();
    });
}

void
AoiSocketTap::WrapUdp()
{
    constexpr AoiFlowKey::Protocol UDP = AoiFlowKey::UDP;
    const auto example = ObjectFactory("ns3::UdpSocketImpl").Create<Socket>();
    WrapCommonCalls<UDP>(*example);
    WrapMethod(
        *example,
        static_cast<int (Socket::*)(Ptr<Packet>, uint32_t, const Address&)>(&Socket::SendTo),
        [](Socket& socket, auto call, const Ptr<Packet>& payload, uint32_t, const Address& to) {
            return AroundSend<UDP>(socket, call, *payload, &to);
        });
    // Recv calls it.
    WrapMethod(
        *example,
        static_cast<Ptr<Packet> (Socket::*)(uint32_t, uint32_t, Address&)>(&Socket::RecvFrom),
        [](Socket& socket, auto call, uint32_t, uint32_t, Address&) {
            Ptr<Packet> payload = call();
            TellTaps<UDP>(&AoiSocketTap::NotifyRead, socket, PeekPointer(payload));
            return payload;
        });
    WrapMethod(*example, &Socket::ShutdownRecv, [](Socket& socket, auto call) {
        TellTaps<UDP>(&AoiSocketTap::NotifyClose, socket);
        return call();
    });
    WrapMethod(*example, &Socket::BindToNetDevice, [](Socket& socket, auto call, const auto&) {
        call();
        TellTaps<UDP>(&AoiSocketTap::NotifyFilter, socket);
    });
    WrapMethod(
        *example,
        static_cast<void (
            Socket::*)(Ipv6Address, Socket::Ipv6MulticastFilterMode, std::vector<Ipv6Address>)>(
            &Socket::Ipv6JoinGroup),
        [](Socket& socket, auto call, const auto&...) {
            call();
            TellTaps<UDP>(&AoiSocketTap::NotifyFilter, socket);
        });
}

void
AoiSocketTap::WrapTcp()
{
    constexpr AoiFlowKey::Protocol TCP = AoiFlowKey::TCP;
    const auto example = CreateObject<TcpSocketBase>();
    // SendTo calls Send, and RecvFrom calls Recv.
    WrapCommonCalls<TCP>(*example);
    WrapMethod<Socket>(*example,
                       static_cast<Ptr<Packet> (Socket::*)(uint32_t, uint32_t)>(&Socket::Recv),
                       [](Socket& socket, auto call, uint32_t, uint32_t) {
                           Ptr<Packet> payload = call();
                           TellTaps<TCP>(&AoiSocketTap::NotifyRead, socket, PeekPointer(payload));
                           return payload;
                       });
    const auto receive = [](Socket& socket, auto call) {
        const Ptr<Socket> kept(&socket); // its application may close it
        call();
        TellTaps<TCP>(&AoiSocketTap::NotifySegment, socket);
    };
    WrapMethod(*example,
               &TcpMethods::ReceivedAck,
               [receive](Socket& socket, auto call, const auto&...) { receive(socket, call); });
    WrapMethod(*example,
               &TcpMethods::ReceivedData,
               [receive](Socket& socket, auto call, const auto&...) { receive(socket, call); });
}

void
AoiSocketTap::Insert(AoiFlowKey::Protocol protocol)
{
    if (static bool isWrapped = false; !std::exchange(isWrapped, true))
    {
        WrapUdp();
        WrapTcp();
    }
    GetTaps().at(protocol).push_back(this);
}

void
AoiSocketTap::Remove()
{
    for (std::vector<AoiSocketTap*>& taps : GetTaps())
    {
        taps.erase(std::remove(taps.begin(), taps.end(), this), taps.end());
    }
}

AoiSocketTap::~AoiSocketTap()
{
    Remove();
}

} // namespace ns3
