// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/network-runner.h"

#include "corrections.h"
#include "experiment/simulation.h"
#include "point-reader.h"
#include "settings/checks.h"
#include "text/error.h"

#include "ns3/config.h"
#include "ns3/rng-stream.h"

#include <fmt/format.h>

namespace aoi
{

namespace
{

/// A user's code may keep anything. ns-3's own objects take random streams and addresses from
/// counters that cannot be set back.
bool
SharesProcess(const RunSettings& settings)
{
    const auto namesAnObject = [](const auto& attribute) {
        return attribute.second.find("ns3::") != std::string::npos;
    };
    const auto hasOwnObjects = [&](const ScenarioRow& row) {
        const auto own = row.spec.own.items();
        return std::any_of(own.begin(), own.end(), [](const auto& cell) {
            return cell.key() != "mac" && GetText(cell.value()).find("ns3::") != std::string::npos;
        });
    };
    return settings.IsSlotted() && settings.config["radio"].is_null() &&
           settings.config["load"].is_null() && !settings.config.contains("environment") &&
           !settings.Traces("pcap") && !settings.Traces("ascii") &&
           std::none_of(settings.attributes.begin(), settings.attributes.end(), namesAnObject) &&
           std::none_of(settings.scenario.rows.begin(),
                        settings.scenario.rows.end(),
                        hasOwnObjects);
}

class NetworkRunner : public Runner
{
  public:
    NetworkRunner(const std::filesystem::path& out,
                  const std::string& command,
                  const std::vector<SweepPoint>& points)
        : m_reader(out, command, points),
          m_isPlainSweep(command == "sweep")
    {
        // A process's first stream works out a table, which each child would work out again.
        const ns3::RngStream first(1, 1, 0);
    }

    Reading Read(SweepPoint& point) override
    {
        RunSettings settings = m_reader.Read(point);
        if (m_corrections.empty())
        {
            // Up to release 0.4, compare and deviate also ran MACs that take N among separate
            // receivers.
            m_mayDropPoints =
                !m_isPlainSweep && settings.scenario.rows[0].spec.HasSeparateReceivers();
        }
        m_corrections.push_back(ListCorrections(settings));
        NodeGroups groups;
        if (settings.config["scenario"].is_string())
        {
            for (const uint32_t row : settings.scenario.GetFirstRows())
            {
                const std::string& name = settings.scenario.rows[row].label;
                if (groups.empty() || groups.back().first != name)
                {
                    groups.emplace_back(name, 0);
                }
                ++groups.back().second;
            }
        }
        const bool sharesProcess = SharesProcess(settings);
        return {std::move(settings.config), settings.warnings, groups, sharesProcess};
    }

    std::string GetRefusal() const override
    {
        return m_reader.GetRefusal();
    }

    bool MayDropPoints() const override
    {
        return m_mayDropPoints;
    }

    bool IsCurrent(size_t number, const Json& summary) override
    {
        const Correction* correction = FindCorrection(number, summary);
        if (correction != nullptr && m_announced.insert(correction).second)
        {
            PrintNote(fmt::format("the stored runs of {} are done again, as a later release has "
                                  "corrected them; each old one is kept as RUN.old",
                                  correction->subject));
        }
        return correction == nullptr;
    }

    void Run(size_t number, const SweepPoint& point, const RunOrder& order) const override
    {
        RunSettings settings = ReadPoint(point, order.run);
        CheckRun(settings);
        if (NamePoint(settings.config) != order.folder.parent_path().filename())
        {
            throw std::runtime_error(
                "the file of --scenario or --monitors has changed since the sweep began");
        }
        settings.config["build"] = order.build;
        settings.keepsTail = point.keepsTail;
        settings.scratch = order.scratch;
        settings.isRedoneIfLost = settings.config["trace"] == "none" && !settings.keepsTail;
        NameUserCodeInCrashes(settings);
        if (const std::optional<Json> stored = LoadSummary(order.folder);
            stored && FindCorrection(number, *stored) != nullptr)
        {
            SetRunAside(order.folder);
        }
        Simulation(settings, order.folder).Run();
        // RngRun is always given, and set anew. A reset would visit all of ns-3's attributes.
        if (settings.attributes.size() > 1 || settings.config["nodes"] > MOST_NODES_WITH_FINE_BINS)
        {
            ns3::Config::Reset();
        }
    }

    Json DescribePoint(const PointResult& point) const override
    {
        return aoi::DescribePoint(point);
    }

    Json DescribeRun(const PointResult& point,
                     const PointResult::Run& run,
                     const std::filesystem::path& sweepFolder) const override
    {
        return aoi::DescribeRun(point, run, sweepFolder);
    }

  private:
    /// A correction that a stored run lacks, and that this release could redo it with; or null.
    const Correction* FindCorrection(size_t number, const Json& summary) const
    {
        for (const Correction* correction : m_corrections[number])
        {
            if (m_reader.GetRefusal().empty() && correction->isNewerThan(summary))
            {
                return correction;
            }
        }
        return nullptr;
    }

    PointReader m_reader;
    bool m_isPlainSweep;
    bool m_mayDropPoints{false};
    std::vector<std::vector<const Correction*>> m_corrections; ///< by point
    std::set<const Correction*> m_announced;
};

} // namespace

std::shared_ptr<Runner>
MakeNetworkRunner(const std::filesystem::path& out,
                  const std::string& command,
                  const std::vector<SweepPoint>& points)
{
    return std::make_shared<NetworkRunner>(out, command, points);
}

} // namespace aoi
