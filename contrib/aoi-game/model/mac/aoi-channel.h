// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_H
#define AOI_CHANNEL_H

#include "aoi-medium.h"

#include "ns3/aoi-channel-models.h"
#include "ns3/aoi-coordinator.h"
#include "ns3/aoi-link.h"
#include "ns3/aoi-short-way.h"
#include "ns3/aoi-truth.h"
#include "ns3/error-model.h"
#include "ns3/traced-callback.h"

namespace ns3
{

/**
 * @ingroup aoi-mac
 * A slotted collision channel, on which all nodes hear the same. It wakes only at the end of slots
 * in which something must be done.
 *
 * With Packets set to watched, it builds no packets while nothing could see them; see AoiShortWay.
 */
class AoiChannel : public AoiMedium, private AoiNodeEngine::Host
{
  public:
    static TypeId GetTypeId();
    AoiChannel();
    ~AoiChannel() override;

    /// The signature of the Collision trace: the slot's number, and how many nodes sent in it.
    using CollisionCallback = void (*)(uint64_t slot, uint32_t senders);

    /// Get the model that loses packets which would have got through, or null.
    Ptr<ErrorModel> GetErrorModel() const;
    /// Get the model that decides which senders get through; null if only a lone sender does.
    Ptr<AoiReceptionModel> GetReceptionModel() const;

    /// Get a count that grows when the error model or the reception model is replaced, or the error
    /// model is seen to have another rate.
    uint64_t CountModelChanges() const;

    /// Name the one monitor that listens to the sink. With Packets set to watched, the channel may
    /// then hand it samples without building packets.
    void SetMonitor(Ptr<AoiMonitor> monitor) final;

    uint32_t GetNodeCount() const final;
    AoiSlotCounts CountSlots() final;
    void CatchUp() final;
    void NotifyWatchers() final;
    void AssignOwnStreams(int64_t stream) final;
    int64_t AssignOtherStreams(int64_t stream) final;

    // The rest is for devices, which go by the number that Attach gives them.
    void UpdateWatchers(uint32_t node) final;
    double GetPersistence() const final;
    double GetUnspoiltShare() const final;
    bool HasSeparateReceivers() const final;
    bool IsPresent(uint32_t node) const final;
    AoiCounters GetCounters(uint32_t node) final;
    uint64_t GetAgeSlots(uint32_t node) final;
    std::optional<AoiFrame> PeekAtFrame(uint32_t node) final;
    uint64_t FindArrival(uint32_t node, uint64_t slot) const final;

    /// Get the number that a sender's policy attaches to this slot's transmission, or else 1.
    double AskForSignal(uint32_t node);
    /// Withdraw a sender's transmission in the slot that is being decoded.
    void BackOff(uint32_t node);
    /// Whether the device's transmission in the current slot was withdrawn.
    bool HasBackedOff(uint32_t node) const;
    /// Run the slots that ended before this instant, if the short way has put them off. The channel
    /// does so itself before every event.
    void RunLateSlots();

  protected:
    void DoDispose() override;

  private:
    // For attributes.
    void SetErrorModel(Ptr<ErrorModel> model);
    void SetReceptionModel(Ptr<AoiReceptionModel> model);
    void SetPackets(AoiPackets packets);
    AoiPackets GetPackets() const;
    void SetFixedModels(bool areFixed);
    bool GetFixedModels() const;

    // The steps of a join, in order.
    void AddNode(AoiNetDevice& device) final;
    void AdoptChanges(const std::vector<uint32_t>& changed) final;
    void Change(uint32_t node, const AoiNodeRequest& request);
    uint64_t GetRandomKey(uint32_t node) const final;
    void NotifyPresence(uint32_t node, bool present) final;

    // The steps of a packet's transmission, in order.
    bool HasPacket(uint32_t node) const final;
    uint64_t GetPacketSampleSlot(uint32_t node) const final;
    void NotifyBid(uint32_t node) final;
    /// The next slot that the nodes or the monitor's rule need, or AOI_NEVER.
    uint64_t FindNextSlot(bool watchesCollisions);
    /// Find the next slot to run, and set the alarm for its end.
    void LookAhead(int64_t now);
    /// Run the slots that have ended by the time `end`.
    void Wake(int64_t end, int64_t now);
    void Ring(int64_t now) final;
    uint64_t CountPassed() const final;
    void RunSlot(bool buildsPackets);
    /// The sink's packet wins its slot, or a schedule of saturated nodes would leave it none.
    bool IsSinkSending();
    void ListSenders();
    /// Abort if a policy needs the one outcome of a slot, which separate receivers do not have.
    void RefuseListeners() const;
    /// Ask the reception model which senders get through, and carry their packets. Returns how many
    /// did send.
    size_t Decode(bool buildsPackets);
    /// Take a sender's packet to its receiver, or lose it.
    /// @param decoded false for a lone sender that the reception model did not get
    void Carry(uint32_t node, bool decoded);
    /// Hand a sender's own sample straight to the monitor without a packet, or lose it.
    void CarrySample(uint32_t node, bool decoded);
    /// Whether a packet that was decoded gets past the sender's link and the error model.
    bool Survives(uint32_t node, const Ptr<Packet>& packet);
    /// Have the monitor's rule judge a packet that has arrived, and answer it. Returns whether the
    /// rule discards it.
    bool Discards(uint32_t node);
    /// Book a delivery, and answer it. Returns whether the answer reaches the sender.
    bool Acknowledge(uint32_t node, const AoiCargo& cargo, bool isRepeat);
    /// @param isSinks whether the sink's packet has got through
    void TraceCollision(bool isSinks);
    void NotifyFrame(uint32_t node, const AoiFrame& frame) final;
    void NotifyFrameStart(uint32_t node) final;

    void ChooseWay();
    bool WatchesCollisions() const;

    AoiChannelModels m_models;
    AoiShortWay m_way;
    AoiVectorUnit m_vectorUnit{AOI_VECTOR_BEST};

    AoiNodeEngine m_engine{*this};
    AoiCoordinator m_coordinator{m_engine};
    AoiLinks m_links;
    AoiTruth m_truth{m_engine};

    /// The slot that is to be run next, or is running.
    struct
    {
        uint64_t number{AOI_NEVER};
        /// Filled in only if a reception model or a trace needs the senders one by one.
        std::vector<AoiSender> senders;
        size_t sendersLeft{0}; ///< how many senders have not backed off
        AoiFeedback feedback;
        bool hasDecoded{false}; ///< the monitor's rule has judged a packet
        AoiReply reply;
    } m_slot;

    TracedCallback<uint64_t, uint32_t> m_collisionTrace;
};
} // namespace ns3

#endif // AOI_CHANNEL_H
