// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/aoi-math.h"

#include <cmath>
#include <gmock/gmock.h>
#include <random>

namespace
{
using namespace ns3;

void
ExpectWithin3Ulp(double actual, long double exact)
{
    const auto rounded = static_cast<double>(exact);
    ASSERT_LE(
        std::abs(actual - exact),
        3 * std::abs(std::nextafter(rounded, 2 * rounded + std::copysign(1.0, rounded)) - rounded))
        << rounded;
}

TEST(PortableMath, AgreesWithTheCLibrary)
{
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> unit(-1, 1);
    for (int i = 0; i < 100'000 && !HasFailure(); ++i)
    {
        const double x = unit(random) * (i % 2 == 0 ? 3 : 709);
        ExpectWithin3Ulp(AoiExp(x), std::exp(static_cast<long double>(x)));
        const double y = std::exp(x);
        ExpectWithin3Ulp(AoiLog(y), std::log(static_cast<long double>(y)));
        const double small = unit(random) * std::pow(10, -i % 20);
        ExpectWithin3Ulp(AoiLog1p(small), std::log1p(static_cast<long double>(small)));
    }
}

TEST(PortableMath, HandlesTheEnds)
{
    EXPECT_EQ(AoiExp(0), 1);
    EXPECT_EQ(AoiExp(-INFINITY), 0);
    EXPECT_EQ(AoiExp(710), INFINITY);
    EXPECT_EQ(AoiLog(1), 0);
    EXPECT_EQ(AoiLog1p(-1), -INFINITY);
    EXPECT_DOUBLE_EQ(AoiLog(1e-320), std::log(1e-320));
}
} // namespace
