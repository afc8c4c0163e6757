// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_H
#define AOI_FLOW_H

#include "aoi-distance-table.h"

#include "ns3/aoi-age-tracker.h"

#include <optional>
#include <tuple>

namespace ns3
{
/// @ingroup aoi-flows
/// Names a flow: the packets from one node to one port of one receiving node.
struct AoiFlowKey
{
    enum Protocol : uint8_t
    {
        UDP,
        TCP,
        TRACES ///< followed between two trace sources
    };

    /// Stands for a receiver that is not known, because nothing has arrived.
    static constexpr uint32_t UNKNOWN = std::numeric_limits<uint32_t>::max();

    bool operator<(const AoiFlowKey& other) const
    {
        return std::tie(source, receiver, protocol, port) <
               std::tie(other.source, other.receiver, other.protocol, other.port);
    }

    uint32_t source;   ///< a node's id
    uint32_t receiver; ///< a node's id, or UNKNOWN
    uint16_t port;     ///< for TRACES, the number of the Connect call, from 1
    Protocol protocol;
};

/// @ingroup aoi-flows
/// What tells one of a node's packets from its others.
struct AoiFlowSample
{
    int64_t generated; ///< when its application handed it over, in nanoseconds
    uint32_t serial;   ///< counts the node's packets, and wraps
};

/**
 * @ingroup aoi-flows
 * The age of one flow. It starts at 0 with the first send, and is measured until the last send or
 * reception, while the two nodes are within range. Times are in nanoseconds.
 */
class AoiFlow
{
  public:
    /// What all of a monitor's flows share.
    struct Common
    {
        AoiAgeWindow window;
        uint32_t binsPerOctave;
        AoiDistanceTable distances;
    };

    /// Either track may be null. They and `common` must outlive the flow.
    AoiFlow(const AoiFlowKey& key, Common& common, AoiTrack* source, AoiTrack* receiver);

    /// @return its nodes and port
    const AoiFlowKey& GetKey() const
    {
        return m_key;
    }

    /// @return the packets that were sent after the warm-up and within range
    uint64_t GetSent() const
    {
        return m_sent;
    }

    /// @return how many of the sent packets have arrived; a copy does not count again
    uint64_t GetReceived() const
    {
        return m_received;
    }

    /// @return the statistics of its age
    AoiAgeStatistics GetStatistics() const;

    // The rest is for the monitor and its probes.

    /// Start the age at 0 at the time of the first send, unless it has started.
    void Begin(int64_t time);
    /// Count packets that were sent at this time.
    void Send(int64_t time, uint64_t packets = 1);
    /**
     * Take a packet.
     * @param sample the packet
     * @param now when it arrived
     * @param isSendCounted false if the receiver was not yet known at its send
     * @return the age before it, if it was fresh
     */
    std::optional<int64_t> Receive(const AoiFlowSample& sample, int64_t now, bool isSendCounted);

    /// Its receiver no longer listens: leave out the time until the next send or reception.
    void Pause()
    {
        m_isPaused = true;
    }

    /// Leave it out of all results.
    void Withdraw()
    {
        m_isWithdrawn = true;
    }

    /// Whether it belongs in the results: its nodes have been within range, and it is not
    /// withdrawn.
    bool Counts() const
    {
        return m_hasBeenInRange && !m_isWithdrawn;
    }

    bool HasPositions() const;

    /// Whether the present time is measured.
    bool IsMeasured() const
    {
        return m_reached > GetWindow().start;
    }

    uint8_t cornersKept{0}; ///< by the monitor, for a plot of the sawtooth

  private:
    AoiAgeWindow GetWindow() const;
    void AdvanceTo(int64_t time);
    void Pass(int64_t from, int64_t to, double distance);
    /// Measure up to `time`, and go on with this as the generation time of the newest sample.
    void Restart(int64_t time, int64_t newest);
    void SetInRange(bool isInRange, int64_t time);
    /// Add packets that were sent at this time to the flow's count and to their distance's.
    void Count(int64_t sent, uint64_t packets, uint64_t& ofFlow, uint64_t AoiDistanceBin::* ofBin);
    /// Remembers the serial number. Returns false for one of the latest that it has seen before.
    bool IsFirstCopy(uint32_t serial);

    AoiAgeTracker m_tracker;
    AoiFlowKey m_key;
    uint32_t m_topSerial{0};
    Common& m_common;
    AoiTrack* m_source;
    AoiTrack* m_receiver;
    int64_t m_reached{0}; ///< the last send or reception
    int64_t m_measuredFrom{
        0}; ///< the tracker has all time before this; the largest number while out of range
    uint64_t m_seenSerials{0}; ///< bit n stands for m_topSerial - n; 0 until the flow is heard
    uint64_t m_sent{0};
    uint64_t m_received{0};
    bool m_hasBeenInRange{false};
    bool m_isPaused{false};
    bool m_isWithdrawn{false};
};
} // namespace ns3

#endif // AOI_FLOW_H
