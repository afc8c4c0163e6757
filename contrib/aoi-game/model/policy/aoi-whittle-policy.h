// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_WHITTLE_POLICY_H
#define AOI_WHITTLE_POLICY_H

#include "ns3/aoi-policy.h"

#include <map>
#include <memory>
#include <vector>

namespace ns3
{

/// @ingroup aoi-policies
/// The scheduler serves the highest Whittle index of the device's penalty, or of age if it has none
/// (Tripathi and Modiano, arXiv 1908.10438).
class AoiWhittlePolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnChange() override;
    double Bid(uint64_t age) const override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    class Table;

    /// The price of a transmission at which waiting one more slot at this h costs as much as
    /// sending.
    double GetIndex(uint64_t h) const;

    std::shared_ptr<Table> m_table;
};

} // namespace ns3

#endif // AOI_WHITTLE_POLICY_H
