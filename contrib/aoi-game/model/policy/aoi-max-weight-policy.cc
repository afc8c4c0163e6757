// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-max-weight-policy.h"

#include "ns3/double.h"

#include <cmath>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiMaxWeightPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiMaxWeightPolicy);
AOI_NAME_POLICY(AoiMaxWeightPolicy, "max-weight")
    .NeedsNoClock()
    .Follows(&AoiMaxWeightPolicy::DescribeForm)
    .SettlesWithin(200)
    .ListedAt(60);

TypeId
AoiMaxWeightPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiMaxWeightPolicy")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiMaxWeightPolicy>()
            .AddAttribute("Weight",
                          "A factor on the bid, which is otherwise sqrt(the device's Weight x (1 - "
                          "Loss)) x the age that a delivery gains.",
                          DoubleValue(1),
                          Live(MakeDoubleAccessor(&AoiMaxWeightPolicy::m_weight)),
                          MakeDoubleChecker<double>(1e-100, 1e100));
    return tid;
}

AoiClosedForm
AoiMaxWeightPolicy::DescribeForm() const
{
    return {AoiClosedForm::MAX_WEIGHT, {}, m_weight};
}

uint32_t
AoiMaxWeightPolicy::GetNeeds() const
{
    return AOI_NEEDS_SCHEDULER | NeedSampleAgeIfWaiting();
}

double
AoiMaxWeightPolicy::Bid(uint64_t age) const
{
    const uint64_t gain =
        GetArrivalRate() ? GetWaitingSample().value_or(AoiWaitingSample{}).gain : age + 1;
    return GetFactor() * static_cast<double>(gain);
}

std::optional<double>
AoiMaxWeightPolicy::BidPerSlotGained() const
{
    // A subclass may have a Bid of its own.
    return typeid(*this) == typeid(AoiMaxWeightPolicy) ? std::optional(GetFactor()) : std::nullopt;
}

double
AoiMaxWeightPolicy::GetFactor() const
{
    return m_weight * std::sqrt(GetWeight() * GetReliability());
}

AoiPlan
AoiMaxWeightPolicy::Plan(uint64_t /* slot */)
{
    return AoiPlan::WhenGranted();
}
} // namespace ns3
