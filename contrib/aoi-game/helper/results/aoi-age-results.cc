// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-age-results.h"

#include "aoi-manifest.h"

#include "ns3/aoi-warning.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>

namespace ns3
{

AoiJson
AoiBeginSummary(AoiJson config, bool isPartial, std::vector<std::string> warnings)
{
    for (const std::string& warning : AoiListWarnings())
    {
        if (std::count(warnings.begin(), warnings.end(), warning) == 0)
        {
            warnings.push_back(warning);
        }
    }
    return {{"format", AOI_RESULT_FORMAT},
            {"config", std::move(config)},
            {"partial", isPartial},
            {"warnings", warnings}};
}

AoiJson
AoiDescribeScript(AoiJson settings)
{
    settings.update({{"seed", RngSeedManager::GetSeed()},
                     {"run", RngSeedManager::GetRun()},
                     {"version", AOI_GAME_VERSION}});
    return settings;
}

std::string
AoiSpellTime(Time time)
{
    return AoiFormatSeconds(time.GetNanoSeconds()) + "s";
}

void
AoiAgeResults::Write(const AoiFileOpener& open) const
{
    AoiWriteJson(open(AOI_SUMMARY_FILE), summary, lists);
    AoiWriteCsv(open(tableFile), table, exampleRow);
    if (tail)
    {
        std::ostream& out = open(AOI_TAIL_FILE) << "age_s,share_above\n";
        for (const AoiTailPoint& point : tail->GetTail())
        {
            out << AoiCsvNumber(point.age) + ',' + AoiCsvNumber(point.shareAbove) + '\n';
        }
    }
}

} // namespace ns3
