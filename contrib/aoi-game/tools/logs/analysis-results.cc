// SPDX-License-Identifier: GPL-2.0-only

#include "analysis-results.h"

#include "pages/page.h"
#include "text/error.h"
#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
Series
DrawDistribution(const std::string& label, int colour, const ns3::AoiAgeStatistics& age)
{
    Series series{label, colour == Series::BLACK ? Series::THEORY : Series::LINE, colour};
    // Even steps through the bulk, then logarithmic ones into the tail.
    for (int percent = 0; percent < 90; ++percent)
    {
        series.points.push_back({age.GetQuantile(percent / 100.0), 1 - percent / 100.0});
    }
    for (int step = 0; step <= 40; ++step)
    {
        const double above = std::pow(10, -1 - step / 20.0);
        series.points.push_back({age.GetQuantile(1 - above), above});
    }
    return series;
}

void
WriteReport(AnalysisResults& results, const Origin& origin, bool withPdf)
{
    auto& [log, folder, analysis, summary] = results;
    Plot sawtooth{"sawtooth", "time since the source's first reception (s)", "age (s)"};
    sawtooth.fromZero = true;
    Plot delays{"delays", sawtooth.xLabel, "delay (s)"};
    delays.fromZero = true;
    Plot distribution{"distribution", "age (s)", "share of time above this age"};
    distribution.logY = true;
    for (size_t i = 0; i < std::min(analysis.GetSources().size(), PLOTTED_SOURCES); ++i)
    {
        const Analysis::Source& source = analysis.GetSources()[i];
        const std::string label = Shorten(source.GetName(), 22);
        const std::string subject = Shorten(source.GetName(), 40); // as in the table
        distribution.series.push_back(
            DrawDistribution(label, static_cast<int>(i), analysis.GetAge(source)));
        distribution.series.back().subject = subject;
        // More than a few sawteeth make a thicket.
        if (const Analysis::Course& course = analysis.GetCourses()[i];
            sawtooth.series.size() < 3 && course.samples > 1)
        {
            sawtooth.series.push_back(
                {label, Series::LINE, static_cast<int>(i), course.sawtooth, subject});
            delays.series.push_back(
                {label, Series::LINE, static_cast<int>(i), course.delays, subject});
        }
    }
    distribution.series.push_back(
        DrawDistribution("all sources", Series::BLACK, analysis.GetPooledAge()));

    Page report(folder,
                "Age of information in " +
                    std::filesystem::path(log.GetFile().GetName()).filename().string(),
                withPdf);
    report.AddText("A source's age is how old the newest sample received from it is. Delay is how "
                   "old a sample is when it arrives, and the gap is the time between arrivals. "
                   "Each source is measured from its first reception to its last.");
    for (const std::string& warning : analysis.GetFindings().warnings)
    {
        report.AddNotice("Warning: " + warning + (EndsWith(warning, "?") ? "" : "."));
    }
    report.AddHeading("The log, as understood");
    report.AddPlot(sawtooth,
                   "The first receptions of the first sources. Age climbs until a fresh sample "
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
    report.AddHeading("Distribution of age");
    report.AddPlot(distribution,
                   fmt::format("Over the whole log: up to {} sources, and all of them together.",
                               PLOTTED_SOURCES));
    report.AddHeading("Sources");
    report.AddTable(summary.TabulateSources(100));
    report.Write(origin);
}

/// In the file's order, lost and skewed ones too, so that analysing them gives the same ages.
void
WriteSamples(Log& log, std::ostream& out)
{
    const bool hasReceivers = !log.GetOptions().receiver.empty();
    out << "source,generated_s,received_s" << (hasReceivers ? ",receiver\n" : "\n");
    log.Read([&](const Sample& sample) {
        out << ns3::AoiCsvText(NameSource(sample.source)) << ','
            << ns3::AoiFormatSeconds(*sample.generated) << ','
            << (sample.received ? ns3::AoiFormatSeconds(*sample.received) : "")
            << (hasReceivers ? "," + ns3::AoiCsvText(sample.receiver) : "") << '\n';
    });
}

} // namespace

AnalysisResults::AnalysisResults(const AnalysisRequest& request)
    : log(request.path, request.options),
      folder(request.out, "analyze"),
      analysis(log, request.threshold),
      summary(analysis, request.threshold)
{
    folder.Protect(request.path == "-" ? "/dev/stdin" : request.path);
    folder.Protect(request.options.sent);
    if (request.printsWarnings)
    {
        const std::vector<std::string>& warnings = analysis.GetFindings().warnings;
        std::for_each(warnings.begin(), warnings.end(), PrintWarning);
    }
    WriteJson(folder.Create(SUMMARY_FILE), summary.GetHead(), "nodes", summary.GetSources());
    WriteCsv(folder.Create("nodes.csv"), summary.GetSources());
    if (request.writesSamples)
    {
        WriteSamples(log, folder.Create("samples.csv"));
    }
    if (request.report)
    {
        WriteReport(*this, *request.report, request.withPdf);
    }
    folder.Commit(folder.Lock());
}
} // namespace aoi
