// SPDX-License-Identifier: GPL-2.0-only

// The loop that one would write for Poisson pairs: a table of all gains, and the product over the
// senders.

#include "contenders.h"
#include "generator.h"

#include <cmath>
#include <vector>

namespace bench
{
Outcome
RunBarePairs(const std::vector<Pair>& pairs, double side, double exponent, double p, uint64_t slots)
{
    const size_t count = pairs.size();
    const auto getLoss = [&](const Pair& from, const Pair& to) {
        const double x = std::remainder(from.x - to.receiverX, side);
        const double y = std::remainder(from.y - to.receiverY, side);
        return std::pow(std::max(x * x + y * y, 1.0), exponent / 2);
    };
    std::vector<float> factors(count * count);
    for (size_t own = 0; own < count; ++own)
    {
        const double ownLoss = getLoss(pairs[own], pairs[own]);
        for (size_t other = 0; other < count; ++other)
        {
            factors[own * count + other] =
                other == own
                    ? 1.0F
                    : static_cast<float>(1 / (1 + ownLoss / getLoss(pairs[other], pairs[own])));
        }
    }

    Generator generator;
    const uint64_t limit = Generator::GetLimit(p);
    std::vector<uint32_t> senders(count);
    std::vector<uint64_t> delivered(count);
    uint64_t deliveries = 0;
    uint64_t ageSum = 0;
    for (uint64_t slot = 1; slot <= slots; ++slot)
    {
        size_t sending = 0;
        for (uint32_t node = 0; node < count; ++node)
        {
            senders[sending] = node;
            sending += generator.Next() < limit ? 1 : 0;
        }
        for (size_t i = 0; i < sending; ++i)
        {
            const float* row = &factors[senders[i] * count];
            double chance = 1;
            for (size_t j = 0; j < sending; ++j)
            {
                chance *= row[senders[j]];
            }
            if (generator.Uniform() < chance)
            {
                delivered[senders[i]] = slot;
                ++deliveries;
            }
        }
        for (const uint64_t last : delivered)
        {
            ageSum += slot - last;
        }
    }
    return {static_cast<double>(deliveries) / static_cast<double>(slots),
            static_cast<double>(ageSum) / static_cast<double>(slots * count)};
}
} // namespace bench
