// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_WATCHERS_H
#define AOI_WATCHERS_H

#include "ns3/aoi-node-set.h"

namespace ns3
{
class AoiNetDevice;

/// @ingroup aoi-engine
/// Which of a channel's devices have traces, logs or policies that would notice skipped work.
class AoiWatchers
{
  public:
    /// Look at a device again.
    void Update(const AoiNetDevice& device);

    /// Whether any device must hear of each of its attempts, those that collide too.
    bool SeeAttempts() const
    {
        return !m_attempts.IsEmpty();
    }

    /// Whether any device traces or logs packets, or was given one.
    bool SeePackets() const
    {
        return !m_packets.IsEmpty();
    }

    /// Whether any device traces its frames.
    bool SeeFrames() const
    {
        return !m_frames.IsEmpty();
    }

    /// Whether any policy must be called at the time of its slots.
    bool SeeTheClock() const
    {
        return !m_clock.IsEmpty();
    }

  private:
    AoiNodeSet m_attempts;
    AoiNodeSet m_packets;
    AoiNodeSet m_frames;
    AoiNodeSet m_clock;
};
} // namespace ns3

#endif // AOI_WATCHERS_H
