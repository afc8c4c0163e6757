// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_ESTIMATE_H
#define AOI_CLI_ESTIMATE_H

#include "output/plot.h"

#include <string>
#include <vector>

namespace aoi
{
/// A mean over runs with its 95% Student-t interval. All is NaN if any run lacks a value; the
/// interval is also for a single run.
struct Estimate
{
    explicit Estimate(const std::vector<double>& values);

    Point At(double x, bool censored = false) const
    {
        return {x, mean, low, high, censored};
    }

    /// "1.23 +- 0.04"
    std::string Format(bool censored = false) const;

    double mean{NO_VALUE};
    double low{NO_VALUE};
    double high{NO_VALUE};
};
} // namespace aoi

#endif // AOI_CLI_ESTIMATE_H
