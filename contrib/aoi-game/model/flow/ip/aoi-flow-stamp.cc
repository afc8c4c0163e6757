// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-stamp.h"

#include "aoi-transport-tap.h"

#include "ns3/aoi-fields-tag.h"

#include <algorithm>
#include <cstring>

namespace ns3
{

using Stamp = AoiFieldsTag<AoiFlowStamp::Fields>;

void
AoiFlowStamp::Add(const Packet& datagram, const List& stamps)
{
    Stamp stamp;
    for (const Fields& fields : stamps)
    {
        stamp.fields = fields;
        datagram.AddByteTag(stamp);
    }
}

void
AoiFlowStamp::Find(const Packet& packet, uint16_t probe, uint32_t size, List& found)
{
    Stamp::ForEach(packet, [&](const Fields& stamp, uint32_t, uint32_t) {
        const int32_t ahead = found.empty() ? 1 : static_cast<int32_t>(stamp.trip - found[0].trip);
        if (stamp.probe != probe || stamp.size != size || ahead < 0 || !stamp.sample.IsPossible())
        {
            return;
        }
        if (ahead > 0)
        {
            found.clear();
        }
        // Each fragment bears a copy.
        if (std::none_of(found.begin(), found.end(), [&](const Fields& other) {
                return other.sample.serial == stamp.sample.serial &&
                       other.sample.source == stamp.sample.source;
            }))
        {
            found.push_back(stamp);
        }
    });
}

bool
AoiFlowStamp::CoversADatagram(const Packet& payload)
{
    bool covers = false;
    Stamp::ForEach(payload, [&](const Fields& stamp, uint32_t start, uint32_t end) {
        covers = covers || (end - start == stamp.size + AOI_UDP_HEADER_BYTES &&
                            end - start < payload.GetSize());
    });
    return covers;
}

} // namespace ns3
