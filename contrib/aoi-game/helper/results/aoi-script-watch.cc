// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-script-watch.h"

#include "aoi-flow-files.h"

#include "ns3/aoi-flow-helper.h"
#include "ns3/aoi-results-helper.h"
#include "ns3/node-list.h"
#include "ns3/string.h"

#include <cstdlib>

namespace fs = std::filesystem;

namespace ns3
{

namespace
{

/// ns-3 passes over a default in the environment that it cannot use.
void
CheckDefaults()
{
    const char* const defaults = std::getenv("NS_ATTRIBUTE_DEFAULT");
    std::istringstream items(defaults != nullptr ? defaults : "");
    for (std::string item; std::getline(items, item, ';');)
    {
        const std::string name = item.substr(0, item.find('='));
        const std::string value = item.substr(std::min(name.size() + 1, item.size()));
        TypeId type;
        const bool isKnown = TypeId::LookupByNameFailSafe(name.substr(0, name.rfind("::")), &type);
        bool isValid = item.empty();
        for (size_t i = 0; isKnown && i < type.GetAttributeN(); ++i)
        {
            isValid =
                isValid || (type.GetAttributeFullName(i) == name &&
                            type.GetAttribute(i).checker->CreateValidValue(StringValue(value)));
        }
        if (!isValid)
        {
            throw std::runtime_error(("the script has no attribute " + name)
                                         .append(" that takes the value ")
                                         .append(value));
        }
    }
}

class Watch
{
  public:
    /// Null unless the program runs this script. It is never destroyed, as it works while the
    /// script exits.
    static Watch* Find()
    {
        static Watch* const WATCH = std::getenv(AOI_SCRIPT_FOLDER) != nullptr ? new Watch : nullptr;
        return WATCH;
    }

    void NoteOwnHelper(Ptr<AoiFlowMonitor> flows)
    {
        m_hasOwnHelper = m_hasOwnHelper || !m_isAdding;
        if (flows && !m_isAdding)
        {
            m_unwritten.push_back(flows);
        }
    }

    fs::path Place(const fs::path& named)
    {
        const size_t number =
            m_placed.try_emplace(fs::absolute(named).lexically_normal() / "", m_placed.size())
                .first->second;
        return m_isInSweep && !m_isAdding ? m_folder / std::to_string(number) : named;
    }

    void NoteResults(const fs::path& folder)
    {
        if (!m_isAdding && m_written.insert(fs::canonical(folder)).second)
        {
            m_unwritten.clear();
            fs::create_directory_symlink(fs::canonical(folder),
                                         m_folder / ("own-" + std::to_string(m_written.size())));
        }
    }

    void BeginSimulation()
    {
        if (!std::exchange(m_hasRun, true))
        {
            CheckDefaults();
            // Not before now, so that it comes before ns-3's own variables are destroyed.
            std::atexit([] { Guard(&Watch::EndScript); });
        }
        if (m_hasOwnHelper || m_flows || m_results)
        {
            return;
        }
        m_isAdding = true;
        if (const std::vector<Ptr<AoiMonitor>> monitors = ListMonitors(); monitors.size() == 1)
        {
            AoiResultOptions options;
            options.frames = options.deliveries = false;
            options.timeline = !m_isInSweep;
            m_results.emplace(monitors[0], NameNextFolder(), options);
        }
        else
        {
            m_flows = AoiFlowHelper().InstallAll();
        }
        m_isAdding = false;
    }

    void EndSimulation()
    {
        if (m_results)
        {
            m_isAdding = true;
            m_results->Write();
            m_isAdding = false;
            m_results.reset();
        }
        if (m_flows)
        {
            Write(*std::exchange(m_flows, nullptr));
        }
    }

    /// No exception may pass into a script that does not expect one.
    static void Guard(void (Watch::*step)())
    try
    {
        if (Find() != nullptr)
        {
            (Find()->*step)();
        }
    }
    catch (const std::exception& error)
    {
        std::cout.flush();
        std::cerr << std::string("aoi-game: ") + error.what() + '\n';
        std::_Exit(EXIT_FAILURE);
    }

  private:
    static std::vector<Ptr<AoiMonitor>> ListMonitors()
    {
        std::vector<Ptr<AoiMonitor>> monitors;
        for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
        {
            for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
            {
                if (const auto monitor = DynamicCast<AoiMonitor>((*node)->GetApplication(i)))
                {
                    monitors.push_back(monitor);
                }
            }
        }
        return monitors;
    }

    void EndScript()
    {
        EndSimulation();
        for (const Ptr<AoiFlowMonitor>& flows : m_unwritten)
        {
            Write(*flows);
        }
    }

    void Write(AoiFlowMonitor& flows)
    {
        AoiResultFolder folder(NameNextFolder(), "flows");
        AoiWriteFlowFiles(flows, folder);
    }

    fs::path NameNextFolder()
    {
        return m_folder / ("added-" + std::to_string(++m_added));
    }

    fs::path m_folder{std::getenv(AOI_SCRIPT_FOLDER)};
    bool m_isInSweep{std::getenv(AOI_SCRIPT_IN_SWEEP) != nullptr};
    bool m_hasRun{false};
    bool m_hasOwnHelper{false};
    bool m_isAdding{false}; ///< the helper at work is not the script's
    std::map<fs::path, size_t> m_placed;
    std::set<fs::path> m_written;
    std::vector<Ptr<AoiFlowMonitor>> m_unwritten; ///< the script's, while it has written none
    size_t m_added{0};
    // Of the simulation that runs.
    Ptr<AoiFlowMonitor> m_flows;
    std::optional<AoiResultsHelper> m_results;
};

} // namespace

void
AoiNoteOwnHelper(Ptr<AoiFlowMonitor> flows)
{
    if (Watch::Find() != nullptr)
    {
        Watch::Find()->NoteOwnHelper(flows);
    }
}

fs::path
AoiPlaceResults(const fs::path& named)
{
    return Watch::Find() != nullptr ? Watch::Find()->Place(named) : named;
}

void
AoiNoteResults(const fs::path& folder)
{
    if (Watch::Find() != nullptr)
    {
        Watch::Find()->NoteResults(folder);
    }
}

} // namespace ns3

void
AoiBeforeRun()
{
    ns3::Watch::Guard(&ns3::Watch::BeginSimulation);
}

void
AoiBeforeDestroy()
{
    ns3::Watch::Guard(&ns3::Watch::EndSimulation);
}
