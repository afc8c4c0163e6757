// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RUN_LENGTH_H
#define AOI_RUN_LENGTH_H

#include "scenario.h"

namespace aoi
{
/// Whose age a run is to measure.
enum class Subject
{
    NETWORK,
    ONE_NODE ///< noisier, so it takes longer
};

/// The length of a run in which nodes join or leave, unless one is given. It has no warm-up.
constexpr int64_t FRAMES_WITH_CHANGES = 200;

/// Fill in a config's frames, warmupFrames and trace, as far as they were left to the program. They
/// follow from the settings alone, and never from the machine.
void ChooseLength(const Scenario& scenario, Subject subject, Json& config);
} // namespace aoi

#endif // AOI_RUN_LENGTH_H
