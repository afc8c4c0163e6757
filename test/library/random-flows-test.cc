// SPDX-License-Identifier: GPL-2.0-only

// On random networks, every flow must have the sawtooth that its applications' own times give.

#include "support/flow-test.h"
#include "support/random-network.h"

#include <sys/wait.h>
#include <unistd.h>

namespace aoi_test
{
namespace
{

/// One flow, as its applications see it.
struct Sawtooth
{
    void Reach(double time)
    {
        if (!start)
        {
            start = reached = newest = time;
        }
        area += std::max(time - reached, 0.0) * ((time + reached) / 2 - newest);
        reached = std::max(reached, time);
    }

    void Send()
    {
        Reach(Simulator::Now().GetSeconds());
        ++sent;
    }

    void Read(double made)
    {
        Reach(made);
        Reach(Simulator::Now().GetSeconds());
        newest = std::max(newest, made);
        ++received;
    }

    std::optional<double> start;
    double reached{0};
    double newest{0};
    double area{0};
    uint64_t sent{0};
    uint64_t received{0};
};

/// Stock applications and sockets of its own, each pair on another port.
class RandomTraffic
{
  public:
    explicit RandomTraffic(std::mt19937& random)
        : m_net(random)
    {
        const uint32_t first = m_net.nodes.GetN();
        for (uint16_t count = 1 + m_net.Below(4); count > 0; --count)
        {
            const uint32_t from = m_net.Below(first);
            Add(from,
                (from + 1 + m_net.Below(first - 1)) % first,
                m_net.Below(2) == 0 ? count : 50000 + count);
        }
        if ((m_net.kind == RandomNetwork::LAN || m_net.kind == RandomNetwork::LAN6) &&
            m_net.Below(2) == 0)
        {
            RandomNetwork::Schedule(m_net.Between(1, 5), [this, first] {
                m_net.AddNode();
                Add(first, 0, 20);
                Add(1, first, 21);
            });
        }
    }

    void Run()
    {
        Simulator::Stop(Seconds(RandomNetwork::END));
        Simulator::Run();
        for (const std::function<void()>& finish : m_finishes)
        {
            finish();
        }
    }

    /// By source, receiver and port.
    std::map<std::tuple<uint32_t, uint32_t, uint16_t>, Sawtooth> flows;

  private:
    using Reader = std::function<void(const Ptr<Socket>&, const Ptr<Packet>&, const Address&)>;

    struct Pair
    {
        uint32_t from;
        uint32_t to;
        uint16_t port;
        Time start; ///< of the sender
        Time stop;
        Time period;
        uint32_t bytes;
        Time opens; ///< the receiver
        Time closes;
    };

    Time Soon(double first, double last)
    {
        return Simulator::Now() + m_net.Between(first, last);
    }

    void Add(uint32_t from, uint32_t to, uint16_t port)
    {
        const Pair pair{from,
                        to,
                        port,
                        Soon(0.2, 6),
                        Soon(7, 18),
                        m_net.Between(0.03, 0.7),
                        std::array<uint32_t, 3>{20, 600, 2500}[m_net.Below(3)],
                        m_net.Below(4) == 0 ? Soon(0, 5) : Soon(0, 0.1),
                        Soon(6, 25)};
        const uint32_t kind = m_net.Below(m_net.kind == RandomNetwork::LAN ? 6 : 5);
        kind < 2    ? AddUdp(pair)
        : kind < 4  ? AddTcp(pair)
        : kind == 4 ? AddRequests(pair)
                    : AddBroadcast(pair);
    }

    Ptr<Socket> Make(uint32_t node, bool isTcp = false) const
    {
        return Socket::CreateSocket(m_net.nodes.Get(node),
                                    isTcp ? TcpSocketFactory::GetTypeId()
                                          : UdpSocketFactory::GetTypeId());
    }

    static void Repeat(const Pair& pair, const std::function<void()>& action)
    {
        for (Time time = pair.start; time < pair.stop; time += pair.period)
        {
            RandomNetwork::Schedule(time, action);
        }
    }

    /// Applications count their times from when they are installed.
    static Ptr<Application> RunBetween(ApplicationContainer application,
                                       const Time& start,
                                       const Time& stop)
    {
        application.Start(start - Simulator::Now());
        application.Stop(stop - Simulator::Now());
        return application.Get(0);
    }

