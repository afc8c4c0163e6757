// SPDX-License-Identifier: GPL-2.0-only

#include "analysis-results.h"

#include "pages/page.h"
#include "pages/tail-plot.h"
#include "readings.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-age-results.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
void
WriteReport(AnalysisResults& results, const Origin& origin, bool withPdf)
{
    auto& [log, folder, understood, summary] = results;
    const Analysis& analysis = *understood;
    Plot sawtooth{"sawtooth", "time since the source's first reception (s)", "age (s)"};
    sawtooth.fromZero = true;
    Plot delays{"delays", sawtooth.xLabel, "delay (s)"};
    delays.fromZero = true;
    constexpr size_t MOST_TAILS = 6;
    constexpr size_t MOST_SAWTEETH = 3; // more make a thicket
    std::vector<uint32_t> stalest = analysis.FindStalest(MOST_TAILS);
    std::vector<Series> tails;
    for (const uint32_t place : stalest)
    {
        const Analysis::Source& source = analysis.GetSources()[place];
        tails.push_back({Shorten(source.GetName(), 22),
                         Series::LINE,
                         static_cast<int>(tails.size()),
                         ThinTail(analysis.GetAge(source).GetTail()),
                         Shorten(source.GetName(), 40)}); // as in the table
    }
    stalest.resize(std::min(stalest.size(), MOST_SAWTEETH));
    for (const Analysis::Course& course : analysis.GetCourses(stalest))
    {
        const Series& look = tails[sawtooth.series.size()];
        sawtooth.series.emplace_back(look).points = course.sawtooth;
        delays.series.emplace_back(look).points = course.delays;
    }
    tails.push_back({"all sources",
                     Series::THEORY,
                     Series::BLACK,
                     ThinTail(analysis.GetPooledAge().GetTail())});

    Page report(folder,
                "Age of information in " +
                    std::filesystem::path(log.GetFile().GetName()).filename().string(),
                withPdf);
    report.AddText("A source's age is how old the newest sample received from it is. Delay is how "
                   "old a sample is when it arrives, and the gap is the time between arrivals. "
                   "Each source is measured from its first reception to its last, and over any "
                   "lost sends before or after those.");
    for (const std::string& warning : analysis.GetFindings().warnings)
    {
        report.AddNotice("Warning: " + warning + (EndsWith(warning, "?") ? "" : "."));
    }
    report.AddHeading("The log, as understood");
    report.AddPlot(sawtooth,
                   "The first receptions of the stalest sources. Age climbs until a fresh sample "
                   "brings it down to that sample's delay.");
    report.AddPlot(delays,
                   "The same sources over the whole log, at up to 400 samples each. A slope means "
                   "clocks that drift apart, or a queue that grows.");
    report.AddTable(summary.TabulateFirstSamples());
    report.AddHeading("Summary");
    report.AddTable(summary.TabulateOverall());
    for (const Json& note : summary.GetHead()["notes"])
    {
        report.AddText("Note: " + GetText(note) + ".");
    }
    report.AddHeading("The tail of age");
    report.AddPlot(
        PlotTails("distribution", tails),
        fmt::format("{} These are the stalest sources, and all together.{}",
                    TAIL_CAPTION,
                    summary.GetHead()["lower_bound"] == true   ? " Some ages are lower bounds."
                    : summary.GetHead()["upper_bound"] == true ? " The ages are upper bounds."
                                                               : ""));
    report.AddHeading("Sources");
    report.AddTable(summary.TabulateSources(100));
    report.Write(origin);
}

/// In the file's order, lost and skewed ones too, so that analysing them gives the same ages.
void
WriteSamples(Log& log, const LogOptions& options, std::ostream& out)
{
    const bool hasReceivers = options.HasReceivers();
    out << "source,generated_s,received_s" << (hasReceivers ? ",receiver\n" : "\n");
    log.Read(options, [&](const Sample& sample) {
        out << ns3::AoiCsvText(NameSource(sample.source)) << ','
            << (sample.generated ? ns3::AoiFormatSeconds(*sample.generated) : "") << ','
            << (sample.received ? ns3::AoiFormatSeconds(*sample.received) : "")
            << (hasReceivers ? "," + ns3::AoiCsvText(sample.receiver) : "") << '\n';
    });
}

} // namespace

AnalysisResults::AnalysisResults(const AnalysisRequest& request)
    : log(request.path, request.options),
      folder(request.out, "analyze"),
      analysis(Understand(log, request.options, request.threshold)),
      summary(*analysis, request.threshold)
{
    folder.Protect(request.path == "-" ? "/dev/stdin" : request.path);
    folder.Protect(request.options.sent);
    if (request.printsWarnings)
    {
        const std::vector<std::string>& warnings = analysis->GetFindings().warnings;
        std::for_each(warnings.begin(), warnings.end(), PrintWarning);
    }
    ns3::AoiAgeResults{summary.GetHead(),
                       {{"nodes", summary.GetSources()}},
                       "nodes.csv",
                       summary.GetSources(),
                       analysis->GetPooledAge()}
        .Write(folder.GetOpener());
    if (request.writesSamples)
    {
        WriteSamples(log, analysis->GetOptions(), folder.Create("samples.csv"));
    }
    if (request.report)
    {
        WriteReport(*this, *request.report, request.withPdf);
    }
    folder.Commit(folder.Lock());
}
} // namespace aoi
