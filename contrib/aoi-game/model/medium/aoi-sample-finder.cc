// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-sample-finder.h"

#include "aoi-carrier.h"

#include "ns3/aoi-intake.h"
#include "ns3/aoi-source.h"
#include "ns3/aoi-warning.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{
bool
HasSource(const Node& node)
{
    for (uint32_t i = 0; i < node.GetNApplications(); ++i)
    {
        if (DynamicCast<AoiSource>(node.GetApplication(i)))
        {
            return true;
        }
    }
    return false;
}

template <typename Ip>
bool
Carries(AoiNetDevice& device)
{
    const auto ip = device.GetNode() ? device.GetNode()->GetObject<Ip>() : nullptr;
    return ip && ip->GetInterfaceForDevice(&device) >= 0;
}
} // namespace

void
AoiSampleFinder::Start(AoiNetDevice& device)
{
    const auto listens = [&](const AoiIntake* monitor) {
        const Ptr<NetDevice> own = monitor->FindOwnDevice();
        return own && own->GetChannel() == device.GetChannel();
    };
    if ((Carries<Ipv4>(device) || Carries<Ipv6>(device)) &&
        std::none_of(AoiIntake::ListAll().begin(), AoiIntake::ListAll().end(), listens))
    {
        device.m_sampleAtWill = false;
    }
}

uint64_t
AoiSampleFinder::FindSampleSlot(AoiNetDevice& device,
                                const AoiCarrier& carrier,
                                const AoiTransmission& transmission)
{
    const std::optional<int64_t> made = transmission.FindSample(device.GetNodeId());
    const bool arrives = device.GetTraffic().kind != AOI_TRAFFIC_AT_WILL;
    if (made && (device.m_sampleAtWill || arrives) && device.GetNode() &&
        HasSource(*device.GetNode()))
    {
        // The device's own samples would hide the source's age.
        NS_ABORT_MSG_IF(arrives,
                        "Node " << device.GetNodeId()
                                << " has an AoiSource, and its AoiNetDevice has a Traffic too; a "
                                   "node's samples must come from one of them");
        device.m_sampleAtWill = false;
    }
    const bool isForSink = made && !carrier.PassesTheSinkBy(transmission.to);
    m_hasSamples = m_hasSamples || device.m_sampleAtWill || arrives || isForSink;
    m_splitsSamples = m_splitsSamples || (isForSink && transmission.IsPartOfAWhole());
    const bool standsIn = !m_hasSamples && (made || !m_expectsSamples) &&
                          transmission.protocol != ArpL3Protocol::PROT_NUMBER;
    m_hasStandIns = m_hasStandIns || standsIn;
    if (!made || !(isForSink || standsIn))
    {
        return standsIn ? AOI_NEVER : 0;
    }
    // Like an arrival, it belongs to the first slot that could carry it.
    const Time time = NanoSeconds(std::clamp<int64_t>(*made, 0, Simulator::Now().GetNanoSeconds()));
    return carrier.GetClock().CountBegun(time.GetTimeStep()) + 1;
}

bool
AoiSampleFinder::KnowsAge() const
{
    const char* cause = m_splitsSamples ? "its samples travel in IP fragments or TCP segments"
                        : m_hasStandIns && !m_hasSamples
                            ? "none of its packets holds an AoiSample of its own for the sink"
                            : nullptr;
    if (cause != nullptr)
    {
        AoiWarn(std::string("a node has no age in slots, as ") + cause +
                "; an AoiMonitor gives age in seconds");
    }
    return cause == nullptr;
}

} // namespace ns3
