// SPDX-License-Identifier: GPL-2.0-only

#include "readers/link-layers.h"

#include "readers/sixlowpan.h"

#include "ns3/aoi-sample-header.h"

#include <array>
#include <pcap/dlt.h>

namespace aoi
{

namespace
{
constexpr size_t MAC_BYTES = 6;
constexpr uint64_t SNAP = 0xAAAA03;

size_t
AlignToFour(size_t offset)
{
    return (offset + 3) / 4 * 4;
}
} // namespace

bool
LinkDecoder::Knows(int linkType)
{
    constexpr std::array TYPES{DLT_NULL,
                               DLT_EN10MB,
                               DLT_PPP,
                               DLT_PPP_SERIAL,
                               DLT_RAW,
                               DLT_IPV4,
                               DLT_IPV6,
                               DLT_IEEE802_11,
                               DLT_IEEE802_11_RADIO,
                               DLT_PRISM_HEADER,
                               DLT_LINUX_SLL,
                               DLT_LINUX_SLL2,
                               DLT_IEEE802_15_4_WITHFCS,
                               DLT_IEEE802_15_4_NOFCS};
    return std::find(TYPES.begin(), TYPES.end(), linkType) != TYPES.end();
}

LinkDecoder::LinkDecoder(int linkType, Sink sink)
    : m_linkType(linkType),
      m_sink(std::move(sink))
{
}

void
LinkDecoder::Decode(Bytes frame, size_t length, int64_t now)
{
    constexpr size_t PRISM_BYTES = 144;
    constexpr size_t CHECKSUM_BYTES = 2;
    switch (m_linkType)
    {
    case DLT_EN10MB:
        return DecodeEthertype(frame.Big(12, 2), frame.From(14), frame.From(0, MAC_BYTES));
    case DLT_LINUX_SLL:
        return DecodeEthertype(frame.Big(14, 2), frame.From(16), {});
    case DLT_LINUX_SLL2:
        return DecodeEthertype(frame.Big(0, 2), frame.From(20), {});
    case DLT_PPP:
    case DLT_PPP_SERIAL:
        return DecodePpp(frame);
    case DLT_IEEE802_11:
        // ns-3 leaves an A-MPDU's delimiter before each of its frames.
        return DecodeWifi(frame.From(frame.At(3) == 0x4E &&
                                             (frame.Little16(0) & 0x3FFF) + 7U >= length &&
                                             (frame.Little16(0) & 0x3FFF) + 4U <= length
                                         ? 4
                                         : 0),
                          false);
    case DLT_PRISM_HEADER:
        return DecodeWifi(frame.From(PRISM_BYTES), false);
    case DLT_IEEE802_11_RADIO:
        return DecodeRadiotap(frame);
    case DLT_IEEE802_15_4_WITHFCS:
        return DecodeLrWpan(frame, length - std::min(length, CHECKSUM_BYTES), now);
    case DLT_IEEE802_15_4_NOFCS:
        return DecodeLrWpan(frame, length, now);
    default:
        frame = frame.From(m_linkType == DLT_NULL ? 4 : 0);
        return m_sink(frame.At(0) >> 4 == 6 ? ETHERTYPE_IPV6 : ETHERTYPE_IPV4, frame, {});
    }
}

void
LinkDecoder::DecodeEthertype(uint16_t protocol, Bytes payload, Bytes receiver)
{
    constexpr uint16_t LONGEST_FRAME = 1500;
    while (protocol == 0x8100 || protocol == 0x88A8 || protocol == 0x9100) // VLAN tags
    {
        protocol = payload.Big(2, 2);
        payload = payload.From(4);
    }
    return protocol <= LONGEST_FRAME ? DecodeLlc(payload, receiver)
                                     : m_sink(protocol, payload, receiver);
}

void
LinkDecoder::DecodeLlc(Bytes payload, Bytes receiver)
{
    if (payload.Big(0, 3) == SNAP)
    {
        m_sink(payload.Big(6, 2), payload.From(8), receiver);
    }
}

void
LinkDecoder::DecodePpp(Bytes frame)
{
    frame = frame.From(frame.Big(0, 2) == 0xFF03 ? 2 : 0);
    const uint64_t protocol = frame.Big(0, 2);
    if (protocol == 0x21 || protocol == 0x57)
    {
        m_sink(protocol == 0x21 ? ETHERTYPE_IPV4 : ETHERTYPE_IPV6, frame.From(2), {});
    }
}

void
LinkDecoder::DecodeRadiotap(Bytes frame)
{
    constexpr uint8_t PADDED = 0x20;
    constexpr uint8_t BAD_CHECKSUM = 0x40;
    size_t field = 8;
    while ((frame.At(field - 1) & 0x80) != 0) // another word of present fields
    {
        field += 4;
    }
    field = (frame.At(4) & 1) != 0 ? (field + 7) / 8 * 8 + 8 : field;
    const uint8_t flags = (frame.At(4) & 2) != 0 ? frame.At(field) : 0;
    if ((flags & BAD_CHECKSUM) == 0)
    {
        DecodeWifi(frame.From(frame.Little16(2)), (flags & PADDED) != 0);
    }
}

void
LinkDecoder::DecodeWifi(Bytes frame, bool isPadded)
{
    const uint8_t flags = frame.At(1);
    const bool isData = (frame.At(0) & 0x4F) == 0x08;
    const bool isFragment = (flags & 0x04) != 0 || (frame.At(22) & 0x0F) != 0;
    const bool isEncrypted = (flags & 0x40) != 0;
    if (!isData || isFragment || isEncrypted)
    {
        return;
    }
    size_t start = (flags & 0x03) == 0x03 ? 30 : 24;
    const bool hasQos = (frame.At(0) & 0x80) != 0;
    const bool isAggregate = hasQos && (frame.At(start) & 0x80) != 0;
    start += !hasQos ? 0 : (flags & 0x80) != 0 ? 6 : 2;
    Bytes body = frame.From(isPadded ? AlignToFour(start) : start);
    const Bytes receiver = frame.From(4, MAC_BYTES);
    // A mesh's control field of 6, 12 or 18 bytes stands before the LLC header.
    meshFrames += hasQos && body.At(0) < 3 && body.Big(6 + 6 * body.At(0), 3) == SNAP ? 1 : 0;
    if (!isAggregate)
    {
        return DecodeLlc(body, receiver);
    }
    constexpr size_t SUBFRAME_BYTES = 14;
    for (; body.size() > SUBFRAME_BYTES;
         body = body.From(AlignToFour(SUBFRAME_BYTES + body.Big(12, 2))))
    {
        DecodeLlc(body.From(SUBFRAME_BYTES, body.Big(12, 2)), receiver);
    }
}

void
LinkDecoder::DecodeLrWpan(Bytes frame, size_t length, int64_t now)
{
    const uint16_t control = frame.Little16(0);
    const bool isPlainData = (control & 0x0F) == 0x01;
    const bool sharesPan = (control & 0x40) != 0;
    size_t start = 3;
    const auto takeAddress = [&](int mode, bool hasPan) {
        start += mode != 0 && hasPan ? 2 : 0;
        const Bytes address = frame.From(start, mode == 0 ? 0 : mode == 2 ? 2 : 8);
        start += address.size();
        return std::string(address.rbegin(), address.rend());
    };
    const std::string receiver = takeAddress(control >> 10 & 3, true);
    const std::string sender = takeAddress(control >> 14, !sharesPan);
    if (!isPlainData || length <= start)
    {
        return;
    }
    const Bytes payload = frame.From(start, length - start);
    if (payload.From(0, 4) == "AoI1")
    {
        return m_sink(ns3::AOI_PROTOCOL, payload, {receiver});
    }
    if (const std::optional<std::string> packet =
            ExpandLowpan({payload, length - start, sender, receiver, now}, m_lowpanFragments))
    {
        m_sink(ETHERTYPE_IPV6, {*packet}, {receiver});
    }
}

} // namespace aoi
