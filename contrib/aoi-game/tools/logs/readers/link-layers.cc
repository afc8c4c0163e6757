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
constexpr int64_t NS_PER_US = 1000;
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
    m_now = now;
    m_hop = {};
    switch (m_linkType)
    {
    case DLT_EN10MB:
        return DecodeEthernet(frame);
    case DLT_LINUX_SLL:
        return DecodeCooked(frame.Big(0, 2), frame.Big(14, 2), frame.From(16));
    case DLT_LINUX_SLL2:
        return DecodeCooked(frame.At(10), frame.Big(0, 2), frame.From(20));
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
        return DecodeLrWpan(frame, length - std::min(length, CHECKSUM_BYTES));
    case DLT_IEEE802_15_4_NOFCS:
        return DecodeLrWpan(frame, length);
    default:
        frame = frame.From(m_linkType == DLT_NULL ? 4 : 0);
        return m_sink(frame.At(0) >> 4 == 6 ? ETHERTYPE_IPV6 : ETHERTYPE_IPV4, frame, m_hop);
    }
}

std::set<std::string>
LinkDecoder::ListResponders() const
{
    std::set<std::string> responders;
    for (const auto& [address, promptness] : m_promptness)
    {
        if (promptness > 0)
        {
            responders.insert(address);
        }
    }
    return responders;
}

void
LinkDecoder::AwaitResponse()
{
    m_addressee = m_hop.isForAll ? Bytes() : m_hop.receiver;
    m_addressedAt = m_now;
}

void
LinkDecoder::NoteAcknowledgement(std::initializer_list<int64_t> turnarounds)
{
    const auto fits = [this](int64_t turnaround) {
        return std::abs(m_now - m_addressedAt - turnaround * NS_PER_US) <= ROUNDING_NS;
    };
    if (!m_addressee.empty())
    {
        const bool isPrompt =
            m_hop.mark != Hop::HEARD && std::any_of(turnarounds.begin(), turnarounds.end(), fits);
        m_promptness[m_addressee] += isPrompt ? 1 : -1;
    }
    m_addressee.clear();
}

void
LinkDecoder::DecodeEthernet(Bytes frame)
{
    // A loopback device has one address for both ends, which tells nothing.
    if (frame.From(0, MAC_BYTES) != frame.From(MAC_BYTES, MAC_BYTES))
    {
        m_hop.transmitter = frame.From(MAC_BYTES, MAC_BYTES);
        m_hop.receiver = frame.From(0, MAC_BYTES);
        m_hop.isForAll = (frame.At(0) & 1) != 0;
    }
    // What has waited for ARP, or for IPv6's ICMP, leaves in the instant of the answer.
    if (!m_addressee.empty() && m_hop.transmitter == m_addressee && m_now == m_addressedAt)
    {
        ++m_promptness[m_addressee];
    }
    m_addressee.clear();
    constexpr uint16_t ARP = 0x0806;
    constexpr uint8_t ICMPV6 = 58;
    const size_t type = frame.Big(14, 3) == SNAP ? 20 : 12;
    if (frame.Big(type, 2) == ARP ||
        (frame.Big(type, 2) == ETHERTYPE_IPV6 && frame.At(type + 8) == ICMPV6))
    {
        AwaitResponse();
    }
    DecodeEthertype(frame.Big(12, 2), frame.From(14));
}

void
LinkDecoder::DecodeCooked(uint64_t packetType, uint16_t protocol, Bytes payload)
{
    constexpr uint64_t OUTGOING = 4;
    m_hop.mark = packetType == OUTGOING ? Hop::SENT : Hop::HEARD;
    DecodeEthertype(protocol, payload);
}

void
LinkDecoder::DecodeEthertype(uint16_t protocol, Bytes payload)
{
    constexpr uint16_t LONGEST_FRAME = 1500;
    while (protocol == 0x8100 || protocol == 0x88A8 || protocol == 0x9100) // VLAN tags
    {
        protocol = payload.Big(2, 2);
        payload = payload.From(4);
    }
    return protocol <= LONGEST_FRAME ? DecodeLlc(payload) : m_sink(protocol, payload, m_hop);
}

void
LinkDecoder::DecodeLlc(Bytes payload)
{
    if (payload.Big(0, 3) == SNAP)
    {
        m_sink(payload.Big(6, 2), payload.From(8), m_hop);
    }
}

