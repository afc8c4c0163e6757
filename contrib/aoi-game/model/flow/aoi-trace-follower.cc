// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-trace-follower.h"

#include "aoi-fields-tag.h"

#include "ns3/abort.h"
#include "ns3/application.h"
#include "ns3/config.h"
#include "ns3/net-device.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{
namespace
{
/// Most traces tell of no loss, so a packet is forgotten once this many later ones were sent.
constexpr size_t MOST_REMEMBERED = 100'000;

/// Tells the copies of one prepared packet apart, as they all have its UID.
struct SendFields
{
    static constexpr const char* TAG_NAME = "ns3::AoiSendMark";

    AoiFlowSample sample;
    const AoiTraceFollower* probe; ///< only compared
};

using SendMark = AoiFieldsTag<SendFields>;

std::optional<AoiFlowSample>
FindMark(const Packet& packet, const AoiTraceFollower* probe)
{
    SendMark mark;
    return packet.PeekPacketTag(mark) && mark.fields.probe == probe &&
                   mark.fields.sample.IsPossible()
               ? std::optional(mark.fields.sample)
               : std::nullopt;
}

/// The node that is on the way to an object which a Config path has matched.
Ptr<Node>
FindNode(const std::string& path)
{
    for (size_t end = path.find('/', 1); end != std::string::npos; end = path.find('/', end + 1))
    {
        const Config::MatchContainer matches = Config::LookupMatches(path.substr(0, end));
        const Ptr<Object> object = matches.GetN() == 1 ? matches.Get(0) : nullptr;
        if (const auto device = DynamicCast<NetDevice>(object))
        {
            return device->GetNode();
        }
        if (const auto application = DynamicCast<Application>(object))
        {
            return application->GetNode();
        }
        if (object && object->GetObject<Node>())
        {
            return object->GetObject<Node>();
        }
    }
    return nullptr;
}

uint32_t
FindNodeId(const std::string& path)
{
    const std::string list = "/NodeList/";
    if (path.compare(0, list.size(), list) == 0)
    {
        return std::stoul(path.substr(list.size())); // as FindNode would, without its search
    }
    const Ptr<Node> node = FindNode(path + '/');
    NS_ABORT_MSG_IF(!node,
                    "AoiFlowHelper::Connect cannot tell to which node "
                        << path << " belongs; start the path with /NodeList");
    return node->GetId();
}
} // namespace

AoiTraceFollower::AoiTraceFollower(AoiFlowBook& book, uint16_t number)
    : m_book(book),
      m_number(number)
{
}

void
AoiTraceFollower::Connect(const std::string& sendPath, const std::string& receivePath)
{
    for (const uint32_t node : ConnectPath(sendPath, &AoiTraceFollower::NotifySend))
    {
        m_book.Locate(node);
    }
    for (const uint32_t node : ConnectPath(receivePath, &AoiTraceFollower::NotifyReceive))
    {
        AddReceiver(node);
    }
}

std::set<uint32_t>
AoiTraceFollower::ConnectPath(const std::string& path,
                              void (AoiTraceFollower::*notify)(uint32_t, const Ptr<const Packet>&))
{
    const size_t slash = path.rfind('/');
    NS_ABORT_MSG_IF(slash == std::string::npos,
                    "AoiFlowHelper::Connect needs the Config path of a trace source, not '" << path
                                                                                            << "'");
    const std::string name = path.substr(slash + 1);
    const Config::MatchContainer matches = Config::LookupMatches(path.substr(0, slash));
    std::set<uint32_t> nodes;
    for (size_t i = 0; i < matches.GetN(); ++i)
    {
        TypeId::TraceSourceInformation source;
        if (matches.Get(i)->GetInstanceTypeId().LookupTraceSourceByName(name, &source))
        {
            const uint32_t node = FindNodeId(matches.GetMatchedPath(i));
            const bool isConnected =
                AoiConnectPacketTrace(*matches.Get(i),
                                      name,
                                      [this, notify, node](const Ptr<const Packet>& packet) {
                                          (this->*notify)(node, packet);
                                      });
            NS_ABORT_MSG_IF(
                !isConnected,
                "AoiFlowHelper::Connect does not know the signature "
                    << source.callback << " of " << path
                    << "; call the probe of AoiFlowHelper::AddTraceProbe from a sink of your own");
            nodes.insert(node);
        }
    }
    NS_ABORT_MSG_IF(nodes.empty(),
                    "AoiFlowHelper::Connect finds no trace source at "
                        << path << "; check the path, and call Connect once the network is built");
    return nodes;
}

