// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SAMPLE_H
#define AOI_SAMPLE_H

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace aoi
{

/// Stands between the cells of a name that is made of several, as it is in no text.
constexpr char NAME_SEPARATOR = '\0';

/// What a file's rows tell.
enum class Rows
{
    SAMPLES,    ///< both ends
    RECEPTIONS, ///< which are joined to
    SENDS
};

/// What a log's ages are of the true ones. Of several reasons, the greatest counts.
enum class Bound
{
    NONE,
    UPPER,
    LOWER
};

/// What the steps from a row to an age hand on. Times are in nanoseconds.
struct Sample
{
    std::string_view source;
    std::string_view receiver{}; ///< empty unless ages are asked for each
    std::string_view key{};
    std::optional<int64_t> generated{};
    std::optional<int64_t> received{}; ///< on the sender's clock; nothing if it was lost
    uint64_t place{0};                 ///< its line, or its packet's number
};

/// As results show it.
inline std::string
NameSource(std::string_view source)
{
    std::string name(
        source.substr(std::min(source.find_first_not_of(NAME_SEPARATOR), source.size())));
    std::replace(name.begin(), name.end(), NAME_SEPARATOR, '/');
    return name.empty() ? "source" : name;
}

using SampleSink = std::function<void(const Sample&)>;

} // namespace aoi

#endif // AOI_SAMPLE_H
