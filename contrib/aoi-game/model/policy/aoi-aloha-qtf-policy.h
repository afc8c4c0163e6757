// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ALOHA_QTF_POLICY_H
#define AOI_ALOHA_QTF_POLICY_H

#include "aoi-aloha-qt-policy.h"

#include <unordered_map>

namespace ns3
{

/**
 * @ingroup aoi-policies
 * ALOHA-QTF (de Alfaro, Zhang and Garcia-Luna-Aceves): ALOHA-QT, made fair.
 *
 * A node counts the winners that it has lately heard. The further it is above its share of the
 * slots, the less it gains and the more it loses; below it, it gives up no slot.
 */
class AoiAlohaQtfPolicy : public AoiAlohaQtPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;
    double GetRate(AoiSlotOutcome outcome, bool delivered) const override;
    bool MayRelinquish() const override;

  private:
    void Count(int64_t heard, int change);

    /// What was heard in each slot of the longest period: a winner, IDLE or COLLISION.
    std::vector<int64_t> m_heard;
    std::unordered_map<int64_t, int> m_wins;
    int64_t m_participants{0}; ///< the different winners, and one for each collision
    double m_greed{0};         ///< the node's share of the slots, divided by the fair share
};

} // namespace ns3

#endif // AOI_ALOHA_QTF_POLICY_H
