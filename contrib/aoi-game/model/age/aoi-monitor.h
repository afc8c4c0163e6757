// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_H
#define AOI_MONITOR_H

#include "aoi-age-curve.h"
#include "aoi-age-table.h"
#include "aoi-sample-header.h"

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

    /// The signature of the Sample trace: a sample's source, and when the sample was made.
    using SampleCallback = void (*)(uint32_t source, Time generated);
    /// The signature of the Age trace: a source, and its age before and after a fresh sample.
    using AgeCallback = void (*)(uint32_t source, Time before, Time after);
    /// The signature of the Join and Leave traces.
    using PresenceCallback = void (*)(uint32_t source);

    /// Is told of a fresh sample: its source, when it arrived, and the source's age before and
    /// after. Times are in nanoseconds. The call may come later than the arrival.
    using Follower = AoiAgeTable::Follower;

    AoiMonitor();
    ~AoiMonitor() override;

    /// Have a function called for each fresh sample, after the Age trace. Unlike that trace, it
    /// does not make a slotted channel build packets. So it may be called late, when the clock has
    /// moved on: it must use only its arguments, and change nothing in the simulation.
    void AddFollower(Follower follower);

    /// Take samples from a device of this node through a protocol handler, without a socket's
    /// copying. A monitor can listen to only one device.
    void Listen(Ptr<NetDevice> device);
    /// Become the receive callback of the device given to Listen, which is a tenth faster. Nothing
    /// else on the node then gets that device's packets.
    void TakeOverDevice();
    /// Get the device given to Listen, or null.
    Ptr<NetDevice> GetDevice() const;

    /// Start a source's age at 0, so that it counts even if nothing arrives from the source.
    /// Nothing happens if the source is present already.
    /// @param source the number in its samples; for an AoiSource or AoiNetDevice, its node's id
    void NotifyJoin(uint32_t source);
    /// Stop counting a source's age until it joins again.
    void NotifyLeave(uint32_t source);
    /// Note that one of the applications or devices that share a source number has joined. The
    /// source is present while any of them is. If one joins at the instant at which the last other
    /// leaves, the age starts afresh. An AoiSource on the monitor's own node is left out, unless
    /// its samples can reach the monitor.
    void BeginStay(uint32_t source);
    /// Note that an application or device for which BeginStay was called has left.
    void EndStay(uint32_t source);

    /// Make a source's age traceable at the path SourceList/NUMBER/Age, as FileHelper needs.
    /// @return the object that has the trace
    Ptr<AoiAgeCurve> WatchSource(uint32_t source);

    /// Get the numbers of the sources that have joined, left or been heard, in rising order.
    std::vector<uint32_t> GetSources() const;
    /// Get a source's age now, or nothing if it is absent. A sample that arrives at this very
    /// instant does not count yet, so that the answer does not depend on the order of events.
    std::optional<Time> GetAge(uint32_t source) const;
    /// Get a source's statistics from the end of the warm-up to now; empty for an unknown source.
    AoiAgeStatistics GetStatistics(uint32_t source) const;
    /// Get the statistics of all sources together, each weighted by its measured time.
    AoiAgeStatistics GetStatistics() const;
    /// Count the packets that held no sample, or one with a negative or future time stamp.
    uint64_t GetIgnoredPackets() const;
    /// Get the table in which the monitor keeps the ages.
    AoiAgeTable& GetAges();

    // The rest is for the slotted channel, result files and trace accessors.

    /// At the end of a run: warn if it has measured nothing, so that its statistics are all NaN.
    void WarnIfUnused();
    /// Set what to call when NeedsClock may have changed. The caller must report the join of every
    /// source, as this turns off the warning of WarnIfUnused.
    void SetWatchCallback(Callback<void> notifyWatchers);
    /// Take a sample without a packet, if the monitor is running.
    /// @param source the number of its source
    /// @param generated when it was made, in nanoseconds
    /// @param now when it arrived, in nanoseconds
    void TakeSample(uint32_t source, int64_t generated, int64_t now);
    /// Set what to call before the statistics are read, if the simulator has stopped.
    void SetStopCallback(Callback<void> finishSlot);
    /// Take a packet now that the device will receive at this instant, should the simulator go on.
    void ReceiveEarly(Ptr<const Packet> packet, uint16_t protocol);
    /// Take a sample that the device has received inside another protocol, if its source is known
    /// and no socket will bring it.
    void Overhear(const AoiSample& sample);
    /// Get the monitors that have not been disposed of.
    static const std::vector<AoiMonitor*>& ListAll();
    /// Get the device given to Listen, or the one to which the packet socket is bound; else null.
    Ptr<NetDevice> FindOwnDevice() const;
    /// Whether what a node sends to this socket address is meant for this monitor.
    bool IsAddressedBy(Ptr<Node> sender, const Address& remote) const;
    /// Whether a trace must see each sample as it arrives.
    bool NeedsClock() const;
    /// For trace accessors: a callback was connected to a trace, or disconnected.
    void NotifyWatchers();

  protected:
    void DoDispose() override;

  private:
    struct Stays
    {
        uint32_t open{0};      ///< stays that have begun and not ended
        uint32_t begunLast{0}; ///< stays that began at the instant lastBeginning
        int64_t lastBeginning{0};
    };

    /// The sum, over the sources that are present, of the generation time of each one's newest
    /// sample.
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
    /// Take the last slot's samples, if Simulator::Stop came before them.
    void FinishSlot() const;
    /// Whether the source is an AoiSource of this very node, whose samples cannot come back to it.
    bool IsOwnAndUnheard(uint32_t source) const;
    /// Pass a join or leave on to the other monitors on this monitor's device, which hear the
    /// source too and may have nobody else to tell them.
    void TellNeighbours(uint32_t source, void (AoiMonitor::*notify)(uint32_t)) const;
    void ReadSocket(Ptr<Socket> socket);

    void ReceiveFromDevice(const Packet& packet, uint16_t protocol);
    void Receive(const Packet& packet);
    void SetBinsPerOctave(uint32_t bins);
    uint32_t GetBinsPerOctave() const;
    /// A source's age jumps, in nanoseconds; AWAY stands for being away.
    void NoteJump(uint32_t source, int64_t now, int64_t from, int64_t to);
    /// The time in nanoseconds: now, or when the monitor stopped.
    int64_t GetClock() const;

    TypeId m_socketFactory;
    Address m_local;
    Time m_warmup;
    Time m_threshold;
    uint32_t m_binsPerOctave{0};

    Ptr<Socket> m_socket;
    Ptr<NetDevice> m_device;
    Callback<void> m_watchCallback;
    Callback<void> m_stopCallback;
    std::vector<Ptr<const Packet>> m_takenEarly;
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
