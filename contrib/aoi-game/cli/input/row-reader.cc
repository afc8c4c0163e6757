// SPDX-License-Identifier: GPL-2.0-only

#include "input/row-reader.h"

#include "input/table-header.h"
#include "support/error.h"

namespace aoi
{
std::optional<size_t>
RowReader::FindColumn(const std::string& name) const
{
    const std::string wanted = NormaliseColumn(name);
    std::optional<size_t> found;
    for (size_t column = 0; column < GetColumns().size(); ++column)
    {
        if (NormaliseColumn(GetColumns()[column]) != wanted)
        {
            continue;
        }
        if (found)
        {
            throw InputError("{}: column {} has the same name", Locate(column), *found + 1);
        }
        found = column;
    }
    return found;
}
} // namespace aoi
