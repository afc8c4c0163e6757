// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-ticket-rule.h"

#include "ns3/abort.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiTicketRule);

namespace
{
/// A node can lose five packets in a row, or their acknowledgements, and keep its place.
constexpr size_t TURNS_AHEAD = 6;
constexpr double MOST_ROOM = 2048;
constexpr uint32_t NOBODY = ~uint32_t{0};

/// The slots up to this one that are no doors.
uint64_t
CountOpenSlots(uint64_t slot)
{
    return slot - slot / AoiTicketRule::DOOR_PERIOD;
}

/// The n-th slot that is no door.
uint64_t
FindOpenSlot(uint64_t n)
{
    return n + (n - 1) / (AoiTicketRule::DOOR_PERIOD - 1);
}
} // namespace

TypeId
AoiTicketRule::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiTicketRule")
                            .SetParent<AoiMonitorRule>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiTicketRule>();
    return tid;
}

uint32_t
AoiTicketRule::GetReplySize() const
{
    return TURNS_AHEAD;
}

bool
AoiTicketRule::Judge(uint64_t slot, uint32_t sender, AoiReply& reply)
{
    m_records.resize(std::max<size_t>(m_records.size(), sender + 1));
    Record& record = m_records[sender];
    const bool counts = record.turns.empty() || record.turns.front() == slot;
    if (counts)
    {
        m_lastCounted = slot;
        m_room = std::min(m_room + (std::exchange(record.isKnown, true) ? 0 : 4), MOST_ROOM);
        m_members += std::exchange(record.isMember, true) ? 0 : 1;
        record.wasSilent = false;
        record.dropsAt = 0;
        record.turns.erase(record.turns.begin(),
                           record.turns.begin() + (record.turns.empty() ? 0 : 1));
        TopUp(sender, slot);
    }
    uint64_t before = slot;
    for (const uint64_t turn : record.turns)
    {
        record.spacing = turn - std::exchange(before, turn);
        reply.resize(reply.size() + record.spacing / CONTINUED, CONTINUED);
        reply.push_back(record.spacing % CONTINUED);
    }
    return counts;
}

void
AoiTicketRule::TopUp(uint32_t node, uint64_t slot)
{
    std::vector<uint64_t>& turns = m_records[node].turns;
    const uint64_t first = CountOpenSlots(slot - 1) + 1; // where m_owners starts
    const auto countNumbers = [&](size_t index, uint64_t turn) {
        return 1 + (turn - (index == 0 ? slot : turns[index - 1])) / CONTINUED;
    };
    size_t numbers = 0;
    for (size_t i = 0; i < turns.size(); ++i)
    {
        numbers += countNumbers(i, turns[i]);
    }
    while (numbers < TURNS_AHEAD)
    {
        size_t place = CountOpenSlots(turns.empty() ? slot : turns.back()) +
                       static_cast<uint64_t>(m_members + m_room) - first;
        while (place < m_owners.size() && m_owners[place] != NOBODY)
        {
            ++place;
        }
        if (numbers += countNumbers(turns.size(), FindOpenSlot(first + place));
            numbers > TURNS_AHEAD)
        {
            NS_ABORT_MSG_IF(turns.empty(),
                            "AoiTicketRule takes at most " << MOST_MEMBERS << " nodes at a time");
            break;
        }
        m_owners.resize(std::max(m_owners.size(), place + 1), NOBODY);
        m_owners[place] = node;
        turns.push_back(FindOpenSlot(first + place));
    }
}

void
AoiTicketRule::OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome)
{
    const bool isSilent = outcome == AoiSlotOutcome::IDLE;
    const bool isDoor = slot % DOOR_PERIOD == 0;
    uint32_t owner = NOBODY;
    if (!isDoor && !m_owners.empty())
    {
        owner = m_owners.front();
        m_owners.pop_front();
    }
    if (owner == NOBODY)
    {
        m_room = std::clamp(m_room + (isSilent                ? -0.25
                                      : m_lastCounted == slot ? 0
                                                              : 0.125),
                            0.0,
                            MOST_ROOM);
    }
    else if (m_records[owner].turns.front() == slot)
    {
        EndTurn(owner, slot, isSilent);
    }
    m_silentDoors += isDoor && isSilent ? 1 : 0;
    for (; !m_jammed.empty() && m_jammed.begin()->first <= m_silentDoors;
         m_jammed.erase(m_jammed.begin()))
    {
        if (const auto [doors, node] = *m_jammed.begin(); m_records[node].dropsAt == doors)
        {
            WaitOrDrop(node, slot);
        }
    }
}

void
AoiTicketRule::EndTurn(uint32_t owner, uint64_t slot, bool isSilent)
{
    Record& record = m_records[owner];
    record.turns.erase(record.turns.begin());
    record.wasSilent = record.wasSilent || isSilent;
    if (record.turns.empty() && record.wasSilent)
    {
        Drop(record);
    }
    else if (record.turns.empty())
    {
        // It may have been jammed. To drop it now would give the jammer more turns.
        record.jammedInSlot = slot;
        record.jammedAtDoors = m_silentDoors;
        WaitOrDrop(owner, slot);
    }
}

void
AoiTicketRule::WaitOrDrop(uint32_t node, uint64_t slot)
{
    Record& record = m_records[node];
    // It tries one of its next spacing + failures doors, and n failures take about n^2 / 4 doors. A
    // fixed wait would let a long jam outlast it.
    const uint64_t doors = (slot - record.jammedInSlot) / DOOR_PERIOD;
    const uint64_t window = std::max<uint64_t>(record.spacing, m_members) + DOOR_PERIOD +
                            static_cast<uint64_t>(2 * std::sqrt(doors));
    record.dropsAt = record.jammedAtDoors + 4 * window;
    if (record.dropsAt <= m_silentDoors)
    {
        return Drop(record);
    }
    m_jammed.emplace(record.dropsAt, node);
}

void
AoiTicketRule::Drop(Record& record)
{
    record.isMember = false;
    record.dropsAt = 0;
    --m_members;
}
} // namespace ns3
