// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MULTI_PACKET_MODEL_H
#define AOI_MULTI_PACKET_MODEL_H

#include "ns3/aoi-net-device.h"
#include "ns3/aoi-reception-model.h"

namespace ns3
{

/// @ingroup aoi-reception
/// Multi-packet reception: up to a number of senders all get through, and of more, none.
class AoiMultiPacketModel : public AoiReceptionModel
{
  public:
    static TypeId GetTypeId();
    void Decode(std::vector<AoiSender>& senders, const AoiNetDevice* sink) override;

    /// Get the most senders that get through together, the attribute Decodable.
    uint32_t GetDecodable() const
    {
        return m_decodable;
    }

  private:
    uint32_t m_decodable{0};
};

} // namespace ns3

#endif // AOI_MULTI_PACKET_MODEL_H
