// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-penalty.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3
{
namespace
{
constexpr double LEAST_CHANCE_OF_SERIES = 1e-5; // below it, a series has millions of terms

/// Exact for whole numbers, as far as a double holds them.
double
Raise(double base, double exponent)
{
    if (exponent != std::floor(exponent))
    {
        return AoiPow(base, exponent);
    }
    double power = 1;
    for (auto bits = static_cast<uint64_t>(exponent); bits > 0; bits /= 2, base *= base)
    {
        power *= bits % 2 == 1 ? base : 1;
    }
    return power;
}

/// Euler and Maclaurin's sum of h^k up to n, but for a constant. From 32 on it is good to rounding.
double
SumByEuler(double n, double k)
{
    constexpr std::array BERNOULLI_OVER_FACTORIAL{1 / 12.0,
                                                  -1 / 720.0,
                                                  1 / 30240.0,
                                                  -1 / 1209600.0,
                                                  1 / 47900160.0};
    double factor = n / (k + 1) + 0.5;
    double derivative = k / n;
    double order = 1;
    for (const double coefficient : BERNOULLI_OVER_FACTORIAL)
    {
        factor += coefficient * derivative;
        derivative *= (k - order) * (k - order - 1) / (n * n);
        order += 2;
    }
    return factor * Raise(n, k);
}

} // namespace

std::string
AoiPenalty::Check(AoiPenaltyKind kind, double parameter)
{
    return kind == AOI_PENALTY_POWER && !(parameter > 0 && parameter <= 10)
               ? "a power penalty needs an exponent above 0 and at most 10"
           : kind == AOI_PENALTY_EXP && !(parameter > 1) ? "an exp penalty needs a base above 1"
           : kind == AOI_PENALTY_STEP && !(parameter >= 0)
               ? "a step penalty needs a deadline in slots"
               : "";
}

AoiPenalty::AoiPenalty(AoiPenaltyKind kind, double parameter)
    : m_kind(kind),
      m_parameter(kind == AOI_PENALTY_STEP ? std::floor(parameter) : parameter)
{
    if (kind == AOI_PENALTY_POWER)
    {
        for (uint64_t h = 1; h <= LISTED; ++h)
        {
            m_powerSums[h] = m_powerSums[h - 1] + Raise(static_cast<double>(h), parameter);
        }
        m_powerSumConstant = m_powerSums.back() - SumByEuler(LISTED, parameter);
    }
}

AoiPenalty::AoiPenalty(Function function)
    : m_kind(AOI_PENALTY_FUNCTION),
      m_function(std::move(function))
{
}

double
AoiPenalty::SumPowersTo(uint64_t h) const
{
    return h <= LISTED ? m_powerSums[h]
                       : m_powerSumConstant + SumByEuler(static_cast<double>(h), m_parameter);
}

double
AoiPenalty::Sum(uint64_t first, uint64_t count) const
{
    const auto start = static_cast<double>(first);
    const auto terms = static_cast<double>(count);
    if (m_kind == AOI_PENALTY_STEP || count == 0)
    {
        return std::clamp(start + terms - 1 - m_parameter, 0.0, terms);
    }
    if (m_kind == AOI_PENALTY_EXP)
    {
        return Raise(m_parameter, start) * ((Raise(m_parameter, terms) - 1) / (m_parameter - 1));
    }
    if (m_kind == AOI_PENALTY_POWER)
    {
        return count == 1 ? Raise(start, m_parameter)
                          : SumPowersTo(first + count - 1) - SumPowersTo(first - 1);
    }
    double sum = 0;
    for (uint64_t h = first; h < first + count; ++h)
    {
        const double value = m_function(h);
        if (!(value >= 0))
        {
            throw std::domain_error("a penalty function gave " + std::to_string(value) +
                                    " for h = " + std::to_string(h) + "; it must give 0 or more");
        }
        sum += value;
    }
    return sum;
}

double
AoiPenalty::GetMean(double chance, uint64_t period, uint64_t offset) const
{
    const auto slots = static_cast<double>(period);
    const double miss = 1 - chance;
    if (m_kind == AOI_PENALTY_EXP)
    {
        const double growth = miss == 0 ? 0 : miss * Raise(m_parameter, slots);
        return growth >= 1 ? HUGE_VAL : chance * Sum(offset + 1, period) / slots / (1 - growth);
    }
    if (m_kind == AOI_PENALTY_STEP)
    {
        const double freeTurns =
            std::floor(std::max(m_parameter - static_cast<double>(offset), 0.0) / slots);
        return Raise(miss, freeTurns) *
               (miss + chance *
                           Sum(offset + static_cast<uint64_t>(freeTurns) * period + 1, period) /
                           slots);
    }
    if (chance >= LEAST_CHANCE_OF_SERIES)
    {
        return SumSeries(chance, period, offset);
    }
    if (m_kind != AOI_PENALTY_POWER || period > 1 || offset > 0)
    {
        return std::nan("");
    }
    // The series is then an integral, to within the chance to the power k + 1.
    return chance == 0 ? HUGE_VAL
                       : std::tgamma(m_parameter + 1) * chance / miss /
                             Raise(-AoiLog1p(-chance), m_parameter + 1);
}

std::vector<double>
AoiPenalty::GetMeans(double chance, uint64_t firstOffset, size_t count) const
{
    const bool hasClosedForm = m_kind == AOI_PENALTY_EXP || m_kind == AOI_PENALTY_STEP;
    std::vector<double> means(count);
    double next = std::nan("");
    for (size_t i = count; i-- > 0; next = means[i])
    {
        // One series gives the last mean. From there, each step back only damps its rounding.
        means[i] = hasClosedForm || !std::isfinite(next) || chance < LEAST_CHANCE_OF_SERIES
                       ? GetMean(chance, 1, firstOffset + i)
                       : chance * Sum(firstOffset + i + 1, 1) + (1 - chance) * next;
    }
    return means;
}

double
AoiPenalty::SumSeries(double chance, uint64_t period, uint64_t offset) const
{
    constexpr double NEGLIGIBLE = 1e-17;
    double mean = 0;
    double unserved = 1; // the chance that all turns so far were missed
    for (uint64_t first = offset + 1; unserved > 1e-300; first += period, unserved *= 1 - chance)
    {
        const double tail = unserved * Sum(first, period) / static_cast<double>(period);
        mean += chance * tail;
        if (unserved < NEGLIGIBLE && tail < NEGLIGIBLE * mean)
        {
            break;
        }
    }
    return mean;
}

} // namespace ns3
