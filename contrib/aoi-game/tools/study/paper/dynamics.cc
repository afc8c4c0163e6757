// SPDX-License-Identifier: GPL-2.0-only

// The studies of how the learner moves: convergence, joins and leaves, and frame length.

#include "paper/evidence.h"

#include "ns3/aoi-equilibrium.h"

#include <cmath>
#include <fmt/format.h>

namespace aoi
{
namespace
{
using namespace ns3;
using Courses = std::vector<std::vector<double>>;

constexpr int64_t JOIN_FRAME = 20;
constexpr int64_t LEAVE_FRAME = 80;
constexpr int64_t LATE_FRAME = 550;
constexpr size_t RESIDENTS = 3;
constexpr size_t CROWD = 10;

double
SolveEqual(size_t nodes, const AoiPlayer& player = GetDefaultPlayer())
{
    return AoiSolveEquilibrium(AoiPlayers(nodes, player))[0];
}

/// For each run, the first probability of each node with one of these names.
std::vector<AoiProfile>
ReadStarts(const PointResult& point, const std::string& group, size_t count, int64_t frame)
{
    std::vector<AoiProfile> starts(point.GetFinished().size());
    for (size_t node = 1; node <= count; ++node)
    {
        const Courses courses = point.ReadFrames("p", [&](std::string_view name) {
            return name == fmt::format("{}-{}", group, node);
        });
        for (size_t run = 0; run < starts.size(); ++run)
        {
            starts[run].push_back(courses[run][frame - 1]);
        }
    }
    return starts;
}

Courses
ReadResidents(const PointResult& point)
{
    return point.ReadFrames("p", [](std::string_view name) { return name[0] == 'r'; });
}

double
MeanAt(const Courses& courses, size_t frame)
{
    std::vector<double> values;
    for (const std::vector<double>& course : courses)
    {
        values.push_back(course[frame - 1]);
    }
    return Estimate(values).mean;
}

void
StudyConvergence(const std::vector<PointResult>& results, Evidence& evidence)
{
    Plot plot{"convergence", "frame", "transmission probability of one node"};
    plot.logX = true;
    double worstGap = 0;
    double worstResponseGap = 0;
    double worstContraction = 0;
    size_t slowest = 0;
    for (const PointResult* point : SelectStudy(results, "convergence"))
    {
        const AoiPlayers players(CROWD, AoiPlayer::Make(point->config["pMin"]));
        const double equilibrium = SolveEqual(CROWD, players[0]);
        const Courses learned =
            point->ReadFrames("p", [](std::string_view name) { return name == "node-1"; });
        Courses responded;
        for (AoiProfile profile : ReadStarts(*point, "node", CROWD, 1))
        {
            std::vector<double>& course = responded.emplace_back();
            for (; course.size() < learned[0].size();
                 profile = AoiBestResponseStep(players, profile))
            {
                course.push_back(profile[0]);
            }
            worstResponseGap = std::max(worstResponseGap, std::abs(profile[0] - equilibrium));
        }
        for (const AoiProfile& profile : ReadFinalProfiles(*point))
        {
            for (const double p : profile)
            {
                worstGap = std::max(worstGap, std::abs(p - equilibrium));
            }
        }
        for (size_t frame = 1; frame <= learned[0].size(); ++frame)
        {
            slowest = std::abs(MeanAt(learned, frame) - equilibrium) > 0.01
                          ? std::max(slowest, frame + 1)
                          : slowest;
        }
        worstContraction = std::max(worstContraction, AoiContraction(players));
        const int colour = static_cast<int>(plot.series.size() / 2);
        plot.series.push_back({fmt::format("p_min {}", players[0].pMin),
                               Series::LINE,
                               colour,
                               AverageCourses(learned)});
        plot.series.push_back({"",
                               Series::THEORY,
                               colour,
                               AverageCourses(responded),
                               plot.series.back().label,
                               THEORY_FAMILY});
    }
    evidence.sections.push_back(
        {"Convergence",
         "Ten nodes start from random probabilities. The floor p_min sets the other parameters, "
         "and so the equilibrium.",
         plot,
         "Solid: the learner. Dashed: best response from the same starts."});
    evidence.claims.push_back({"The learner converges to the Nash equilibrium",
                               fmt::format("every node of every run ends within {}", P_TOLERANCE),
                               "the largest gap is " + FormatShort(worstGap),
                               worstGap < P_TOLERANCE});
    evidence.claims.push_back({"It converges quickly",
                               "the mean stays within 0.01 from frame 20",
                               fmt::format("from frame {}", slowest),
                               slowest <= 20});
    evidence.claims.push_back(
        {"Best response converges to the same point",
         "within 1e-9 from every start, with a contraction below 1",
         fmt::format("gap {:.1g}, contraction {:.3g}", worstResponseGap, worstContraction),
         worstResponseGap < 1e-9 && worstContraction < 1});
}

void
StudyJoinLeave(const PointResult& point, Evidence& evidence)
{
    const Courses learned = ReadResidents(point);
    const std::vector<AoiProfile> visitors =
        ReadStarts(point, "visitor", CROWD - RESIDENTS, JOIN_FRAME);
    Courses responded;
    for (AoiProfile profile : ReadStarts(point, "resident", RESIDENTS, 1))
    {
        const AoiProfile& joining = visitors[responded.size()];
        std::vector<double>& course = responded.emplace_back();
        for (size_t frame = 1; frame <= learned[0].size(); ++frame)
        {
            if (frame == JOIN_FRAME)
            {
                profile.insert(profile.end(), joining.begin(), joining.end());
            }
            if (frame == LEAVE_FRAME)
            {
                profile.resize(RESIDENTS);
            }
            course.push_back(profile[0]);
            profile = AoiBestResponseStep(AoiPlayers(profile.size(), GetDefaultPlayer()), profile);
        }
    }
    const double few = SolveEqual(RESIDENTS);
    const double many = SolveEqual(CROWD);
    Plot plot{"join-leave",
              "frame",
              "transmission probability",
              {{"learner", Series::LINE, 0, AverageCourses(learned)},
               {"best response", Series::THEORY, Series::BLACK, AverageCourses(responded)}}};
    plot.yRange = Range{few - 0.015, many + 0.015};
    evidence.sections.push_back(
        {"Nodes join and leave",
         fmt::format("Three nodes are joined by seven more at frame {}, who leave at frame {}.",
                     JOIN_FRAME,
                     LEAVE_FRAME),
         plot,
         "The mean of the three that stay."});
    const double up = (MeanAt(learned, LEAVE_FRAME - 1) - few) / (many - few);
    const double down = (many - MeanAt(learned, learned[0].size())) / (many - few);
    evidence.claims.push_back(
        {"It follows joins and leaves",
         "it covers three quarters of each step in the equilibrium",
         fmt::format("{:.0f}% of the way up, {:.0f}% back", 100 * up, 100 * down),
         up > 0.75 && down > 0.75});
}

void
StudyLateDisturbance(const std::vector<PointResult>& results, Evidence& evidence)
{
    const double few = SolveEqual(RESIDENTS);
    const double many = SolveEqual(CROWD);
    const auto countFramesToRecover = [&](const Courses& courses, size_t from, size_t to) {
        size_t frame = from;
        while (frame <= to && MeanAt(courses, frame) < few + 0.75 * (many - few))
        {
            ++frame;
        }
        return frame <= to ? static_cast<double>(frame - from)
                           : std::numeric_limits<double>::infinity();
    };
    const auto format = [](double frames) {
        return std::isinf(frames) ? "never in the run" : FormatShort(frames);
    };
    Plot plot{"late-disturbance", "frame", "transmission probability"};
    plot.yRange = Range{few - 0.015, many + 0.015};
    Table table{{"learning rate", "frames to cover three quarters of the step"}, {}};
    std::map<std::string, double> recovery;
    double frames = 0;
    for (const PointResult* point : SelectStudy(results, "late-disturbance"))
    {
        const std::string rate = point->config["learningRate"];
        const Courses courses = ReadResidents(*point);
        frames = static_cast<double>(courses[0].size());
        recovery[rate] = countFramesToRecover(courses, LATE_FRAME, courses[0].size());
        table.rows.push_back({rate, format(recovery[rate])});
        plot.series.push_back(
            {rate, Series::LINE, static_cast<int>(plot.series.size()), AverageCourses(courses)});
    }
    plot.series.push_back({"equilibrium",
                           Series::THEORY,
                           Series::BLACK,
                           {{1, few}, {LATE_FRAME, few}, {LATE_FRAME, many}, {frames, many}}});
    evidence.sections.push_back(
        {"A late disturbance (not in the paper)",
         fmt::format("Seven nodes join three at frame {}. The rates are 1/t (inverse), t^-0.6 "
                     "(power), 0.05 (constant), and 1/t begun again every 100 frames (restart), "
                     "which pays with a jolt at each restart.",
                     LATE_FRAME),
         plot,
         "The mean of the first three.",
         table});
    const double early = countFramesToRecover(ReadResidents(*SelectStudy(results, "join-leave")[0]),
                                              JOIN_FRAME,
                                              LEAVE_FRAME);
    evidence.claims.push_back(
        {"At rate 1/t it recovers slowly from a late disturbance",
         "five times the frames of an early one",
         fmt::format("{} frames against {}", format(recovery["inverse"]), format(early)),
         recovery["inverse"] > 5 * early});
    evidence.claims.push_back({"Restarting t is a remedy",
                               "it halves that time",
                               format(recovery["restart"]) + " frames",
                               recovery["restart"] < recovery["inverse"] / 2});
}

void
StudyFrameLength(const std::vector<PointResult>& results, Evidence& evidence)
{
    const double equilibrium = SolveEqual(RESIDENTS);
    Series measured{"learner", Series::MEASURED_LINE, 0};
    Table table{{"slots in a frame", "final p", "bias"}, {}};
    for (const PointResult* point : SelectStudy(results, "frame-length"))
    {
        const Estimate p = point->Get("mean_p_final");
        measured.points.push_back(p.At(point->config["frameSlots"]));
        table.rows.push_back({ns3::AoiDump(point->config["frameSlots"]),
                              p.Format(),
                              fmt::format("{:.4f}", p.mean - equilibrium)});
    }
    const Point shortest = measured.points.front();
    const Point longest = measured.points.back();
    const Plot plot{"frame-length",
                    "slots in a frame",
                    "final transmission probability",
                    {measured,
                     {"equilibrium",
                      Series::THEORY,
                      Series::BLACK,
                      {{shortest.x, equilibrium}, {longest.x, equilibrium}}}},
                    true};
    evidence.sections.push_back({"Bias from frame length (not in the paper)",
                                 "The theory assumes long frames. In a short one the age, reset at "
                                 "its start, looks lower than it is, so nodes send less.",
                                 plot,
                                 "Three nodes.",
                                 table});
    evidence.claims.push_back({"Long frames make the expected form exact",
                               fmt::format("the bias falls, to below {}", P_TOLERANCE),
                               fmt::format("{:.4f} at {:.0f} slots, {:.4f} at {:.0f}",
                                           shortest.y - equilibrium,
                                           shortest.x,
                                           longest.y - equilibrium,
                                           longest.x),
                               std::abs(longest.y - equilibrium) <
                                   std::min(P_TOLERANCE, std::abs(shortest.y - equilibrium))});
}

void
StudyCost(const std::vector<PointResult>& results, Evidence& evidence)
{
    const std::vector<const PointResult*> points = SelectStudy(results, "cost");
    const bool same = points[0]->ReadFrames("p") == points[1]->ReadFrames("p");
    evidence.claims.push_back({"Under the lemma's defaults, cost does not move the trajectory",
                               "the same p in every frame at costs 1 and 10",
                               same ? "identical" : "different",
                               same});
}
} // namespace

void
AddDynamicsPoints(const Flags& flags, std::vector<SweepPoint>& points)
{
    for (const char* pMin : {"0.01", "0.05", "0.1", "0.2", "0.3"})
    {
        points.push_back(
            MakeStudyPoint(flags, "convergence", {{"pMin", pMin}}, {{"trace", "frames"}}));
    }
    points.push_back(MakeStudyPoint(flags, "join-leave", {}, {{"trace", "frames"}}));
    points.back().groups = {{"resident", RESIDENTS},
                            {"visitor", CROWD - RESIDENTS, JOIN_FRAME, LEAVE_FRAME}};
    for (const char* rate : {"inverse", "power", "constant", "restart"})
    {
        points.push_back(MakeStudyPoint(flags,
                                        "late-disturbance",
                                        {{"learningRate", rate}},
                                        {{"trace", "frames"}, {"frames", "1400"}}));
        points.back().groups = {{"resident", RESIDENTS},
                                {"visitor", CROWD - RESIDENTS, LATE_FRAME}};
        points.back().warns = false;
    }
    for (const int slots : {10, 20, 50, 100, 200, 500, 1000})
    {
        points.push_back(
            MakeStudyPoint(flags,
                           "frame-length",
                           {{"frameSlots", std::to_string(slots)}},
                           {{"nodes", "3"}, {"frames", std::to_string(500'000 / slots)}}));
        points.back().warns = false;
    }
    for (const char* cost : {"1", "10"})
    {
        points.push_back(MakeStudyPoint(flags, "cost", {{"cost", cost}}, {{"trace", "frames"}}));
    }
}

void
StudyDynamics(const std::vector<PointResult>& results, Evidence& evidence)
{
    StudyConvergence(results, evidence);
    StudyJoinLeave(*SelectStudy(results, "join-leave")[0], evidence);
    StudyLateDisturbance(results, evidence);
    StudyFrameLength(results, evidence);
    StudyCost(results, evidence);
}
} // namespace aoi
