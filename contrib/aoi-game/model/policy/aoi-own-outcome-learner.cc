// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-own-outcome-learner.h"

#include "ns3/aoi-automatic.h"
#include "ns3/double.h"

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiOwnOutcomeLearner);

TypeId
AoiOwnOutcomeLearner::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiOwnOutcomeLearner")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddAttribute("MaxMeanCost",
                          "A cap on the node's mean cost a slot; -1 for none.",
                          DoubleValue(AOI_AUTOMATIC),
                          Live(MakeDoubleAccessor(&AoiOwnOutcomeLearner::m_maxMeanCost)),
                          MakeAoiAutomaticChecker(1e-100, 1e100));
    return tid;
}

uint32_t
AoiOwnOutcomeLearner::GetNeeds() const
{
    return AOI_NEEDS_OWN_OUTCOME;
}

double
AoiOwnOutcomeLearner::GetMostAttemptRate() const
{
    return AoiIfGiven(m_maxMeanCost) ? std::min(1.0, m_maxMeanCost / GetCost()) : 1;
}
} // namespace ns3
