// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-monitor-probe.h"

#include "ns3/aoi-monitor-tally.h"

namespace ns3
{

AoiMonitorProbe::AoiMonitorProbe(Ptr<AoiMonitor> monitor, Time slot, uint64_t frameSlots)
    : m_tally(std::make_shared<AoiMonitorTally>(monitor, slot, frameSlots))
{
}

void
AoiMonitorProbe::NameMac(const std::string& mac, const std::string& needs)
{
    m_tally->NameMac(mac, needs);
}

void
AoiMonitorProbe::SetCost(uint32_t node, double cost)
{
    m_tally->SetCost(node, cost);
}

void
AoiMonitorProbe::SetWeight(uint32_t node, double weight)
{
    m_tally->SetWeight(node, weight);
}

void
AoiMonitorProbe::CountAttempt(uint32_t node)
{
    m_tally->CountAttempt(node);
}

void
AoiMonitorProbe::CountDrops(uint32_t node, int samples)
{
    m_tally->CountDrops(node, samples);
}

void
AoiMonitorProbe::SetMeter(uint32_t node, Ptr<AoiRadioMeter> meter)
{
    m_tally->SetMeter(node, meter);
}

} // namespace ns3
