// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_H
#define AOI_MONITOR_H

#include "aoi-age-curve.h"
#include "aoi-age-table.h"

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/net-device.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-age
 * Measures the age of every source whose samples reach it, over any device.
 *
 * It reads a datagram socket (attributes Protocol and Local), a device (Listen), or both.
 * Its attributes are read when it starts, and ages start from 0 then. To leave out a transient,
 * set Warmup, not a start time.
 */
class AoiMonitor : public Application
{
  public:
    static TypeId GetTypeId();

    using SampleCallback = void (*)(uint32_t source, Time generated);
    using AgeCallback = void (*)(uint32_t source, Time before, Time after);
    using PresenceCallback = void (*)(uint32_t source);

    /// Is told of a fresh sample, perhaps after its time: the source, that time, and its age before
    /// and after, in nanoseconds.
    using Follower = AoiAgeTable::Follower;

    AoiMonitor();

    /// Like the Age trace, which it follows, but it does not make a slotted channel build packets.
    void AddFollower(Follower follower);

    /// Take samples from a device of this node as a protocol does, without a socket's copying.
    void Listen(Ptr<NetDevice> device);
    /// Take that device's packets straight from it, which is a tenth faster. Nothing else on the
    /// node then gets them.
    void TakeOverDevice();
    /// The device that it listens to, or null.
    Ptr<NetDevice> GetDevice() const;

    /// Start a source's age at 0, so that it counts even if nothing arrives from it.
    void NotifyJoin(uint32_t source);
    /// Stop counting a source's age until it joins again.
    void NotifyLeave(uint32_t source);
    /// As NotifyJoin, for each of several applications or devices with one source number. The
    /// source is present while any of them is. Where stays only touch, it starts afresh. An
    /// AoiSource on the monitor's own node is left out, unless its samples can reach the monitor.
    void BeginStay(uint32_t source);
    void EndStay(uint32_t source);

    /// Give a source a curve of its own, at SourceList/NUMBER/Age, for FileHelper and its kin.
    Ptr<AoiAgeCurve> WatchSource(uint32_t source);

    /// The sources that have joined or been heard, in rising order.
    std::vector<uint32_t> GetSources() const;
    /// A source's age, if it is present. A sample that arrives at this very instant does not count
    /// yet, so that the answer does not depend on the order of events.
    std::optional<Time> GetAge(uint32_t source) const;
    /// A source's statistics up to now; empty for an unknown one.
    AoiAgeStatistics GetStatistics(uint32_t source) const;
    /// All sources pooled, each weighed by its measured time.
    AoiAgeStatistics GetStatistics() const;
    /// Packets that were no sample, or claimed to come from the future.
    uint64_t GetIgnoredPackets() const;
    /// The table in which it keeps the ages.
    AoiAgeTable& GetAges();

    // The rest is for the slotted channel, result files and trace accessors.

    /// At the end of a run: warn if it has measured nothing, so that its statistics are all NaN.
    void WarnIfUnused();
    /// What to call when NeedsClock may have changed. The caller must announce every source.
    void SetWatchCallback(Callback<void> notifyWatchers);
    /// Take a sample that arrived at this time, in nanoseconds.
    void TakeSample(uint32_t source, int64_t generated, int64_t now);
    /// Whether a trace must see each sample as it arrives.
    bool NeedsClock() const;
    /// A trace's sink came or went.
    void NotifyWatchers();

    /// @name Retired
    /// For programs written against release 0.3. Use SetWatchCallback and an AoiEventHook.
    /// @{

    /// A channel that may hand over samples without packets, and after their time.
    class Feeder
    {
      public:
        virtual ~Feeder() = default;
        virtual void RunLateSlots() = 0;
        virtual void NotifyWatchers() = 0;
    };

    void SetFeeder(Feeder* feeder);
    void CatchUp() const;
    /// @}

  protected:
    void DoDispose() override;

  private:
    struct Stays
    {
        uint32_t open{0};
        uint32_t begunLast{0}; ///< of those, at the instant of the latest beginning
        int64_t lastBeginning{0};
    };

    /// Of the newest generation times of the sources that are present.
    struct NewestSum
    {
        AoiWideSum times{0};
        int64_t sources{0};

        void Add(const NewestSum& other, int64_t sign)
        {
            times += sign * other.times;
            sources += sign * other.sources;
        }

        int64_t GetMeanAge(int64_t now) const
        {
            return sources == 0 ? 0 : now - static_cast<int64_t>(times / sources);
        }
    };

    void StartApplication() override;
    void StopApplication() override;

    void RegisterHandler();
    /// Null unless it listens to a device, or its packet socket is bound to one.
    Ptr<NetDevice> FindOwnDevice() const;
    /// Whether the source is an AoiSource of this very node, whose samples cannot come back to it.
    bool IsOwnAndUnheard(uint32_t source) const;
    /// Other monitors on that device hear the source too, and may have nobody else to tell them.
    void TellNeighbours(uint32_t source, void (AoiMonitor::*notify)(uint32_t)) const;
    void ReadSocket(Ptr<Socket> socket);

    void ReceiveFromDevice(const Packet& packet, uint16_t protocol);
    void Receive(const Packet& packet);
    void SetBinsPerOctave(uint32_t bins);
    uint32_t GetBinsPerOctave() const;
    /// A source's age jumps, in nanoseconds; AWAY stands for being away.
    void NoteJump(uint32_t source, int64_t now, int64_t from, int64_t to);
    /// Nanoseconds: now, or when the monitor stopped.
    int64_t GetClock() const;

    TypeId m_socketFactory;
    Address m_local;
    Time m_warmup;
    Time m_threshold;
    uint32_t m_binsPerOctave{0};

    Ptr<Socket> m_socket;
    Ptr<NetDevice> m_device;
    Callback<void> m_watchCallback;
    std::shared_ptr<void> m_feederHook; ///< for SetFeeder alone
    bool m_running{false};
    bool m_mayBeUnused{true};
    AoiAgeTable m_ages;
    uint64_t m_ignored{0};
    std::unordered_map<uint32_t, Stays> m_stays;
    std::optional<NewestSum> m_newestSum; ///< kept only while MeanAge is traced
    std::map<uint32_t, Ptr<AoiAgeCurve>> m_curves;

    TracedCallback<uint32_t, Time> m_sampleTrace;
    TracedCallback<uint32_t, Time, Time> m_ageTrace;
    AoiCornerTrace m_meanAgeTrace;
    TracedCallback<uint32_t> m_joinTrace;
    TracedCallback<uint32_t> m_leaveTrace;
};
} // namespace ns3

#endif // AOI_MONITOR_H
