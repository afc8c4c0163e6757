// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-opportunist-policy.h"

#include "ns3/abort.h"
#include "ns3/aoi-policy-names.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <string_view>
#include <utility>

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiOpportunistPolicy);
AOI_NAME_POLICY(AoiOpportunistPolicy, "ns3::AoiOpportunistPolicy").NeedsNoClock();

namespace
{
/// In the order of AoiSlotOutcome.
constexpr std::string_view LETTERS = "IDC";
constexpr size_t LONGEST_CUE = 16;
} // namespace

TypeId
AoiOpportunistPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiOpportunistPolicy")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiOpportunistPolicy>()
            .AddAttribute("Cue",
                          "Send after slots with these outcomes: I for idle, D for a delivery and "
                          "C for a collision. Without a cue it needs to hear nothing.",
                          StringValue(""),
                          Live(MakeStringAccessor(&AoiOpportunistPolicy::SetCue,
                                                  &AoiOpportunistPolicy::GetCue)),
                          MakeStringChecker())
            .AddAttribute("Persists",
                          "After a cue, keep trying until it delivers, in place of one try.",
                          BooleanValue(false),
                          Live(MakeBooleanAccessor(&AoiOpportunistPolicy::m_persists)),
                          MakeBooleanChecker())
            .AddAttribute("P",
                          "The chance of sending at each try.",
                          DoubleValue(1),
                          Live(MakeDoubleAccessor(&AoiOpportunistPolicy::m_p)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Period",
                          "Use only one slot in this many.",
                          UintegerValue(1),
                          Live(MakeUintegerAccessor(&AoiOpportunistPolicy::m_period)),
                          MakeUintegerChecker<uint64_t>(1))
            .AddAttribute("Phase",
                          "Which slot of the period that is, from 0.",
                          UintegerValue(0),
                          Live(MakeUintegerAccessor(&AoiOpportunistPolicy::m_phase)),
                          MakeUintegerChecker<uint64_t>());
    return tid;
}

void
AoiOpportunistPolicy::SetCue(std::string cue)
{
    NS_ABORT_MSG_IF(cue.size() > LONGEST_CUE || cue.find_first_not_of(LETTERS) != std::string::npos,
                    "AoiOpportunistPolicy: a Cue has up to " << LONGEST_CUE << " of the letters "
                                                             << LETTERS);
    m_cue = std::move(cue);
    m_cueBits = 0;
    for (const char letter : m_cue)
    {
        m_cueBits = m_cueBits << 2 | (LETTERS.find(letter) + 1);
    }
}

std::string
AoiOpportunistPolicy::GetCue() const
{
    return m_cue;
}

uint32_t
AoiOpportunistPolicy::GetNeeds() const
{
    return m_cue.empty() ? AOI_NEEDS_NOTHING : AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT;
}

void
AoiOpportunistPolicy::OnJoin(uint64_t /* slot */)
{
    m_heardBits = 0;
    m_isCued = m_persists;
}

void
AoiOpportunistPolicy::OnOwnOutcome(uint64_t /* slot */, bool delivered)
{
    m_isCued = m_isCued && !delivered;
}

void
AoiOpportunistPolicy::OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome outcome)
{
    m_heardBits = m_heardBits << 2 | (static_cast<uint64_t>(outcome) + 1);
    m_isCued =
        (m_isCued && m_persists) || m_heardBits % (uint64_t{1} << 2 * m_cue.size()) == m_cueBits;
}

AoiPlan
AoiOpportunistPolicy::Plan(uint64_t /* slot */)
{
    return AoiPlan::WithProbability(m_isCued || m_cue.empty() ? m_p : 0).Every(m_period, m_phase);
}
} // namespace ns3
