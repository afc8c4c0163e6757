// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_IDEAL_CARRIER_H
#define AOI_IDEAL_CARRIER_H

#include "aoi-carrier.h"
#include "aoi-channel-models.h"
#include "aoi-event-hook.h"

#include "ns3/aoi-channel.h"
#include "ns3/aoi-network.h"

namespace ns3
{

/**
 * @ingroup aoi-engine
 * Carries the slots of an AoiChannel: it runs an AoiNetwork on the simulator's clock, and turns
 * deliveries into packets.
 *
 * It takes *the short way* where nobody could tell. While nothing could see a packet, samples go
 * straight to the monitor. While nothing reads the clock either, slots get no events of their own:
 * they run *late*, all at once, just before the simulator's next event.
 */
class AoiIdealCarrier final : public AoiCarrier, private AoiNetwork
{
  public:
    explicit AoiIdealCarrier(AoiChannel& channel);

    /// A count that grows when the error model or the reception model is replaced, or the error
    /// model is seen to have another rate.
    uint64_t CountModelChanges() const
    {
        return m_models.CountChanges();
    }

    void AssignOwnStreams(int64_t stream) override;
    int64_t AssignOtherStreams(int64_t stream) override;
    void Dispose() override;
    void UpdateWatchers(uint32_t node) override;
    void NotifyWatchers() override;
    void CatchUp() override;
    std::string FindUnmetNeed(const AoiStation& station) const override;
    double GetPersistence() const override;
    double GetUnspoiltShare() const override;
    uint64_t FindArrival(uint32_t node, uint64_t slot) const override;
    bool IsPresent(uint32_t node) const override;
    uint32_t GetNodeCount() const override;
    uint64_t CountPassed() override;
    AoiSlotCounts CountSlots() override;
    AoiCounters GetCounters(uint32_t node) override;
    uint64_t GetAgeSlots(uint32_t node) override;
    std::optional<AoiFrame> PeekAtFrame(uint32_t node) override;

  private:
    // The steps of a join, in order.
    void AddStation(AoiStation& station) override;
    void AdoptChanges(const std::vector<uint32_t>& changed) override;
    void OnPresence(uint32_t node, bool present) override;

    // The steps of a packet, in order.

    /// Find the next slot to run, and set the alarm for its end.
    void LookAhead(int64_t now);
    void Ring(int64_t now) override;

    /// Run the slots that ended before this instant, if they have been put off.
    void RunLateSlots();

    /// Run the slots that have ended by the time `end`.
    void Wake(int64_t end, int64_t now);
    void Carry(uint32_t node, bool isDecoded) override;
    void CarryPacket(uint32_t node, AoiAttempt attempt);
    void OnCollision() override;
    void OnFrame(uint32_t node, const AoiFrame& frame) override;

    /// Decide anew whether to build packets, and whether to run slots late.
    void ChooseWay();

    /// Whether the monitor's node has gained an application since ChooseWay. ns-3 has no trace of
    /// that.
    bool IsWayOutOfDate() const;
    bool WatchesCollisions() const;

    AoiChannel& m_channel;
    AoiChannelModels m_models;
    Ptr<Packet> m_shown;        ///< what the error model sees while no packets are built
    uint64_t m_slot{AOI_NEVER}; ///< the one that is to be run next, or is running
    bool m_buildsPackets{true};
    bool m_slotBuildsPackets{true}; ///< the same, for the slot that is running
    bool m_runsLate{false};
    AoiEventHook m_hook{[this] { RunLateSlots(); }};

    // The stations whose traces, logs or policies would notice skipped work.
    AoiNodeSet m_attemptWatchers;
    AoiNodeSet m_packetWatchers;
    AoiNodeSet m_frameWatchers;
    AoiNodeSet m_clockWatchers;
};

} // namespace ns3

#endif // AOI_IDEAL_CARRIER_H
