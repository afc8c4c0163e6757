// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ATTRIBUTES_H
#define AOI_ATTRIBUTES_H

// ns-3 attributes and globals from the command line. ns-3 aborts on some bad values and misreads
// others (1e6 as the integer 1), so they are checked here first.

#include "ns3/string.h"
#include "ns3/type-id.h"

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace aoi
{
/// A run is a substream, and MRG32k3a has 2^51 in each stream.
constexpr int64_t MOST_RNG_RUN = (int64_t{1} << 51) - 1;

/// Values by full name, such as ns3::AoiChannel::Slot or RngRun.
using AttributeTexts = std::map<std::string, std::string>;

struct KnownAttribute
{
    std::string name; ///< in full
    ns3::TypeId owner;
    ns3::Ptr<const ns3::AttributeChecker> checker;
};

/// Whether the name is one of ns-3's globals or has the form of an attribute.
bool IsAttributeName(const std::string& name);
/// The value in a spelling that is the same for equal values. Throws an InputError.
std::string CheckAttribute(const std::string& name, const std::string& text);
/// The same for an attribute that has been found already, with errors that start with `where`.
std::string CheckAttribute(const std::string& where,
                           const KnownAttribute& attribute,
                           const std::string& text);
/// All that can be given when an object is made.
const std::vector<KnownAttribute>& ListAttributes();
/// For a command that simulates nothing: throws an InputError at any that is not a global.
void RefuseAttributes(const std::string& command, const AttributeTexts& attributes);

/// Returns what sets the attributes' defaults back to those of now.
std::function<void()> RememberDefaults();

/// While it lasts, ns-3's defaults and globals start afresh. Then they are as they were.
class OwnDefaults
{
  public:
    OwnDefaults();
    ~OwnDefaults();

    OwnDefaults(const OwnDefaults&) = delete;
    OwnDefaults& operator=(const OwnDefaults&) = delete;

  private:
    std::function<void()> m_restore{RememberDefaults()};
    std::vector<std::pair<std::string, ns3::StringValue>> m_globals;
};

/// Set checked values as ns-3's defaults and globals.
void ApplyAttributes(const AttributeTexts& attributes);
} // namespace aoi

#endif // AOI_ATTRIBUTES_H
