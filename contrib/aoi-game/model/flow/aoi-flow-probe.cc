// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-probe.h"

#include "ns3/mac48-address.h"

#include <map>

namespace ns3
{
namespace
{
template <typename... Others>
CallbackBase
MakeSink(const AoiPacketObserver& observe)
{
    return Callback<void, Ptr<const Packet>, Others...>(
        [observe](const Ptr<const Packet>& packet, Others...) { observe(packet); });
}
} // namespace

bool
AoiConnectPacketTrace(Object& object, const std::string& name, const AoiPacketObserver& observe)
{
    static const std::map<std::string, CallbackBase (*)(const AoiPacketObserver&)> makers{
        {"ns3::Packet::TracedCallback", MakeSink<>},
        {"ns3::Packet::AddressTracedCallback", MakeSink<const Address&>},
        {"ns3::Packet::PacketAddressTracedCallback", MakeSink<const Address&>},
        {"ns3::Packet::TwoAddressTracedCallback", MakeSink<const Address&, const Address&>},
        {"ns3::Packet::Mac48AddressTracedCallback", MakeSink<Mac48Address>},
        {"ns3::Packet::SinrTracedCallback", MakeSink<double>}};
    TypeId::TraceSourceInformation source;
    if (!object.GetInstanceTypeId().LookupTraceSourceByName(name, &source))
    {
        return false;
    }
    const auto maker = makers.find(source.callback);
    return maker != makers.end() && object.TraceConnectWithoutContext(name, maker->second(observe));
}
} // namespace ns3
