// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_STATE_H
#define AOI_FLOW_STATE_H

#include "aoi-distance-table.h"
#include "aoi-flow-sample.h"

#include "ns3/aoi-age-tracker.h"

namespace ns3
{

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

/// @ingroup aoi-flows
/// One flow, as it is being measured. Times are in nanoseconds.
class AoiFlowState final : public AoiFlow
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
    AoiFlowState(const AoiFlowKey& key, Common& common, AoiTrack* source, AoiTrack* receiver);

    AoiAgeStatistics GetStatistics() const override;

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
    bool m_hasBeenInRange{false};
    bool m_isPaused{false};
    bool m_isWithdrawn{false};
};
} // namespace ns3

#endif // AOI_FLOW_STATE_H
