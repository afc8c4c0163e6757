// SPDX-License-Identifier: GPL-2.0-only

#include "readers/trace-line.h"

#include "text/number.h"

#include <algorithm>

namespace aoi
{

namespace
{
std::string_view
After(std::string_view text, std::string_view label)
{
    const size_t start = text.find(label);
    return start == std::string_view::npos ? std::string_view() : text.substr(start + label.size());
}

size_t
FindCount(std::string_view text, std::string_view label)
{
    return std::clamp<int64_t>(
        ParseDecimal(FindField(text, label), 0).value_or(ScaledDecimal{}).value,
        0,
        UINT32_MAX);
}

/// `text` starts inside the header.
TracedPacket
ParseIp(std::string_view text, bool isVersion4)
{
    TracedPacket packet;
    const std::string_view beforeArrow = text.substr(0, text.find(" > "));
    packet.sender = beforeArrow.substr(beforeArrow.find_last_of(" )") + 1);
    packet.destination = FindField(text, " > ");
    if (isVersion4)
    {
        constexpr size_t HEADER_BYTES = 20;
        packet.protocol = FindField(beforeArrow, " protocol ");
        packet.identification = FindField(beforeArrow, " id ");
        packet.offset = FindCount(beforeArrow, "(bytes) ");
        packet.length = std::max(FindCount(beforeArrow, "length: "), HEADER_BYTES) - HEADER_BYTES;
        packet.more = beforeArrow.find("MF") != std::string_view::npos;
        packet.SetText(After(text, " > "));
        return packet;
    }
    packet.SetText(After(text, " > "));
    packet.protocol = FindField(beforeArrow, "Next Header ");
    if (const std::string_view fragment = After(text, "ns3::Ipv6ExtensionFragmentHeader");
        !fragment.empty() && packet.protocol != "17" && packet.protocol != "41")
    {
        constexpr size_t HEADER_BYTES = 8;
        packet.protocol = FindField(fragment, "nextHeader = ");
        packet.identification = FindField(fragment, "identification = ");
        packet.offset = FindCount(fragment, "offset = ");
        packet.length =
            std::max(FindCount(beforeArrow, "Payload Length "), HEADER_BYTES) - HEADER_BYTES;
        packet.more = FindField(fragment, "MF = ") == "1";
    }
    return packet;
}

/// The outermost.
std::optional<TracedPacket>
FindIp(std::string_view text)
{
    const std::string_view version4 = After(text, "ns3::Ipv4Header (");
    const std::string_view version6 = After(text, "ns3::Ipv6Header (");
    if (version4.empty() && version6.empty())
    {
        return std::nullopt;
    }
    return version4.size() > version6.size() ? ParseIp(version4, true) : ParseIp(version6, false);
}
} // namespace

void
TracedPacket::SetText(std::string_view headers)
{
    text = headers;
    if (const std::string_view dsr = protocol == "48" ? After(text, "DsrRoutingHeader (") : "";
        FindField(dsr, "messageType: ") == "2")
    {
        finalNode = FindField(dsr, "destinationId: ");
    }
}

std::optional<TracedPacket>
TracedPacket::FindInner() const
{
    const bool isIcmp = protocol == "1" || protocol == "58"; // which quotes packets
    return isIcmp ? std::nullopt : FindIp(text);
}

TracedPacket
TracedPacket::Unwrap() const
{
    TracedPacket packet = *this;
    while (const std::optional<TracedPacket> inner = packet.FindInner())
    {
        packet = *inner;
    }
    return packet;
}

bool
TraceLine::IsAtIp() const
{
    // The trace of a single interface has no context, and starts with IP's header.
    const std::string_view first = After(text, "ns3::");
    return first.substr(0, 3) == "Ipv";
}

std::string_view
FindField(std::string_view text, std::string_view label)
{
    text = After(text, label);
    return text.substr(0, text.find_first_of(" ,)/"));
}

std::optional<TraceLine>
TraceLine::Parse(std::string_view line)
{
    const std::optional<ScaledDecimal> time = ParseDecimal(FindField(line, " "), 9);
    if (line.find_first_of("+-rdt") != 0 || line.find(' ') != 1 || !time || time->value < 0 ||
        time->value >= TIME_LIMIT_NS)
    {
        return std::nullopt;
    }
    return TraceLine{line[0], time->value, FindField(line, "/NodeList/"), line};
}

std::vector<TracedPacket>
TraceLine::ListPackets() const
{
    constexpr std::string_view SUBFRAME = "ns3::LlcSnapHeader";
    std::vector<TracedPacket> packets;
    for (std::string_view rest = text; !rest.empty(); rest = After(rest, SUBFRAME))
    {
        const std::string_view part = rest.substr(0, rest.find(SUBFRAME));
        if (const std::optional<TracedPacket> packet = FindIp(part))
        {
            packets.push_back(*packet);
        }
        else if (part.find("ns3::AoiSampleHeader (") != std::string_view::npos)
        {
            packets.emplace_back().text = part;
        }
    }
    return packets;
}

} // namespace aoi
