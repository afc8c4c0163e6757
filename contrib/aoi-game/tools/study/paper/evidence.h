// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_EVIDENCE_H
#define AOI_EVIDENCE_H

#include "sweep/studies.h"
#include "sweep/sweep.h"

#include <string>
#include <vector>

namespace aoi
{
/// The sweep of `paper`, with the paper's settings whatever the flags.
Study MakePaperStudy(const Flags& given);

/// A statement of the paper, held against the runs.
struct Claim
{
    std::string text;
    std::string criterion;
    std::string measured;
    bool holds;
    std::string flaw{}; ///< why it is expected to fail, if it is
};

struct Section
{
    std::string heading;
    std::string text;
    Plot plot;
    std::string caption;
    Table table{};
};

/// What the studies of `paper` find.
struct Evidence
{
    std::vector<Claim> claims;
    std::vector<Section> sections;
};

/// How near a converged probability must be to theory.
constexpr double P_TOLERANCE = 0.005;

// Each group of studies adds its points, and later reads their results.
void AddDynamicsPoints(const Flags& flags, std::vector<SweepPoint>& points);
void StudyDynamics(const std::vector<PointResult>& results, Evidence& evidence);
void AddSizePoints(const Flags& flags, std::vector<SweepPoint>& points);
void StudySize(const std::vector<PointResult>& results, Evidence& evidence);
void AddFloorPoints(const Flags& flags, std::vector<SweepPoint>& points);
void StudyFloor(const std::vector<PointResult>& results, Evidence& evidence);

void AddRealGamePoints(const Flags& flags, std::vector<SweepPoint>& points);
void StudyRealGame(const std::vector<PointResult>& results, Evidence& evidence);

/// The learner with the paper's parameters.
inline ns3::AoiPlayer
GetDefaultPlayer()
{
    return ns3::AoiPlayer::Make(0.05);
}

/// The nodes' final probabilities, for each finished run.
std::vector<std::vector<double>> ReadFinalProfiles(const PointResult& point);
} // namespace aoi

#endif // AOI_EVIDENCE_H
