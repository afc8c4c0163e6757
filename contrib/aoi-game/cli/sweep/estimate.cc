// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/estimate.h"

#include "output/table.h"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/statistics/univariate_statistics.hpp>
#include <fmt/core.h>

namespace aoi
{
Estimate::Estimate(const std::vector<double>& values)
{
    if (values.size() == 1)
    {
        mean = values[0];
    }
    else if (values.size() > 1)
    {
        const auto [average, variance] = boost::math::statistics::mean_and_sample_variance(values);
        const auto count = static_cast<double>(values.size());
        const double halfWidth =
            quantile(boost::math::students_t(count - 1), 0.975) * std::sqrt(variance / count);
        mean = average;
        low = mean - halfWidth;
        high = mean + halfWidth;
    }
}

std::string
Estimate::Format(bool censored) const
{
    const double halfWidth = high - mean;
    const std::string interval = halfWidth >= 10 && halfWidth < 1e6
                                     ? fmt::format("{:.0f}", halfWidth)
                                     : fmt::format("{:.2g}", halfWidth);
    return FormatAge(mean, censored) + (censored || std::isnan(halfWidth) ? "" : " ± " + interval);
}
} // namespace aoi
