// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RETRY_JAMMER_POLICY_H
#define AOI_RETRY_JAMMER_POLICY_H

#include "aoi-tickets-policy.h"

#include <array>
#include <set>

namespace ns3
{
/**
 * @ingroup aoi-policies
 * A cheat against `tickets`, for the command deviate. It takes its turns, and jams the newcomers'
 * retries so as to have the turns to itself.
 *
 * A collision tells it that a newcomer has tried. It then expects the retry one slot later in the
 * period, within the time that a newcomer may wait.
 */
class AoiRetryJammerPolicy : public AoiTicketsPolicy
{
  public:
    static TypeId GetTypeId();

  protected:
    void OnJoin(uint64_t slot) override;
    void OnReply(uint64_t slot, const AoiReply& reply) override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    uint64_t m_period{0};
    double m_patience{0};

    uint64_t m_firstSlot{0};
    uint64_t m_answeredSlot{0};
    /// By phase: the last slots in which the newcomers that are expected there can retry.
    std::vector<std::multiset<uint64_t>> m_expected;
    std::vector<uint64_t>
        m_watchedUntil; ///< by phase, for newcomers that may have collided with each other
};
} // namespace ns3

#endif // AOI_RETRY_JAMMER_POLICY_H
