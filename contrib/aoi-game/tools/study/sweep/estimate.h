// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ESTIMATE_H
#define AOI_ESTIMATE_H

#include "pages/plot.h"

#include <cmath>
#include <string>
#include <vector>

namespace aoi
{
/// A mean over runs with its 95% Student-t interval. All is NaN if any run lacks a value; the
/// interval is also for a single run. The interval is cut where it would pass what is possible.
struct Estimate
{
    explicit Estimate(const std::vector<double>& values, Range possible = {0, HUGE_VAL});

    Point At(double x, Mark mark = Mark::NONE) const
    {
        return {x, mean, low, high, mark, isCut};
    }

    /// "1.234 +- 0.041", to the interval's second digit, or "1.23 (1 to 2.5)" if it is cut.
    /// @param scale on all three numbers, for another unit
    std::string Format(Mark mark = Mark::NONE, double scale = 1) const;

    double mean{NO_VALUE};
    double low{NO_VALUE};
    double high{NO_VALUE};
    bool isCut{false};
};
} // namespace aoi

#endif // AOI_ESTIMATE_H
