// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_LOG_H
#define AOI_CLI_LOG_H

#include "input/input-file.h"

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aoi
{
/// Empty strings leave the choice to the reader.
struct LogOptions
{
    std::string sourceColumn;
    std::string generatedColumn;
    std::string receivedColumn;
    std::string unit;
    char decimalMark{0};
};

/// Times are in nanoseconds.
struct Reception
{
    std::string_view source;
    int64_t generated;
    std::optional<int64_t> received; ///< nothing for a sample that the log lists as lost
    uint64_t place;                  ///< its line, or its packet's number
};

using ReceptionSink = std::function<void(const Reception&)>;

bool IsCapture(InputFile& file);

// Each reads the file from its start, and returns what the user should know of how it did.
std::vector<std::string> ReadCapture(InputFile& file, const ReceptionSink& sink);
/// A table or JSON Lines.
std::vector<std::string> ReadTextLog(InputFile& file,
                                     const LogOptions& options,
                                     const ReceptionSink& sink);
} // namespace aoi

#endif // AOI_CLI_LOG_H
