// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-trace-helper.h"

#include "ns3/abort.h"
#include "ns3/aoi-net-device.h"
#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiTraceHelper");

namespace
{
void
WriteFrame(Ptr<PcapFileWrapper> file, Ptr<const Packet> packet)
{
    // ns-3 asserts on writing to a file that has failed; its owner finds the failure later.
    if (!file->Fail())
    {
        file->Write(Simulator::Now(), packet);
    }
}

void
WriteLine(Ptr<OutputStreamWrapper> stream, char event, std::string path, Ptr<const Packet> packet)
{
    // ns-3's own sinks print six digits, which cannot tell slots apart in a long run.
    constexpr int64_t NS_PER_SECOND = 1'000'000'000;
    const int64_t now = Simulator::Now().GetNanoSeconds();
    const std::string fraction = std::to_string(NS_PER_SECOND + now % NS_PER_SECOND).substr(1);
    *stream->GetStream() << event << ' ' << now / NS_PER_SECOND << '.' << fraction << ' ' << path
                         << ' ' << *packet << '\n';
}
} // namespace

Ptr<PcapFileWrapper>
AoiTraceHelper::WritePcap(const std::string& filename, Ptr<NetDevice> device)
{
    NS_LOG_FUNCTION(filename << device);
    constexpr uint32_t SNAP_LENGTH = 65535;
    Ptr<PcapFileWrapper> file =
        CreateObjectWithAttributes<PcapFileWrapper>("NanosecMode", BooleanValue(true));
    file->Open(filename, std::ios::out);
    const bool isRadio =
        device->GetInstanceTypeId().LookupTraceSourceByName("PhySniffer") != nullptr;
    if (!file->Fail())
    {
        file->Init(isRadio ? PcapHelper::DLT_IEEE802_15_4 : PcapHelper::DLT_EN10MB, SNAP_LENGTH);
    }
    device->TraceConnectWithoutContext(isRadio ? "PhySniffer" : "Sniffer",
                                       MakeBoundCallback(WriteFrame, file));
    return file;
}

void
AoiTraceHelper::EnablePcapInternal(std::string prefix,
                                   Ptr<NetDevice> device,
                                   bool promiscuous,
                                   bool explicitFilename)
{
    NS_LOG_FUNCTION(this << prefix << device << promiscuous << explicitFilename);
    const Ptr<AoiNetDevice> slotted = DynamicCast<AoiNetDevice>(device);
    if (!slotted)
    {
        return;
    }
    if (promiscuous)
    {
        slotted->SniffPromiscuously();
    }
    const std::string filename =
        explicitFilename ? prefix : PcapHelper().GetFilenameFromDevice(prefix, device);
    NS_ABORT_MSG_IF(WritePcap(filename, device)->Fail(), "Cannot write " << filename);
}

void
AoiTraceHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                                    std::string prefix,
                                    Ptr<NetDevice> device,
                                    bool explicitFilename)
{
    NS_LOG_FUNCTION(this << stream << prefix << device << explicitFilename);
    if (!DynamicCast<AoiNetDevice>(device))
    {
        return;
    }
    Packet::EnablePrinting();
    if (!stream)
    {
        AsciiTraceHelper files;
        stream = files.CreateFileStream(
            explicitFilename ? prefix : files.GetFilenameFromDevice(prefix, device));
    }
    // Connecting by path would search the node list once for each device.
    const std::string path = "/NodeList/" + std::to_string(device->GetNode()->GetId()) +
                             "/DeviceList/" + std::to_string(device->GetIfIndex()) +
                             "/$ns3::AoiNetDevice/";
    for (const auto& [event, trace] : {std::pair{'t', "MacTx"},
                                       {'r', "MacRx"},
                                       {'c', "MacTxCollided"},
                                       {'l', "MacTxLost"},
                                       {'x', "MacTxDiscarded"},
                                       {'d', "MacTxDrop"}})
    {
        device->TraceConnect(trace, path + trace, MakeBoundCallback(WriteLine, stream, event));
    }
}
} // namespace ns3
