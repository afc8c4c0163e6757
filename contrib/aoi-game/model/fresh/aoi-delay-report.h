// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DELAY_REPORT_H
#define AOI_DELAY_REPORT_H

#include "ns3/address.h"
#include "ns3/packet.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3
{

/// @ingroup aoi-engine
/// A monitor's reply to an adaptive source, about the samples that have arrived since the last one.
/// Times are in nanoseconds. On the wire it is "AoIr" and then its members, big-endian, with the
/// number of delays before them.
struct AoiDelayReport
{
    /// Nothing unless the packet starts with one.
    static std::optional<AoiDelayReport> Peek(const Packet& packet);
    Ptr<Packet> MakePacket() const;

    uint32_t source{0};
    int64_t firstMade{0};
    int64_t lastMade{0};
    std::vector<float> delays{}; ///< two or more, in the order of arrival
};

/// @ingroup aoi-engine
/// Gathers the samples that ask for replies.
class AoiDelayLog
{
  public:
    /// Make a sample ask for a reply to so many samples: a power of two from 2 to 256.
    static Ptr<Packet> Ask(const Packet& sample, uint32_t samples);

    /// @return the reply, if the packet is a sample that makes one due; else null
    Ptr<Packet> Add(const Packet& packet, const Address& sender);

  private:
    std::map<std::pair<Address, uint32_t>, AoiDelayReport> m_reports; ///< by sender and source
};

} // namespace ns3

#endif // AOI_DELAY_REPORT_H
