// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-helper.h"

#include "ns3/pointer.h"

namespace ns3
{
AoiRadioHelper::AoiRadioHelper(Ptr<SpectrumChannel> channel)
    : AoiMediumHelper("ns3::AoiRadioNetwork", "ns3::AoiRadioNetDevice")
{
    if (channel)
    {
        SetChannelAttribute("SpectrumChannel", PointerValue(channel));
    }
}

Ptr<AoiRadioNetwork>
AoiRadioHelper::GetNetwork() const
{
    return StaticCast<AoiRadioNetwork>(GetMedium());
}
} // namespace ns3
