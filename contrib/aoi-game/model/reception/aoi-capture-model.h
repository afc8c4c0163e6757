// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CAPTURE_MODEL_H
#define AOI_CAPTURE_MODEL_H

#include "ns3/aoi-reception-model.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

#include <set>

namespace ns3
{

/**
 * @ingroup aoi-reception
 * Capture: a sender gets through if its signal at the sink stands far enough above the noise and
 * all other senders. Signals fade anew in each slot.
 *
 * Powers are in dB above the noise, so what a PropagationLossModel returns is the SNR, not dBm.
 *
 * Positions come from the nodes' MobilityModels, at the end of the slot. Without any, each node is
 * 1 m from the sink.
 */
class AoiCaptureModel : public AoiReceptionModel
{
  public:
    static TypeId GetTypeId();
    void Decode(std::vector<AoiSender>& senders, const AoiNetDevice* sink) override;
    int64_t AssignOtherStreams(int64_t stream) override;

    /// Get the SINR that a sender needs, as a ratio and not in dB.
    double GetThreshold() const
    {
        return m_threshold;
    }

    /// Get a device's mean SNR at the sink, for closed forms.
    /// @return a ratio, not dB. It is NaN if a node may move, Rayleigh fading is off, policies
    /// choose the power, or a PropagationLossModel was given.
    double FindFixedSnr(const AoiNetDevice& device, const AoiNetDevice* sink);

    /// For attribute accessors: a setting is about to change.
    void NotifyChange();

  protected:
    void DoDispose() override;

  private:
    struct FixedSnr
    {
        const AoiNetDevice* device{nullptr};
        double snr{0};
    };

    void SetThresholdDb(double decibels);
    double GetThresholdDb() const;
    double GetMeanSnr(const AoiNetDevice& device, const AoiNetDevice* sink);
    /// Whether the node stands still. If so, any later move is noticed.
    bool Watch(const Ptr<MobilityModel>& mobility);
    void NoteMove(Ptr<const MobilityModel> mobility);
    /// The model may outlive a simulation, but what it knows of the nodes must not.
    void ForgetNodesAtDestroy();
    void ForgetNodes();
    void WarnIfOutOfRange(double decibels);

    double m_thresholdDb{0};
    double m_threshold{1};
    double m_snrDb{0};
    double m_referenceLossDb{0};
    bool m_fades{true};
    bool m_signalIsPower{false};
    Ptr<PropagationLossModel> m_givenLoss;
    Ptr<PropagationLossModel> m_defaultLoss;
    std::set<Ptr<MobilityModel>> m_watched;
    /// Cached mean SNRs by the device's number, which a device on another channel may have too.
    std::vector<FixedSnr> m_fixedSnr;
    bool m_knowsNodes{false};
    /// Counts the signals that were far too weak, as long as no other has been seen.
    uint64_t m_weakSignals{0};
    std::vector<double> m_powers;
};

} // namespace ns3

#endif // AOI_CAPTURE_MODEL_H
