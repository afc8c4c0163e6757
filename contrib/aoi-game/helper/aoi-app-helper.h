// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_APP_HELPER_H
#define AOI_APP_HELPER_H

#include "ns3/aoi-monitor.h"
#include "ns3/application-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

#include <string>

namespace ns3
{
/// @ingroup aoi-helpers
/// Adds a monitor and its sources to any network, through sockets.
class AoiAppHelper
{
  public:
    /// Install a monitor that reads a datagram socket.
    /// @param monitorNode the node that gets the monitor
    /// @param protocol the TypeId name of a socket factory, such as "ns3::UdpSocketFactory"
    /// @param address where the monitor listens and the sources send. With the wildcard address,
    /// each source sends to one of the addresses of the monitor's node.
    AoiAppHelper(Ptr<Node> monitorNode, const std::string& protocol, const Address& address);
    /// Install a monitor on this device's node. Each source sends to it through its own device on
    /// the same channel, by packet socket. Nodes that lack packet sockets are given them.
    explicit AoiAppHelper(Ptr<NetDevice> monitorDevice);

    /// Get the monitor that the constructor installed.
    Ptr<AoiMonitor> GetMonitor() const;
    /// Set an attribute of the AoiSources installed from now on.
    void SetSourceAttribute(const std::string& name, const AttributeValue& value);
    /// Install an AoiSource on each node, and have the monitor follow its joins and leaves. A
    /// source that sends through an AoiNetDevice joins and leaves with that device. The device
    /// stops making samples of its own at will.
    /// @return the new sources, in the order of the nodes
    ApplicationContainer InstallSources(const NodeContainer& nodes) const;

    /// Fix the sources' random streams.
    /// @param sources applications, of which all but AoiSources are skipped
    /// @param stream the first stream number to use
    /// @return the number of streams used
    static int64_t AssignStreams(const ApplicationContainer& sources, int64_t stream);

  private:
    void PrepareNode(Ptr<Node> node) const;

    bool m_packetSockets;
    /// Null unless the constructor was given the monitor's device.
    Ptr<NetDevice> m_monitorDevice;
    Ptr<AoiMonitor> m_monitor;
    ObjectFactory m_sourceFactory;
};
} // namespace ns3

#endif // AOI_APP_HELPER_H
