// SPDX-License-Identifier: GPL-2.0-only

#include "readers/trace-survey.h"

#include "readers/routing.h"
#include "text/error.h"
#include "text/text.h"

namespace aoi
{

namespace
{
/// "49153 > 9"
std::string_view
FindPorts(std::string_view headers)
{
    const size_t arrow = headers.find(" > ");
    if (arrow == std::string_view::npos)
    {
        return {};
    }
    const size_t start = headers.find_last_of(" (", arrow - 1) + 1;
    return headers.substr(start, headers.find_first_of(" )", arrow + 3) - start);
}

/// An address of a Wi-Fi header, such as DA. Newer ns-3 releases add its second role: DA(RA).
std::string_view
FindWifiAddress(std::string_view headers, const std::string& role)
{
    const size_t start = std::min(headers.find(" " + role + "="), headers.find(" " + role + "("));
    return start == std::string_view::npos ? "" : FindField(headers.substr(start), "=");
}
} // namespace

std::vector<std::string>
ForEachTraceLine(InputFile& file, const std::function<void(const TraceLine&, uint64_t)>& use)
{
    LineReader lines(file);
    while (const std::optional<std::string_view> text = lines.Next())
    {
        if (const std::optional<TraceLine> line = TraceLine::Parse(*text))
        {
            use(*line, lines.GetLineNumber());
        }
    }
    return lines.GetWarnings();
}

std::string_view
FindHeaderTime(std::string_view headers)
{
    const size_t ours = headers.find("ns3::AoiSampleHeader (");
    const size_t start = std::min({ours,
                                   headers.find("ns3::SeqTsHeader ("),
                                   headers.find("ns3::SeqTsSizeHeader ("),
                                   headers.size()});
    return FindField(headers.substr(start), start == ours ? "generated=" : "time=");
}

std::string_view
FindPort(const TracedPacket& packet)
{
    return FindField(FindPorts(packet.text), " > ");
}

TraceSurvey::Traffic
TraceSurvey::Classify(const TracedPacket& packet)
{
    const std::string_view protocol =
        packet.finalNode.empty() ? packet.protocol : FindField(packet.text, "nextHeader: ");
    if (protocol == "6")
    {
        return packet.text.find("Payload") != std::string_view::npos ? TCP : NONE;
    }
    if ((protocol != "17" && !protocol.empty()) ||
        packet.text.find("ns3::EpcX2Header") != std::string_view::npos ||
        IsRoutingPort(std::atoi(std::string(FindPort(packet)).c_str())))
    {
        return NONE;
    }
    return FindHeaderTime(packet.text).empty() ? UDP : TIMED;
}

TraceSurvey::TraceSurvey(InputFile& file)
{
    ForEachTraceLine(file, [this](const TraceLine& line, uint64_t) {
        if (line.IsSend())
        {
            NoteSend(line);
        }
        for (const TracedPacket& packet : line.ListPackets())
        {
            NotePacket(line, packet);
        }
    });
    if (m_traffic == NONE)
    {
        throw InputError("{} is an ns-3 ascii trace with no UDP or TCP payload in it; on 6LoWPAN, "
                         "trace IP with InternetStackHelper or give a pcap",
                         file.GetName());
    }
}

void
TraceSurvey::NotePacket(const TraceLine& line, const TracedPacket& outer)
{
    const TracedPacket packet = outer.Unwrap();
    if (line.IsSend())
    {
        m_sendersToward[std::string(packet.finalNode.empty() ? packet.destination
                                                             : packet.finalNode)]
            .emplace(line.node);
        // The first to send from an address is its owner, if the trace covers that node.
        if (!outer.sender.empty() && m_heard.count(outer.sender) == 0)
        {
            m_owners.emplace(outer.sender, line.node);
        }
        if (!packet.sender.empty() && !Owns(line.node, packet.sender))
        {
            m_relays.emplace(line.node);
        }
    }
    m_heard.emplace(outer.sender);
    m_heard.emplace(packet.sender);
    if (packet.offset == 0)
    {
        const Traffic traffic = Classify(packet);
        m_traffic = std::max(m_traffic, traffic);
        const std::string_view ports = FindPorts(packet.text);
        m_ports[{traffic, std::string(packet.sender)}].emplace(ports.substr(0, ports.find(' ')));
    }
}

bool
TraceSurvey::Owns(std::string_view node, std::string_view address) const
{
    const auto owner = m_owners.find(address);
    return owner != m_owners.end() && owner->second == node;
}

bool
TraceSurvey::SendsToward(std::string_view node, std::string_view destination) const
{
    const auto senders = m_sendersToward.find(destination);
    return senders != m_sendersToward.end() && senders->second.count(node) != 0;
}

bool
TraceSurvey::IsAtDsrDestination(const TraceLine& line, const TracedPacket& packet) const
{
    return line.node.empty() ? !SendsToward(line.node, packet.finalNode)
                             : line.node == packet.finalNode;
}

bool
TraceSurvey::MayBeOverheard(const TraceLine& line, const TracedPacket& packet) const
{
    const auto senders = m_sendersToward.find(packet.destination);
    const auto isRelay = [&](const std::string& node) {
        return !Owns(node, packet.sender) && m_relays.count(node) != 0;
    };
    return senders != m_sendersToward.end() && !m_relays.empty() &&
           line.text.find("ns3::WifiMacHeader") != std::string_view::npos &&
           FindWifiAddress(line.text, "DA").empty() &&
           std::any_of(senders->second.begin(), senders->second.end(), isRelay);
}

void
TraceSurvey::NoteSend(const TraceLine& line)
{
    const bool isRelayed = line.text.find("FromDS=1") != std::string_view::npos;
    const std::string_view headers = line.text.substr(0, line.text.find("ns3::Amsdu"));
    for (const std::string_view address :
         {FindField(headers, "source ipv4: "), FindWifiAddress(headers, "SA")})
    {
        if (!address.empty() && !isRelayed)
        {
            m_owners.emplace(address, line.node);
        }
    }
    if (line.text.find("ToDS=1, FromDS=0") != std::string_view::npos)
    {
        m_stations.emplace(line.node);
    }
}

bool
TraceSurvey::Arrives(const TraceLine& line, const TracedPacket& packet) const
{
    // Wi-Fi traces all that a radio hears.
    const bool isForAccessPoint = line.text.find("ToDS=1") != std::string_view::npos;
    const std::string_view radio = FindWifiAddress(line.text, "DA");
    const auto addressee = m_owners.find(radio);
    if (isForAccessPoint ? m_stations.count(line.node) != 0
                         : addressee != m_owners.end() && addressee->second != line.node)
    {
        return false;
    }
    const bool isGroup =
        IsGroup(packet.destination, packet.sender) && m_owners.count(packet.destination) == 0;
    // An access point or a flood brings a node's own broadcasts back to it.
    if (Owns(line.node, FindWifiAddress(line.text, "SA")) ||
        (isGroup && Owns(line.node, packet.sender)))
    {
        return false;
    }
    if (packet.destination.empty() && !radio.empty())
    {
        // A node that has sent under another address is not the addressee.
        const auto isOwn = [&](const auto& owner) { return owner.second == line.node; };
        return addressee != m_owners.end() || IsGroup(radio) ||
               std::none_of(m_owners.begin(), m_owners.end(), isOwn);
    }
    if (packet.destination.empty() || isGroup)
    {
        return true;
    }
    if (const auto owner = m_owners.find(packet.destination); owner != m_owners.end())
    {
        return owner->second == line.node;
    }
    return !SendsToward(line.node, packet.destination);
}

std::string
TraceSurvey::NameSource(const TracedPacket& packet) const
{
    if (const std::string_view ours = FindField(packet.text, "ns3::AoiSampleHeader (source=");
        !ours.empty())
    {
        return std::string(ours);
    }
    std::string name(packet.sender);
    const std::string_view ports = FindPorts(packet.text);
    const auto used = m_ports.find({m_traffic, name});
    return used != m_ports.end() && used->second.size() > 1
               ? name.append(" port ").append(ports.substr(0, ports.find(' ')))
               : name;
}

} // namespace aoi
