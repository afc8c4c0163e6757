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
    enum Role
    {
        LEARNER,
        FIXED_P,
        ONE_OVER_N,
        TUNED,
        ROUND_ROBIN,
        TDMA,
        MAX_WEIGHT,
        OTHER,
        BEST_RESPONDER,
        ROLES
    };

    Role role{OTHER};
    AoiPlayer player{}; ///< of a LEARNER or ROUND_ROBIN
    /// The probability of FIXED_P, the factor on MAX_WEIGHT's bid, or a BEST_RESPONDER's cost.
    double p{0};
};
} // namespace ns3

#endif // AOI_CLOSED_FORM_H
