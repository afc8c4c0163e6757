// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NODE_SET_H
#define AOI_NODE_SET_H

#include "ns3/aoi-math.h"

#include <cstdint>
#include <vector>

namespace ns3
{
/// In place of a node's number.
constexpr uint32_t AOI_NOBODY = ~uint32_t{0};

/// @ingroup aoi-engine
/// A set of node numbers that changes in constant time, even while it is being visited in order.
class AoiNodeSet
{
  public:
    bool IsEmpty() const
    {
        return m_size == 0;
    }

    uint32_t GetSize() const
    {
        return m_size;
    }

    bool Contains(uint32_t node) const
    {
        return node / 64 < m_words.size() && ((m_words[node / 64] >> (node % 64)) & 1) != 0;
    }

    void Assign(uint32_t node, bool member)
    {
        if (member == Contains(node))
        {
            return;
        }
        if (node / 64 >= m_words.size())
        {
            m_words.resize(node / 64 + 1);
        }
        m_words[node / 64] ^= uint64_t{1} << (node % 64);
        m_size = member ? m_size + 1 : m_size - 1;
    }

    template <typename Visitor>
    void ForEach(Visitor visit) const
    {
        for (uint32_t word = 0; m_size != 0 && word < m_words.size(); ++word)
        {
            for (uint64_t bits = m_words[word]; bits != 0;
                 bits = (bits & (bits - 1)) & m_words[word])
            {
                visit(64 * word + AoiLowestBit(bits));
            }
        }
    }

  private:
    std::vector<uint64_t> m_words;
    uint32_t m_size{0};
};
} // namespace ns3

#endif // AOI_NODE_SET_H
