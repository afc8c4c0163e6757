// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NAME_INDEX_H
#define AOI_NAME_INDEX_H

#include <deque>
#include <string>
#include <unordered_map>

namespace aoi
{

/// Without what sets apart two spellings of one name: its spacing, its Unicode form, and if asked
/// its letter case.
std::string FoldName(std::string_view name, bool ignoresCase);

/// Numbers names in the order of their first use. Those that fold alike have one number.
class NameIndex
{
  public:
    explicit NameIndex(bool ignoresCase)
        : m_ignoresCase(ignoresCase)
    {
    }

    uint32_t Find(std::string_view name)
    {
        const auto found = m_bySpelling.find(name);
        return found != m_bySpelling.end() ? found->second : Add(name);
    }

    /// As first spelled.
    const std::string& GetName(uint32_t number) const
    {
        return *m_names[number];
    }

    size_t GetSize() const
    {
        return m_names.size();
    }

  private:
    uint32_t Add(std::string_view name);

    bool m_ignoresCase;
    std::deque<std::string> m_spellings; ///< folded ones too
    std::unordered_map<std::string_view, uint32_t> m_bySpelling;
    std::deque<const std::string*> m_names;
};

} // namespace aoi

#endif // AOI_NAME_INDEX_H