    static Ptr<Packet> Stamp(uint32_t bytes)
    {
        const Ptr<Packet> packet = Create<Packet>(bytes - 12);
        packet->AddHeader(SeqTsHeader());
        return packet;
    }

    static double GetStamp(const Ptr<const Packet>& packet)
    {
        SeqTsHeader header;
        packet->PeekHeader(header);
        return header.GetTs().GetSeconds();
    }

    /// Read a socket at once or by polling, until a time.
    void Read(const Ptr<Socket>& socket,
              const Time& until,
              const Reader& reader,
              bool mayPoll = true)
    {
        const auto drain = [reader](const Ptr<Socket>& own) {
            Address from;
            for (Ptr<Packet> packet; (packet = own->RecvFrom(from)) && packet->GetSize() > 0;)
            {
                reader(own, packet, from);
            }
        };
        if (const Time period = m_net.Between(0.05, 2); mayPoll && m_net.Below(3) == 0)
        {
            // It must poll once, or it would count as reading at once.
            for (Time time =
                     std::min(Simulator::Now() + period,
                              std::max(Simulator::Now(), Seconds(RandomNetwork::END - 0.1)));
                 true;
                 time += period)
            {
                RandomNetwork::Schedule(time, [=] { drain(socket); });
                if (time > until)
                {
                    return;
                }
            }
        }
        socket->SetRecvCallback(Callback<void, Ptr<Socket>>(drain));
        RandomNetwork::Schedule(std::max(until, Soon(1, 2)),
                                [socket] { socket->SetRecvCallback({}); });
    }

    void Listen(const Pair& pair, const Reader& reader)
    {
        RandomNetwork::Schedule(pair.opens, [this, pair, reader] {
            const Ptr<Socket> socket = Make(pair.to);
            socket->SetAttribute("RcvBufSize", UintegerValue(m_net.Below(2) == 0 ? 3000 : 131072));
            socket->Bind(m_net.GetWildcard(pair.port));
            Read(socket, pair.closes, reader);
        });
    }

    void AddUdp(const Pair& pair)
    {
        Sawtooth& flow = flows[{pair.from, pair.to, pair.port}];
        const Address to = m_net.GetAddress(pair.to, pair.port);
        Repeat(pair, [&flow] { flow.Send(); });
        if (m_net.Below(2) == 0)
        {
            UdpClientHelper client(to);
            client.SetAttribute("MaxPackets", UintegerValue(1'000'000));
            client.SetAttribute("Interval", TimeValue(pair.period));
            client.SetAttribute("PacketSize", UintegerValue(pair.bytes));
            RunBetween(client.Install(m_net.nodes.Get(pair.from)), pair.start, pair.stop);
        }
        else
        {
            Repeat(pair, [pair, to, socket = Make(pair.from)] {
                socket->SendTo(Stamp(pair.bytes), 0, to);
            });
        }
        if (m_net.Below(2) == 0)
        {
            return Listen(pair,
                          [&flow](auto, const auto& packet, auto) { flow.Read(GetStamp(packet)); });
        }
        RunBetween(UdpServerHelper(pair.port).Install(m_net.nodes.Get(pair.to)),
                   pair.opens,
                   pair.closes)
            ->TraceConnectWithoutContext("Rx", Sink<Ptr<const Packet>>([&flow](const auto& packet) {
                                             flow.Read(GetStamp(packet));
                                         }));
    }

    /// Each request has a new socket, and gets an answer.
    void AddRequests(const Pair& pair)
    {
        Sawtooth& asks = flows[{pair.from, pair.to, pair.port}];
        Sawtooth& answers = flows[{pair.to, pair.from, pair.port}];
        Listen(pair, [&, pair](const auto& socket, const auto& packet, const Address& from) {
            asks.Read(GetStamp(packet));
            answers.Send();
            socket->SendTo(Stamp(pair.bytes), 0, from);
        });
        Repeat(pair, [&, pair] {
            const Ptr<Socket> socket = Make(pair.from);
            Read(
                socket,
                Soon(2, 3),
                [&](auto, const auto& packet, auto) { answers.Read(GetStamp(packet)); },
                false);
            RandomNetwork::Schedule(Soon(0.01, 1), [socket] { socket->Close(); });
            asks.Send();
            socket->SendTo(Stamp(20), 0, m_net.GetAddress(pair.to, pair.port));
        });
    }

