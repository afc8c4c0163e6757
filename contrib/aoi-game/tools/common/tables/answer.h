// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ANSWER_H
#define AOI_ANSWER_H

#include "tables/json-rows.h"

namespace aoi
{
/// What a command has to print, as JSON or for people.
struct Answer // NOLINT(bugprone-exception-escape): moving a Json does not throw
{
    Json head;
    std::string rowsKey; ///< the JSON member that holds the rows; empty if there are none
    ns3::AoiRows rows;
    std::vector<Table> tables;
    std::string ending;    ///< the lines under the tables
    std::string failure{}; ///< for standard error
    int status{EXIT_SUCCESS};
};
} // namespace aoi

#endif // AOI_ANSWER_H
