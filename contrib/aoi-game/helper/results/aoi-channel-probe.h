// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_PROBE_H
#define AOI_CHANNEL_PROBE_H

#include "aoi-lifeline.h"
#include "aoi-probe.h"

#include "ns3/aoi-net-device.h"

namespace ns3
{
/// @ingroup aoi-results
/// Reads the nodes of a slotted channel.
class AoiChannelProbe : public AoiProbe
{
  public:
    explicit AoiChannelProbe(Ptr<AoiMedium> channel);

    bool IsSlotted() const override;
    bool CountsAttempts() const override;
    const AoiSlotClock& GetClock() const override;
    void ScheduleAfter(uint64_t slot, const Callback<void>& call) override;
    void TraceFrames(FrameSink sink) override;
    void CatchUp() override;
    void PeekAtFrames(const FrameSink& sink) override;
    std::vector<uint32_t> ListNodes() const override;
    AoiCounters GetCounters(uint32_t node) const override;
    AoiNodeFacts Describe(uint32_t node) override;
    AoiSlotCounts CountSlots() override;
    bool HasRule() const override;
    Ptr<MobilityModel> FindOwnReceiver(uint32_t node) const override;
    AoiPopulation* GetPopulation() override;

  private:
    struct Stay
    {
        Ptr<AoiPolicy> policy;      ///< null until the first join
        AoiExpectation expectation; ///< what theory expected of the node when it left
    };

    AoiNetDevice& FindDevice(uint32_t node) const;
    Stay& GetStay(const AoiNetDevice& device);
    double ExpectPenalty(const AoiNetDevice& device, const AoiExpectation& expectation);
    void NoteJoin(Ptr<AoiNetDevice> device);
    void NoteLeave(Ptr<AoiNetDevice> device);
    void NoteChange(Ptr<AoiNetDevice> device);

    Ptr<AoiMedium> m_channel;
    AoiPopulation m_population;
    std::vector<FrameSink> m_frameSinks;
    AoiLifeline m_lifeline;
    std::vector<Stay> m_stays; ///< each device's latest stay, from a join to a leave
    /// Results of AoiPenalty::GetMean, which are kept because they may be long sums.
    std::map<std::tuple<int, double, double, uint64_t>, double> m_meanPenalties;
};
} // namespace ns3

#endif // AOI_CHANNEL_PROBE_H
