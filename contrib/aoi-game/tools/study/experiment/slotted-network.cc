// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/network.h"
#include "experiment/outfit.h"
#include "settings/layout.h"
#include "settings/setting.h"
#include "text/text.h"

#include "ns3/aoi-channel-probe.h"
#include "ns3/aoi-helper.h"
#include "ns3/aoi-intake.h"
#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace aoi
{
namespace
{
using namespace ns3;

/// The program itself catches up before it moves a node. A user's code or loss model may do
/// anything.
bool
HasFixedModels(const RunSettings& settings, const AoiChannel& channel)
{
    PointerValue loss;
    if (channel.GetReceptionModel())
    {
        channel.GetReceptionModel()->GetAttributeFailSafe("PropagationLossModel", loss);
    }
    return settings.config["load"].is_null() && !loss.GetObject();
}

AoiMediumHelper
MakeIdealHelper(const RunSettings& settings)
{
    AoiHelper helper;
    if (const NodeSpec& first = settings.scenario.rows[0].spec; first.GetReception())
    {
        helper.SetReception(DescribeReception(first));
    }
    helper.SetChannelAttribute("Packets", StringValue(GetText(settings.config["packets"])));
    helper.SetChannelAttribute("FixedModels",
                               BooleanValue(HasFixedModels(settings, *helper.GetChannel())));
    return helper; // NOLINT(cppcoreguidelines-slicing): it adds no state
}

/// By the names of its types, which a build without lr-wpan lacks.
AoiMediumHelper
MakeRadioHelper(const Json& config)
{
    AoiMediumHelper helper("ns3::AoiRadioNetwork", "ns3::AoiRadioNetDevice");
    helper.SetChannelAttribute("PayloadBytes", UintegerValue(config["sampleBytes"]));
    helper.SetChannelAttribute("GuardTime",
                               TimeValue(NanoSeconds(GetNanoseconds(config["guardTime"]))));
    helper.SetChannelAttribute("DestroyOverlaps", BooleanValue(config["overlaps"] == "destroy"));
    return helper;
}

class SlottedNetwork : public Network
{
  public:
    SlottedNetwork(const RunSettings& settings, const NodeContainer& nodes, ResultFolder* folder)
        : m_folder(folder),
          m_layout(settings.scenario),
          m_helper(settings.scenario.rows[0].spec.IsOnRadio() ? MakeRadioHelper(settings.config)
                                                              : MakeIdealHelper(settings)),
          m_rowOfNode(settings.scenario.GetFirstRows())
    {
        m_helper.SetChannelAttribute("Slot", TimeValue(NanoSeconds(settings.slot)));
        m_helper.SetChannelAttribute("FrameSlots", UintegerValue(settings.frameSlots));
        if (settings.config["rule"].is_string())
        {
            m_helper.SetRule(GetText(settings.config["rule"]));
        }
        if (const auto ideal = DynamicCast<AoiChannel>(m_helper.GetMedium()))
        {
            m_layout.SetReception(DynamicCast<AoiCaptureModel>(ideal->GetReceptionModel()));
        }

        for (const ScenarioRow& row : settings.scenario.rows)
        {
            m_outfits.emplace_back(row.spec);
            if (!settings.attributes.empty() || settings.config.contains("environment"))
            {
                specimens.push_back(m_outfits.back().policy.Create());
            }
        }
        NetDeviceContainer devices;
        AoiMediumHelper installer = m_helper;
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            if (node == 0 || m_rowOfNode[node] != m_rowOfNode[node - 1])
            {
                installer = m_helper;
                installer.SetPolicy(m_outfits[m_rowOfNode[node]].policy);
                for (const auto& [name, text] : m_outfits[m_rowOfNode[node]].device)
                {
                    installer.SetDeviceAttribute(name, StringValue(text));
                }
                specimens.emplace_back(nodes.Get(node));
            }
            devices.Add(installer.Install(nodes.Get(node)));
            m_devices.push_back(DynamicCast<AoiNetDevice>(devices.Get(node)));
            m_devices.back()->Leave();
            m_layout.Place(nodes.Get(node), node, m_rowOfNode[node]);
        }
        monitor = m_helper.InstallMonitor(CreateObject<Node>());
        AoiIntake::Of(*monitor).TakeOverDevice();
        m_layout.PlaceMonitor(monitor->GetNode());
        if (m_layout.HasPositions())
        {
            specimens.emplace_back(CreateObject<LogDistancePropagationLossModel>());
        }
        probe = std::make_shared<AoiChannelProbe>(m_helper.GetMedium());
        m_helper.AssignStreams(devices, 0);

        if (!CanHearLostAcknowledgements(settings.scenario))
        {
            unused["ackLoss"] =
                "--ackLoss has no effect: no node listens for those acknowledgements";
        }

        const Ptr<NetDevice> sink = m_helper.GetMedium()->GetSink();
        if (settings.Traces("pcap"))
        {
            m_pcap = AoiHelper::WritePcap(folder->GetStage() / PCAP_FILE, sink);
        }
        if (settings.Traces("ascii"))
        {
            devices.Add(sink);
            m_helper.EnableAscii(Create<OutputStreamWrapper>(&folder->Create("packets.tr")),
                                 devices);
        }
    }

    void Join(uint32_t node, uint32_t row) override
    {
        if (const uint32_t former = std::exchange(m_rowOfNode[node], row); former != row)
        {
            Refit(*m_devices[node], m_outfits[former], m_outfits[row]);
            m_layout.Place(m_devices[node]->GetNode(), node, row);
        }
        m_devices[node]->Join();
    }

    void Leave(uint32_t node) override
    {
        m_devices[node]->Leave();
    }

    bool IsHealthy() const override
    {
        return !m_pcap || !m_pcap->Fail();
    }

    void CloseTraces() override
    {
        if (m_pcap)
        {
            m_pcap->Close();
            if (m_pcap->Fail())
            {
                m_folder->FailWriting(PCAP_FILE);
            }
        }
    }

  private:
    static constexpr const char* PCAP_FILE = "deliveries.pcap";

    /// Also true if none are lost.
    bool CanHearLostAcknowledgements(const Scenario& scenario) const
    {
        const auto losesSome = [](const ScenarioRow& row) { return row.spec["ackLoss"] > 0; };
        if (std::none_of(scenario.rows.begin(), scenario.rows.end(), losesSome))
        {
            return true;
        }
        for (size_t row = 0; row < m_outfits.size(); ++row)
        {
            const uint32_t needs = m_outfits[row].policy.Create<AoiPolicy>()->GetNeeds();
            const bool hearsItsOwn = (needs & ~(AOI_NEEDS_NODE_COUNT | AOI_NEEDS_SCHEDULE)) != 0 ||
                                     scenario.rows[row].spec.GetTraffic() != "at-will";
            if ((needs & AOI_NEEDS_EVERY_SLOT) != 0 ||
                (hearsItsOwn && losesSome(scenario.rows[row])))
            {
                return true;
            }
        }
        return false;
    }

    static void Refit(AoiNetDevice& device, const Outfit& former, const Outfit& outfit)
    {
        device.SetPolicy(outfit.policy.Create<AoiPolicy>());
        for (const auto& setting : former.device)
        {
            TypeId::AttributeInformation attribute;
            AoiNetDevice::GetTypeId().LookupAttributeByName(setting.first, &attribute);
            device.SetAttribute(setting.first, *attribute.initialValue);
        }
        for (const auto& [name, text] : outfit.device)
        {
            device.SetAttribute(name, StringValue(text));
        }
    }

    ResultFolder* m_folder;
    Layout m_layout;
    AoiMediumHelper m_helper;
    std::vector<uint32_t> m_rowOfNode;
    std::vector<Outfit> m_outfits; ///< of each row
    std::vector<Ptr<AoiNetDevice>> m_devices;
    Ptr<PcapFileWrapper> m_pcap;
};
} // namespace

std::unique_ptr<Network>
MakeSlottedNetwork(const RunSettings& settings, const NodeContainer& nodes, ResultFolder* folder)
{
    return std::make_unique<SlottedNetwork>(settings, nodes, folder);
}
} // namespace aoi
