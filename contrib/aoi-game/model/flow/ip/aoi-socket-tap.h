// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SOCKET_TAP_H
#define AOI_SOCKET_TAP_H

#include "ns3/aoi-flow-state.h"
#include "ns3/socket.h"

namespace ns3
{

/**
 * @ingroup aoi-flows
 * Is shown what applications ask of ns-3's UDP or TCP sockets. It changes nothing of that.
 *
 * ns-3 has no trace of these calls, and a wrapper would hide the socket's class from the script. So
 * the tap replaces entries in the table of virtual functions of the two classes, by the layout of
 * the Itanium C++ ABI, which GCC and Clang follow.
 */
class AoiSocketTap
{
  public:
    virtual ~AoiSocketTap();

    /// Whether a socket calls its application when data arrive.
    static bool HasReadCallback(const Socket& socket);

  protected:
    /// @param protocol UDP or TCP
    void Insert(AoiFlowKey::Protocol protocol);
    void Remove();

    /// Before a send. Others may begin and end before it ends.
    /// @param socket the sender
    /// @param payload what the application hands over
    /// @param to the address that SendTo was given, or else null
    virtual void BeginSend(Socket& socket, const Packet& payload, const Address* to) = 0;
    virtual void EndSend(Socket& socket, const Packet& payload, bool isTaken) = 0;

    /// After a read.
    /// @param socket the reader
    /// @param payload null if there was nothing to read
    virtual void NotifyRead(Socket& socket, const Packet* payload) = 0;

    /// After a socket was bound.
    /// @param socket that socket
    /// @param wanted the address that the application asked for; null if any
    virtual void NotifyBind(Socket& socket, const Address* wanted) = 0;

    /// Before a socket is closed, or under UDP also shut for reading.
    virtual void NotifyClose(Socket& socket) = 0;

    /// UDP: a socket was bound to a device, or has joined or left a group.
    virtual void NotifyFilter(Socket& /* socket */)
    {
    }

    /// After Connect, whatever came of it.
    virtual void NotifyConnect(Socket& socket, const Address& to) = 0;

    /// TCP: a segment has reached a socket, which may be one that was just accepted.
    virtual void NotifySegment(Socket& /* socket */)
    {
    }

  private:
    template <AoiFlowKey::Protocol PROTOCOL, typename Call>
    static int AroundSend(Socket& socket, Call call, const Packet& payload, const Address* to);
    template <AoiFlowKey::Protocol PROTOCOL>
    static void WrapCommonCalls(Socket& example);
    static void WrapUdp();
    static void WrapTcp();
};

} // namespace ns3

#endif // AOI_SOCKET_TAP_H