    /// Its one listener comes and goes.
    void AddBroadcast(const Pair& pair)
    {
        Sawtooth& flow = flows[{pair.from, pair.to, pair.port}];
        RandomNetwork::Schedule(pair.opens, [&, pair] {
            const Ptr<Socket> socket = Make(pair.to);
            socket->Bind(m_net.GetWildcard(pair.port));
            Read(
                socket,
                pair.closes + Seconds(1),
                [&flow, pair](auto, const auto& packet, auto) {
                    flow.sent += GetStamp(packet) < pair.opens.GetSeconds() ? 1 : 0;
                    flow.Read(GetStamp(packet));
                },
                false);
            RandomNetwork::Schedule(pair.closes, [socket] { socket->Close(); });
        });
        const Ptr<Socket> socket = Make(pair.from);
        socket->SetAllowBroadcast(true);
        const InetSocketAddress to(m_net.Below(2) == 0 ? "10.0.0.255" : "255.255.255.255",
                                   pair.port);
        Repeat(pair, [&flow, pair, socket, to] {
            Simulator::Now() >= pair.opens&& Simulator::Now() < pair.closes ? flow.Send() : void();
            socket->SendTo(Stamp(pair.bytes), 0, to);
        });
    }

    void AddTcp(const Pair& pair)
    {
        struct Writes
        {
            std::deque<double> unread;
            uint64_t bytesRead{0};
            bool hasStopped{false};
        };

        Sawtooth& flow = flows[{pair.from, pair.to, pair.port}];
        const auto writes = std::make_shared<Writes>();
        const auto read = [&flow, writes, pair](const Ptr<const Packet>& packet) {
            for (writes->bytesRead += packet->GetSize(); writes->bytesRead >= pair.bytes;
                 writes->bytesRead -= pair.bytes)
            {
                flow.Read(writes->unread.front());
                writes->unread.pop_front();
            }
        };
        const auto write = [&flow, writes] {
            flow.Send();
            writes->unread.push_back(Simulator::Now().GetSeconds());
        };
        const auto stop = [&flow, writes, pair] {
            // A connection that never opens, and takes no write, is one lost sample.
            const bool hasFailed = !flow.start && Simulator::Now() > pair.start;
            if (!std::exchange(writes->hasStopped, true) && (hasFailed || !writes->unread.empty()))
            {
                flow.sent += hasFailed ? 1 : 0;
                flow.Reach(pair.start.GetSeconds());
                flow.Reach(Simulator::Now().GetSeconds());
            }
        };
        RandomNetwork::Schedule(pair.stop, stop);
        m_finishes.emplace_back(stop);

        const Address to = m_net.GetAddress(pair.to, pair.port);
        if (m_net.Below(3) == 0)
        {
            BulkSendHelper bulk("ns3::TcpSocketFactory", to);
            bulk.SetAttribute("SendSize", UintegerValue(pair.bytes));
            bulk.SetAttribute("MaxBytes", UintegerValue(pair.bytes * (1 + m_net.Below(100ULL))));
            RunBetween(bulk.Install(m_net.nodes.Get(pair.from)), pair.start, pair.stop)
                ->TraceConnectWithoutContext("Tx",
                                             Sink<Ptr<const Packet>>([write](auto) { write(); }));
        }
        else
        {
            const Ptr<Socket> socket = Make(pair.from, true);
            socket->SetAttribute("SndBufSize", UintegerValue(m_net.Below(2) == 0 ? 6000 : 131072));
            // It may call before the helper is there, or after its first writes.
            const uint32_t when = m_net.Below(3);
            when == 0 ? void(socket->Connect(to))
                      : RandomNetwork::Schedule(when == 1 ? pair.start - MilliSeconds(100)
                                                          : pair.start + pair.period,
                                                [=] { socket->Connect(to); });
            Repeat(pair, [&flow, pair, socket, write] {
                socket->Send(Create<Packet>(pair.bytes)) >= 0 ? write()
                : socket->GetErrno() != Socket::ERROR_MSGSIZE ? flow.Send()
                                                              : void();
            });
            RandomNetwork::Schedule(pair.stop, [socket] { socket->Close(); });
        }

        if (m_net.Below(2) == 0)
        {
            RunBetween(PacketSinkHelper("ns3::TcpSocketFactory", m_net.GetWildcard(pair.port))
                           .Install(m_net.nodes.Get(pair.to)),
                       pair.opens,
                       pair.closes)
                ->TraceConnectWithoutContext(
                    "Rx",
                    Sink<Ptr<const Packet>, const Address&>(
                        [read](const auto& packet, auto) { read(packet); }));
            return;
        }
        const Ptr<Socket> server = Make(pair.to, true);
        server->Bind(m_net.GetWildcard(pair.port));
        server->Listen();
        server->SetAcceptCallback(
            {},
            Callback<void, Ptr<Socket>, const Address&>(
                [this, pair, read](const Ptr<Socket>& socket, const Address&) {
                    Read(socket, pair.closes, [read](auto, const auto& packet, auto) {
                        read(packet);
                    });
                }));
    }

