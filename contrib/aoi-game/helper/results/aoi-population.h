// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_POPULATION_H
#define AOI_POPULATION_H

#include "aoi-theory.h"

#include "ns3/aoi-channel.h"
#include "ns3/aoi-net-device.h"

namespace ns3
{

/// Age in seconds averages this many slots more than age in slots.
constexpr double AOI_SLOTS_TO_CONTINUOUS_AGE = 1.5;

/// @ingroup aoi-results
/// Follows who is on a slotted channel, to say what theory expects there.
class AoiPopulation
{
  public:
    explicit AoiPopulation(Ptr<AoiMedium> channel);

    /// Note a device's presence and settings. Call it from the channel's Change trace.
    void Update(const AoiNetDevice& device);
    AoiExpectation GetExpectation(const AoiNetDevice& device);
    /// Get the network's theory, or null if the network has changed since `start`. Call it at
    /// `start` too, as a change of the channel's models is dated when it is noticed.
    AoiTheory* GetTheorySince(Time start);

    /// The share of packets that the channel's error model lets pass.
    double GetUnspoiltShare() const;

    /// Whether the network has always had equal weights, samples that do not wait, ideal links and
    /// no reception but the collision rule.
    bool IsPlain() const
    {
        return m_isPlain;
    }

  private:
    Ptr<AoiReceptionModel> GetReception() const;
    AoiNodeKind Describe(const AoiNetDevice& device) const;
    /// Look for changes of the channel's models, which have no trace of them.
    void LookAtChannel(bool atPositionsToo);

    Ptr<AoiMedium> m_channel;
    const AoiChannel* m_ideal; ///< the same, or null if it is a radio network
    AoiTheory m_theory;
    std::vector<std::optional<AoiTheory::Member>>
        m_members; ///< by the devices' numbers on the channel
    Time m_lastChange;
    uint64_t m_captureChanges{0};
    /// The counts of changes last read from the channel and from its reception model.
    std::pair<uint64_t, uint64_t> m_modelChanges;
    bool m_isPlain{true};
};

} // namespace ns3

#endif // AOI_POPULATION_H
