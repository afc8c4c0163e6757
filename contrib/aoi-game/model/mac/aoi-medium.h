// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MEDIUM_H
#define AOI_MEDIUM_H

#include "aoi-counters.h"
#include "aoi-monitor-rule.h"

#include "ns3/channel.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

#include <memory>

namespace ns3
{
class AoiCarrier;
class AoiNetDevice;

/**
 * @ingroup aoi-mac
 * What carries the slots of AoiNetDevices: an AoiChannel, or an AoiRadioNetwork. Slot 1 starts at
 * time 0.
 *
 * A change asked for at any time takes effect at the next slot boundary, or at once if this instant
 * is one.
 */
class AoiMedium : public Channel
{
  public:
    static TypeId GetTypeId();
    ~AoiMedium() override;

    /// The largest value of the attribute FrameSlots.
    static constexpr uint64_t MAX_FRAME_SLOTS = 1'000'000'000;

    /// The signature of the Join, Leave and Change traces.
    using PresenceCallback = void (*)(Ptr<AoiNetDevice> device);

    /// Make an attached device the channel's one sink. The other devices send their own samples to
    /// the sink, or broadcast them if there is none. It makes no samples, and is not counted as a
    /// node.
    void SetSink(Ptr<AoiNetDevice> sink);
    /// Get the device to which samples go, or null.
    Ptr<AoiNetDevice> GetSink() const;

    /// Get the monitor's rule, the attribute Rule; null if there is none.
    Ptr<AoiMonitorRule> GetRule() const;

    /// Get the duration of a slot.
    Time GetSlot() const;
    /// Get the number of slots in a frame.
    uint64_t GetFrameSlots() const;
    /// Get the simulated time at which a frame starts. Frames are numbered from 1.
    Time GetFrameStart(uint64_t frame) const;
    /// Count the slots that have ended, one that ends at this instant included.
    uint64_t GetPassedSlots() const;
    /// Stop the simulator after this delay. Unlike Simulator::Stop, it first delivers the packets
    /// of a slot that ends at that instant.
    void StopAfter(Time delay);
    /// Count the nodes that are present, the sink left out.
    uint32_t GetNodeCount() const;
    /// Count the ended slots that had a sender, and those that had several.
    AoiSlotCounts CountSlots() const;

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

  protected:
    void DoDispose() override;
    void SetSlot(Time slot);
    void SetFrameSlots(uint64_t slots);

  private:
    friend class AoiCarrier;
    // A medium needs a carrier, so there are no others than these.
    friend class AoiChannel;
    friend class AoiRadioNetwork;

    AoiMedium();

    void SetRule(Ptr<AoiMonitorRule> rule);

    std::unique_ptr<AoiCarrier> m_carrier; ///< set by the subclass
    TracedCallback<Ptr<AoiNetDevice>> m_joinTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_leaveTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_changeTrace;
};
} // namespace ns3

#endif // AOI_MEDIUM_H
