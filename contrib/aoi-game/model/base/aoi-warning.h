// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_WARNING_H
#define AOI_WARNING_H

#include <set>
#include <string>

namespace ns3
{
/// Tell the user, on standard error, of a set-up that runs but misleads. Each text appears once in
/// a simulation. NS_LOG would not do: it is off unless asked for.
void AoiWarn(const std::string& text);
/// Count a text as said, for a caller that has told the user already. Returns whether it is new.
bool AoiNoteWarning(const std::string& text);
/// The warnings of this simulation so far.
const std::set<std::string>& AoiListWarnings();
} // namespace ns3

#endif // AOI_WARNING_H
