// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLOSED_FORM_H
#define AOI_CLOSED_FORM_H

#include "aoi-player.h"

namespace ns3
{
/// @ingroup aoi-theory
/// Which of theory's rules a node follows, and with which parameters.
struct AoiClosedForm
{
    /// The rules for which theory has a result.
    enum Role
    {
        LEARNER,        ///< the learner of "Game of Ages"
        FIXED_P,        ///< ALOHA with a given probability
        ONE_OVER_N,     ///< ALOHA with the probability 1/N
        TUNED,          ///< the learner with the best parameters for N
        ROUND_ROBIN,    ///< the learner, confined to every N-th slot
        TDMA,           ///< sends in every N-th slot
        MAX_WEIGHT,     ///< a scheduler serves the highest weighted gain in age
        OTHER,          ///< theory has no result
        BEST_RESPONDER, ///< a player of AoiRealGame
        ROLES           ///< the number of roles
    };

    Role role{OTHER};   ///< the rule that the node follows
    AoiPlayer player{}; ///< the parameters of a LEARNER or ROUND_ROBIN
    /// The probability of FIXED_P, the factor on MAX_WEIGHT's bid, or a BEST_RESPONDER's cost.
    double p{0};
};
} // namespace ns3

#endif // AOI_CLOSED_FORM_H
