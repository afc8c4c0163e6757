// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-monitor-rule.h"

#include "ns3/abort.h"

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiMonitorRule);

TypeId
AoiMonitorRule::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiMonitorRule").SetParent<Object>().SetGroupName("AoiGame");
    return tid;
}

uint32_t
AoiMonitorRule::GetReplySize() const
{
    return 0;
}

void
AoiMonitorRule::OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome /* outcome */)
{
}

} // namespace ns3
