// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_HOP_H
#define AOI_HOP_H

#include "readers/bytes.h"

namespace aoi
{

/// Most captures cut times down to microseconds.
constexpr int64_t ROUNDING_NS = 1000;

/// What a captured frame shows of its way over one link.
struct Hop
{
    enum Medium
    {
        WIRE,
        WIFI,
        LR_WPAN
    };

    /// Few link types say which way a frame went.
    enum Mark
    {
        UNMARKED,
        SENT,
        QUIET, ///< it has no signal strength, as frames that are sent have none, and some that are
               ///< heard
        HEARD
    };

    Bytes transmitter{}; ///< the link's addresses, if it has any
    Bytes receiver{};
    Bytes origin{}; ///< for whom an access point repeats the frame
    bool isForAll{false};
    Medium medium{WIRE};
    Mark mark{UNMARKED};
    int64_t leastDelay{1}; ///< in which a new packet could have crossed the link, in nanoseconds
};

} // namespace aoi

#endif // AOI_HOP_H
