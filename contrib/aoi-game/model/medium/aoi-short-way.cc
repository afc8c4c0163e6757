// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-short-way.h"

#include "ns3/node.h"

namespace ns3
{
AoiShortWay::AoiShortWay(std::function<void()> beforeEvent)
    : m_hook(std::move(beforeEvent))
{
}

void
AoiShortWay::SetMonitor(Ptr<AoiMonitor> monitor)
{
    m_monitor = monitor;
}

void
AoiShortWay::Choose(const AoiChannelModels& models, Time slot, bool arePacketsSeen)
{
    m_buildsPackets = packets == AOI_PACKETS_ALL || !m_monitor || arePacketsSeen;
    if (!m_buildsPackets)
    {
        m_monitorNode = m_monitor->GetNode();
        m_slotNs = slot.GetNanoSeconds();
        m_buildsPackets = !m_monitorNode || m_monitorNode->GetNApplications() != 1 ||
                          watchers.SeePackets() || m_monitor->NeedsClock() ||
                          models.NeedsPackets() || NanoSeconds(m_slotNs) != slot;
    }
    const bool hasModels = hasRule || models.GetInForce().errors || models.GetInForce().reception;
    m_runsLate = !m_buildsPackets && !watchers.SeeTheClock() && (hasFixedModels || !hasModels);
    m_hook.Enable(m_runsLate);
}

bool
AoiShortWay::IsOutOfDate() const
{
    return !m_buildsPackets && m_monitorNode->GetNApplications() != 1;
}

void
AoiShortWay::Dispose()
{
    if (m_monitor)
    {
        m_monitor->SetWatchCallback({});
    }
    m_monitor = nullptr;
    m_monitorNode = nullptr;
    m_buildsPackets = true;
    m_runsLate = false;
    m_hook.Enable(false);
}
} // namespace ns3
