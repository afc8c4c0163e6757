// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGE_HISTOGRAM_H
#define AOI_AGE_HISTOGRAM_H

#include <array>
#include <cstdint>
#include <vector>

namespace ns3
{
/// @ingroup aoi-age
/// A point of the tail of age.
struct AoiTailPoint
{
    double age;        ///< in the unit of the class that gives it
    double shareAbove; ///< of the time
};

/**
 * @ingroup aoi-age
 * How long a sawtooth spent at each age, in memory that follows the range of ages only.
 *
 * Bins are log-spaced and hold the ramps that start or end in them, so a ramp costs two updates
 * however long it is. The time below each bin edge is exact; a quantile is interpolated within
 * its bin, so its relative error is below 1/binsPerOctave. Ages are in nanoseconds.
 */
class AoiAgeHistogram
{
  public:
    /// @param binsPerOctave rounded down to a power of two
    explicit AoiAgeHistogram(uint32_t binsPerOctave);

    /// Count the time that age took to climb from one value to another.
    void AddRamp(int64_t from, int64_t to);
    /// File the ramps that are still waiting. Merge and GetQuantile see only filed ones.
    void Settle();
    /// Pool with a histogram of the same resolution.
    void Merge(const AoiAgeHistogram& other);
    /// The age that the sawtooth stayed below for this share of the time; NaN if it is empty.
    double GetQuantile(double share) const;
    /// The exact share of time above each bin edge, by rising age, up to the first edge with none.
    std::vector<AoiTailPoint> GetTail() const;

  private:
    struct Bin
    {
        int64_t netStarts{0}; ///< ramps that start in this bin, less those that end in it
        /// The distances of ramps' starts from the bin's lower edge, less those of ramps' ends.
        double netOffset{0};
    };

    static constexpr unsigned OCTAVES = 64;

    Bin* GetPage(unsigned octave);
    void AddCorners(int64_t age, int64_t netStarts);
    static unsigned GetWidthBits(unsigned octave);

    // Ramps with one start wait to be filed together, so that their cache misses overlap.
    int64_t m_waitingFrom{0};
    uint32_t m_waiting{0};
    std::array<int64_t, 14> m_waitingTo{};

    std::vector<Bin> m_bins;                     ///< a page for each octave in use
    std::array<uint8_t, OCTAVES> m_pageNumber{}; ///< from 1; 0 for an unused octave
    unsigned m_resolutionBits;
    double m_total{0};
};
} // namespace ns3

#endif // AOI_AGE_HISTOGRAM_H
