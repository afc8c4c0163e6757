// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-watchers.h"

#include "ns3/aoi-net-device.h"

namespace ns3
{
void
AoiWatchers::Update(const AoiNetDevice& device)
{
    const uint32_t node = device.GetIndex();
    const bool isPresent = device.IsLinkUp();
    m_attempts.Assign(node, isPresent && device.WatchesAttempts());
    m_packets.Assign(node, isPresent && device.WatchesPackets());
    m_frames.Assign(node, isPresent && device.WatchesFrames());
    m_clock.Assign(node, device.NeedsClock());
}
} // namespace ns3
