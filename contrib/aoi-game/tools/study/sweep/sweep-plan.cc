// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/sweep-plan.h"

#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-age-results.h"

#include <set>

namespace aoi
{
namespace
{

/// The settings in which a stored point differs from the nearest of the new ones.
std::string
DescribeDifference(const Json& stored, const std::vector<Json>& identities)
{
    std::string nearest;
    size_t fewest = SIZE_MAX;
    for (const Json& identity : identities)
    {
        Json both = identity;
        both.update(stored);
        std::string text;
        size_t count = 0;
        for (const auto& item : both.items())
        {
            const Json fallback = GetDefaultConfig().value(item.key(), Json());
            const Json old = stored.value(item.key(), Json("the default"));
            if (old != identity.value(item.key(), Json("the default")))
            {
                text += fmt::format(
                    "{}{} = {}",
                    count++ == 0 ? "" : ", ",
                    item.key(),
                    GetText(!stored.contains(item.key()) && fallback.is_number() ? fallback : old));
            }
        }
        if (count < fewest)
        {
            fewest = count;
            nearest = text;
        }
    }
    return nearest;
}

void
CheckGrowth(const std::string& folder,
            const Json& stored,
            const std::vector<Json>& identities,
            int64_t firstRun,
            int64_t runs,
            bool mayDropPoints)
{
    if (!stored.is_object() || !stored.contains("points") ||
        std::isnan(GetNumber(stored, "first_run") + GetNumber(stored, "runs")))
    {
        throw InputError("--out: {}/{} is damaged; remove it to go on with the runs that are there",
                         folder,
                         PLAN_FILE);
    }
    if (GetNumber(stored, "format") > ns3::AOI_RESULT_FORMAT)
    {
        throw InputError("--out: {} was written by a newer aoi-game", folder);
    }
    std::set<std::string> wanted;
    for (const Json& identity : identities)
    {
        wanted.insert(ns3::AoiDump(identity));
    }
    const auto isWanted = [&](const Json& point) { return wanted.count(ns3::AoiDump(point)) != 0; };
    mayDropPoints = mayDropPoints && !stored.contains("version") &&
                    std::any_of(stored["points"].begin(), stored["points"].end(), isWanted);
    for (const Json& point : stored["points"])
    {
        if (!isWanted(point) && !mayDropPoints)
        {
            throw InputError("--out: {} holds runs with other settings ({}); give those, or choose "
                             "another folder",
                             folder,
                             DescribeDifference(point, identities));
        }
    }
    const int64_t storedFirst = stored["first_run"];
    const int64_t storedLast = storedFirst + stored["runs"].get<int64_t>() - 1;
    if (storedFirst < firstRun || storedLast >= firstRun + runs)
    {
        throw InputError("--out: {} holds runs {} to {}, and --runs and --RngRun must cover them; "
                         "or choose another folder",
                         folder,
                         storedFirst,
                         storedLast);
    }
}
} // namespace

Json
Identify(const Json& config)
{
    const Json& defaults = GetDefaultConfig();
    Json identity = Json::object();
    for (const auto& item : config.items())
    {
        const std::string& key = item.key();
        const bool incidental = key == "run" || key == "version" || key == "report" ||
                                key == "scenario" || key == "monitors" || key == "load" ||
                                key == "code" || key == "script" || key == "packets";
        // The defaults themselves follow the environment in these two.
        if (!incidental &&
            (key == "seed" || key == "environment" || item.value() != defaults.value(key, Json())))
        {
            identity[key] = item.value();
        }
    }
    return identity;
}

std::string
NamePoint(const Json& config)
{
    return Digest(ns3::AoiDump(Identify(config)));
}

StoredPlan::StoredPlan(std::filesystem::path out, const std::string& command)
{
    const auto isOthers = [&](const std::string& kind) { return !kind.empty() && kind != command; };
    while (isOthers(ns3::AoiManifest::Read(out).kind))
    {
        out /= command;
    }
    // ClaimFolder says so if it is damaged.
    const Json plan = Json::parse(ReadWholeFile(out / PLAN_FILE), nullptr, false);
    m_hasVersion = plan.contains("version");
    for (const Json& point : plan.contains("points") ? plan["points"] : Json())
    {
        if (point.is_object())
        {
            m_points.push_back(point);
        }
    }
}

const Json*
StoredPlan::Find(const Json& config, const std::vector<std::string>& ignored)
{
    if (m_points.empty())
    {
        return nullptr;
    }
    const auto makeKey = [&](Json identity) {
        for (const std::string& setting : ignored)
        {
            identity.erase(setting);
        }
        return ns3::AoiDump(identity);
    };
    const auto [index, isNew] = m_indexes.try_emplace(ignored);
    for (size_t i = 0; isNew && i < m_points.size(); ++i)
    {
        index->second.try_emplace(makeKey(m_points[i]), &m_points[i]);
    }
    const auto found = index->second.find(makeKey(Identify(config)));
    return found != index->second.end() ? found->second : nullptr;
}

void
ClaimFolder(ResultFolder& folder,
            const std::vector<Json>& identities,
            int64_t firstRun,
            int64_t runs,
            bool mayDropPoints)
{
    const ns3::AoiFileLock lock = folder.Lock();
    if (std::filesystem::exists(folder.GetPath() / PLAN_FILE))
    {
        CheckGrowth(folder.GetPath(),
                    Json::parse(ReadWholeFile(folder.GetPath() / PLAN_FILE), nullptr, false),
                    identities,
                    firstRun,
                    runs,
                    mayDropPoints);
    }
    ns3::AoiWriteJson(folder.Create(PLAN_FILE),
                      {{"format", ns3::AOI_RESULT_FORMAT},
                       {"first_run", firstRun},
                       {"runs", runs},
                       {"version", AOI_GAME_VERSION}},
                      {{"points", ns3::AoiListRows(identities)}});
    folder.Commit(lock, [](const std::string&) { return true; });
}

void
CheckFolderCovered(const ResultFolder& folder,
                   const std::vector<Json>& identities,
                   int64_t firstRun,
                   int64_t runs)
{
    CheckGrowth(folder.GetPath(),
                Json::parse(ReadWholeFile(folder.GetPath() / PLAN_FILE), nullptr, false),
                identities,
                firstRun,
                runs,
                true);
}
} // namespace aoi
