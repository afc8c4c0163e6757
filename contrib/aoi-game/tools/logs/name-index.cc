// SPDX-License-Identifier: GPL-2.0-only

#include "name-index.h"

#include <algorithm>
#include <cstdlib>
#include <utf8proc.h>

namespace aoi
{

std::string
FoldName(std::string_view name, bool ignoresCase)
{
    const auto options =
        static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE |
                                       (ignoresCase ? UTF8PROC_CASEFOLD : 0));
    utf8proc_uint8_t* bytes = nullptr;
    const utf8proc_ssize_t size =
        utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(name.data()),
                     static_cast<utf8proc_ssize_t>(name.size()),
                     &bytes,
                     options);
    std::string folded(size < 0 ? name
                                : std::string_view(reinterpret_cast<const char*>(bytes), size));
    std::free(bytes);
    folded.erase(std::remove_if(folded.begin(),
                                folded.end(),
                                [](char letter) { return letter == ' ' || letter == '\t'; }),
                 folded.end());
    return folded;
}

uint32_t
NameIndex::Add(std::string_view name)
{
    const std::string& spelling = m_spellings.emplace_back(name);
    const std::string folded = FoldName(name, m_ignoresCase);
    const auto known = m_bySpelling.find(folded);
    const auto number =
        static_cast<uint32_t>(known != m_bySpelling.end() ? known->second : m_names.size());
    if (known == m_bySpelling.end())
    {
        m_names.push_back(&spelling);
        m_bySpelling.emplace(folded == spelling ? spelling : m_spellings.emplace_back(folded),
                             number);
    }
    m_bySpelling.emplace(spelling, number);
    return number;
}

} // namespace aoi