void
AoiTraceFollower::AddReceiver(uint32_t node)
{
    m_receivers.insert(node);
    m_book.Locate(node);
}

AoiFlowSender&
AoiTraceFollower::GetSender(uint32_t node)
{
    const auto [place, isNew] =
        m_senders.try_emplace(node,
                              m_book,
                              AoiFlowKey{node, AoiFlowKey::UNKNOWN, m_number, AoiFlowKey::TRACES});
    if (isNew)
    {
        std::vector<uint32_t> others;
        std::remove_copy(m_receivers.begin(), m_receivers.end(), std::back_inserter(others), node);
        const bool areKnown = !others.empty() && (m_receivers.size() == 1 || m_book.GetRange() > 0);
        place->second.SetReceivers(areKnown ? others : std::vector{AoiFlowKey::UNKNOWN});
    }
    return place->second;
}

void
AoiTraceFollower::NotifySend(uint32_t node, const Ptr<const Packet>& packet)
{
    const auto former = m_sent.find(packet->GetUid());
    const bool isMarked = FindMark(*packet, this).has_value();
    if (former != m_sent.end() &&
        (former->second.sample.source != node || (isMarked && !former->second.hasArrived)))
    {
        return m_book.CountControl("that " + GetName() +
                                   " saw sent again, and took for retries or relayed copies");
    }
    SendMark mark;
    const bool hasRoom = !packet->PeekPacketTag(mark);
    mark.fields = {AoiListSamples(*packet, node)[0].first, this};
    if (hasRoom)
    {
        packet->AddPacketTag(mark);
    }
    const Sent sent{&GetSender(mark.fields.sample.source), mark.fields.sample, false, isMarked};
    sent.sender->Send(sent.sample, Simulator::Now().GetNanoSeconds());
    m_leastBytes = std::min(m_leastBytes, packet->GetSize());
    if (m_sent.insert_or_assign(packet->GetUid(), sent).second)
    {
        m_uids.push_back(packet->GetUid());
    }
    if (m_uids.size() > MOST_REMEMBERED)
    {
        m_lastForgotten = std::max(m_lastForgotten.value_or(0), m_uids.front());
        m_sent.erase(m_uids.front());
        m_uids.pop_front();
    }
}

void
AoiTraceFollower::NotifyReceive(uint32_t node, const Ptr<const Packet>& packet)
{
    const auto sent = m_sent.find(packet->GetUid());
    if (sent == m_sent.end())
    {
        const bool isTooShort = packet->GetSize() < m_leastBytes && !m_sent.empty();
        NS_ABORT_MSG_IF(
            !isTooShort && m_lastForgotten && packet->GetUid() <= *m_lastForgotten,
            GetName() << " forgets a packet after " << MOST_REMEMBERED
                      << " later ones, and one has arrived later than that. Shorten the queues, "
                         "or give each group of senders a Connect of its own");
        const std::string what = "that " + GetName() + " saw arrive, but not leave";
        return isTooShort
                   ? m_book.CountControl(
                         what + ", and that are too short for samples, as acknowledgements are")
                   : m_book.CountUnmeasured(what);
    }
    AoiFlowSender& sender = *sent->second.sender;
    if (sender.GetKey().source == node)
    {
        return m_book.CountControl("that " + GetName() + " saw come back to their source");
    }
    if (!sender.HasReceiver(node))
    {
        sender.Backdate(node);
    }
    const std::optional<AoiFlowSample> marked = FindMark(*packet, this);
    const bool isOwnMark =
        marked && !sent->second.isReused && marked->source == sent->second.sample.source;
    sent->second.hasArrived = true;
    sender.Receive(node, isOwnMark ? *marked : sent->second.sample);
}

void
AoiTraceFollower::Settle()
{
    for (const auto& [node, sender] : m_senders)
    {
        const size_t heard = sender.CountReceivers();
        if (heard > 1 && heard < m_receivers.size() - m_receivers.count(node))
        {
            m_book.Warn(GetName() +
                        " cannot tell whom a packet is for, so pairs that were never heard are "
                        "left out; set Range to count every pair within it");
        }
    }
}

std::string
AoiTraceFollower::GetName() const
{
    return "Connect number " + std::to_string(m_number);
}
} // namespace ns3
