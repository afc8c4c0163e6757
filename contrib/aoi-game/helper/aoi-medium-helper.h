// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MEDIUM_HELPER_H
#define AOI_MEDIUM_HELPER_H

#include "aoi-trace-helper.h"

#include "ns3/aoi-medium.h"
#include "ns3/aoi-monitor.h"
#include "ns3/aoi-net-device.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

#include <memory>
#include <string>
#include <utility>

namespace ns3
{
/// @ingroup aoi-helpers
/// What AoiHelper and AoiRadioHelper share: it builds a medium, a monitor and any number of nodes,
/// for one simulation.
class AoiMediumHelper : public AoiTraceHelper
{
  public:
    /// Nodes run the paper's learner until SetPolicy says otherwise.
    /// @param medium the TypeId name of an AoiMedium, which the calls below call the channel
    /// @param device the TypeId name of the AoiNetDevice that goes with it
    AoiMediumHelper(const std::string& medium, const std::string& device);

    /// Choose the policy of the nodes installed from now on.
    /// @param type the TypeId name of an AoiPolicy, such as "ns3::AoiAlohaPolicy"
    /// @param attributes pairs of an attribute's name and its value
    template <typename... Attributes>
    void SetPolicy(const std::string& type, Attributes&&... attributes)
    {
        SetPolicy(ObjectFactory(type, std::forward<Attributes>(attributes)...));
    }

    /// Give each node installed from now on an AoiPolicy of its own from this factory.
    void SetPolicy(const ObjectFactory& factory);

    /// Have the monitor run a rule. Call it before the simulation runs, and on a radio before you
    /// ask for the slot's length.
    /// @param type the TypeId name of an AoiMonitorRule, such as "ns3::AoiTicketRule"
    /// @param attributes pairs of an attribute's name and its value
    template <typename... Attributes>
    void SetRule(const std::string& type, Attributes&&... attributes)
    {
        SetRule(ObjectFactory(type, std::forward<Attributes>(attributes)...));
    }

    /// Have the monitor run an AoiMonitorRule from this factory.
    void SetRule(const ObjectFactory& factory);

    /// Set an attribute of the AoiNetDevices installed from now on, the sink included. Of the
    /// attribute Policy and SetPolicy, the later call holds.
    void SetDeviceAttribute(const std::string& name, const AttributeValue& value);
    /// Set an attribute of the channel, whether or not it has been created yet.
    void SetChannelAttribute(const std::string& name, const AttributeValue& value);
    /// Choose when the nodes installed from now on make their samples.
    /// @param traffic at will (whenever the node sends), or as Bernoulli or periodic arrivals
    /// @param rate arrivals per slot, above 0 and at most 1; ignored for samples made at will
    void SetTraffic(AoiTraffic traffic, double rate);
    /// Set the losses of packets and acknowledgements for the devices installed from now on.
    void SetLink(const AoiLinkSettings& link);

    /// Get the channel. It is created, from the attribute defaults then in force, by the first call
    /// that needs it, such as this one or an Install.
    Ptr<AoiMedium> GetMedium() const;

    /// Give each node an AoiNetDevice with a policy of its own, also while the simulation runs.
    /// @return the new devices, in the order of the nodes
    NetDeviceContainer Install(const NodeContainer& nodes) const;
    /// Give a node the channel's one sink, the device to which samples go. The sink sends only
    /// packets that it is given, such as ARP replies.
    Ptr<AoiNetDevice> InstallSink(Ptr<Node> node) const;
    /// Give a node the sink, and an AoiMonitor that measures each other node's age while that node
    /// is present.
    Ptr<AoiMonitor> InstallMonitor(Ptr<Node> node) const;

    /// Schedule a join of each device. To have a device absent until then, call its Leave first.
    /// @param devices AoiNetDevices
    /// @param time a simulated time, not a delay; it is rounded up to a slot boundary
    static void JoinAt(const NetDeviceContainer& devices, Time time);
    /// Schedule a leave of each device.
    /// @param devices AoiNetDevices
    /// @param time a simulated time, not a delay; it is rounded up to a slot boundary
    static void LeaveAt(const NetDeviceContainer& devices, Time time);
    /// Schedule a join and a later leave. Devices that are absent now stay away until the join.
    /// @param devices AoiNetDevices
    /// @param join the simulated time of the join
    /// @param leave the simulated time of the leave
    static void Visit(const NetDeviceContainer& devices, Time join, Time leave);

    /// Fix the random streams of the channel's error model, its reception model, the sink, the
    /// devices, and the reception model's own random objects, in that order.
    /// @param devices AoiNetDevices
    /// @param stream the first stream number to use
    /// @return the number of streams used
    int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream) const;

    /// Run the simulator for this many frames from now, the last slot's delivery included.
    void RunFrames(uint64_t frames) const;

  private:
    /// @param policy null for the one that the device's attribute Policy gives, or else the learner
    Ptr<AoiNetDevice> InstallDevice(Ptr<Node> node, Ptr<AoiPolicy> policy) const;

    struct LazyMedium
    {
        ObjectFactory factory;
        Ptr<AoiMedium> medium{};
    };

    std::shared_ptr<LazyMedium> m_lazy; ///< copies of a helper build on one channel
    ObjectFactory m_deviceFactory;
    std::optional<ObjectFactory> m_policyFactory;
};
} // namespace ns3

#endif // AOI_MEDIUM_HELPER_H
