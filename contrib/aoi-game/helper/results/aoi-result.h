// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RESULT_H
#define AOI_RESULT_H

#include "aoi-measurement.h"
#include "aoi-record.h"

#include <functional>

namespace ns3
{
/// @ingroup aoi-results
/// One result of a run. Its columns, its pooling, its interval and its labels all follow from this.
struct AoiResult
{
    /// What it can be. Intervals over runs are cut there.
    enum Range
    {
        NOT_NEGATIVE,
        SHARE,       ///< from 0 to 1
        PER_SLOT,    ///< at most 1 on a channel that delivers one packet in a slot
        PLAIN_AGE,   ///< at least the network's bound, if all weights are equal
        WEIGHTED_AGE ///< at least the network's bound
    };

    /// How the rows of nodes.csv give the value of a group of nodes.
    enum Pooling
    {
        NOT_POOLED,
        MEAN_OVER_NODES,
        MEAN_OVER_SLOTS,
        MEAN_OVER_WEIGHTED_SLOTS,
        MEAN_OVER_DELIVERIES,
        SUM,
        SUM_PER_SLOT,      ///< over the network's slots
        SUM_PER_NODE_SLOT, ///< over the slots of all the group's nodes
        FAIRNESS,          ///< Jain's index
        ANY,               ///< true if it is for any node
        ALL,               ///< false if it is for any node
        JOINED_NEEDS
    };

    using Getter = std::function<AoiJson(const AoiMeasurement&)>;
    using Test = std::function<bool(const AoiNetworkTraits&)>;

    /**
     * @param resultName its column, and its member in summary.json
     * @param words what to call it in a table or a sentence
     * @param unitWords what follows its value there; "s" and "slots" are times
     * @param getter works it out; NaN where it does not exist
     */
    AoiResult(const char* resultName, const char* words, const char* unitWords, Getter getter);

    /// It is a column of nodes.csv, in the networks that pass the test.
    AoiResult& OfNodes(Test test = [](const AoiNetworkTraits&) { return true; });
    /// It is a member of summary.json.
    AoiResult& OfNetwork();
    /// It is in nodes.csv and summary.json, and needs only an AoiAgeStatistics.
    AoiResult& OfAnyAge();
    /// It is of the network, and sweeps give its mean and interval over runs.
    AoiResult& Swept(Range possible = NOT_NEGATIVE);
    /// @param how its pooling
    /// @param columns of nodes.csv, of which the first that has a value counts; by default its own
    AoiResult& Pooled(Pooling how, std::vector<const char*> columns = {});
    /// It is only a lower bound where this other result is true.
    AoiResult& CensoredBy(const char* flag);
    /// The result that gives its value in theory.
    AoiResult& InTheory(const char* result);
    /// The run's table for people lists it at its end, where it exists.
    AoiResult& Listed();
    /// Where it exists, sweeps and comparisons give it a plot, and a column with this heading.
    AoiResult& Featured(const char* heading);
    /// In place of its label with its unit.
    AoiResult& OnAxis(const char* words);

    bool IsInSeconds() const;

    const char* name;
    std::string label;
    std::string unit;
    std::string axisLabel;
    Getter get;
    Test isOfNodes; ///< null if it never is
    bool isOfNetwork{false};
    bool isOfAnyAge{false};
    bool isSwept{false};
    bool isListed{false};
    Range range{NOT_NEGATIVE};
    Pooling pooling{NOT_POOLED};
    std::vector<const char*> pooledColumns;
    const char* censoredBy{nullptr};
    const char* theory{nullptr};
    const char* featuredAs{nullptr};
};

/// @name The table of results
/// aoi-result-list.cc has it.
/// @{

/// Every result.
const std::vector<AoiResult>& AoiListResults();
/// The results that can be in nodes.csv, in the order of its columns.
const std::vector<const AoiResult*>& AoiListNodeResults();
/// The results of summary.json, in its order.
const std::vector<const AoiResult*>& AoiListNetworkResults();
/// The results of sweep.csv, in the order of its columns.
const std::vector<const AoiResult*>& AoiListSweptResults();
/// @}

/// Throws a std::out_of_range if there is no result of this name.
const AoiResult& AoiFindResult(std::string_view name);
/// A row of nodes.csv.
AoiJson AoiDescribeNode(const AoiMeasurement& node);
/// The network's members of summary.json.
AoiJson AoiDescribeNetwork(const AoiMeasurement& network);
} // namespace ns3

#endif // AOI_RESULT_H
