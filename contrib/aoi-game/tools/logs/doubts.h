// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DOUBTS_H
#define AOI_DOUBTS_H

#include "picker.h"

namespace aoi
{

class Analysis;

/// Watches one clock of one source, in the file's order, for the signs of a wrap.
class ClockWatch
{
  public:
    void Observe(int64_t time, uint64_t place);

    /// The place of a fall from near its highest value, if it mostly rises; else 0.
    uint64_t FindWrap() const;

    int64_t GetLeast() const
    {
        return m_least;
    }

    int64_t GetMost() const
    {
        return m_most;
    }

  private:
    struct Fall
    {
        int64_t from{0};
        uint64_t place{0};
    };

    int64_t m_last{0};
    int64_t m_least{0};
    int64_t m_most{0};
    uint64_t m_count{0};
    uint64_t m_stepsBack{0};
    Fall m_latest; ///< at the last step, so it may be one late sample
    Fall m_highest;
};

/// Adds the doubts that a log's numbers raise, and warns of what is unusual in its data.
void JudgeNumbers(const Analysis& analysis, LogFindings& findings);

} // namespace aoi

#endif // AOI_DOUBTS_H
