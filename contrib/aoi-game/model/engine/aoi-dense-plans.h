// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DENSE_PLANS_H
#define AOI_DENSE_PLANS_H

#include "aoi-coin-kernel.h"

#include "ns3/aoi-counters.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup aoi-engine
 * Carries out plans with a high probability as bit masks, a block of slots at a time.
 *
 * Blocks do not cross frames, where learners change their plans. `passed` is always the number
 * of slots that are over; Prepare must follow every change and every block's end before time
 * moves on. The masks reach into the future, but attempts are counted up to `passed` only.
 */
class AoiDensePlans
{
  public:
    void Configure(uint64_t frameSlots, AoiVectorUnit unit);

    /// Add a node, or change its probability.
    void Set(uint32_t node, uint64_t key, double p, uint64_t passed);
    /// Drop a node, if it is here, and return the attempts that it made since it was added.
    uint64_t Remove(uint32_t node, uint64_t passed);
    uint64_t GetAttempts(uint32_t node, uint64_t passed);

    bool IsEmpty() const
    {
        return m_members.empty();
    }

    void Prepare(uint64_t passed)
    {
        if (m_stale || passed >= m_blockEnd)
        {
            Toss(passed);
        }
    }

    /// The next slot with one sender (or with any), or else the block's last.
    uint64_t FindNextSlot(uint64_t passed, bool collisionsToo) const;

    /// The number of senders in a slot: 0, 1, or 2 for two or more.
    unsigned CountSenders(uint64_t slot) const
    {
        const unsigned offset = slot - m_blockStart - 1;
        return (m_planes.once.Test(offset) ? 1 : 0) + (m_planes.twice.Test(offset) ? 1 : 0);
    }

    uint32_t GetLoneSender(uint64_t slot) const
    {
        return m_loneSender[slot - m_blockStart - 1];
    }

    void AppendSenders(uint64_t slot, std::vector<uint32_t>& senders);
    /// Count the busy and collided slots, as if there were no plans but the dense ones.
    const AoiSlotCounts& CountSlots(uint64_t passed);

  private:
    struct Member
    {
        uint32_t node;
        uint64_t countedTo;
        uint64_t attempts;
    };

    static constexpr uint32_t ABSENT = ~uint32_t{0};

    uint32_t Find(uint32_t node) const
    {
        return node < m_indexOfNode.size() ? m_indexOfNode[node] : ABSENT;
    }

    void CountTo(uint32_t index, uint64_t passed);
    void Toss(uint64_t passed);
    void FindLoneSenders();
    void IndexSenders();

    uint64_t m_frameSlots{1};
    AoiVectorUnit m_unit{AOI_VECTOR_BEST};

    std::vector<uint32_t> m_indexOfNode;
    // Parallel vectors, with one entry for each node, in no order.
    std::vector<Member> m_members;
    std::vector<AoiCoin> m_coins;
    std::vector<AoiSlotMask> m_masks;

    bool m_stale{false};
    uint64_t m_blockStart{0}; ///< slots before the block
    uint64_t m_blockEnd{0};
    AoiBlockPlanes m_planes;
    AoiSlotMask m_lone;
    std::array<uint32_t, AOI_BLOCK_SLOTS> m_loneSender{};

    AoiSlotCounts m_slotCounts;
    uint64_t m_slotsCountedTo{0};
    // The block's senders, slot after slot. Only a reception model or a trace needs them.
    unsigned m_listsAsked{0};
    std::vector<uint32_t> m_senders;
    std::vector<uint32_t> m_senderEnds;
};
} // namespace ns3

#endif // AOI_DENSE_PLANS_H
