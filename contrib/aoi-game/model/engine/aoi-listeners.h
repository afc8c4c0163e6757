// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LISTENERS_H
#define AOI_LISTENERS_H

#include "aoi-strategy.h"

#include <map>
#include <vector>

namespace ns3
{

/// @ingroup aoi-engine
/// The listeners that nodes share. One lasts while a node holds it, and its number is that of its
/// pool.
class AoiListeners
{
  public:
    /// Find or create a listener, and hold it. Returns its number, and whether it is new.
    std::pair<uint32_t, bool> Hold(std::type_index type,
                                   double key,
                                   std::unique_ptr<AoiListener> (*make)());
    void Release(uint32_t number);

    AoiListener& operator[](uint32_t number) const
    {
        return *m_entries[number].listener;
    }

    bool IsEmpty() const
    {
        return m_numbers.empty();
    }

    template <typename Visitor>
    void ForEach(Visitor visit) const
    {
        for (uint32_t number = 0; number < m_entries.size(); ++number)
        {
            if (m_entries[number].listener)
            {
                visit(number, *m_entries[number].listener);
            }
        }
    }

  private:
    /// Listeners' numbers, by type and key. A type goes by the address of its name, as two loaded
    /// files may each have a class of one name.
    using Numbers = std::map<std::pair<const void*, double>, uint32_t>;

    struct Entry
    {
        std::unique_ptr<AoiListener> listener;
        Numbers::iterator name;
        uint32_t holders{0};
    };

    std::vector<Entry> m_entries;
    Numbers m_numbers;
};

} // namespace ns3

#endif // AOI_LISTENERS_H
