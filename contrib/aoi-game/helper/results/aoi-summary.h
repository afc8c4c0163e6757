// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SUMMARY_H
#define AOI_SUMMARY_H

#include "aoi-record.h"

#include <functional>

namespace ns3
{
/// @ingroup aoi-results
/// Spells values as JSON, in the layout of a script's summary.json. The program has its own.
class AoiJsonStyle
{
  public:
    virtual ~AoiJsonStyle() = default;
    virtual std::string SpellValue(const AoiValue& value) const;
    virtual std::string SpellTexts(const std::vector<std::string>& texts) const;
    /// Spell a record as a JSON object on one line.
    virtual std::string SpellRow(const AoiRecord& row) const;
};

/// @ingroup aoi-results
/// What summary.json holds, for a run of the program or of a script.
struct AoiSummary
{
    /// Write summary.json. The simulation's warnings follow those in `warnings`.
    void Write(std::ostream& out, const AoiJsonStyle& style = {}) const;

    std::string config;    ///< a JSON object
    bool isPartial{false}; ///< the run was interrupted
    std::vector<std::string> warnings{};
    std::string unused{}; ///< a JSON object of the settings that had no effect; may be left empty
    AoiRecord results{};

    /// An array with a line for each row.
    struct Table
    {
        const char* name;
        size_t rowCount;
        std::function<AoiRecord(size_t row)> describeRow;
    };

    std::vector<Table> tables{}; ///< the last members
};
} // namespace ns3

#endif // AOI_SUMMARY_H
