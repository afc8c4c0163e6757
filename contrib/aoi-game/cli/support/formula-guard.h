// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_FORMULA_GUARD_H
#define AOI_CLI_FORMULA_GUARD_H

// Spreadsheets run a cell that starts like a formula. An apostrophe in front keeps it text, and
// our readers take it off again.

#include <string_view>

namespace aoi
{
/// Names that only look guarded get a guard too, so that every name survives the round trip.
inline bool
NeedsFormulaGuard(std::string_view text)
{
    const size_t start = text.find_first_not_of("' \n");
    return start != std::string_view::npos &&
           std::string_view("=+-@\t\r").find(text[start]) != std::string_view::npos;
}

inline std::string_view
RemoveFormulaGuard(std::string_view cell)
{
    return !cell.empty() && cell[0] == '\'' && NeedsFormulaGuard(cell) ? cell.substr(1) : cell;
}
} // namespace aoi

#endif // AOI_CLI_FORMULA_GUARD_H
