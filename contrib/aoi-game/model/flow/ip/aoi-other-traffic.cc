// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-other-traffic.h"

#include "aoi-udp-probe.h"

#include "ns3/aoi-delay-report.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/net-device.h"
#include "ns3/node-list.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-l4-protocol.h"

#include <array>

namespace ns3
{
namespace
{
/// By name, so that the module need not link every other one.
bool
IsOfType(const Object& object, const std::string& name)
{
    TypeId type;
    return TypeId::LookupByNameFailSafe(name, &type) && object.GetObject<Object>(type);
}

bool
HasSixLowPan(const Node& node)
{
    bool has = false;
    for (uint32_t i = 0; i < node.GetNDevices(); ++i)
    {
        has = has || node.GetDevice(i)->GetInstanceTypeId().GetName() == "ns3::SixLowPanNetDevice";
    }
    return has;
}

const char*
NameByPorts(int sourcePort, int port)
{
    static const std::map<std::pair<int, int>, const char*> names{
        {{67, 68}, "of DHCP"},
        {{68, 67}, "of DHCP"},
        {{269, 269}, "of DSDV's routing (UDP port 269)"},
        {{520, 520}, "of RIP's routing (UDP port 520)"},
        {{521, 521}, "of RIPng's routing (UDP port 521)"},
        {{546, 547}, "of DHCP"},
        {{547, 546}, "of DHCP"},
        {{654, 654}, "of AODV's routing (UDP port 654)"},
        {{698, 698}, "of OLSR's routing (UDP port 698)"},
        {{2123, 2123}, "of the mobile core's signalling (UDP port 2123)"},
        {{2152, 2152}, "of GTP tunnels (UDP port 2152), whose contents are measured end to end"}};
    const auto name = names.find({sourcePort, port});
    return name != names.end() ? name->second : nullptr;
}
} // namespace

AoiOtherTraffic::AoiOtherTraffic(AoiFlowBook& book, AoiUdpProbe* udp)
    : m_book(book),
      m_udp(*udp)
{
}

bool
AoiOtherTraffic::IsOfTheNetwork(int sourcePort, int port)
{
    return NameByPorts(sourcePort, port) != nullptr;
}

const char*
AoiOtherTraffic::NameOwnTraffic(int sourcePort, int port, uint32_t node)
{
    constexpr int X2_PORT = 4444;
    if (sourcePort == X2_PORT && IsOfType(*NodeList::GetNode(node), "ns3::EpcX2"))
    {
        return "of LTE's X2 signalling (UDP port 4444)";
    }
    return NameByPorts(sourcePort, port);
}

const char*
AoiOtherTraffic::NameTunnel(const Packet& payload, const Head& head, bool hasTags)
{
    constexpr int IPV6 = 40; // bytes in its header
    const auto readWord = [&head](size_t at) { return head[at] << 8 | head[at + 1]; };
    const auto size = static_cast<int>(payload.GetSize());
    if (head[3] == 'r' && AoiDelayReport::Peek(payload))
    {
        return "of a monitor's replies to adaptive sources";
    }
    const bool holdsIp =
        (head[0] == 0x45 && readWord(2) == size) || (head[0] == 0x60 && readWord(4) + IPV6 == size);
    return holdsIp || (hasTags && AoiFlowStamp::CoversADatagram(payload))
               ? "of tunnels over UDP, whose contents are measured end to end"
               : nullptr;
}

template <typename Ip, typename Header>
void
AoiOtherTraffic::AttachToIp(const Ptr<Node>& node, uint8_t (Header::*getProtocol)() const)
{
    if (const auto ip = node->GetObject<Ip>(); ip && m_attached.insert(PeekPointer(ip)).second)
    {
        ip->TraceConnectWithoutContext(
            "SendOutgoing",
            Callback<void, const Header&, Ptr<const Packet>, uint32_t>(
                [this,
                 getProtocol](const Header& header, const Ptr<const Packet>& packet, uint32_t) {
                    const uint8_t protocol = (header.*getProtocol)();
                    CountIpPacket(protocol);
                    if constexpr (std::is_same_v<Header, Ipv4Header>)
                    {
                        if (protocol == UdpL4Protocol::PROT_NUMBER)
                        {
                            m_udp.NoteIdentification(*packet, header.GetIdentification());
                        }
                    }
                }));
    }
}

void
AoiOtherTraffic::Attach(const Ptr<Node>& node)
{
    AttachToIp<Ipv4L3Protocol>(node, &Ipv4Header::GetProtocol);
    AttachToIp<Ipv6L3Protocol>(node, &Ipv6Header::GetNextHeader);
    if (m_attached.insert(PeekPointer(node)).second)
    {
        constexpr uint16_t ANY_PROTOCOL = 0;
        node->RegisterProtocolHandler(
            Node::ProtocolHandler([this](const Ptr<NetDevice>& device,
                                         const Ptr<const Packet>&,
                                         uint16_t protocol,
                                         const Address&,
                                         const Address&,
                                         NetDevice::PacketType) { CountFrame(*device, protocol); }),
            ANY_PROTOCOL,
            nullptr);
    }
}

void
AoiOtherTraffic::CountIpPacket(uint8_t protocol)
{
    static const std::map<uint8_t, const char*> names{
        {1, "of ICMP"},
        {48, "of DSR's routing (IP protocol 48), whose contents are measured end to end"},
        {58, "of ICMPv6"}};
    if (protocol != UdpL4Protocol::PROT_NUMBER && protocol != TcpL4Protocol::PROT_NUMBER)
    {
        const auto name = names.find(protocol);
        name != names.end() ? m_book.CountControl(name->second)
                            : m_book.CountUnmeasured("of IP protocol " + std::to_string(protocol));
    }
}

void
AoiOtherTraffic::CountFrame(const NetDevice& device, uint16_t protocol)
{
    constexpr uint16_t IPV4 = 0x0800;
    constexpr uint16_t ARP = 0x0806;
    constexpr uint16_t IPV6 = 0x86dd;
    constexpr uint16_t LOWPAN = 0xa0ed;
    // 6LoWPAN may also use 0, or a number of the script's choice on a device without IP.
    if (protocol != IPV4 && protocol != ARP && protocol != IPV6 && protocol != LOWPAN &&
        !HasSixLowPan(*device.GetNode()))
    {
        m_book.CountUnmeasured("received without IP (protocol " + std::to_string(protocol) +
                               "), which only Connect can follow");
    }
}
} // namespace ns3
