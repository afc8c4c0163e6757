// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_STATION_H
#define AOI_STATION_H

#include "aoi-packet-queue.h"
#include "aoi-sample-finder.h"

#include "ns3/aoi-node-group.h"
#include "ns3/aoi-random-key.h"
#include "ns3/event-id.h"

namespace ns3
{

class AoiCarrier;

/// @ingroup aoi-engine
/// What a medium needs of one AoiNetDevice: the changes that wait for a slot boundary, and the
/// packets that wait for a slot. It fires the device's traces.
class AoiStation
{
  public:
    static AoiStation& Of(const AoiNetDevice& device)
    {
        return *device.m_station;
    }

    explicit AoiStation(AoiNetDevice& device);

    AoiNetDevice& GetDevice() const
    {
        return m_device;
    }

    uint32_t GetIndex() const
    {
        return m_device.m_index;
    }

    /// Aborts if the device has no channel.
    AoiCarrier& GetCarrier() const;

    /// Give a device that has no channel its number in a network that runs without the simulator.
    void StandAlone(uint32_t index)
    {
        m_device.m_index = m_device.m_nodeId = index;
    }

    /// What the device's attributes ask for, but for its policy. Aborts if they do not fit
    /// together.
    /// @param contends false for the sink
    AoiNodeRequest ReadSettings(bool contends) const;

    /// @name What the device calls
    /// @{
    void Attach(AoiCarrier& carrier);
    void Start();
    void Dispose();
    /// The device's policy is being replaced. Either may be null.
    void HandOver(const Ptr<AoiPolicy>& former, const Ptr<AoiPolicy>& next);
    void SetPresent(bool isWanted);
    bool Send(AoiTransmission transmission);
    AoiCounters GetCounters() const;

    void SetStream(int64_t stream)
    {
        m_stream = AoiFixStream(stream);
    }

    /// A setting is about to change.
    void NotifyChange();

    /// A callback was connected to a trace, or disconnected.
    void NotifyWatchers();
    /// @}

    /// @name A boundary
    /// @{

    /// Put in force what was asked for since the last one, and give it to `apply`.
    void AdoptChanges(const std::function<void(const AoiNodeRequest&)>& apply);
    void TracePresence(bool present);

    /// Keep an event for the next arrival, if that is traced.
    void ScheduleArrival();
    /// @}

    /// @name A slot
    /// @{

    /// The next queued packet, or else a packet of the node's own sample.
    AoiTransmission GetTransmission(const AoiCargo& cargo) const;

    /// Fire the traces of a transmission, and take its packet off the queue if that is done with.
    void FinishAttempt(const AoiTransmission& transmission,
                       AoiFate fate,
                       bool acknowledged = false);

    /// See AoiNodeState::packet.
    std::optional<uint64_t> PeekAtPacket() const
    {
        return queue.IsEmpty() ? std::nullopt : std::optional(queue.GetNext().sampleSlot);
    }

    /// Pass a delivered packet up to the node. Call it in that node's context.
    void Receive(const AoiTransmission& transmission);
    void TraceFrame(const AoiFrame& frame) const;

    /// A copy of a frame, whose mean ages are NaN if the device cannot know its age.
    AoiFrame ShowFrame(AoiFrame frame) const;
    /// @}

    /// @name What would notice skipped work
    /// @{

    /// Whether a trace or log must see each transmission, those that collide included.
    bool WatchesAttempts() const;

    /// Whether the device traces or logs any packet, or has been given one.
    bool WatchesPackets() const;
    bool WatchesFrames() const;

    /// Whether the policy's hooks must be called at the simulated time of their slots.
    bool NeedsClock() const;

    /// @}

    bool WasGivenPackets() const
    {
        return m_wasGivenPackets;
    }

    /// Whether the device has a promiscuous receive callback, as a bridge's port does.
    bool ReceivesPromiscuously() const;

    /// The seed of all the node's random bits.
    uint64_t DrawRandomKey() const
    {
        return AoiDrawKey(m_stream);
    }

    AoiPacketQueue queue;
    AoiSampleFinder samples;
    bool sniffsAll{false};

  private:
    bool IsSink() const;
    void CheckSettings(const AoiNodeRequest& request) const;
    void CheckNeeds() const;
    void TraceArrival(uint64_t slot);
    void Sniff(const AoiTransmission& transmission) const;

    /// A sample has arrived that nothing on the node takes.
    void WarnIfRelay();

    AoiNetDevice& m_device;
    AoiCarrier* m_carrier{nullptr};
    Ptr<AoiPolicy> m_policy; ///< the one in force; null while the node is away
    uint32_t m_sampleSize{0};
    bool m_logsAttempts{false};
    bool m_isStarted{false};
    bool m_isWanted{true};
    bool m_restarts{false};
    bool m_isChangeRequested{false};
    bool m_hasJoined{false};
    bool m_wasGivenPackets{false};
    bool m_hasDroppedSamples{false};
    uint64_t m_stream{AoiTakeStream()};
    EventId m_arrivalEvent;
    uint64_t m_tracedArrival{0};
};

} // namespace ns3

#endif // AOI_STATION_H
