// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_THEORY_H
#define AOI_THEORY_H

#include "aoi-record.h"

#include "ns3/aoi-closed-form.h"
#include "ns3/aoi-closed-forms.h"
#include "ns3/aoi-equilibrium.h"
#include "ns3/aoi-sample-queue.h"
#include "ns3/aoi-space.h"

#include <array>
#include <map>
#include <memory>

namespace ns3
{

/// @ingroup aoi-theory
/// What theory expects of a node among those now present; NaN where it has nothing to say.
struct AoiExpectation
{
    double p{AOI_NO_VALUE}; ///< for learners
    double ageSlots{AOI_NO_VALUE};
    double throughput{AOI_NO_VALUE}; ///< its own deliveries a slot
    /// If it delivers a new sample with a fixed chance in every period-th slot, that chance.
    double chance{AOI_NO_VALUE};
    uint64_t period{1};
};

/// @ingroup aoi-theory
/// All that theory needs to know of a node.
struct AoiNodeKind : AoiClosedForm
{
    bool operator<(const AoiNodeKind& other) const;

    AoiTrafficSettings traffic{};
    AoiLinkSettings link{};
    double weight{1};
    double meanSnr{0};                ///< under capture; 0 if it is not known
    std::pair<int, double> penalty{}; ///< the penalty's kind and parameter
    uint32_t place{0};                ///< in an AoiSpace, its number there
    bool hasShortFrames{false}; ///< it learns from frames too short for the paper's equilibrium
};

/// @ingroup aoi-theory
/// All that theory needs to know of the channel.
struct AoiChannelKind
{
    enum Reception
    {
        COLLISION,
        CAPTURE,
        MULTI_PACKET,
        UNKNOWN,
        ONE_AT_A_TIME ///< no closed form, but at most one delivery in a slot
    };

    bool operator==(const AoiChannelKind& other) const
    {
        return reception == other.reception && limit == other.limit && unspoilt == other.unspoilt &&
               space == other.space;
    }

    Reception reception{COLLISION};
    double limit{0};    ///< the threshold of capture, or the packets that can be decoded
    double unspoilt{1}; ///< the chance that its error model lets a packet pass
    std::shared_ptr<const AoiSpace> space{}; ///< under capture with receivers other than the sink
};

/// @ingroup aoi-theory
/// Chooses the closed form, if any, that fits a network. Equal nodes are solved once, when asked
/// for.
class AoiTheory
{
  public:
    struct Group
    {
        int64_t count{0};
        uint64_t expectedAt{0};
        AoiExpectation expectation{};
    };

    using Groups = std::map<AoiNodeKind, Group>;
    /// A handle to a node that was added, valid until the node is removed.
    using Member = Groups::iterator;

    Member Add(const AoiNodeKind& kind);
    void Remove(Member member);
    /// Describe the channel. Returns whether the description differs from the last one.
    bool SetChannel(const AoiChannelKind& channel);

    AoiExpectation GetExpectation(Member member);
    /// The mean age and the total throughput.
    AoiExpectation GetNetworkExpectation();
    /// The lowest weighted mean age in slots that any policy can reach.
    double GetBound() const;
    /// The mean age in slots of these equal ALOHA pairs, over all Poisson placements of their
    /// density.
    double GetPoissonAge();

  private:
    void Count(const AoiNodeKind& kind, int change);
    AoiExpectation Solve(const AoiNodeKind& kind);
    AoiExpectation SolveEqualNodes(const AoiNodeKind& kind) const;
    AoiExpectation SolveInTurns(const AoiNodeKind& kind) const;
    AoiExpectation SolveLearner(const AoiNodeKind& kind);
    /// Work out the expectations of all best responders at once.
    void SolveBestResponders();
    /// The chance that an ALOHA node's attempt gets past the other senders.
    double GetClearChance(const AoiNodeKind& kind);
    /// That no other node sends.
    double GetChanceAlone(const AoiNodeKind& kind);
    double GetProbability(const AoiNodeKind& kind);

    Groups m_groups;
    AoiChannelKind m_channel;
    int64_t m_nodes{0};
    std::array<int64_t, AoiNodeKind::ROLES> m_present{};
    int64_t m_waiting{0}; ///< nodes whose samples arrive by themselves
    int64_t m_burstyLearners{0};
    int64_t m_shortFrameLearners{0};
    std::map<double, int64_t> m_fixed; ///< nodes by probability
    AoiEquilibrium m_equilibrium;
    uint64_t m_changes{1};
    uint64_t m_clearChanceAt{0};
    uint64_t m_silenceAt{0};
    /// The logarithm of the chance that no node sends, leaving out nodes that always send.
    double m_logSilence{0};
    int64_t m_sureSenders{0};
    std::vector<double> m_probabilities; ///< by place in the space
};

} // namespace ns3

#endif // AOI_THEORY_H
