// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SOCKET_READER_H
#define AOI_SOCKET_READER_H

#include "aoi-socket-tap.h"

#include "ns3/aoi-flow-book.h"

namespace ns3
{

/**
 * @ingroup aoi-flows
 * Whether an application reads a socket.
 *
 * A socket that never has a reader counts as reading at once. But one without a callback may be
 * polled later. So the monitor holds what reaches it, and drops that at its first read.
 */
class AoiSocketReader
{
  public:
    /// Whether it had a callback at some earlier look, and has none now.
    bool HasStopped(const Socket& socket)
    {
        const bool hasCallback = AoiSocketTap::HasReadCallback(socket);
        m_hadCallback = m_hadCallback || hasCallback;
        return m_hadCallback && !hasCallback;
    }

    /// Whether it has had a callback, or has been read.
    bool HasExisted(const Socket& socket)
    {
        HasStopped(socket);
        return m_hadCallback || m_hasRead;
    }

    /// The number under which the monitor is to hold the socket's arrivals.
    uint64_t GetHolder(AoiFlowBook& book)
    {
        return m_holder = m_holder != 0 ? m_holder : book.MakeHolder();
    }

    void NoteRead(const Socket& socket, AoiFlowBook& book)
    {
        HasStopped(socket);
        if (!std::exchange(m_hasRead, true) && m_holder != 0)
        {
            book.DropHeld(m_holder);
        }
    }

  private:
    uint64_t m_holder{0};
    bool m_hadCallback{false};
    bool m_hasRead{false};
};

} // namespace ns3

#endif // AOI_SOCKET_READER_H
