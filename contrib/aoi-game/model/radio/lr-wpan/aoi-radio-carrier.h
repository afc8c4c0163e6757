// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_CARRIER_H
#define AOI_RADIO_CARRIER_H

#include "aoi-radio-network.h"
#include "aoi-radio-node.h"

#include "ns3/aoi-carrier.h"
#include "ns3/aoi-coordinator.h"
#include "ns3/spectrum-signal-parameters.h"

namespace ns3
{

/// @ingroup aoi-engine
/// Carries the slots of an AoiRadioNetwork: it wakes the nodes that are due, and plays the
/// monitor's part. See AoiRadioSlot.
class AoiRadioCarrier final : public AoiCarrier
{
  public:
    explicit AoiRadioCarrier(AoiRadioNetwork& network);

    /// Work out the slot's length from the network's attributes.
    void FitSlot();

    /// @param bytes 0 to fit the nodes' samples and IP stacks
    void SetPayloadBytes(uint32_t bytes);

    uint32_t GetPayloadBytes() const
    {
        return m_timing.payloadBytes;
    }

    void SetRule(Ptr<AoiMonitorRule> rule) override;
    int64_t AssignOtherStreams(int64_t stream) override;
    void Dispose() override;
    void UpdateWatchers(uint32_t node) override;
    void NotifyWatchers() override;
    void CatchUp() override;
    std::string FindUnmetNeed(const AoiStation& station) const override;
    void Direct(const AoiStation& station, AoiTransmission& transmission) override;
    uint64_t FindArrival(uint32_t node, uint64_t slot) const override;
    bool IsPresent(uint32_t node) const override;
    uint32_t GetNodeCount() const override;
    uint64_t CountPassed() override;
    AoiSlotCounts CountSlots() override;
    AoiCounters GetCounters(uint32_t node) override;
    uint64_t GetAgeSlots(uint32_t node) override;
    std::optional<AoiFrame> PeekAtFrame(uint32_t node) override;

  private:
    struct Slot
    {
        uint64_t number{AOI_NEVER};
        bool hasBegun{false};
        bool isHeardByAll{false}; ///< some node listens even if it does not send
        bool losesAnswer{false};
        size_t senders{0};
        std::optional<AoiTransmission>
            downlink{};                     ///< the sink's packet, which has the slot to itself
        std::vector<uint32_t> addressees{}; ///< those who listen for that
    };

    void SettleSlot() override;
    void AddStation(AoiStation& station) override;

    /// Any PHY on the spectrum channel begins to send.
    void NoteSignal(Ptr<SpectrumSignalParameters> signal);
    /// Tell a node how its signal fares against the noise, unless that is random.
    void JudgeLink(AoiRadioNode& node, const SpectrumSignalParameters& signal) const;
    uint64_t CountEnded() const;
    AoiRadioNode::Standing GetStanding(uint32_t node);
    AoiRadioNode& GetMonitorNode() const;

    void AdoptChanges(const std::vector<uint32_t>& changed) override;
    void Book(uint32_t node);
    /// Grant a slot, by the ages that the monitor knows.
    std::optional<uint32_t> Grant(uint64_t slot);

    // The steps of a slot, in order.
    void LookAhead();
    void Ring(int64_t now) override;
    void BeginSlot();
    /// Wake the nodes that are booked for the slot, and have the senders send.
    void WakeNodes();
    /// The time from now to this many nanoseconds into the slot.
    Time GetDelayTo(int64_t offset) const;
    void BeginDownlink(const AoiTransmission& transmission);
    void EndDownlink(const Slot& slot);
    void EndData();
    /// What the monitor's radio has made of the data frames.
    AoiRadioFrame JudgeSlot();
    void EndSlot();

    AoiRadioNetwork& m_network;
    AoiRadioSlot m_timing{0};
    bool m_fitsPayload{true};
    bool m_wasSlotRead{false};
    bool m_sharesAir{false}; ///< a signal that is not this network's has been on the channel
    std::vector<std::unique_ptr<AoiRadioNode>> m_nodes;
    AoiCalendar m_calendar;
    AoiCoordinator m_coordinator;
    AoiSlotCounts m_slotCounts;
    int64_t m_endTime{0};                         ///< when it was disposed of
    Slot m_slot;                                  ///< the one that is to be run next, or is running
    std::map<Address, Mac48Address> m_addressees; ///< of the sink's packets, by IP address
    uint32_t m_downlinkFailures{0};               ///< of the sink's next packet
    std::vector<uint32_t> m_awake;
};

} // namespace ns3

#endif // AOI_RADIO_CARRIER_H
