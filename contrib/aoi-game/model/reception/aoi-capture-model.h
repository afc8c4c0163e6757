// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CAPTURE_MODEL_H
#define AOI_CAPTURE_MODEL_H

#include "ns3/aoi-net-device.h"
#include "ns3/aoi-reception-model.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

#include <set>

namespace ns3
{

class AoiLinkJudge;
class AoiMedium;
struct AoiSpace;

/**
 * @ingroup aoi-reception
 * Capture: a sender gets through if its signal at the sink stands far enough above the noise and
 * all other senders. Signals fade anew in each slot.
 *
 * Powers are in dB above the noise, so what a PropagationLossModel returns is the SNR, not dBm.
 *
 * Nodes may instead have receivers of their own, or share several of which any will do. What a
 * receiver decodes goes to the sink, and its sender is acknowledged.
 *
 * Positions come from the nodes' MobilityModels, at the end of the slot. Without any, each node is
 * 1 m from the sink.
 */
class AoiCaptureModel : public AoiReceptionModel
{
  public:
    static TypeId GetTypeId();
    AoiCaptureModel();
    ~AoiCaptureModel() override;
    void Decode(std::vector<AoiSender>& senders, const AoiNetDevice* sink) override;
    int64_t AssignOtherStreams(int64_t stream) override;
    bool HasSeparateReceivers() const override;

    /// Have a node's packets judged at a receiver of its own, in place of the sink and the shared
    /// receivers.
    /// @param node a sender
    /// @param receiver where that receiver is. Nodes that are given the same object share one
    /// receiver. Null undoes the call.
    void SetReceiver(Ptr<Node> node, Ptr<MobilityModel> receiver);
    /// Get what SetReceiver gave the node with this id, or null.
    Ptr<MobilityModel> GetReceiver(uint32_t node) const;
    /// Add a receiver, such as a gateway, for all nodes that have none of their own. Once there is
    /// one, the sink's own position does not count.
    void AddReceiver(Ptr<MobilityModel> receiver);

    /// Get the SINR that a sender needs, as a ratio and not in dB.
    double GetThreshold() const
    {
        return m_threshold;
    }

  protected:
    void DoDispose() override;

  private:
    friend class AoiPopulation;
    friend struct AoiSpace;

    void ReadGlobals() override;

    struct FixedSnr
    {
        const AoiNetDevice* device{nullptr};
        double snr{0};
    };

    /// A channel's devices, by their numbers, and their receivers.
    struct Scene
    {
        const Channel* channel{nullptr};
        std::vector<Ptr<MobilityModel>> nodes;
        std::vector<Ptr<MobilityModel>> receivers;
        std::shared_ptr<AoiSpace> space;
        bool isFixed{false}; ///< the space's positions and terrain hold
        std::unique_ptr<AoiLinkJudge> judge;
        std::vector<uint32_t> sendersAt; ///< by receiver, while a slot is decoded
    };

    /// Whether there are receivers other than the sink, or a torus.
    bool IsInSpace() const;

    /// A device's mean SNR at the sink as a ratio, for closed forms. It is NaN if a node may move,
    /// Rayleigh fading is off, policies choose the power, or a PropagationLossModel was given.
    double FindFixedSnr(const AoiNetDevice& device, const AoiNetDevice* sink);

    void NotifyChange();

    /// The factor on a sender's mean SNR: its fade times its power.
    double DrawFactor(const AoiSender& sender);
    void DecodeInSpace(std::vector<AoiSender>& senders, const AoiNetDevice* sink);
    void DrawEveryFade(std::vector<AoiSender>& senders, uint32_t receiver);
    double GetMeanSnr(uint32_t node, uint32_t receiver);
    void UpdateScene(const AoiMedium& channel);
    void FindReceivers(const AoiMedium& channel);
    Ptr<PropagationLossModel> GetLossModel();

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

    double m_torusSide{0};
    std::map<uint32_t, Ptr<MobilityModel>> m_ownReceivers; ///< by node id
    std::vector<Ptr<MobilityModel>> m_sharedReceivers;
    Scene m_scene;
    std::vector<uint32_t> m_senderNumbers;
    Ptr<MobilityModel> m_image; ///< stands where a sender seems to be on a torus
};

} // namespace ns3

#endif // AOI_CAPTURE_MODEL_H
