// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ENGINE_H
#define AOI_ENGINE_H

#include "aoi-retired-calls.h"
#include "aoi-roster.h"

#include "ns3/aoi-coordinator.h"
#include "ns3/aoi-truth.h"

namespace ns3
{
/// @ingroup aoi-retired
/// An AoiNodeEngine, an AoiCoordinator, AoiLinks and an AoiTruth behind one face. Use those.
class AoiEngine : private AoiNodeEngine::Host
{
  public:
    /// As AoiNodeEngine's, but its frames are the true ones.
    class Host : public AoiRetiredCalls
    {
      public:
        virtual uint64_t GetRandomKey(uint32_t node) const = 0;
        virtual bool HasPacket(uint32_t node) const = 0;

        virtual uint64_t GetPacketSampleSlot(uint32_t /* node */) const
        {
            return 0;
        }

        virtual void NotifyPresence(uint32_t node, bool present) = 0;
        virtual void NotifyFrame(uint32_t node, const AoiFrame& frame) = 0;
    };

    explicit AoiEngine(Host& host);

    void Configure(uint64_t frameSlots, AoiVectorUnit unit);
    uint32_t AddNode();
    void WatchFrames(uint32_t node, bool watched);
    void Change(uint32_t node, const AoiNodeRequest& request);
    void FinishChanges();
    uint64_t FindNextSlot(bool everyCollision);
    uint32_t Prefetch(uint64_t slot);
    void PrefetchBooked(uint64_t slot);
    void SkipTo(uint64_t slot);
    AoiPlanRunner::Slot BeginSlot(uint64_t slot);
    const std::vector<uint32_t>& ListSenders();
    uint64_t GetSampleSlot(uint32_t node);
    double AskForSignal(uint32_t node);
    void NoteBackOff(uint32_t node, size_t sendersLeft);
    bool HasBackedOff(uint32_t node) const;
    bool IsRepeat(uint32_t node, uint64_t made) const;
    bool IsLinkOn(uint32_t node);
    bool NoteDelivery(uint32_t node, uint64_t made, bool isRepeat);
    void NoteLoss(uint32_t node);
    void EndSlot();
    uint64_t GetPassed() const;
    bool IsPresent(uint32_t node) const;
    uint32_t GetNodeCount() const;
    uint64_t GetAge(uint32_t node) const;
    AoiCounters GetCounters(uint32_t node);
    std::optional<AoiFrame> PeekAtFrame(uint32_t node);
    AoiSlotCounts CountSlots();
    uint64_t FindArrival(uint32_t node, uint64_t slot) const;

  private:
    uint64_t GetRandomKey(uint32_t node) const final;
    bool HasPacket(uint32_t node) const final;
    uint64_t GetPacketSampleSlot(uint32_t node) const final;
    void NotifyPresence(uint32_t node, bool present) final;
    void NotifyFrame(uint32_t node, const AoiFrame& frame) final;
    void NotifyFrameStart(uint32_t node) final;
    void NotifyBid(uint32_t node) final;

    Host& m_host;
    AoiNodeEngine m_engine{*this};
    AoiCoordinator m_coordinator{m_engine};
    AoiLinks m_links;
    AoiTruth m_truth{m_engine};
    AoiFeedback m_feedback;
};
} // namespace ns3

#endif // AOI_ENGINE_H
