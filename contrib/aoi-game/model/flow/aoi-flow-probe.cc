// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-probe.h"

#include "ns3/address.h"
#include "ns3/mac48-address.h"
#include "ns3/traced-callback.h"

#include <boost/core/demangle.hpp>
#include <typeinfo>

namespace ns3
{
namespace
{
/// Connect if the source has these arguments after the packet. Many sources declare a wrong
/// signature, and ns-3 aborts on a mismatch. But the type of their accessor names the true one.
template <typename... Others>
bool
TryToConnect(Object& object, const TraceSourceAccessor& accessor, const AoiPacketObserver& observe)
{
    using boost::core::demangle;
    static const std::string wanted =
        demangle(typeid(TracedCallback<Ptr<const Packet>, Others...>).name());
    const Callback<void, Ptr<const Packet>, Others...> sink(
        [observe](const Ptr<const Packet>& packet, Others...) { observe(packet); });
    return demangle(typeid(accessor).name()).find(wanted) != std::string::npos &&
           accessor.ConnectWithoutContext(&object, sink);
}
} // namespace

bool
AoiConnectPacketTrace(Object& object, const std::string& name, const AoiPacketObserver& observe)
{
    const Ptr<const TraceSourceAccessor> accessor =
        object.GetInstanceTypeId().LookupTraceSourceByName(name);
    for (const auto connect : {TryToConnect<>,
                               TryToConnect<const Address&>,
                               TryToConnect<const Address&, const Address&>,
                               TryToConnect<Mac48Address>,
                               TryToConnect<double>,
                               TryToConnect<uint32_t>})
    {
        if (accessor && connect(object, *accessor, observe))
        {
            return true;
        }
    }
    return false;
}
} // namespace ns3
