// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SOURCE_H
#define AOI_SOURCE_H

#include "ns3/address.h"
#include "ns3/aoi-compat.h"
#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"

#include <memory>

namespace ns3
{
class AoiMonitor;
class AoiPeriodFinder;

/// Whether this is a socket address at 0.0.0.0 or ::, where one can listen but not send.
bool AoiIsAnyAddress(const Address& address);

/// @ingroup aoi-age
/// Sends time-stamped samples through a datagram socket. Its source number is its node's id.
class AoiSource : public AoiApplication
{
  public:
    /// How samples are spaced in time.
    enum Arrivals
    {
        PERIODIC, ///< one in each Period, from a random phase
        POISSON,  ///< with exponential gaps, whose mean is the Period
        ADAPTIVE  ///< at a period found from the monitor's replies, starting from the Period
    };

    static TypeId GetTypeId();
    AoiSource();
    ~AoiSource() override;

    /// The time between samples now: the attribute Period, unless the source is adaptive.
    Time GetPeriod() const;

    /// The signature of the Join and Leave traces; the source is the node's id.
    using PresenceCallback = void (*)(uint32_t source);

    /// Resume sampling. A source joins by itself when it starts, unless it was told to leave.
    void Join();
    /// Stop sampling until Join is called.
    void Leave();

    /// Tell the source whether its link is up. While the link is down, the source is absent and
    /// makes no samples. AoiAppHelper calls this for a source that sends through an AoiNetDevice.
    void SetLinkUp(bool up);

    /// Whether the attribute Remote is an IP address of the source's own node.
    bool SendsToOwnNode() const;
    /// Tell a monitor of the source's joins and leaves. Without this call, the source looks for its
    /// monitors when it starts.
    void ReportTo(Ptr<AoiMonitor> monitor);

    /// Fix the random stream of the sampling times.
    /// @param stream the stream number to use
    /// @return the number of streams used, 1
    int64_t AssignStreams(int64_t stream) override;

  protected:
    void DoDispose() override;

  private:
    void StartApplication() override;
    void StopApplication() override;

    void UpdatePresence();
    void SendSample();
    void ReadReplies(Ptr<Socket> socket);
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
    std::unique_ptr<AoiPeriodFinder> m_finder; ///< while an adaptive source is present
    uint64_t m_unansweredSamples{0};           ///< until the first reply
    bool m_hasHeard{false};
    bool m_wanted{true};
    bool m_linkUp{true};
    bool m_hasMonitor{false};
    bool m_present{false};

    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<uint32_t> m_joinTrace;
    TracedCallback<uint32_t> m_leaveTrace;
};
} // namespace ns3

#endif // AOI_SOURCE_H
