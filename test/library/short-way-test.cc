// SPDX-License-Identifier: GPL-2.0-only

// Whoever could see a packet or the clock sees the same, whether or not the channel may take the
// short way.

#include "support/simulation-test.h"

#include "ns3/aoi-intake.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/global-value.h"
#include "ns3/map-scheduler.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/packet-socket-server.h"

namespace aoi_test
{
namespace
{

using Log = std::vector<std::string>;

void
Note(Log& log, double value = 0)
{
    log.push_back(fmt::format("{} in {}: {}",
                              Simulator::Now().GetNanoSeconds(),
                              Simulator::GetContext(),
                              value));
}

template <typename Value>
double
ToNumber([[maybe_unused]] const Value& value)
{
    if constexpr (std::is_arithmetic_v<Value>)
    {
        return static_cast<double>(value);
    }
    else if constexpr (std::is_same_v<Value, Time>)
    {
        return value.GetSeconds();
    }
    else if constexpr (std::is_same_v<Value, AoiFrame>)
    {
        return value.meanAge;
    }
    else
    {
        return 0;
    }
}

class ShortWay : public SimulationTest
{
  protected:
    using Action = std::function<void(SlottedNet&, Log&)>;

    /// @param midRun comes within slot 1,501 of 3,000
    static void ExpectSame(const std::string& what, const Action& midRun)
    {
        const bool hasRule = what.find("Discarded") != std::string::npos;
        std::array<Log, 2> logs;
        std::array<uint64_t, 2> events{};
        for (const size_t way : {0, 1})
        {
            SlottedNet net(3, "ns3::AoiLearnerPolicy");
            net.helper.SetChannelAttribute("Packets", StringValue(way == 0 ? "all" : "watched"));
            net[0]->SetAttribute("Loss", DoubleValue(0.2));
            net[0]->SetAttribute("AckLoss", DoubleValue(0.2));
            if (hasRule)
            {
                net.helper.SetRule("ns3::AoiTicketRule");
            }
            At(MicroSeconds(1'500'300), [&] { midRun(net, logs[way]); });
            Simulator::Stop(MicroSeconds(3'000'500));
            Simulator::Run();
            events[way] = Simulator::GetEventCount();
            Simulator::Destroy();
            EXPECT_FALSE(logs[way].empty()) << what;
            logs[way].push_back(fmt::format("{}", net.monitor->GetStatistics().GetMeanAge()));
        }
        EXPECT_EQ(logs[1], logs[0]) << what;
        // A rule may read the clock, so each slot keeps its event.
        EXPECT_TRUE(hasRule || events[1] + 300 < events[0]) << what;
    }
};

/// A sink that notes the time, the context and those arguments that are numbers.
template <typename... Args>
CallbackBase
MakeNoter(Log& log)
{
    return Sink<Args...>([&log](Args... arguments) {
        Note(log);
        (Note(log, ToNumber(arguments)), ...);
    });
}

CallbackBase
MakeNoter(const std::string& signature, Log& log)
{
    const std::map<std::string, CallbackBase (*)(Log&)> makers{
        {"ns3::Packet::TracedCallback", MakeNoter<Ptr<const Packet>>},
        {"ns3::TracedValueCallback::Double", MakeNoter<double, double>},
        {"ns3::TracedValueCallback::Time", MakeNoter<Time, Time>},
        {"ns3::AoiChannel::CollisionCallback", MakeNoter<uint64_t, uint32_t>},
        {"ns3::AoiChannel::PresenceCallback", MakeNoter<Ptr<AoiNetDevice>>},
        {"ns3::AoiNetDevice::ArrivalCallback", MakeNoter<uint64_t>},
        {"ns3::AoiNetDevice::FrameCallback", MakeNoter<const AoiFrame&>},
        {"ns3::AoiNetDevice::PresenceCallback", MakeNoter<>},
        {"ns3::AoiMonitor::SampleCallback", MakeNoter<uint32_t, Time>},
        {"ns3::AoiMonitor::AgeCallback", MakeNoter<uint32_t, Time, Time>},
        {"ns3::AoiMonitor::PresenceCallback", MakeNoter<uint32_t>}};
    return makers.at(signature)(log);
}

/// The objects of a network that are of this type.
std::vector<Ptr<Object>>
ListObjects(const SlottedNet& net, const TypeId& type)
{
    const Ptr<AoiChannel> channel = net.helper.GetChannel();
    std::vector<Ptr<Object>> objects{channel, channel->GetSink(), net.monitor};
    for (uint32_t node = 0; node < net.devices.GetN(); ++node)
    {
        objects.insert(objects.end(), {net[node], net[node]->GetPolicy()});
    }
    const auto isOther = [&](const Ptr<Object>& object) {
        return object->GetInstanceTypeId() != type && !object->GetInstanceTypeId().IsChildOf(type);
    };
    objects.erase(std::remove_if(objects.begin(), objects.end(), isOther), objects.end());
    return objects;
}

std::vector<TypeId>
ListTypes()
{
    return {AoiChannel::GetTypeId(),
            AoiNetDevice::GetTypeId(),
            AoiMonitor::GetTypeId(),
            AoiPolicy::GetTypeId(),
            AoiLearnerPolicy::GetTypeId()};
}

TEST_F(ShortWay, EveryTraceThatIsConnectedMidRunSeesEverythingOnTime)
{
    for (const TypeId& type : ListTypes())
    {
        for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
        {
            const TypeId::TraceSourceInformation trace = type.GetTraceSource(i);
            ExpectSame(type.GetName() + "::" + trace.name, [&](SlottedNet& net, Log& log) {
                for (const Ptr<Object>& object : ListObjects(net, type))
                {
                    object->TraceConnectWithoutContext(trace.name, MakeNoter(trace.callback, log));
                }
                // So that each has something to tell.
                At(MicroSeconds(2'200'100), [&net] {
                    net[2]->Leave();
                    net[1]->Send(Create<Packet>(9999), net[0]->GetAddress(), 1);
                });
                At(MicroSeconds(2'400'100), [&net] {
                    net[2]->SetAttribute("Traffic", StringValue("bernoulli"));
                    net[2]->SetAttribute("Rate", DoubleValue(0.1));
                    net[2]->Join();
                });
            });
        }
    }
}

TEST_F(ShortWay, EveryAttributeIsReadAndSetMidRunAsOnTheLongWay)
{
    for (const TypeId& type : ListTypes())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            ExpectSame(type.GetName() + "::" + attribute.name, [&](SlottedNet& net, Log& log) {
                const Ptr<Object> object = ListObjects(net, type).back();
                const Ptr<AttributeValue> value = attribute.checker->Create();
                object->GetAttribute(attribute.name, *value);
                const auto real = DynamicCast<DoubleValue>(value);
                Note(log, real ? real->Get() : 0);
                // A number changes where it can. The others are fixed during a run, or read-only.
                if (real && real->Get() >= 0)
                {
                    real->Set(0.5 * real->Get() + 0.05);
                }
                const auto pointer = DynamicCast<PointerValue>(value); // ns-3 cannot set a null one
                if (attribute.accessor->HasSetter() && (!pointer || pointer->GetObject()) &&
                    attribute.help.find("Fixed once") == std::string::npos)
                {
                    object->SetAttribute(attribute.name, *value);
                }
            });
        }
    }
}

