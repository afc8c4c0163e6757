// SPDX-License-Identifier: GPL-2.0-only

#include "analysis-results.h"
#include "commands.h"
#include "files/result-folder.h"
#include "flags/flags.h"
#include "pages/origin.h"
#include "text/error.h"
#include "text/text.h"

#include <unistd.h>

namespace aoi
{
namespace
{
FlagSpecs
GetAnalyzeFlags()
{
    return Combine(
        {GetLogFlags(),
         {{"threshold", "1s", "The share of time above this age is reported"},
          {"samples", "false", "Also write samples.csv: every sample, as it was understood"},
          GetReportFlag(),
          GetPdfFlag()},
         GetOutputFlags()});
}

} // namespace

int
AnalyzeCommand(const std::vector<std::string>& arguments)
{
    Flags flags(GetAnalyzeFlags());
    std::vector<std::string> files =
        Parse(flags,
              {"analyze",
               "Compute age of information from a log: aoi-game analyze FILE\nFILE is a "
               "table, a workbook, JSON, lines of text, OMNeT++ vectors, an ns-3 ascii trace "
               "or a pcap,\ngzipped or not, or - for standard input.",
               "log.csv --source=sensor --generated=sent --received=arrived --unit=ms",
               1},
              arguments);
    RefuseAttributes("analyze", flags.GetAttributes());
    if (files.empty() && isatty(STDIN_FILENO) != 0)
    {
        throw InputError("analyze needs a FILE, or - for standard input");
    }
    const bool json = flags.GetBool("json");
    const bool report = flags.GetBool("report");
    const bool withPdf = WantsPdf(flags);
    const int64_t threshold = flags.GetDuration("threshold", 0);
    const std::string path = files.empty() ? "-" : files[0];
    // The table has the warnings too, and one screen needs them only once.
    std::error_code unknown;
    const bool printsWarnings =
        json || std::filesystem::read_symlink("/proc/self/fd/1", unknown) !=
                    std::filesystem::read_symlink("/proc/self/fd/2", unknown);

    const AnalysisResults results(
        {path,
         ReadLogOptions(flags),
         threshold,
         flags.GetText("out"),
         report ? std::optional(DescribeOrigin({"analyze", path}, flags)) : std::nullopt,
         withPdf,
         printsWarnings,
         flags.GetBool("samples")});

    const AnalysisSummary& summary = results.summary;
    std::string remarks;
    for (const Json& note : summary.GetHead()["notes"])
    {
        remarks += "note: " + Printable(GetText(note)) + '\n';
    }
    for (const std::string& warning : results.analysis->GetFindings().warnings)
    {
        remarks += "warning: " + Printable(warning) + '\n';
    }
    return Print(
        {summary.GetHead(),
         "nodes",
         summary.GetSources(),
         {summary.TabulateFirstSamples(), summary.TabulateSources(12), summary.TabulateOverall()},
         remarks + DescribeLocation(results.folder, report)},
        json);
}
} // namespace aoi