    RandomNetwork m_net;
    std::vector<std::function<void()>> m_finishes;
};

using RandomFlows = FlowTest;

/// A number that any change of the applications' times would change.
double
Digest(const RandomTraffic& traffic)
{
    double sum = 0;
    for (const auto& [key, flow] : traffic.flows)
    {
        sum += flow.area + flow.reached + static_cast<double>(flow.received);
    }
    return sum;
}

/// From a child process, which gets the same random streams. NaN if ns-3 crashes by itself, as its
/// TCP can when a window is closed.
double
DigestWithoutHelper(uint32_t seed)
{
    std::array<int, 2> ends{};
    EXPECT_EQ(pipe(ends.data()), 0);
    double digest = NAN;
    if (fork() == 0)
    {
        std::mt19937 random(seed);
        RandomTraffic traffic(random);
        traffic.Run();
        digest = Digest(traffic);
        _exit(write(ends[1], &digest, sizeof(digest)) < 0 ? 1 : 0);
    }
    close(ends[1]);
    EXPECT_GE(read(ends[0], &digest, sizeof(digest)), 0);
    close(ends[0]);
    wait(nullptr);
    return digest;
}

TEST_F(RandomFlows, HaveTheirApplicationsAgesAndTheHelperChangesNothing)
{
    // --gtest_repeat with --gtest_shuffle tries other seeds.
    const uint32_t first =
        testing::GTEST_FLAG(shuffle) ? 100 * testing::UnitTest::GetInstance()->random_seed() : 0;
    uint64_t crashed = 0;
    uint64_t failed = 0;
    uint64_t received = 0;
    for (uint32_t seed = first; seed < first + 100; ++seed)
    {
        SCOPED_TRACE(fmt::format("seed {}", seed));
        const double alone = DigestWithoutHelper(seed);
        if (std::isnan(alone))
        {
            ++crashed;
            continue;
        }
        age = {};
        if (seed % 2 == 0)
        {
            age.InstallAll();
        }
        std::mt19937 random(seed);
        RandomTraffic traffic(random);
        age.InstallAll();
        traffic.Run();
        EXPECT_EQ(Digest(traffic), alone);

        auto expected = traffic.flows;
        for (const AoiFlow* flow : age.GetMonitor()->GetFlows())
        {
            const AoiFlowKey& key = flow->GetKey();
            SCOPED_TRACE(fmt::format("{} to {}, port {}, protocol {}",
                                     key.source,
                                     key.receiver,
                                     key.port,
                                     +key.protocol));
            const Sawtooth truth =
                std::exchange(expected[{key.source, key.receiver, key.port}], {});
            const double time = truth.reached - truth.start.value_or(NAN);
            EXPECT_EQ(std::pair(flow->GetSent(), flow->GetReceived()),
                      std::pair(truth.sent, truth.received));
            EXPECT_NEAR(flow->GetStatistics().GetMeasuredTime(), time, 1e-8);
            EXPECT_NEAR(time > 0 ? flow->GetStatistics().GetMeanAge() * time : 0, truth.area, 1e-7);
            failed += truth.received == 0 ? 1 : 0;
            received += truth.received;
        }
        for (const auto& [key, missing] : expected)
        {
            EXPECT_FALSE(missing.start) << "no flow for port " << std::get<2>(key);
        }
        Simulator::Destroy();
    }
    EXPECT_LT(crashed, 25) << "too few networks were compared";
    EXPECT_GT(failed, 5);
    EXPECT_GT(received, 2000);
}

} // namespace
} // namespace aoi_test
