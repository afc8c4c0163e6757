// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_MODELS_H
#define AOI_CHANNEL_MODELS_H

#include "aoi-reception-model.h"

#include "ns3/error-model.h"

namespace ns3
{
/// @ingroup aoi-engine
/// A channel's reception model and error model. One that is replaced within a slot stays in force
/// to that slot's end.
class AoiChannelModels
{
  public:
    /// Either may be null.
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
    /// Ask the error model in force.
    /// @param packet may be null unless NeedsPackets
    bool Corrupts(const Ptr<Packet>& packet);
    /// Notice a new rate of the error model, of which ns-3 has no trace.
    void LookAtErrorRate();

    /// Grows when either model is replaced, or the error model is seen to have another rate.
    uint64_t CountChanges() const
    {
        return m_changes;
    }

    Pair asked; ///< as the channel's attributes have them

  private:
    Pair m_inForce;
    Ptr<RateErrorModel> m_rateModel; ///< the error model in force, if it is of this type
    Ptr<Packet> m_standIn;           ///< for an error model that does not look at its packet
    double m_errorRate{0};
    uint64_t m_changes{0};
};
} // namespace ns3

#endif // AOI_CHANNEL_MODELS_H
