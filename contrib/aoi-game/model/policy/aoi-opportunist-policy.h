// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_OPPORTUNIST_POLICY_H
#define AOI_OPPORTUNIST_POLICY_H

#include "ns3/aoi-policy.h"

#include <string>

namespace ns3
{
/// @ingroup aoi-policies
/// A cheat for the command deviate. It sends on a cue that it hears on the channel, or on a fixed
/// beat.
class AoiOpportunistPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    void SetCue(std::string cue);
    std::string GetCue() const;

    std::string m_cue;
    bool m_persists{false};
    double m_p{1};
    uint64_t m_period{1};
    uint64_t m_phase{0};
    uint64_t m_cueBits{0}; ///< two bits for each outcome, the latest lowest
    uint64_t m_heardBits{0};
    bool m_isCued{false};
};
} // namespace ns3

#endif // AOI_OPPORTUNIST_POLICY_H
