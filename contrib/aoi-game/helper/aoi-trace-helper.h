// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRACE_HELPER_H
#define AOI_TRACE_HELPER_H

#include "ns3/trace-helper.h"

#include <string>

namespace ns3
{
/**
 * @ingroup aoi-helpers
 * ns-3's EnablePcap and EnableAscii for AoiNetDevices.
 *
 * A pcap holds the delivered packets that a device sent or received, as Ethernet frames with
 * nanosecond times. On a radio it holds the IEEE 802.15.4 frames that the device sent or decoded.
 * An ascii line starts with t (attempt), r (received), c (collided), l (lost), x (discarded) or d
 * (dropped from the queue).
 */
class AoiTraceHelper : public PcapHelperForDevice, public AsciiTraceHelperForDevice
{
  public:
    /// Write one AoiNetDevice's packets to a pcap file of exactly this name.
    /// @return the file, so that the caller can close it and check for errors
    static Ptr<PcapFileWrapper> WritePcap(const std::string& filename, Ptr<NetDevice> device);

  private:
    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;
    void EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                             std::string prefix,
                             Ptr<NetDevice> device,
                             bool explicitFilename) override;
};
} // namespace ns3

#endif // AOI_TRACE_HELPER_H
