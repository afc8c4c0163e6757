// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ROOT_H
#define AOI_ROOT_H

#include <boost/math/tools/toms748_solve.hpp>

namespace ns3
{
/// Where a falling function crosses zero in [low, high], or the end at which it comes nearest.
template <typename Function>
double
AoiFindFallingRoot(Function function, double low, double high)
{
    const double atLow = function(low);
    if (atLow <= 0 || low >= high)
    {
        return low;
    }
    const double atHigh = function(high);
    if (atHigh >= 0)
    {
        return high;
    }
    boost::uintmax_t iterations = 2000; // enough to bisect the whole range of a double
    const auto bracket =
        boost::math::tools::toms748_solve(function,
                                          low,
                                          high,
                                          atLow,
                                          atHigh,
                                          boost::math::tools::eps_tolerance<double>(),
                                          iterations);
    return (bracket.first + bracket.second) / 2;
}
} // namespace ns3

#endif // AOI_ROOT_H