void
LinkDecoder::DecodePpp(Bytes frame)
{
    frame = frame.From(frame.Big(0, 2) == 0xFF03 ? 2 : 0);
    const uint64_t protocol = frame.Big(0, 2);
    if (protocol == 0x21 || protocol == 0x57)
    {
        m_sink(protocol == 0x21 ? ETHERTYPE_IPV4 : ETHERTYPE_IPV6, frame.From(2), m_hop);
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
    // Only a frame that was received has a signal strength, and only one that was sent has TX
    // flags.
    m_hop.mark = (frame.At(4) & 0x20) != 0 || (frame.At(5) & 0x10) != 0 ? Hop::HEARD
                 : (frame.At(5) & 0x80) != 0                            ? Hop::SENT
                                                                        : Hop::QUIET;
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
    const bool hasQos = (frame.At(0) & 0x80) != 0;
    m_hop.medium = Hop::WIFI;
    m_hop.receiver = frame.From(4, MAC_BYTES);
    m_hop.transmitter = frame.From(10, MAC_BYTES);
    m_hop.origin = (flags & 0x03) == 0x02 ? frame.From(16, MAC_BYTES) : Bytes();
    m_hop.isForAll = (frame.At(4) & 1) != 0;
    // The shortest frame lasts 24 us. Without QoS a new packet also waits for DIFS, of 28 to 58 us,
    // and no frame with a sample lasts under 32 us.
    m_hop.leastDelay = (hasQos ? 24 : 59) * NS_PER_US;
    constexpr uint8_t ACK = 0xD4;
    constexpr uint8_t BLOCK_ACK = 0x94;
    if (frame.At(0) == ACK || frame.At(0) == BLOCK_ACK)
    {
        return NoteAcknowledgement({10, 16, 32}); // SIFS
    }
    AwaitResponse();
    if (!isData || isFragment || isEncrypted)
    {
        return;
    }
    size_t start = (flags & 0x03) == 0x03 ? 30 : 24;
    const bool isAggregate = hasQos && (frame.At(start) & 0x80) != 0;
    start += !hasQos ? 0 : (flags & 0x80) != 0 ? 6 : 2;
    Bytes body = frame.From(isPadded ? AlignToFour(start) : start);
    // A mesh's control field of 6, 12 or 18 bytes stands before the LLC header.
    meshFrames += hasQos && body.At(0) < 3 && body.Big(6 + 6 * body.At(0), 3) == SNAP ? 1 : 0;
    if (!isAggregate)
    {
        return DecodeLlc(body);
    }
    constexpr size_t SUBFRAME_BYTES = 14;
    for (; body.size() > SUBFRAME_BYTES;
         body = body.From(AlignToFour(SUBFRAME_BYTES + body.Big(12, 2))))
    {
        DecodeLlc(body.From(SUBFRAME_BYTES, body.Big(12, 2)));
    }
}

void
LinkDecoder::DecodeLrWpan(Bytes frame, size_t length)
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
    m_hop.medium = Hop::LR_WPAN;
    m_hop.receiver = {receiver};
    m_hop.transmitter = {sender};
    // RFC 4944 gives multicasts the short addresses that start with the bits 100.
    m_hop.isForAll =
        receiver == "\xFF\xFF" || (receiver.size() == 2 && m_hop.receiver.At(0) >> 5 == 4);
    m_hop.leastDelay = static_cast<int64_t>(length) * 32 * NS_PER_US; // at 250 kbit/s
    if (const bool isAcknowledgement = (control & 0x07) == 0x02; isAcknowledgement)
    {
        return NoteAcknowledgement({192});
    }
    AwaitResponse();
    if (!isPlainData || length <= start)
    {
        return;
    }
    const Bytes payload = frame.From(start, length - start);
    // An AoiRadioNetDevice first says, in one byte, that no 6LoWPAN follows.
    if (const Bytes sample = payload.From(payload.At(0) >> 6 == 0 ? 1 : 0);
        sample.From(0, 3) == "AoI" && sample.At(3) >= '1' && sample.At(3) <= '9')
    {
        return m_sink(ns3::AOI_PROTOCOL, sample, m_hop);
    }
    if (const std::optional<std::string> packet =
            ExpandLowpan({payload, length - start, sender, receiver, m_now}, m_lowpanFragments))
    {
        m_sink(ETHERTYPE_IPV6, {*packet}, m_hop);
    }
}

} // namespace aoi
