// SPDX-License-Identifier: GPL-2.0-only

#include "point-reader.h"

#include "settings/checks.h"
#include "text/error.h"

namespace aoi
{
namespace
{
bool
LeavesRadioSlotOpen(const SweepPoint& point)
{
    return point.flags.IsGiven("radio") && !point.flags.IsGiven("slot") &&
           !point.flags.IsGiven("ns3::AoiChannel::Slot");
}

/// A rate is per slot, and on a radio the shortest slot depends on the MAC. So points with arrivals
/// share the longest.
int64_t
FindCommonSlot(const std::vector<SweepPoint>& points)
{
    int64_t longest = 0;
    bool hasArrivals = false;
    for (const SweepPoint& point : points)
    {
        if (LeavesRadioSlotOpen(point))
        {
            const RunSettings settings = ReadPoint(point);
            longest = std::max(longest, settings.slot);
            for (const ScenarioRow& row : settings.scenario.rows)
            {
                hasArrivals = hasArrivals || row.spec.GetTraffic() != "at-will";
            }
        }
    }
    return hasArrivals ? longest : 0;
}
} // namespace

RunSettings
ReadPoint(const SweepPoint& point, std::optional<int64_t> run)
{
    Flags flags = point.flags;
    for (const char* flag : INPUT_FLAGS)
    {
        const std::string path = flags.GetText(flag);
        if (std::error_code absent; path == "-" || std::filesystem::is_other(path, absent))
        {
            throw InputError("--{}: each run reads it again, so it must be a file and not a pipe",
                             flag);
        }
    }
    flags.Set("report", "false");
    if (run)
    {
        flags.Set("RngRun", std::to_string(*run));
    }
    return ReadUncheckedSettings(flags, {point.groups, "", point.edit, point.subject});
}

PointReader::PointReader(const std::filesystem::path& out,
                         const std::string& command,
                         const std::vector<SweepPoint>& points)
    : m_stored(out, command),
      m_isComparison(command == "compare"),
      m_commonSlot(FindCommonSlot(points))
{
}

const Json*
PointReader::FindStored(const SweepPoint& point, const Json& config, std::vector<std::string>& open)
{
    const auto find = [&] {
        // A search's later points are in no plan, and go by one from which they differ by an edit.
        std::vector<std::string> ignored = open;
        if (point.edit)
        {
            ignored.emplace_back("scenario_digest");
        }
        return m_stored.Find(config, ignored);
    };
    const Json* stored = find();
    // Up to release 0.4 a radio's slots were shorter, and compare fitted each MAC's rate to its
    // slot.
    if (stored == nullptr && LeavesRadioSlotOpen(point) && !m_stored.HasVersion())
    {
        open.emplace_back("slot");
        if (stored = find(); stored == nullptr && m_isComparison)
        {
            open.emplace_back("rate");
            stored = find();
        }
    }
    return stored;
}

RunSettings
PointReader::Read(SweepPoint& point)
{
    const SweepPoint asked = point;
    if (m_commonSlot > 0 && LeavesRadioSlotOpen(point))
    {
        point.flags.Set("slot", std::to_string(m_commonSlot) + "ns");
    }
    RunSettings settings = ReadPoint(point);

    std::vector<std::string> open;
    for (const char* flag : {"frames", "warmupFrames", "trace"})
    {
        const std::string& text = point.flags.GetText(flag);
        if (text.empty() || text == "auto")
        {
            open.emplace_back(flag);
        }
    }
    const Json* stored = FindStored(asked, settings.config, open);
    const auto getStored = [&](const std::string& flag) {
        return stored->value(flag, GetDefaultConfig()[flag]);
    };
    if (stored != nullptr && std::any_of(open.begin(), open.end(), [&](const std::string& flag) {
            return getStored(flag) != settings.config[flag];
        }))
    {
        for (const std::string& flag : open)
        {
            point.flags.Set(flag, GetText(getStored(flag)));
        }
        settings = ReadPoint(point);
    }
    try
    {
        CheckRun(settings);
    }
    catch (const InputError& error)
    {
        if (stored == nullptr)
        {
            throw;
        }
        m_refusal = error.what();
    }
    return settings;
}
} // namespace aoi
