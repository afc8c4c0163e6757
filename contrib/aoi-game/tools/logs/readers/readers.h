// SPDX-License-Identifier: GPL-2.0-only

// The formats of logs, other than tables. Each makes rows.

#ifndef AOI_READERS_H
#define AOI_READERS_H

#include "files/input-file.h"
#include "sample.h"
#include "tables/row-reader.h"

#include <map>
#include <memory>

namespace aoi
{

/// Whether the first line, comments aside, starts like JSON.
bool IsJson(InputFile& file);
/**
 * Each object is a row: those at the top, or those of the array there or under `rowsKey`, by
 * default the longest; "*" takes all arrays. Nested keys and indexes are joined by dots. Numbers
 * keep their text.
 */
std::unique_ptr<RowReader> OpenJson(InputFile& file, const std::string& rowsKey);

/// Each line that matches is a row, and each named group a column. Errors name `flag`.
std::unique_ptr<RowReader> OpenLines(InputFile& file,
                                     const std::string& flag,
                                     const std::string& pattern);

bool IsVectorFile(InputFile& file);
/// OMNeT++'s output vectors, with the columns module, name, time and value.
std::unique_ptr<RowReader> OpenVectors(InputFile& file);
/// The names of those vectors, and whether any vector of that name has a value.
std::map<std::string, bool> ListVectors(InputFile& file);

bool IsCapture(InputFile& file);
/// Each whole packet with a time in it is a row: source, generated, received, receiver,
/// destination, port.
/// @param needsNoTime if no packet has a time, every IP packet with a payload is then a row
/// @param kind for a join, that holds too, and the rows have a key
std::unique_ptr<RowReader> OpenCapture(InputFile& file, bool needsNoTime, Rows kind);

bool IsAsciiTrace(InputFile& file);
/// ns-3's .tr files. Each datagram that reaches its destination is a row, as in a capture.
std::unique_ptr<RowReader> OpenAsciiTrace(InputFile& file);

} // namespace aoi

#endif // AOI_READERS_H
