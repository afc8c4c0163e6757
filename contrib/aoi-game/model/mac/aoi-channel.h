// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_H
#define AOI_CHANNEL_H

#include "aoi-medium.h"
#include "aoi-reception-model.h"

#include "ns3/error-model.h"

namespace ns3
{

/// Which deliveries become packets.
enum AoiPackets
{
    AOI_PACKETS_ALL,
    AOI_PACKETS_WATCHED ///< only while something could see one
};

/**
 * @ingroup aoi-mac
 * A slotted collision channel, on which all nodes hear the same. It wakes only at the end of slots
 * in which something must be done.
 */
class AoiChannel : public AoiMedium
{
  public:
    static TypeId GetTypeId();
    AoiChannel();

    /// The signature of the Collision trace: the slot's number, and how many nodes sent in it.
    using CollisionCallback = void (*)(uint64_t slot, uint32_t senders);

    /// Get the model that loses packets which would have got through, or null.
    Ptr<ErrorModel> GetErrorModel() const;

    /// Get the model that decides which senders get through; null if only a lone sender does.
    Ptr<AoiReceptionModel> GetReceptionModel() const;

  protected:
    void DoDispose() override;

  private:
    friend class AoiIdealCarrier;

    void NotifyChange();
    void NotifyWatchers();
    void CatchUp();

    Ptr<ErrorModel> m_errorModel;
    Ptr<AoiReceptionModel> m_reception;
    AoiVectorUnit m_vectorUnit{AOI_VECTOR_BEST};
    AoiPackets m_packets{AOI_PACKETS_ALL};
    bool m_hasFixedModels{false};
    TracedCallback<uint64_t, uint32_t> m_collisionTrace;
};

} // namespace ns3

#endif // AOI_CHANNEL_H
