// SPDX-License-Identifier: GPL-2.0-only

#include "paper/evidence.h"
#include "report/run-files.h"
#include "text/error.h"
#include "text/text.h"

namespace aoi
{
namespace
{
Findings
Present(const std::vector<PointResult>& results, Page* report, ResultFolder& folder)
{
    // The studies pair runs across points.
    if (std::any_of(results.begin(), results.end(), [](const PointResult& point) {
            return point.GetFinished().size() < point.runs.size();
        }))
    {
        return {{{{}, {}, "No claim is judged while runs are missing."}}};
    }
    Evidence evidence;
    StudyDynamics(results, evidence);
    StudySize(results, evidence);
    StudyFloor(results, evidence);
    StudyRealGame(results, evidence);

    Table brief{{"claim", "holds", "measured"}, {}};
    Table full{{"claim", "holds", "test", "measured"},
               {},
               "The paper states these in words; the tests are this project's."};
    std::vector<Json> claims;
    std::vector<std::string> failures;
    for (const Claim& claim : evidence.claims)
    {
        if (!claim.holds)
        {
            full.marked.insert(full.rows.size());
            failures.push_back(
                fmt::format("The claim \"{}\" fails. {}",
                            claim.text,
                            claim.flaw.empty()
                                ? "It holds with the default --runs, so these runs may be too few."
                                : claim.flaw));
        }
        brief.rows.push_back({claim.text, claim.holds ? "yes" : "NO", claim.measured});
        full.rows.push_back(
            {claim.text, claim.holds ? "yes" : "NO", claim.criterion, claim.measured});
        claims.push_back({{"claim", claim.text},
                          {"holds", claim.holds},
                          {"test", claim.criterion},
                          {"measured", claim.measured}});
    }
    brief.note = Join(failures, "\n");
    ns3::AoiWriteCsv(folder.Create("claims.csv"), ns3::AoiListRows(claims));
    if (report != nullptr)
    {
        report->AddText("In K. Saurav and R. Vaze's \"Game of Ages\", nodes share a slotted "
                        "channel on which two senders collide. Each learns how often to send from "
                        "its own cost and its age, the time since it last got a sample through. "
                        "These are the paper's numerical results, simulated in ns-3.");
        report->AddHeading("The paper's claims");
        for (const std::string& failure : failures)
        {
            report->AddNotice(failure);
        }
        report->AddTable(full);
        for (const Section& section : evidence.sections)
        {
            report->AddHeading(section.heading);
            report->AddText(section.text);
            report->AddPlot(section.plot, section.caption);
            if (!section.table.rows.empty())
            {
                report->AddTable(section.table);
            }
        }
    }
    return {{brief}, {{"claims", claims}}};
}
} // namespace

std::vector<std::vector<double>>
ReadFinalProfiles(const PointResult& point)
{
    std::vector<std::vector<double>> profiles;
    for (const PointResult::Run* run : point.GetFinished())
    {
        const Json summary = ReadSummary(run->folder, SIZE_MAX).first;
        std::vector<double>& profile = profiles.emplace_back();
        for (const Json& node : summary.at("nodes"))
        {
            profile.push_back(GetNumber(node, "p_final"));
        }
    }
    return profiles;
}

Study
MakePaperStudy(const Flags& given)
{
    Flags flags(GetSweepFlags());
    for (const std::string& name : given.GetOrder())
    {
        if (StartsWith(name, "ns3::"))
        {
            throw InputError("--{}: paper uses the paper's settings; sweep takes others", name);
        }
        flags.Set(name, given.GetText(name));
    }
    // The paper's runs, unless a study says otherwise.
    flags.Set("frames", "200");
    flags.Set("warmupFrames", "0");
    std::vector<SweepPoint> points;
    AddDynamicsPoints(flags, points);
    AddSizePoints(flags, points);
    AddFloorPoints(flags, points);
    AddRealGamePoints(flags, points);
    return {"paper", "Game of Ages, reproduced", points, Present};
}
} // namespace aoi
