// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-helper.h"

#include "ns3/abort.h"
#include "ns3/pointer.h"

namespace ns3
{
AoiHelper::AoiHelper()
    : AoiMediumHelper("ns3::AoiChannel", "ns3::AoiNetDevice")
{
}

void
AoiHelper::SetLoss(double chance)
{
    NS_ABORT_MSG_UNLESS(chance >= 0 && chance <= 1, "The loss " << chance << " is no probability");
    const Ptr<RateErrorModel> model = CreateObject<RateErrorModel>();
    model->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    model->SetRate(chance);
    SetChannelAttribute("ErrorModel", PointerValue(model));
}

void
AoiHelper::SetReception(const ObjectFactory& factory)
{
    NS_ABORT_MSG_UNLESS(factory.GetTypeId().IsChildOf(AoiReceptionModel::GetTypeId()),
                        factory.GetTypeId().GetName() << " is no AoiReceptionModel");
    SetChannelAttribute("Reception", PointerValue(factory.Create<AoiReceptionModel>()));
}

Ptr<AoiChannel>
AoiHelper::GetChannel() const
{
    return StaticCast<AoiChannel>(GetMedium());
}
} // namespace ns3
