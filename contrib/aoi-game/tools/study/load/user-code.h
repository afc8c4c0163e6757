// SPDX-License-Identifier: GPL-2.0-only

// A user's own policies, reception models and monitor's rules, from --load.

#ifndef AOI_USER_CODE_H
#define AOI_USER_CODE_H

#include "ns3/type-id.h"

#include <string>
#include <vector>

namespace aoi
{

/// Compile and load a comma list of source files and shared libraries. Throws an InputError.
void LoadUserCode(const std::string& list);

/// Whether this process has loaded anything else, such as these files before an edit. ns-3 cannot
/// forget a TypeId, so only a new process can then run them.
bool HasOtherUserCode(const std::string& list);

bool IsUserType(const ns3::TypeId& type);
/// Whether the file that defines this type calls ns-3's simulator, as for the time.
bool CallsSimulator(const ns3::TypeId& type);

/// Of the user's code on which these types stand; empty if they are all built in.
std::string DigestUserCode(const std::vector<ns3::TypeId>& types);
/// From now on a crash of this process ends it with this message, and status 1.
void BlameCrashes(const std::string& message);

} // namespace aoi

#endif // AOI_USER_CODE_H
