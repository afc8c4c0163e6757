// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_H
#define AOI_MONITOR_H

#include "aoi-age-curve.h"
#include "aoi-age-statistics.h"

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/net-device.h"
#include "ns3/socket.h"

#include <map>
#include <memory>
#include <optional>

namespace ns3
{
class AoiIntake;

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

    AoiMonitor();
    ~AoiMonitor() override;

    /// Take samples from a device of this node through a protocol handler, without a socket's
    /// copying. A monitor can listen to only one device.
    void Listen(Ptr<NetDevice> device);
    /// Get the device given to Listen, or null.
    Ptr<NetDevice> GetDevice() const;

    /// Start a source's age at 0, so that it counts even if nothing arrives from the source.
    /// Nothing happens if the source is present already.
    /// @param source the number in its samples; for an AoiSource or AoiNetDevice, its node's id
    void NotifyJoin(uint32_t source);
    /// Stop counting a source's age until it joins again.
    void NotifyLeave(uint32_t source);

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

  protected:
    void DoDispose() override;

  private:
    friend class AoiIntake;

    void StartApplication() override;
    void StopApplication() override;
    void RegisterHandler();
    void ReadSocket(Ptr<Socket> socket);
    void SetBinsPerOctave(uint32_t bins);
    uint32_t GetBinsPerOctave() const;
    void NotifyWatchers();

    TypeId m_socketFactory;
    Address m_local;
    Time m_warmup;
    Time m_threshold;
    uint32_t m_binsPerOctave{0};

    Ptr<Socket> m_socket;
    Ptr<NetDevice> m_device;
    std::unique_ptr<AoiIntake> m_intake;
    uint64_t m_ignored{0};
    std::map<uint32_t, Ptr<AoiAgeCurve>> m_curves;

    TracedCallback<uint32_t, Time> m_sampleTrace;
    TracedCallback<uint32_t, Time, Time> m_ageTrace;
    AoiCornerTrace m_meanAgeTrace;
    TracedCallback<uint32_t> m_joinTrace;
    TracedCallback<uint32_t> m_leaveTrace;
};
} // namespace ns3

#endif // AOI_MONITOR_H