TEST_F(ShortWay, AnApplicationThatIsAddedToTheSinkMidRunGetsEveryPacket)
{
    for (const bool needsClock : {false, true})
    {
        ExpectSame("a server", [needsClock](SlottedNet& net, Log& log) {
            if (needsClock)
            {
                net[1]->GetPolicy()->TraceConnectWithoutContext(
                    "Probability",
                    Sink<double, double>([](double, double) {}));
            }
            At(MicroSeconds(2'000'300), [&] {
                const Ptr<Node> node = net.monitor->GetNode();
                PacketSocketHelper().Install(node);
                PacketSocketAddress address;
                address.SetAllDevices();
                address.SetProtocol(AOI_PROTOCOL);
                const auto server = CreateObject<PacketSocketServer>();
                server->SetLocal(address);
                server->TraceConnectWithoutContext(
                    "Rx",
                    MakeNoter<Ptr<const Packet>, const Address&>(log));
                node->AddApplication(server);
            });
        });
    }
}

TEST_F(ShortWay, RunFramesFinishesTheLastSlotOfEveryChannel)
{
    std::array<SlottedNet, 2> nets{{{2, "ns3::AoiTdmaPolicy"}, {2, "ns3::AoiTdmaPolicy"}}};
    for (SlottedNet& net : nets)
    {
        net.helper.SetChannelAttribute("Packets", StringValue("watched"));
    }
    nets[0].helper.RunFrames(1);
    for (const SlottedNet& net : nets)
    {
        EXPECT_EQ(net.monitor->GetStatistics().GetReceptions(), 1000);
    }
}

