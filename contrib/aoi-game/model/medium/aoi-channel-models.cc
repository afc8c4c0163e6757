// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-channel-models.h"

#include <utility>

namespace ns3
{

void
AoiChannelModels::Adopt(const Ptr<AoiReceptionModel>& reception, const Ptr<ErrorModel>& errors)
{
    m_changes += m_errors != errors || m_reception != reception ? 1 : 0;
    m_reception = reception;
    m_errors = errors;
    m_rateModel = DynamicCast<RateErrorModel>(errors);
    UseErrorModel();
}

ErrorModel*
AoiChannelModels::UseErrorModel()
{
    if (m_rateModel)
    {
        const double rate = m_rateModel->IsEnabled() ? m_rateModel->GetRate() : 0;
        m_changes += std::exchange(m_errorRate, rate) != rate ? 1 : 0;
    }
    return PeekPointer(m_errors);
}

bool
AoiChannelModels::NeedsPackets() const
{
    const ErrorModel* errors = PeekPointer(m_errors);
    return errors != nullptr && (typeid(*errors) != typeid(RateErrorModel) ||
                                 m_rateModel->GetUnit() != RateErrorModel::ERROR_UNIT_PACKET);
}

} // namespace ns3
