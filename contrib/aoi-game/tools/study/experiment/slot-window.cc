// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/slot-window.h"

#include <fmt/format.h>

namespace aoi
{

SlotWindow::SlotWindow(const RunSettings& settings, int64_t first, int64_t last)
    : m_first(first),
      m_last(last)
{
    for (const ScenarioRow& row : settings.scenario.rows)
    {
        const bool isThere = row.joinFrame <= (last - 1) / settings.frameSlots + 1 &&
                             row.leaveFrame > (first - 1) / settings.frameSlots + 1;
        for (size_t i = 0; isThere && i < row.nodes.size() && m_counters.size() < MOST_NODES_SHOWN;
             ++i)
        {
            m_counters.try_emplace(row.nodes[i]);
        }
    }
}

int64_t
SlotWindow::FindNextLook(int64_t slot) const
{
    return slot < m_last ? std::max(slot + 1, m_first - 1) : INT64_MAX;
}

void
SlotWindow::Look(const ns3::AoiProbe& probe, int64_t slot)
{
    if (slot < m_first - 1 || slot > m_last)
    {
        return;
    }
    for (auto& [node, before] : m_counters)
    {
        ns3::AoiCounters step = probe.GetCounters(node);
        step -= std::exchange(before, step);
        if (slot >= m_first && step.slots > 0)
        {
            m_entries.push_back({slot,
                                 node,
                                 step.attempts > 0,
                                 step.deliveries + step.repeated > 0,
                                 static_cast<uint64_t>(step.ageSum)});
        }
    }
}

void
SlotWindow::Write(std::ostream& out, const std::vector<std::string>& names) const
{
    out << "slot,node,sent,got_through,age_slots\n";
    for (const auto& [slot, node, sent, gotThrough, age] : m_entries)
    {
        out << fmt::format("{},{},{:d},{:d},{}\n",
                           slot,
                           ns3::AoiCsvText(names[node]),
                           sent,
                           gotThrough,
                           age);
    }
}

} // namespace aoi
