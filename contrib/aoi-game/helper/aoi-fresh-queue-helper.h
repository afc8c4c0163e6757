// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FRESH_QUEUE_HELPER_H
#define AOI_FRESH_QUEUE_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/queue-disc-container.h"

namespace ns3
{

/// @ingroup aoi-helpers
/// Installs an AoiFreshQueueDisc.
class AoiFreshQueueHelper
{
  public:
    /// Install one on each device, in place of any queue disc, and have the device take only one
    /// packet at a time from it. Call it after the Internet stack is installed, and before the
    /// simulation runs. An AoiNetDevice also keeps the newest datagrams in its own queue.
    /// @return the root queue discs. On a device with several queues, that is an MqQueueDisc, with
    /// an AoiFreshQueueDisc for each.
    QueueDiscContainer Install(const NetDeviceContainer& devices) const;
};

} // namespace ns3

#endif // AOI_FRESH_QUEUE_HELPER_H
