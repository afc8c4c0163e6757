// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PENALTY_H
#define AOI_PENALTY_H

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace ns3
{

/// The form of a penalty f(h), with its parameter x.
enum AoiPenaltyKind
{
    AOI_PENALTY_NONE,
    AOI_PENALTY_POWER,   ///< h^x
    AOI_PENALTY_EXP,     ///< x^h
    AOI_PENALTY_STEP,    ///< 1 if h > x, and else 0
    AOI_PENALTY_FUNCTION ///< a script's own
};

/// @ingroup aoi-engine
/// What a slot costs as a function of h, the age in slots plus 1.
class AoiPenalty
{
  public:
    /// It must be finite and not negative.
    using Function = std::function<double(uint64_t h)>;

    /// What is wrong with this parameter; empty if nothing is.
    static std::string Check(AoiPenaltyKind kind, double parameter);

    AoiPenalty(AoiPenaltyKind kind, double parameter);
    explicit AoiPenalty(Function function);

    AoiPenaltyKind GetKind() const
    {
        return m_kind;
    }

    double GetParameter() const
    {
        return m_parameter;
    }

    /// f(first) + f(first + 1) + ..., for this many terms. Only a script's function is summed term
    /// by term.
    double Sum(uint64_t first, uint64_t count) const;

    /// The mean of f(h + offset) for a node that delivers a new sample with this chance in every
    /// period-th slot. It may be infinite, and is NaN where it would take too long to sum.
    double GetMean(double chance, uint64_t period = 1, uint64_t offset = 0) const;
    /// GetMean with a period of 1, for this many offsets in a row. It costs little more than one.
    std::vector<double> GetMeans(double chance, uint64_t firstOffset, size_t count) const;

  private:
    static constexpr uint64_t LISTED = 32;

    /// Of a power, from 1 to this h.
    double SumPowersTo(uint64_t h) const;
    double SumSeries(double chance, uint64_t period, uint64_t offset) const;

    AoiPenaltyKind m_kind;
    double m_parameter{0};
    Function m_function;
    std::array<double, LISTED + 1> m_powerSums{};
    double m_powerSumConstant{0}; ///< of Euler and Maclaurin's formula, beyond those
};

} // namespace ns3

#endif // AOI_PENALTY_H
