// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_FRAME_H
#define AOI_RADIO_FRAME_H

#include "ns3/aoi-strategy.h"
#include "ns3/packet.h"

#include <optional>

namespace ns3
{
/// @ingroup aoi-engine
/// An IEEE 802.15.4 frame of an AoiRadioNetwork. Devices go by their numbers, which are their short
/// addresses.
struct AoiRadioFrame
{
    /// Read a frame; nothing if it is not one of this network's.
    static std::optional<AoiRadioFrame> Read(const Packet& bytes, uint16_t pan);
    /// @param payload that of a data frame; null for an answer
    Ptr<Packet> Write(uint16_t pan, Ptr<const Packet> payload) const;

    /// False for a node's data frame. The monitor's answer to a delivery is an enhanced
    /// acknowledgement, which names the sender. Its answer to any other slot is a broadcast.
    bool isAnswer{false};
    AoiSlotOutcome outcome{AoiSlotOutcome::DELIVERY};
    uint32_t device{0}; ///< the data frame's sender, or the answer's winner
    uint8_t sequence{0};
    std::optional<uint32_t> grant{}; ///< the device to which an answer gives the coming slot
    bool isDiscarded{false}; ///< the answer says that the monitor's rule did not count the delivery
    AoiReply reply{};
};
} // namespace ns3

#endif // AOI_RADIO_FRAME_H
