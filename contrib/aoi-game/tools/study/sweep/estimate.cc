// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/estimate.h"

#include "tables/table.h"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/statistics/univariate_statistics.hpp>
#include <fmt/format.h>

namespace aoi
{
Estimate::Estimate(const std::vector<double>& values, Range possible)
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
        // Runs that sit on a limit differ only by rounding, or by the edges of their window.
        isCut = std::max(possible.least - low, high - possible.most) > 1e-4 * std::abs(mean);
        low = std::max(low, std::min(mean, possible.least));
        high = std::min(high, std::max(mean, possible.most));
    }
}

std::string
Estimate::Format(Mark mark, double scale) const
{
    const double value = mean * scale;
    const double halfWidth = std::max(high - mean, mean - low) * scale;
    if (mark != Mark::NONE || std::isnan(halfWidth))
    {
        return FormatAge(value, mark);
    }
    const double size = std::abs(value);
    const bool isExact = halfWidth <= 1e-9 * size;
    if (isCut && FormatShort(low) != FormatShort(high))
    {
        return fmt::format("{} ({} to {})",
                           FormatShort(value),
                           FormatShort(low * scale),
                           FormatShort(high * scale));
    }
    if (isExact || size >= 1e6 || size < 1e-5)
    {
        return fmt::format("{} ± {:.2g}", FormatShort(value), isExact ? 0 : halfWidth);
    }
    // The mean gets at most five digits. An interval is never shown as less than the last of them.
    const double decimals =
        std::max(0.0,
                 std::min(1 - std::floor(std::log10(halfWidth)), 4 - std::floor(std::log10(size))));
    return fmt::format("{0:.{2}f} ± {1:.{2}f}",
                       value,
                       std::max(halfWidth, std::pow(10, -decimals)),
                       static_cast<int>(decimals));
}
} // namespace aoi
