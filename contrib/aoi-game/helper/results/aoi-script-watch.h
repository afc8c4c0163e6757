// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SCRIPT_WATCH_H
#define AOI_SCRIPT_WATCH_H

// The library's side of `aoi-game run --script`. The program names a folder in the script's
// environment, and finds the results there: own-1, own-2... from the script's helpers, or else
// added-1, added-2..., one for each simulation.

#include "ns3/aoi-flow-monitor.h"

#include <filesystem>

namespace ns3
{

/// The environment variable that names the folder.
constexpr const char* AOI_SCRIPT_FOLDER = "AOI_GAME_SCRIPT_FOLDER";
/// If this one is set too, the script's helpers write only there, as parallel runs would otherwise
/// share a folder.
constexpr const char* AOI_SCRIPT_IN_SWEEP = "AOI_GAME_SCRIPT_IN_SWEEP";

/// The script measures age by itself.
/// @param flows null for an AoiResultsHelper
void AoiNoteOwnHelper(Ptr<AoiFlowMonitor> flows);

/// The folder to which a helper is to write, if the script names this one.
std::filesystem::path AoiPlaceResults(const std::filesystem::path& named);

/// A helper has put its results in this folder.
void AoiNoteResults(const std::filesystem::path& folder);

} // namespace ns3

// The program puts functions in front of Simulator::Run and Simulator::Destroy that call these.
extern "C" void AoiBeforeRun();
extern "C" void AoiBeforeDestroy();

#endif // AOI_SCRIPT_WATCH_H
