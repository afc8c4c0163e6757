// SPDX-License-Identifier: GPL-2.0-only

#include "contenders.h"

#include "ns3/adhoc-aloha-noack-ideal-phy-helper.h"
#include "ns3/data-rate.h"
#include "ns3/mobility-helper.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-helper.h"
#include "ns3/spectrum-value.h"

namespace bench
{
namespace
{
using namespace ns3;

constexpr uint16_t PROTOCOL = 1;

struct SlotDriver
{
    void StartSlot()
    {
        for (uint32_t i = 1; i < devices.GetN(); ++i)
        {
            if (random->GetValue() < p)
            {
                devices.Get(i)->Send(Create<Packet>(16), devices.Get(0)->GetAddress(), PROTOCOL);
            }
        }
        if (--slotsLeft > 0)
        {
            Simulator::Schedule(MilliSeconds(1), &SlotDriver::StartSlot, this);
        }
    }

    bool Receive(Ptr<NetDevice> /* device */,
                 Ptr<const Packet> /* packet */,
                 uint16_t /* protocol */,
                 const Address& /* from */)
    {
        ++deliveries;
        return true;
    }

    NetDeviceContainer devices; ///< the first is the monitor's
    double p;
    uint64_t slotsLeft;
    Ptr<UniformRandomVariable> random{CreateObject<UniformRandomVariable>()};
    uint64_t deliveries{0};
};
} // namespace

double
RunStockAloha(uint32_t nodes, double p, uint64_t slots)
{
    NodeContainer all;
    all.Create(nodes + 1);
    MobilityHelper().Install(all);
    // Over 100 kHz an equal interferer leaves less than 100 kbit/s, so every overlap fails.
    const auto band = Create<SpectrumModel>(Bands{{2.4e9, 2.40005e9, 2.4001e9}});
    const auto signal = Create<SpectrumValue>(band);
    const auto noise = Create<SpectrumValue>(band);
    *signal = 1e-9;
    *noise = 1e-18;
    SpectrumChannelHelper channel;
    channel.SetChannel("ns3::SingleModelSpectrumChannel");
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    AdhocAlohaNoackIdealPhyHelper helper;
    helper.SetChannel(channel.Create());
    helper.SetTxPowerSpectralDensity(signal);
    helper.SetNoisePowerSpectralDensity(noise);
    helper.SetPhyAttribute("Rate", DataRateValue(DataRate("1Mbps")));

    SlotDriver driver{helper.Install(all), p, slots};
    driver.devices.Get(0)->SetReceiveCallback(MakeCallback(&SlotDriver::Receive, &driver));
    Simulator::ScheduleNow(&SlotDriver::StartSlot, &driver);
    Simulator::Run();
    Simulator::Destroy();
    return static_cast<double>(driver.deliveries) / static_cast<double>(slots);
}
} // namespace bench
