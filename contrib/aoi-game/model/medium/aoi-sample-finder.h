// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SAMPLE_FINDER_H
#define AOI_SAMPLE_FINDER_H

#include "aoi-transmission.h"

#include "ns3/aoi-net-device.h"

namespace ns3
{

class AoiCarrier;

/// @ingroup aoi-engine
/// Finds a node's samples among the packets that its device is given, and so knows whether the node
/// has an age in slots.
class AoiSampleFinder
{
  public:
    /// The simulation starts. A device that carries IP on a channel to which no monitor listens
    /// makes no samples.
    static void Start(AoiNetDevice& device);

    /// An AoiSource will send through the device. Its policy then does not take the delivery of a
    /// packet without a sample for that of a sample.
    void ExpectSamples()
    {
        m_expectsSamples = true;
    }

    /// Work out AoiTransmission::sampleSlot.
    uint64_t FindSampleSlot(AoiNetDevice& device,
                            const AoiCarrier& carrier,
                            const AoiTransmission& transmission);

    /// Whether the device can tell when its node's samples were made. Warns if it cannot.
    bool KnowsAge() const;

  private:
    bool m_hasSamples{false};  ///< it makes samples, or was given one for the sink
    bool m_hasStandIns{false}; ///< its policy has had to take other packets for samples
    bool m_splitsSamples{false};
    bool m_expectsSamples{false};
};

} // namespace ns3

#endif // AOI_SAMPLE_FINDER_H
