// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ERROR_H
#define AOI_ERROR_H

#include <fmt/format.h>
#include <stdexcept>
#include <string>
#include <utility>

namespace aoi
{
constexpr int EXIT_BAD_INPUT = 2;

/// The user's mistake, which gives exit status 2. Any other exception gives 1.
class InputError : public std::runtime_error
{
  public:
    template <typename... Args>
    explicit InputError(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...))
    {
    }
};

/// Write one line to standard error.
void PrintNote(const std::string& message);
void PrintWarning(const std::string& message);
/// Print the exception being handled and return its exit status.
int ReportCurrentException();
} // namespace aoi

#endif // AOI_ERROR_H
