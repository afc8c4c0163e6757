// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_READINGS_H
#define AOI_READINGS_H

#include "analysis.h"

#include <memory>

namespace aoi
{

/**
 * Measures a log, and settles each doubt of how to read it.
 *
 * A reading that is plainly meant is taken. Any other is worked out. If its mean age is within 1%
 * of the present one, either will do; if not, an InputError gives the flags of each, with its age.
 */
std::unique_ptr<Analysis> Understand(Log& log, const LogOptions& options, int64_t threshold);

} // namespace aoi

#endif // AOI_READINGS_H
