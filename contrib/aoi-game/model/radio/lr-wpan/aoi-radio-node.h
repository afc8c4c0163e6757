// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_NODE_H
#define AOI_RADIO_NODE_H

#include "aoi-radio-net-device.h"
#include "aoi-transceiver.h"

#include "ns3/aoi-radio-slot.h"
#include "ns3/aoi-station.h"

namespace ns3
{
/**
 * @ingroup aoi-engine
 * One node of an AoiRadioNetwork: a group of one, which is told only what the node's radio decodes.
 *
 * The engine lags while the node sleeps, and runs ahead while the node is awake in a slot that has
 * not ended. `passed`, the number of slots that are over, hides both.
 */
class AoiRadioNode : public AoiNodeGroup
{
  public:
    /// The results that a node has after some slot.
    struct Standing
    {
        AoiCounters counters;
        uint64_t age;
        std::optional<AoiFrame> frame;
    };

    /// @param tracePresence is told of each join and leave
    AoiRadioNode(AoiRadioNetDevice& device, std::function<void(bool)> tracePresence);

    AoiRadioNetDevice& GetDevice() const
    {
        return m_device;
    }

    AoiStation& GetStation() const
    {
        return AoiStation::Of(m_device);
    }

    AoiTransceiver& GetTransceiver() const
    {
        return *m_device.m_transceiver;
    }

    const AoiNodeState& GetState() const
    {
        return m_engine.GetRoster()[0];
    }

    bool IsPresent() const
    {
        return m_engine.IsPresent(0);
    }

    /// Whether it is present, and not the sink.
    bool Contends() const;
    /// Whether its policy has declared any of these needs.
    bool Needs(uint32_t needs) const;
    Standing GetStanding(uint64_t passed);

    /// @name A boundary
    /// @{
    void Adopt(AoiNodeRequest request, uint64_t passed, uint64_t frameSlots);
    /// The nodes have changed.
    void TellPlace(uint32_t rank, uint32_t nodeCount, uint64_t passed);
    void WatchFrames(uint64_t passed);
    /// @}

    /// @name A slot
    /// @{
    /// The next slot in which the node has something to do, or AOI_NEVER.
    uint64_t FindNextSlot();

    /// Whether it is in a slot, between BeginSlot and EndSlot.
    bool IsAwake() const
    {
        return m_before.has_value();
    }

    /// Decide whether to send. Returns what it sends, or null.
    const AoiTransmission* BeginSlot(uint64_t slot);

    bool IsSending() const
    {
        return m_attempt.has_value();
    }

    /// Whether it is time to work out NoteUnspoilt again, as the node may have moved.
    bool IsUnspoiltDue() const
    {
        return m_sequence % 64 == 1;
    }

    /// The share of its lone frames that get past the noise, and whose answers do too.
    void NoteUnspoilt(double share);
    /// A number from 0 to 1 that sets when in this slot it starts to send.
    double DrawStart() const;
    void SendData();

    /// Whether it listens for the monitor's answer in this slot.
    bool Listens() const
    {
        return m_listens;
    }

    /// Decide the fate of what it sends, which has not collided. Give the attempt all but its
    /// cargo.
    AoiFate Decide(AoiAttempt attempt);
    /// Its bid for the coming slot, by the age that the monitor knows.
    double GetBid() const;
    /// Meter the slot, take what the radio has decoded, and switch it off.
    void Sleep(const AoiRadioSlot& timing, bool losesAnswer);
    /// Book what it sent, and fire its device's traces. Returns the packet if that is new to the
    /// monitor.
    /// @param isAlone whether it was the slot's only sender
    std::optional<AoiTransmission> FinishSending(bool isAlone);
    /// For the sink, in place of Sleep and FinishSending: book what became of its packet.
    /// @param hasTaker false to give the packet up
    void FinishDownlink(bool isDecoded, bool hasTaker);
    /// Tell the policy what the radio has decoded.
    /// @param isAnswered whether the monitor's answer was there to be heard
    void EndSlot(bool isAnswered);
    /// @}

  private:
    struct Attempt
    {
        AoiCargo cargo;
        AoiTransmission transmission;
        AoiFate fate{AoiFate::COLLIDED};
    };

    void OnPresence(uint32_t node, bool present) final;
    void OnFrame(uint32_t node, const AoiFrame& frame) final;

    AoiRadioNetDevice& m_device;
    std::function<void(bool)> m_tracePresence;
    std::optional<Standing> m_before; ///< before the slot in which it is awake
    std::optional<Attempt> m_attempt;
    std::optional<AoiRadioFrame> m_answer;
    double m_unspoilt{1};
    bool m_listens{false};
    uint8_t m_sequence{0};
};
} // namespace ns3

#endif // AOI_RADIO_NODE_H
