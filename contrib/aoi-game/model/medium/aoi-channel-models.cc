// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-channel-models.h"

#include "ns3/packet.h"

#include <typeinfo>
#include <utility>

namespace ns3
{
void
AoiChannelModels::Adopt()
{
    m_changes += m_inForce.errors != asked.errors || m_inForce.reception != asked.reception ? 1 : 0;
    m_inForce = asked;
    m_rateModel = DynamicCast<RateErrorModel>(asked.errors);
    LookAtErrorRate();
}

bool
AoiChannelModels::NeedsPackets() const
{
    const ErrorModel* errors = PeekPointer(m_inForce.errors);
    return errors != nullptr && (typeid(*errors) != typeid(RateErrorModel) ||
                                 m_rateModel->GetUnit() != RateErrorModel::ERROR_UNIT_PACKET);
}

bool
AoiChannelModels::Corrupts(const Ptr<Packet>& packet)
{
    if (!m_inForce.errors)
    {
        return false;
    }
    if (!packet && !m_standIn)
    {
        m_standIn = Create<Packet>();
    }
    return m_inForce.errors->IsCorrupt(packet ? packet : m_standIn);
}

void
AoiChannelModels::LookAtErrorRate()
{
    if (m_rateModel)
    {
        const double rate = m_rateModel->IsEnabled() ? m_rateModel->GetRate() : 0;
        m_changes += std::exchange(m_errorRate, rate) != rate ? 1 : 0;
    }
}
} // namespace ns3
