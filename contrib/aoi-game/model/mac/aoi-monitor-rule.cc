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

bool
AoiMonitorRule::Answer(uint64_t slot, uint32_t sender, AoiReply& reply)
{
    reply.clear();
    const bool counts = Judge(slot, sender, reply);
    NS_ABORT_MSG_IF(reply.size() > GetReplySize() || reply.size() > MOST_REPLY_SIZE,
                    GetInstanceTypeId().GetName()
                        << " put " << reply.size()
                        << " numbers in a reply; its GetReplySize must allow for them, up to "
                        << MOST_REPLY_SIZE);
    return counts;
}

void
AoiMonitorRule::Take()
{
    NS_ABORT_MSG_IF(m_isTaken,
                    "This " << GetInstanceTypeId().GetName()
                            << " has served another network; create a rule for each");
    m_isTaken = true;
}
} // namespace ns3
