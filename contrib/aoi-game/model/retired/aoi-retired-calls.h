// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RETIRED_CALLS_H
#define AOI_RETIRED_CALLS_H

#include <cstdint>

namespace ns3
{
/// @ingroup aoi-retired
/// Calls that release 0.3 made, and that its programs may override. Nothing makes them any more.
class AoiRetiredCalls
{
  public:
    virtual ~AoiRetiredCalls() = default;

    virtual void RunLateSlots()
    {
    }

    virtual void NotifyTraced(uint32_t /* node */)
    {
    }
};
} // namespace ns3

#endif // AOI_RETIRED_CALLS_H
