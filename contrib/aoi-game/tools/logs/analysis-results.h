// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ANALYSIS_RESULTS_H
#define AOI_ANALYSIS_RESULTS_H

#include "analysis-summary.h"
#include "files/result-folder.h"
#include "pages/origin.h"

namespace aoi
{
struct AnalysisRequest
{
    std::string path; ///< "-" for standard input
    LogOptions options;
    int64_t threshold;
    std::string out;
    std::optional<Origin> report; ///< nothing for no report
    bool withPdf;
    bool printsWarnings; ///< to standard error, before any file is written
    bool writesSamples;
};

/// All the work of `analyze`: measures a log, and commits the files to their folder.
struct AnalysisResults
{
    explicit AnalysisResults(const AnalysisRequest& request);

    Log log;
    ResultFolder folder; ///< opened first, so that a bad one is refused before a long read
    const std::unique_ptr<const Analysis> analysis;
    const AnalysisSummary summary;
};
} // namespace aoi

#endif // AOI_ANALYSIS_RESULTS_H
