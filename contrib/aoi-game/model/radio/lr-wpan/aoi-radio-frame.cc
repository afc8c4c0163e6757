// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-frame.h"

#include "aoi-transceiver.h"

#include "ns3/aoi-radio-slot.h"
#include "ns3/lr-wpan-mac-header.h"
#include "ns3/lr-wpan-mac-trailer.h"

#include <algorithm>
#include <array>

namespace ns3
{
using namespace lrwpan;

namespace
{
/// A payload that starts with two zero bits is not 6LoWPAN (RFC 4944), and so Wireshark shows it as
/// it is.
constexpr uint8_t DATA_MARK = 0x3F;
constexpr uint16_t NO_GRANT = 0x3FFF;
constexpr uint16_t DISCARDED = 0x8000; ///< a bit beside the grant
constexpr uint16_t BROADCAST = 0xFFFF;
/// That of the standard of 2015, from which an acknowledgement may have an address and a payload.
constexpr uint8_t ENHANCED_VERSION = 2;

using Word = std::array<uint8_t, 2>;

Word
Split(uint16_t number)
{
    return {static_cast<uint8_t>(number >> 8), static_cast<uint8_t>(number)};
}

uint16_t
Join(const Word& bytes)
{
    return bytes[0] << 8 | bytes[1];
}

Mac16Address
ToAddress(uint16_t number)
{
    Mac16Address address;
    address.CopyFrom(Split(number).data());
    return address;
}

uint16_t
ToNumber(const Mac16Address& address)
{
    Word bytes{};
    address.CopyTo(bytes.data());
    return Join(bytes);
}
} // namespace

Ptr<Packet>
AoiRadioFrame::Write(uint16_t pan, Ptr<const Packet> payload) const
{
    const bool isDelivery = outcome == AoiSlotOutcome::DELIVERY;
    LrWpanMacHeader header(isAnswer && isDelivery ? LrWpanMacHeader::LRWPAN_MAC_ACKNOWLEDGMENT
                                                  : LrWpanMacHeader::LRWPAN_MAC_DATA,
                           isDelivery ? sequence : static_cast<uint8_t>(outcome));
    // The monitor is the PAN's coordinator, whose address the standard lets frames leave out.
    header.SetSrcAddrMode(isAnswer ? LrWpanMacHeader::NOADDR : LrWpanMacHeader::SHORTADDR);
    header.SetDstAddrMode(isAnswer ? LrWpanMacHeader::SHORTADDR : LrWpanMacHeader::NOADDR);
    header.SetFrameVer(ENHANCED_VERSION);
    header.SetNoPanIdComp();
    header.SetSecDisable();
    Ptr<Packet> bytes;
    if (isAnswer)
    {
        header.SetDstAddrFields(pan, ToAddress(isDelivery ? device : BROADCAST));
        header.SetNoAckReq();
        std::vector<Word> words{Split(grant.value_or(NO_GRANT) | (isDiscarded ? DISCARDED : 0))};
        std::transform(reply.begin(), reply.end(), std::back_inserter(words), Split);
        bytes = Create<Packet>(reinterpret_cast<const uint8_t*>(words.data()),
                               words.size() * sizeof(Word));
    }
    else
    {
        header.SetSrcAddrFields(pan, ToAddress(device));
        header.SetAckReq();
        bytes = Create<Packet>(&DATA_MARK, 1);
        bytes->AddAtEnd(payload);
    }
    bytes->AddHeader(header);
    LrWpanMacTrailer trailer;
    trailer.EnableFcs(true);
    trailer.SetFcs(bytes);
    bytes->AddTrailer(trailer);
    return bytes;
}

std::optional<AoiRadioFrame>
AoiRadioFrame::Read(const Packet& bytes, uint16_t pan)
{
    if (bytes.GetSize() < AoiRadioSlot::DATA_OVERHEAD)
    {
        return std::nullopt;
    }
    LrWpanMacHeader header;
    const Ptr<Packet> body = bytes.Copy();
    body->RemoveHeader(header);
    const auto hasAddresses = [&](uint8_t source, uint8_t destination) {
        return header.GetFrameVer() == ENHANCED_VERSION && header.GetSrcAddrMode() == source &&
               header.GetDstAddrMode() == destination;
    };
    if (hasAddresses(LrWpanMacHeader::SHORTADDR, LrWpanMacHeader::NOADDR) &&
        header.GetSrcPanId() == pan)
    {
        return AoiRadioFrame{false,
                             AoiSlotOutcome::DELIVERY,
                             ToNumber(header.GetShortSrcAddr()),
                             header.GetSeqNum()};
    }
    if (!hasAddresses(LrWpanMacHeader::NOADDR, LrWpanMacHeader::SHORTADDR) ||
        header.GetDstPanId() != pan)
    {
        return std::nullopt;
    }
    std::vector<Word> words(body->GetSize() / sizeof(Word));
    body->CopyData(reinterpret_cast<uint8_t*>(words.data()), words.size() * sizeof(Word));
    if (words.size() < 2)
    {
        return std::nullopt;
    }
    const uint16_t grant = Join(words[0]) & NO_GRANT;
    AoiRadioFrame answer{true,
                         header.IsAcknowledgment()
                             ? AoiSlotOutcome::DELIVERY
                             : static_cast<AoiSlotOutcome>(header.GetSeqNum()),
                         ToNumber(header.GetShortDstAddr()),
                         header.GetSeqNum(),
                         grant == NO_GRANT ? std::nullopt : std::optional<uint32_t>(grant),
                         (Join(words[0]) & DISCARDED) != 0};
    // The last word is the checksum.
    std::transform(words.begin() + 1, words.end() - 1, std::back_inserter(answer.reply), Join);
    return answer;
}
} // namespace ns3
