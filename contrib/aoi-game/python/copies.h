// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COPIES_H
#define AOI_COPIES_H

#include "game-rules.h"

#include "ns3/aoi-node-engine.h"
#include "ns3/aoi-random-key.h"

namespace aoi
{

/// Many copies of one network, which play the same frames without ns-3's simulator. Each array has
/// a row for each agent of each copy, copy by copy.
class Copies
{
  public:
    virtual ~Copies() = default;

    /// Begin an episode in each copy, under the defaults of the rules. Copy i takes the run number
    /// plus i.
    virtual void Reset(int64_t run) = 0;

    /// Run on, without agents, to the end of this frame. Then write the first observations of the
    /// agents that join.
    virtual void Admit(int64_t frame,
                       const std::vector<uint32_t>& joining,
                       double* observations) = 0;

    /// Play the next frame. Only the rows of the present agents are touched.
    /// @param actions their probabilities
    virtual void Play(const std::vector<uint32_t>& present,
                      const double* actions,
                      double* observations,
                      double* rewards) = 0;

    /// The totals of all the nodes of a copy, since the warm-up.
    virtual ns3::AoiCounters GetCounters(size_t copy) = 0;

    /// What the nodes rely on, in words.
    virtual std::string DescribeNeeds() const = 0;
};

/// The ns-3 stream of a node, as the program assigns it.
inline uint64_t
GetNodeStream(uint32_t node)
{
    return ns3::AoiFixStream(3 + int64_t{node});
}

/// What each row's device asks for, under ns-3's present defaults.
std::vector<ns3::AoiNodeRequest> ReadRequests(const Scenario& scenario);

/// An AoiNetwork for each copy. The rules must outlive it.
/// @param poll is called now and then during a long frame
std::unique_ptr<Copies> MakeNetworkCopies(const GameRules& rules,
                                          size_t count,
                                          std::function<void()> poll);

/// The short way, for agents that are alone on a collision channel and decide slot by slot; null
/// for any other rules.
std::unique_ptr<Copies> MakeSlotCopies(const GameRules& rules, size_t count);

} // namespace aoi

#endif // AOI_COPIES_H
