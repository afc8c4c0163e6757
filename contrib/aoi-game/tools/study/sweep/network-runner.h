// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NETWORK_RUNNER_H
#define AOI_NETWORK_RUNNER_H

#include "sweep/runner.h"

namespace aoi
{

/// Runs the network that a point's flags describe.
std::shared_ptr<Runner> MakeNetworkRunner(const std::filesystem::path& out,
                                          const std::string& command,
                                          const std::vector<SweepPoint>& points);

} // namespace aoi

#endif // AOI_NETWORK_RUNNER_H
