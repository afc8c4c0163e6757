// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PROBE_H
#define AOI_PROBE_H

#include "aoi-population.h"

#include "ns3/aoi-slot-clock.h"
#include "ns3/mobility-model.h"

namespace ns3
{
/// @ingroup aoi-results
/// What a probe knows of one node, beside its counters.
struct AoiNodeFacts
{
    std::string mac;
    std::string needs; ///< what its MAC must be told, in words
    double pFinal{AOI_NO_VALUE};
    /// Its equilibrium probability among the nodes that were present in its last frame.
    double pEquilibrium{AOI_NO_VALUE};
    double weight{1};
    /// Its mean age in theory among the nodes that were present in its last frame.
    double theoryAgeSlots{AOI_NO_VALUE};
    /// The mean penalty in theory. Where it is known to diverge, it is infinite even without a
    /// closed form.
    double theoryPenalty{AOI_NO_VALUE};
    std::shared_ptr<const AoiPenalty> penalty{};
    /// Where its MobilityModel has it, in metres. AoiResults fills these in.
    double x{AOI_NO_VALUE};
    double y{AOI_NO_VALUE};
    double monitorX{AOI_NO_VALUE}; ///< the same of a receiver of its own
    double monitorY{AOI_NO_VALUE};
};

/// @ingroup aoi-results
/// What result files need to know of a network, beyond what its monitor says. Nodes go by their
/// ids.
class AoiProbe
{
  public:
    using FrameSink = std::function<
        void(uint32_t node, const AoiFrame& frame, const AoiExpectation& expectation)>;

    /// Is told a node's weight from now on.
    using WeightSink = std::function<void(uint32_t node, double weight)>;

    virtual ~AoiProbe() = default;

    /// Whether the probe can give ages in slots, collisions and losses.
    virtual bool IsSlotted() const = 0;
    virtual bool CountsAttempts() const = 0;

    /// Whether AoiCounters::dropped is known.
    virtual bool CountsDrops() const
    {
        return IsSlotted();
    }

    virtual const AoiSlotClock& GetClock() const = 0;

    /// Call a function at the end of a slot that lies ahead, or ends now.
    virtual void ScheduleAfter(uint64_t slot, const Callback<void>& call) = 0;

    /// Have each node's finished frames passed to a function. Call it before the simulation runs.
    virtual void TraceFrames(FrameSink sink) = 0;

    /// Have changes of weight passed to a function. Call it before the simulation runs. For a node
    /// that is never reported, Describe gives the weight.
    void TraceWeights(WeightSink sink)
    {
        m_weightSinks.push_back(std::move(sink));
    }

    /// Finish the slots and frames that are over by now.
    virtual void CatchUp() = 0;

    /// Give the sink what has passed of each present node's frame, which stays open.
    virtual void PeekAtFrames(const FrameSink& /* sink */)
    {
    }

    virtual std::vector<uint32_t> ListNodes() const = 0;
    virtual AoiCounters GetCounters(uint32_t node) const = 0;
    virtual AoiNodeFacts Describe(uint32_t node) = 0;

    virtual AoiSlotCounts CountSlots()
    {
        return {};
    }

    /// Whether the monitor runs an AoiMonitorRule.
    virtual bool HasRule() const
    {
        return false;
    }

    /// Where the node's own receiver is; null if it has none.
    virtual Ptr<MobilityModel> FindOwnReceiver(uint32_t /* node */) const
    {
        return nullptr;
    }

    /// Null unless it is a slotted network.
    virtual AoiPopulation* GetPopulation()
    {
        return nullptr;
    }

  protected:
    /// Call it when a node's weight may change, and before its first stay.
    void NotifyWeight(uint32_t node, double weight) const
    {
        for (const WeightSink& sink : m_weightSinks)
        {
            sink(node, weight);
        }
    }

  private:
    std::vector<WeightSink> m_weightSinks;
};
} // namespace ns3

#endif // AOI_PROBE_H
