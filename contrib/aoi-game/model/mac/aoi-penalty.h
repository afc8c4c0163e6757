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
    /// A penalty f(h). Its values must be finite and not negative.
    using Function = std::function<double(uint64_t h)>;

    /// Say what is wrong with a parameter for this kind of penalty; empty if nothing is.
    static std::string Check(AoiPenaltyKind kind, double parameter);

    /// Create a power, exponential or step penalty.
    /// @param kind AOI_PENALTY_POWER, AOI_PENALTY_EXP or AOI_PENALTY_STEP
    /// @param parameter the exponent, the base, or the deadline in slots; it must pass Check
    AoiPenalty(AoiPenaltyKind kind, double parameter);
    /// Create a penalty of the kind AOI_PENALTY_FUNCTION.
    explicit AoiPenalty(Function function);

    /// Get the form of f(h).
    AoiPenaltyKind GetKind() const
    {
        return m_kind;
    }

    /// Get the exponent, the base, or the deadline rounded down to whole slots; 0 for a function.
    double GetParameter() const
    {
        return m_parameter;
    }

    /// Get f(first) + f(first + 1) + ..., for `count` terms; `first` is at least 1. Only a script's
    /// function is summed term by term.
    double Sum(uint64_t first, uint64_t count) const;

    /// Get the long-run mean of f(h + offset) for a node that may deliver once in each period.
    /// @param chance the probability that it then delivers a sample made in that slot
    /// @param period in slots
    /// @param offset in slots
    /// @return the mean, which may be infinite; NaN where it would take too long to sum
    double GetMean(double chance, uint64_t period = 1, uint64_t offset = 0) const;
    /// Get GetMean with a period of 1 for `count` offsets in a row, from `firstOffset` on. It costs
    /// little more than one call of GetMean.
    std::vector<double> GetMeans(double chance, uint64_t firstOffset, size_t count) const;

  private:
    static constexpr uint64_t LISTED = 32;

    /// The sum f(1) + ... + f(h) of a power penalty.
    double SumPowersTo(uint64_t h) const;
    double SumSeries(double chance, uint64_t period, uint64_t offset) const;

    AoiPenaltyKind m_kind;
    double m_parameter{0};
    Function m_function;
    std::array<double, LISTED + 1> m_powerSums{};
    /// The constant of Euler and Maclaurin's formula, which gives the sums beyond m_powerSums.
    double m_powerSumConstant{0};
};

} // namespace ns3

#endif // AOI_PENALTY_H