TEST_F(ShortWay, AFrameThatIsFirstTracedWithinASlotStartsAfterThatSlot)
{
    SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    net.helper.SetReception("ns3::AoiMultiPacketModel");
    std::vector<AoiFrame> frames;
    bool isTraced = false;
    net[0]->TraceConnectWithoutContext(
        "MacTxOk",
        Sink<Ptr<const Packet>>([&](const auto&) {
            if (Simulator::Now() == MilliSeconds(10) && !std::exchange(isTraced, true))
            {
                net[1]->TraceConnectWithoutContext(
                    "Frame",
                    Sink<const AoiFrame&>([&](const AoiFrame& frame) { frames.push_back(frame); }));
            }
        }));
    net.helper.RunFrames(1);
    ASSERT_EQ(frames.size(), 1);
    EXPECT_EQ(frames[0].slots, 990);
    EXPECT_EQ(frames[0].deliveries, 990);
    EXPECT_EQ(frames[0].meanAge, 0);
}

TEST_F(ShortWay, TwoChannelsRunLateBesideAnySchedulerAndInASecondSimulation)
{
    std::set<double> ages;
    for (const char* scheduler : {"ns3::MapScheduler", "ns3::HeapScheduler"})
    {
        for (const char* packets : {"all", "watched"})
        {
            Simulator::SetScheduler(ObjectFactory(scheduler));
            std::array<SlottedNet, 2> nets{{{3, "ns3::AoiAlohaPolicy"}, {4, "ns3::AoiTdmaPolicy"}}};
            double sum = 0;
            for (SlottedNet& net : nets)
            {
                net.helper.SetChannelAttribute("Packets", StringValue(packets));
                At(MicroSeconds(700'500),
                   [&] { sum += net.monitor->GetStatistics().GetMeanAge(); });
            }
            Simulator::Remove(Simulator::Schedule(Seconds(0.8), [&sum] { sum = -1; }));
            Simulator::Stop(Seconds(1));
            Simulator::Run();
            Simulator::Destroy();
            ages.insert(sum);
        }
    }
    EXPECT_THAT(ages, testing::ElementsAre(testing::Gt(0)));
}

class CountingScheduler : public MapScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("CountingScheduler")
                                .SetParent<MapScheduler>()
                                .AddConstructor<CountingScheduler>();
        return tid;
    }

    void Insert(const Event& event) override
    {
        ++inserted;
        MapScheduler::Insert(event);
    }

    static inline int inserted = 0;
};

TEST_F(ShortWay, LeavesAUsersOwnSchedulerInPlace)
{
    Simulator::SetScheduler(ObjectFactory(CountingScheduler::GetTypeId().GetName()));
    SlottedNet net(4, "ns3::AoiTdmaPolicy");
    net.helper.SetChannelAttribute("Packets", StringValue("watched"));
    net.helper.RunFrames(1);
    EXPECT_GE(CountingScheduler::inserted, 1000);
    EXPECT_EQ(net.monitor->GetStatistics().GetReceptions(), 1000);
}

TEST_F(ShortWay, RunsOnTheRealtimeSimulator)
{
    Simulator::Destroy();
    GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
    SlottedNet net(4, "ns3::AoiTdmaPolicy");
    net.helper.SetChannelAttribute("Packets", StringValue("watched"));
    net.helper.SetChannelAttribute("FrameSlots", UintegerValue(50));
    net.helper.RunFrames(1);
    EXPECT_EQ(net.monitor->GetStatistics().GetReceptions(), 50);
}

