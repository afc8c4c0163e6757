// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_MODELS_H
#define AOI_CHANNEL_MODELS_H

#include "ns3/aoi-reception-model.h"
#include "ns3/error-model.h"

namespace ns3
{
/// @ingroup aoi-engine
/// A channel's reception model and error model. One that is replaced within a slot stays in force
/// to that slot's end.
class AoiChannelModels
{
  public:
    /// A reception model and an error model, either of which may be null.
    struct Pair
    {
        Ptr<AoiReceptionModel> reception;
        Ptr<ErrorModel> errors;
    };

    /// At a slot boundary: put the models that were asked for in force.
    void Adopt();

    const Pair& GetInForce() const
    {
        return m_inForce;
    }

    /// Whether the error model in force looks at a packet's size or content.
    bool NeedsPackets() const;
    /// Whether the error model in force loses this packet.
    /// @param packet may be null unless NeedsPackets
    bool Corrupts(const Ptr<Packet>& packet);
    /// Notice a new rate of the error model, of which ns-3 has no trace.
    void LookAtErrorRate();

    /// Grows when either model is replaced, or the error model is seen to have another rate.
    uint64_t CountChanges() const
    {
        return m_changes;
    }

    Pair asked; ///< the models as last set, which Adopt puts in force

  private:
    Pair m_inForce;
    Ptr<RateErrorModel> m_rateModel; ///< the error model in force, if it is a RateErrorModel
    Ptr<Packet> m_standIn;           ///< a dummy packet for an error model that reads none
    double m_errorRate{0};
    uint64_t m_changes{0};
};
} // namespace ns3

#endif // AOI_CHANNEL_MODELS_H
