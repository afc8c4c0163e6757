// SPDX-License-Identifier: GPL-2.0-only

#include "corrections.h"

namespace aoi
{
namespace
{
bool
IsFromFirstRelease(const Json& summary)
{
    return !summary.contains("/config/overlaps"_json_pointer);
}

bool
IsFromFirstFourReleases(const Json& summary)
{
    return !summary.contains("settled");
}

bool
HasLosses(const RunSettings& settings)
{
    return std::any_of(settings.scenario.rows.begin(),
                       settings.scenario.rows.end(),
                       [](const ScenarioRow& row) { return !row.spec.GetLink().IsIdeal(); });
}

bool
RunsAnyOf(const RunSettings& settings, const std::vector<std::string>& macs)
{
    return std::find_first_of(macs.begin(),
                              macs.end(),
                              settings.macs.begin(),
                              settings.macs.end()) != macs.end();
}

const std::array<Correction, 6> CORRECTIONS{{
    {"ns-3's own MACs",
     [](const RunSettings& run) { return !run.IsSlotted(); },
     IsFromFirstRelease},
    {"wifi with long queues",
     [](const RunSettings& run) {
         return RunsAnyOf(run, {"wifi"}) &&
                run.config["queuePackets"].get<double>() * run.config["nodes"].get<double>() > 200;
     },
     IsFromFirstFourReleases},
    {"tickets and tuned-learner",
     [](const RunSettings& run) { return RunsAnyOf(run, {"tickets", "tuned-learner"}); },
     IsFromFirstFourReleases},
    {"threshold-aloha with losses",
     [](const RunSettings& run) { return RunsAnyOf(run, {"threshold-aloha"}) && HasLosses(run); },
     IsFromFirstFourReleases},
    {"loaded policies with --loss",
     [](const RunSettings& run) { return !run.userTypes.empty() && run.config["loss"] > 0; },
     IsFromFirstFourReleases},
    {"turn-takers and schedulers on a radio",
     [](const RunSettings& run) {
         return !run.config["radio"].is_null() &&
                RunsAnyOf(run, {"turn-taker", "guarded-turns", "max-weight", "whittle"});
     },
     IsFromFirstFourReleases},
}};
} // namespace

std::vector<const Correction*>
ListCorrections(const RunSettings& settings)
{
    std::vector<const Correction*> corrections;
    for (const Correction& correction : CORRECTIONS)
    {
        if (correction.appliesTo(settings))
        {
            corrections.push_back(&correction);
        }
    }
    return corrections;
}
} // namespace aoi
