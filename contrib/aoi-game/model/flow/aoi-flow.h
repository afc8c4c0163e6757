// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_H
#define AOI_FLOW_H

#include "aoi-distance-table.h"
#include "aoi-sample-tag.h"

#include "ns3/aoi-age-tracker.h"

#include <optional>
#include <tuple>

namespace ns3
{
/// @ingroup aoi-flows
/// Names a flow: the packets from one node to one service of one receiving node.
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
    uint16_t port;     ///< the service's; for TRACES, the number of the Connect call, from 1
    Protocol protocol;
};

/// @ingroup aoi-flows
/// The latest serial numbers of one node's samples.
class AoiSerials
{
  public:
    /// Returns false if it has the number already.
    bool Insert(uint32_t serial);

    bool IsEmpty() const
    {
        return m_seen == 0;
    }

  private:
    uint64_t m_seen{0}; ///< bit n stands for m_top - n
    uint32_t m_top{0};
};

/**
 * @ingroup aoi-flows
 * The age of one flow. It starts at 0 with the first attempt, and is measured until the last
 * attempt or reception, while the two nodes are within range. Times are in nanoseconds.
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

    bool HasBegun() const
    {
        return m_tracker.IsPresent();
    }

    /// When the newest sample that has arrived was made, or else when the flow began.
    int64_t GetNewest() const
    {
        return -m_tracker.GetAge(0);
    }

    /// Measure up to `time`. A flow that has not begun starts with an age of 0 at `start`.
    void Extend(int64_t start, int64_t time);

    /// Its sender tries to send a sample. A further copy does not count as sent again.
    void Send(const AoiFlowSample& sample, int64_t time);

    /// Count samples that were made at this time.
    void CountSent(int64_t time, uint64_t samples);

    /// While it is held, Extend only notes the time, so that earlier arrivals can still be added.
    void Hold();
    /// Returns the time up to which it must be extended.
    int64_t EndHold();
    /// How often its nodes have changed course.
    uint64_t CountTurns() const;
    /**
     * Take a packet.
     * @param sample the packet
     * @param now when it arrived
     * @param isSendCounted false if the receiver was not yet known at its send
     * @return the age before it, if it was fresh
     */
    std::optional<int64_t> Receive(const AoiFlowSample& sample, int64_t now, bool isSendCounted);

    void AddSender()
    {
        ++m_senders;
    }

    /// Its receiver no longer listens to a sender. If that was the last, the time until the next
    /// send or reception is left out.
    void RemoveSender()
    {
        m_isPaused = --m_senders == 0;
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
    void Begin(int64_t time);
    void UpdateTracks(int64_t time);
    void AdvanceTo(int64_t time);
    void Pass(int64_t from, int64_t to, double distance);
    /// Measure up to `time`, and go on with this as the generation time of the newest sample.
    void Restart(int64_t time, int64_t newest);
    void SetInRange(bool isInRange, int64_t time);
    /// Add packets that were sent at this time to the flow's count and to their distance's.
    void Count(int64_t sent, uint64_t packets, uint64_t& ofFlow, uint64_t AoiDistanceBin::* ofBin);

    AoiAgeTracker m_tracker;
    AoiFlowKey m_key;
    uint32_t m_senders{0};
    Common& m_common;
    AoiTrack* m_source;
    AoiTrack* m_receiver;
    int64_t m_reached{0}; ///< the last send or reception
    int64_t m_measuredFrom{
        0}; ///< the tracker has all time before this; the largest number while out of range
    int64_t m_heldUntil{-1}; ///< negative unless it is held
    AoiSerials m_tried;
    AoiSerials m_heard;
    uint64_t m_sent{0};
    uint64_t m_received{0};
    bool m_hasBeenInRange{false};
    bool m_isPaused{false};
    bool m_isWithdrawn{false};
};
} // namespace ns3

#endif // AOI_FLOW_H
