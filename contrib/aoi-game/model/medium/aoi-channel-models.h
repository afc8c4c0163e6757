// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_MODELS_H
#define AOI_CHANNEL_MODELS_H

#include "ns3/aoi-reception-model.h"
#include "ns3/error-model.h"

#include <cstdint>

namespace ns3
{

/// @ingroup aoi-engine
/// The reception model and the error model that are in force on a channel. One that is replaced
/// within a slot lasts to that slot's end.
class AoiChannelModels
{
  public:
    /// At a slot boundary: put these in force. Either may be null.
    void Adopt(const Ptr<AoiReceptionModel>& reception, const Ptr<ErrorModel>& errors);

    bool HasErrorModel() const
    {
        return static_cast<bool>(m_errors);
    }

    /// Get the error model, or null, and notice if it has a new rate, of which ns-3 has no trace.
    ErrorModel* UseErrorModel();

    /// Whether the error model looks at a packet's size or content.
    bool NeedsPackets() const;

    /// Grows when either model is replaced, or the error model is seen to have another rate.
    uint64_t CountChanges() const
    {
        return m_changes;
    }

  private:
    Ptr<AoiReceptionModel> m_reception;
    Ptr<ErrorModel> m_errors;
    Ptr<RateErrorModel> m_rateModel; ///< the same, if it is a RateErrorModel
    double m_errorRate{0};
    uint64_t m_changes{0};
};

} // namespace ns3

#endif // AOI_CHANNEL_MODELS_H
