// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_INTAKE_H
#define AOI_INTAKE_H

#include "aoi-age-table.h"
#include "aoi-monitor.h"
#include "aoi-sample-header.h"

#include "ns3/aoi-delay-report.h"
#include "ns3/node.h"

namespace ns3
{

class AoiCarrier;

/// @ingroup aoi-engine
/// The side of an AoiMonitor that takes samples, joins and leaves from sockets, sources and slotted
/// media. It keeps the ages, and fires the monitor's traces. Times are in nanoseconds.
class AoiIntake
{
  public:
    static AoiIntake& Of(const AoiMonitor& monitor)
    {
        return *monitor.m_intake;
    }

    /// Those of the monitors that have not been disposed of.
    static const std::vector<AoiIntake*>& ListAll();

    explicit AoiIntake(AoiMonitor& monitor);
    ~AoiIntake();
    AoiIntake(const AoiIntake&) = delete;
    AoiIntake& operator=(const AoiIntake&) = delete;

    AoiMonitor& GetMonitor() const
    {
        return m_monitor;
    }

    void Start();
    void Stop();
    void Dispose();

    bool IsRunning() const
    {
        return m_running;
    }

    /// Now, or when the monitor stopped.
    int64_t GetClock() const;

    /// @name Who is present
    /// @{
    void NotifyJoin(uint32_t source);
    void NotifyLeave(uint32_t source);

    /// One of the applications or devices that share a source number has joined. The source is
    /// present while any of them is. If one joins at the instant at which the last other leaves,
    /// the age starts afresh. An AoiSource on the monitor's own node is left out, unless its
    /// samples can reach the monitor.
    void BeginStay(uint32_t source);
    void EndStay(uint32_t source);

    /// The device given to Listen, or the one to which the packet socket is bound; else null.
    Ptr<NetDevice> FindOwnDevice() const;

    /// Whether what a node sends to this socket address is meant for this monitor.
    bool IsAddressedBy(Ptr<Node> sender, const Address& remote) const;

    /// At the end of a run: warn if it has measured nothing, so that its statistics are all NaN.
    void WarnIfUnused();
    /// @}

    /// @name Samples
    /// @{
    void Receive(const Packet& packet);
    void ReceiveFromDevice(const Packet& packet, uint16_t protocol);

    /// Become the receive callback of the monitor's device, which is a tenth faster. Nothing else
    /// on the node then gets that device's packets.
    void TakeOverDevice();

    /// Take a packet now that the device will receive at this instant, should the simulator go on.
    void ReceiveEarly(Ptr<const Packet> packet, uint16_t protocol);

    /// Take a sample that the device has received inside another protocol, if its source is known
    /// and no socket will bring it.
    void Overhear(const AoiSample& sample);
    void TakeSample(uint32_t source, int64_t generated, int64_t now);
    /// @}

    /// @name On a slotted medium
    /// @{

    /// @param carrier reports the join of every source; null when it ends
    void SetCarrier(AoiCarrier* carrier);

    /// Whether a trace must see each sample as it arrives.
    bool NeedsClock() const;

    /// NeedsClock may have changed.
    void NotifyWatchers() const;

    /// Take the last slot's samples, if Simulator::Stop came before them.
    void FinishSlot() const;
    /// @}

    AoiAgeTable ages;
    AoiDelayLog delays; ///< for adaptive sources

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

    /// Whether the source is an AoiSource of this very node, whose samples cannot come back to it.
    bool IsOwnAndUnheard(uint32_t source) const;

    /// Pass a join or leave on to the other monitors on this monitor's device, which hear the
    /// source too and may have nobody else to tell them.
    void TellNeighbours(uint32_t source, void (AoiIntake::*notify)(uint32_t)) const;

    /// A source's age jumps; AWAY stands for being away.
    void NoteJump(uint32_t source, int64_t now, int64_t from, int64_t to);

    AoiMonitor& m_monitor;
    AoiCarrier* m_carrier{nullptr};
    bool m_running{false};
    bool m_mayBeUnused{true};
    std::vector<Ptr<const Packet>> m_takenEarly;
    std::unordered_map<uint32_t, Stays> m_stays;
    std::optional<NewestSum> m_newestSum; ///< kept only while MeanAge is traced
};

} // namespace ns3

#endif // AOI_INTAKE_H
