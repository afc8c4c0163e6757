// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SOURCE_H
#define AOI_SOURCE_H

#include "ns3/address.h"
#include "ns3/aoi-compat.h"
#include "ns3/event-id.h"
#include "ns3/random-variable-stream.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"

namespace ns3
{
/// Whether it is a socket address at 0.0.0.0 or ::, where one can listen but not send.
bool AoiIsAnyAddress(const Address& address);

/// @ingroup aoi-age
/// Sends time-stamped samples through a datagram socket. Its source number is its node's id.
class AoiSource : public AoiApplication
{
  public:
    enum Arrivals
    {
        PERIODIC,
        POISSON
    };

    static TypeId GetTypeId();
    AoiSource();

    using PresenceCallback = void (*)(uint32_t source);

    /// Resume sampling. A source joins by itself when it starts, unless it was told to leave.
    void Join();
    void Leave();

    /// A source is also away while its link is down.
    void SetLinkUp(bool up);

    /// Whether its Remote is an IP address of its own node.
    bool SendsToOwnNode() const;

    /// Fix the random stream; returns the number of streams used.
    int64_t AssignStreams(int64_t stream) override;
    /// The same, under its name in release 0.1.
    int64_t AssignStream(int64_t stream);

  protected:
    void DoDispose() override;

  private:
    void StartApplication() override;
    void StopApplication() override;

    void UpdatePresence();
    void SendSample();
    /// The wait for the next sample; the first one falls at a random phase of the period.
    Time DrawWait(bool first);

    TypeId m_socketFactory;
    Address m_remote;
    Time m_period;
    Arrivals m_arrivals{PERIODIC};
    double m_jitter{0};
    uint32_t m_sampleSize{0};

    Ptr<Socket> m_socket;
    Ptr<UniformRandomVariable> m_random;
    EventId m_nextSample;
    bool m_wanted{true};
    bool m_linkUp{true};
    bool m_present{false};

    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<uint32_t> m_joinTrace;
    TracedCallback<uint32_t> m_leaveTrace;
};
} // namespace ns3

#endif // AOI_SOURCE_H
