// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SHORT_WAY_H
#define AOI_SHORT_WAY_H

#include "aoi-channel-models.h"
#include "aoi-event-hook.h"
#include "aoi-watchers.h"

#include "ns3/aoi-monitor.h"

namespace ns3
{
/// Which deliveries become packets.
enum AoiPackets
{
    AOI_PACKETS_ALL,
    AOI_PACKETS_WATCHED ///< only while something could see one
};

/**
 * @ingroup aoi-engine
 * Decides which work a channel may skip or put off without anybody being able to tell.
 *
 * While nothing could see a packet, samples go straight to the monitor. While nothing reads the
 * clock either, slots get no events of their own: they run late, all at once, just before the
 * simulator's next event. No other class needs to know of that.
 */
class AoiShortWay
{
  public:
    /// @param beforeEvent is called before each event of the simulator while slots run late
    explicit AoiShortWay(std::function<void()> beforeEvent);

    /// The monitor on the channel's sink, without which there is no short way.
    void SetMonitor(Ptr<AoiMonitor> monitor);

    Ptr<AoiMonitor> GetMonitor() const
    {
        return m_monitor;
    }

    /// Decide anew whether to build packets, and whether to run slots late.
    /// @param models the channel's error model and reception model
    /// @param slot the duration of a slot
    /// @param arePacketsSeen whether the channel itself has a reason to build packets
    void Choose(const AoiChannelModels& models, Time slot, bool arePacketsSeen);
    /// Whether the monitor's node has gained an application since Choose. ns-3 has no trace of
    /// that, so ask before each event or slot.
    bool IsOutOfDate() const;

    bool BuildsPackets() const
    {
        return m_buildsPackets;
    }

    bool RunsLate() const
    {
        return m_runsLate;
    }

    /// In place of a packet: hand the monitor a sample that was made at the start of the slot
    /// `made`, and delivered at the end of `slot`.
    void Deliver(uint32_t source, uint64_t made, uint64_t slot)
    {
        m_monitor->TakeSample(source,
                              static_cast<int64_t>(made - 1) * m_slotNs,
                              static_cast<int64_t>(slot) * m_slotNs);
    }

    /// Let go of the monitor, and skip or put off no more work.
    void Dispose();

    AoiWatchers watchers;
    AoiPackets packets{AOI_PACKETS_ALL}; ///< the channel's attribute Packets
    bool hasFixedModels{false};          ///< the channel's attribute FixedModels
    bool hasRule{false};                 ///< a monitor's rule may read the clock, as a model may

  private:
    Ptr<AoiMonitor> m_monitor;
    Ptr<Node> m_monitorNode;
    AoiEventHook m_hook;
    int64_t m_slotNs{0};
    bool m_buildsPackets{true};
    bool m_runsLate{false};
};
} // namespace ns3

#endif // AOI_SHORT_WAY_H
