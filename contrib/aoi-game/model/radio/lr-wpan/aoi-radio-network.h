// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_NETWORK_H
#define AOI_RADIO_NETWORK_H

#include "aoi-radio-node.h"

#include "ns3/aoi-calendar.h"
#include "ns3/aoi-medium.h"
#include "ns3/aoi-radio-slot.h"
#include "ns3/aoi-reach.h"

#include <map>
#include <memory>

namespace ns3
{
/**
 * @ingroup aoi-radio
 * Keeps the slots of AoiRadioNetDevices in step, and plays the monitor's part in each. See
 * AoiRadioSlot.
 *
 * Frames cross a spectrum channel, and each node knows only what its own radio decodes. A few
 * things are told for free: the time, and at each join or leave N, the ranks and the coming slot's
 * grant.
 */
class AoiRadioNetwork : public AoiMedium
{
  public:
    static TypeId GetTypeId();
    AoiRadioNetwork();
    ~AoiRadioNetwork() override;

    /// Get the channel that the frames cross. Unless the attribute SpectrumChannel gives one, it is
    /// made with a LogDistancePropagationLossModel and a ConstantSpeedPropagationDelayModel.
    Ptr<SpectrumChannel> GetSpectrumChannel();

    /// Get the largest packet that a slot holds.
    uint32_t GetPayloadBytes() const;

    uint32_t GetNodeCount() const final;
    AoiSlotCounts CountSlots() final;
    void CatchUp() final;
    void NotifyWatchers() final;
    void AssignOwnStreams(int64_t stream) final;
    int64_t AssignOtherStreams(int64_t stream) final;

    void UpdateWatchers(uint32_t node) final;
    void Direct(const AoiNetDevice& device, AoiTransmission& transmission) final;
    bool IsPresent(uint32_t node) const final;
    AoiCounters GetCounters(uint32_t node) final;
    uint64_t GetAgeSlots(uint32_t node) final;
    std::optional<AoiFrame> PeekAtFrame(uint32_t node) final;
    uint64_t FindArrival(uint32_t node, uint64_t slot) const final;

  protected:
    void DoDispose() override;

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

    // For attributes.
    void SetGivenSlot(Time slot);
    void SetPayloadBytes(uint32_t bytes);
    void SetGuardTime(Time guard);
    Time GetGuardTime() const;
    void SetSpectrumChannel(Ptr<SpectrumChannel> channel);
    Ptr<SpectrumChannel> PeekAtSpectrumChannel() const;
    void SetRule(Ptr<AoiMonitorRule> rule) final;
    void FitSlot();
    void SettleSlot() final;

    void AddNode(AoiNetDevice& device) final;
    /// Any PHY on the spectrum channel begins to send.
    void NoteSignal(Ptr<SpectrumSignalParameters> signal);
    /// Tell a node how its signal fares against the noise, unless that is random.
    void JudgeLink(AoiRadioNode& node, const SpectrumSignalParameters& signal) const;
    uint64_t CountPassed() const final;
    AoiRadioNode::Standing GetStanding(uint32_t node);
    AoiRadioNetDevice& GetMonitorRadio() const;

    void AdoptChanges(const std::vector<uint32_t>& changed) final;
    void Book(uint32_t node);
    /// Grant a slot to the highest bidder within reach, and of equal ones the first.
    std::optional<uint32_t> Grant(uint64_t slot);

    // The steps of a slot, in order.
    void LookAhead();
    void Ring(int64_t now) final;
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

    AoiRadioSlot m_timing{0};
    Time m_givenSlot;
    bool m_fitsPayload{true};
    bool m_wasSlotRead{false};
    bool m_destroysOverlaps{false};
    Ptr<SpectrumChannel> m_spectrum;
    bool m_sharesAir{false}; ///< a signal that is not this network's has been on the channel

    std::vector<std::unique_ptr<AoiRadioNode>> m_nodes;
    AoiCalendar m_calendar;
    AoiNodeSet m_contenders;
    AoiNodeSet m_bidders;
    AoiSlotCounts m_slotCounts;

    Slot m_slot; ///< the one that is to be run next, or is running
    AoiReach m_reach;
    std::optional<uint32_t> m_granted;
    std::map<Address, Mac48Address> m_addressees; ///< of the sink's packets, by IP address
    uint32_t m_downlinkFailures{0};               ///< of the sink's next packet
    std::vector<uint32_t> m_awake;
};
} // namespace ns3

#endif // AOI_RADIO_NETWORK_H