TEST_F(ShortWay, ACurveAndAnEavesdropperSeeEverythingOnTime)
{
    ExpectSame("a curve", [&](SlottedNet& net, Log& log) {
        net.monitor->WatchSource(1)->TraceConnectWithoutContext("Age", MakeNoter<Time, Time>(log));
    });
    ExpectSame("an eavesdropper", [](SlottedNet& net, Log& log) {
        net[2]->SetPromiscReceiveCallback(
            NetDevice::PromiscReceiveCallback([&](Ptr<NetDevice>,
                                                  Ptr<const Packet>,
                                                  uint16_t,
                                                  const Address&,
                                                  const Address&,
                                                  NetDevice::PacketType) {
                Note(log);
                return true;
            }));
    });
}

TEST_F(ShortWay, WhateverIsReadMidRunIsUpToDate)
{
    ExpectSame("p",
               [](SlottedNet& net, Log& log) { Note(log, net[1]->GetPolicy()->GetProbability()); });
    ExpectSame("age",
               [](SlottedNet& net, Log& log) { Note(log, net.monitor->GetAge(1)->GetSeconds()); });
    // A getter that knows nothing of late slots.
    ExpectSame("the table", [](SlottedNet& net, Log& log) {
        Note(log, static_cast<double>(*AoiIntake::Of(*net.monitor).ages.GetAge(1, 1'500'300'000)));
    });
    ExpectSame("a leave", [](SlottedNet& net, Log& log) {
        net.monitor->NotifyLeave(1);
        Note(log);
    });
    ExpectSame("a packet", [](SlottedNet& net, Log& log) {
        Note(log, net[1]->Send(Create<Packet>(5), net[2]->GetAddress(), 1) ? 1 : 0);
    });
}

/// It inherits no promise from its parent.
class ClockWatcher : public AoiBackoffAlohaPolicy
{
  public:
    explicit ClockWatcher(Log* log)
        : m_log(log)
    {
    }

  protected:
    void OnOwnOutcome(uint64_t slot, bool delivered) override
    {
        Note(*m_log, static_cast<double>(slot));
        AoiBackoffAlohaPolicy::OnOwnOutcome(slot, delivered);
    }

  private:
    Log* m_log;
};

TEST_F(ShortWay, AUsersPolicyAMovingNodeAndAnErrorModelSeeTheRightTime)
{
    ExpectSame("a policy", [](SlottedNet& net, Log& log) {
        net[2]->SetPolicy(CreateObject<ClockWatcher>(&log));
    });
    ExpectSame("a walk", [](SlottedNet& net, Log& log) {
        for (uint32_t node = 0; node < 4; ++node)
        {
            const auto walk = CreateObject<ConstantVelocityMobilityModel>();
            walk->SetVelocity({static_cast<double>(node), 0, 0});
            (node < 3 ? net.nodes.Get(node) : net.monitor->GetNode())->AggregateObject(walk);
        }
        net.helper.SetReception("ns3::AoiCaptureModel");
        net.helper.GetChannel()->GetReceptionModel()->AssignStream(9);
        Note(log);
    });
    ExpectSame("a change of loss", [](SlottedNet& net, Log& log) {
        net.helper.SetLoss(0);
        At(MicroSeconds(2'200'100), [model = net.helper.GetChannel()->GetErrorModel()] {
            DynamicCast<RateErrorModel>(model)->SetRate(1);
        });
        Note(log);
    });
    ExpectSame("a change of the unit of loss", [](SlottedNet& net, Log& log) {
        net.helper.SetLoss(0.01);
        DynamicCast<RateErrorModel>(net.helper.GetChannel()->GetErrorModel())->AssignStreams(9);
        At(MicroSeconds(2'200'100), [model = net.helper.GetChannel()->GetErrorModel()] {
            DynamicCast<RateErrorModel>(model)->SetUnit(RateErrorModel::ERROR_UNIT_BYTE);
        });
        Note(log);
    });
    ExpectSame("a change of a model that was promised to be fixed", [](SlottedNet& net, Log& log) {
        net.helper.SetChannelAttribute("FixedModels", BooleanValue(true));
        net.helper.SetLoss(0);
        At(MicroSeconds(2'200'100), [model = net.helper.GetChannel()->GetErrorModel()] {
            DynamicCast<RateErrorModel>(model)->SetRate(1);
        });
        Note(log);
    });
}

} // namespace
} // namespace aoi_test
