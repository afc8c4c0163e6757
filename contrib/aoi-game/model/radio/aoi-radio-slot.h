// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_SLOT_H
#define AOI_RADIO_SLOT_H

#include <cstdint>

namespace ns3
{
/**
 * @ingroup aoi-radio
 * The parts of a slot on the 2.4 GHz PHY of IEEE 802.15.4. All times are in nanoseconds from the
 * slot's start.
 *
 *     | turnaround | data frame, from a random start | turnaround | the monitor's answer | rest |
 *
 * The guard time is spent in thirds: on the random start, and on the flight of each frame.
 */
struct AoiRadioSlot
{
    /// The standard's aTurnaroundTime, 12 symbols.
    static constexpr int64_t TURNAROUND = 192'000;
    /// The standard's macLifsPeriod, 40 symbols: from an acknowledgement to the node's next frame.
    static constexpr int64_t LONG_INTERFRAME_SPACE = 640'000;
    static constexpr int64_t DEFAULT_GUARD = 48'000;
    /// With a longer guard, the shortest frame could end before the monitor senses it.
    static constexpr int64_t MOST_GUARD = 600'000;
    /// The standard's aMaxPhyPacketSize.
    static constexpr uint32_t MOST_FRAME_BYTES = 127;
    /// What a data frame adds to its payload: a header of 7 bytes, a mark and the checksum.
    static constexpr uint32_t DATA_OVERHEAD = 10;
    static constexpr uint32_t MOST_PAYLOAD = MOST_FRAME_BYTES - DATA_OVERHEAD;
    /// RFC 791 asks this of every link.
    static constexpr uint32_t LEAST_IPV4_PAYLOAD = 68;
    /// The bytes of an answer: a header of 7, a grant and the checksum.
    static constexpr uint32_t ANSWER_BYTES = 11;
    /// An answer has 14 bits in which to name a device.
    static constexpr uint32_t MOST_DEVICES = 16'000;

    /// The airtime of a frame, with the PHY's 6 bytes before it.
    static constexpr int64_t GetAirtime(int64_t frameBytes)
    {
        return 32'000 * (frameBytes + 6);
    }

    /// A data frame starts within this time after the first turnaround.
    int64_t GetStartSpread() const
    {
        return guard / 3;
    }

    /// By now every data frame has begun to arrive at the monitor.
    int64_t GetLatestArrival() const
    {
        return TURNAROUND + 2 * (guard / 3);
    }

    /// By now every data frame has arrived, and the radios turn around.
    int64_t GetDataEnd() const
    {
        return GetLatestArrival() + GetAirtime(payloadBytes + DATA_OVERHEAD);
    }

    /// By now the answer has reached every node.
    int64_t GetAnswerEnd() const
    {
        return GetDataEnd() + TURNAROUND + GetAirtime(ANSWER_BYTES + 2 * replySize) + guard / 3;
    }

    /// The shortest slot. Its rest and the next slot's turnaround make the interframe space.
    int64_t GetLength() const
    {
        return GetAnswerEnd() + LONG_INTERFRAME_SPACE - TURNAROUND;
    }

    uint32_t payloadBytes;
    int64_t guard{DEFAULT_GUARD};
    uint32_t replySize{0}; ///< the numbers of the monitor's rule, of two bytes each
};
} // namespace ns3

#endif // AOI_RADIO_SLOT_H
