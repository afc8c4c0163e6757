// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/network.h"
#include "experiment/stock-macs.h"
#include "settings/layout.h"
#include "settings/setting.h"
#include "text/text.h"

#include "ns3/aoi-app-helper.h"
#include "ns3/aoi-monitor-tally.h"
#include "ns3/aoi-needs.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/aoi-source.h"
#include "ns3/packet-socket-address.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <fmt/format.h>
#include <set>

namespace aoi
{
using namespace ns3;

namespace
{
StockMac
FindStockMac(const RunSettings& settings)
{
    return GetStockMac(settings.scenario.rows[0].spec.mac.name);
}

StockSettings
GetStockSettings(const RunSettings& settings)
{
    const Json& config = settings.config;
    return {settings.slot,
            config["sampleBytes"],
            config["queuePackets"],
            config["retries"],
            config["overlaps"] == "destroy",
            !config["radio"].is_null()};
}

class StockNetwork : public Network
{
  public:
    StockNetwork(const RunSettings& settings, const NodeContainer& nodes)
        : m_settings(settings),
          m_layout(settings.scenario),
          m_radio(FindStockMac(settings).install(NodeContainer(nodes, CreateObject<Node>()),
                                                 GetStockSettings(settings)))
    {
        packetSeconds = m_radio.airtime / 1e9;
        AoiAppHelper apps(m_radio.devices.Get(nodes.GetN()));
        apps.SetSourceAttribute("SampleSize", UintegerValue(settings.config["sampleBytes"]));
        if (m_radio.broadcasts)
        {
            PacketSocketAddress everyone;
            everyone.SetSingleDevice(0);
            everyone.SetPhysicalAddress(m_radio.devices.Get(0)->GetBroadcast());
            everyone.SetProtocol(AOI_PROTOCOL);
            apps.SetSourceAttribute("Remote", AddressValue(everyone));
        }
        const ApplicationContainer sources = apps.InstallSources(nodes);
        AoiAppHelper::AssignStreams(sources, m_radio.streamsUsed);
        monitor = apps.GetMonitor();
        probe = m_probe = std::make_shared<AoiMonitorTally>(monitor,
                                                            NanoSeconds(settings.slot),
                                                            settings.frameSlots);
        m_probe->NameMac(FindStockMac(settings).name, DescribeNeeds());
        specimens.emplace_back(nodes.Get(0));
        specimens.insert(specimens.end(), m_radio.meters.begin(), m_radio.meters.end());
        for (const char* name : {"ns3::ConstantSpeedPropagationDelayModel::Speed",
                                 "ns3::LogDistancePropagationLossModel::Exponent",
                                 "ns3::LogDistancePropagationLossModel::ReferenceDistance"})
        {
            if (settings.attributes.count(name) != 0 && !m_layout.HasPositions())
            {
                unused[name] = fmt::format("--{} has no effect: all nodes stand at one spot", name);
            }
        }
        const std::vector<uint32_t> firstRows = settings.scenario.GetFirstRows();
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            m_sources.push_back(DynamicCast<AoiSource>(sources.Get(node)));
            m_sources.back()->Leave();
            m_probe->SetCost(node, 0);
            m_layout.Place(nodes.Get(node), node, firstRows[node]);
            if (!m_radio.meters.empty())
            {
                m_probe->SetMeter(node, m_radio.meters[node]);
            }
            m_radio.watchAttempts(m_radio.devices.Get(node),
                                  [this, node] { m_probe->CountAttempt(node); });
            m_probe->CountDrops(node, 0);
            m_radio.watchDrops(m_radio.devices.Get(node),
                               [this, node](int samples) { m_probe->CountDrops(node, samples); });
        }
    }

    void Join(uint32_t node, uint32_t row) override
    {
        const NodeSpec& spec = m_settings.scenario.rows[row].spec;
        m_probe->SetCost(node, spec["cost"]);
        m_probe->SetWeight(node, spec["weight"]);
        m_present[node] = &spec;
        m_layout.Place(m_sources[node]->GetNode(), node, row);
        if (spec.GetTraffic() != "at-will" || m_hasTraffic.count(node) != 0)
        {
            m_hasTraffic.insert(node);
            m_sources[node]->SetAttribute(
                "Arrivals",
                StringValue(spec.GetTraffic() == "bernoulli" ? "Poisson" : "Periodic"));
        }
    }

    void Leave(uint32_t node) override
    {
        m_sources[node]->Leave();
        m_present.erase(node);
    }

    void FinishChanges() override
    {
        const Json& given = m_settings.config["samplePeriod"];
        const TimeValue period(NanoSeconds(
            given.is_null()
                ? std::llround(m_radio.getBestPeriod(static_cast<double>(m_present.size())))
                : GetNanoseconds(given)));
        for (const auto& [node, spec] : m_present)
        {
            const double ownPeriod =
                std::min(static_cast<double>(m_settings.slot) / spec->Find("rate").value_or(1),
                         static_cast<double>(TIME_LIMIT_NS));
            m_sources[node]->SetAttribute("Period",
                                          spec->GetTraffic() == "at-will"
                                              ? period
                                              : TimeValue(NanoSeconds(std::llround(ownPeriod))));
            m_sources[node]->Join();
        }
    }

  private:
    std::string DescribeNeeds() const
    {
        const std::vector<ScenarioRow>& rows = m_settings.scenario.rows;
        const bool choosesPeriod =
            m_settings.config["samplePeriod"].is_null() &&
            std::any_of(rows.begin(), rows.end(), [](const ScenarioRow& row) {
                return row.spec.GetTraffic() == "at-will";
            });
        return AoiDescribeNeeds(
            (choosesPeriod ? AOI_NEEDS_N_FOR_PERIOD : AOI_NEEDS_NOTHING) |
            (FindStockMac(m_settings).sensesCarrier ? AOI_NEEDS_CARRIER_SENSE : AOI_NEEDS_NOTHING));
    }

    const RunSettings& m_settings;
    Layout m_layout;
    Radio m_radio;
    std::shared_ptr<AoiMonitorTally> m_probe;
    std::vector<Ptr<AoiSource>> m_sources;
    std::map<uint32_t, const NodeSpec*> m_present;
    std::set<uint32_t> m_hasTraffic; ///< or has had
};
} // namespace

AttributeTexts
ListStockDefaults(const RunSettings& settings)
{
    return FindStockMac(settings).listDefaults(GetStockSettings(settings));
}

std::unique_ptr<Network>
MakeStockNetwork(const RunSettings& settings, const NodeContainer& nodes)
{
    return std::make_unique<StockNetwork>(settings, nodes);
}
} // namespace aoi
