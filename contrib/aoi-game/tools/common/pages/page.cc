// SPDX-License-Identifier: GPL-2.0-only

#include "pages/page.h"

#include "files/process.h"
#include "page-parts.h"
#include "pages/html-table.h"
#include "pages/live-plot.h"
#include "pages/plot-layout.h"
#include "text/error.h"
#include "text/text.h"

#include <unistd.h>

namespace aoi
{
namespace
{
constexpr const char* INSTALL_ADVICE = "the plots need gnuplot: install it (Debian: gnuplot-nox) "
                                       "and run again, or run it on the .gp files";

std::string
MakeNotice(const std::string& text)
{
    return "<p class=\"notice\">" + EscapeHtml(text) + "</p>\n";
}
} // namespace

Page::Page(ResultFolder& folder, std::string title, bool withPdf)
    : m_folder(folder),
      m_title(std::move(title)),
      m_withPdf(withPdf)
{
}

void
Page::AddHeading(const std::string& text)
{
    m_body += "<h2>" + EscapeHtml(text) + "</h2>\n";
}

void
Page::AddText(const std::string& text)
{
    m_body += "<p>" + EscapeHtml(text) + "</p>\n";
}

void
Page::AddNotice(const std::string& text)
{
    m_body += MakeNotice(text);
}

void
Page::AddTable(const Table& table)
{
    m_body += MakeHtmlTable(table);
    if (!table.note.empty())
    {
        m_body += "<p class=\"note\">" + EscapeHtml(table.note) + "</p>\n";
    }
}

void
Page::AddPlot(const Plot& plot, const std::string& caption)
{
    m_body += DrawFigure(plot, caption);
}

void
Page::KeepPlot(const Plot& plot)
{
    DrawFigure(plot, "");
}

std::string
Page::DrawFigure(const Plot& plot, const std::string& caption)
{
    const GnuplotScript script = MakeGnuplotScript(plot, Medium::SCREEN);
    if (script.text.empty())
    {
        return "<p>There is nothing to plot of " +
               EscapeHtml(plot.rows.empty() ? plot.yLabel : plot.xLabel) + ".</p>\n";
    }
    const bool hasPdf = m_withPdf && Draw(MakeGnuplotScript(plot, Medium::PRINT), "%%EOF");
    const std::optional<std::string> printed = Draw(script, "</svg>");
    if (!printed)
    {
        return MakeNotice(
            m_hasGnuplot ? "gnuplot could not draw this plot."
                         : fmt::format("{} is not drawn; {}.", script.picture, INSTALL_ADVICE));
    }
    const std::string svg = RemoveTitles(ReadWholeFile(m_folder.GetStage() / script.picture));
    m_folder.Create(script.picture) << svg;
    return fmt::format(
        "<figure><div class=\"picture\" style=\"--least-width: {}px\">\n{}</div><figcaption>{} "
        "Script and data: {}.{}</figcaption></figure>\n",
        plot.leastWidth > 0 ? GetWidth(plot) : 0,
        MakeLivePlot(plot, script, svg, *printed),
        EscapeHtml(caption),
        script.name,
        hasPdf ? " For print: " + plot.name + ".pdf." : "");
}

std::optional<std::string>
Page::Draw(const GnuplotScript& script, const std::string& ending)
{
    if (!(m_folder.Create(script.name) << script.text << std::flush))
    {
        m_folder.FailWriting(script.name);
    }
    if (!m_hasGnuplot)
    {
        return std::nullopt;
    }
    ChildProcess gnuplot([&] {
        std::filesystem::current_path(m_folder.GetStage());
        execlp("gnuplot",
               "gnuplot",
               "--default-settings",
               script.name.c_str(),
               "-e",
               PRINT_AXES,
               nullptr);
        return NOT_FOUND_STATUS;
    });
    const ChildProcess::Result result = gnuplot.Wait();
    if (result.status == NOT_FOUND_STATUS)
    {
        m_hasGnuplot = false;
        PrintNote(INSTALL_ADVICE);
        return std::nullopt;
    }
    if (result.status != 0)
    {
        // The numbers are worth more than the picture.
        PrintWarning(fmt::format("gnuplot could not draw {}: {}",
                                 script.name,
                                 result.output.substr(result.output.rfind('\n') + 1)));
        std::filesystem::remove(m_folder.GetStage() / script.picture);
        return std::nullopt;
    }
    // gnuplot does not notice a full disk.
    if (ReadWholeFile(m_folder.GetStage() / script.picture).rfind(ending) == std::string::npos)
    {
        errno = 0;
        m_folder.FailWriting(script.picture);
    }
    return result.output;
}

void
Page::Write(const Origin& origin)
{
    AddHeading("To reproduce this");
    const std::string version =
        "aoi-game " + origin.version + (origin.seed.empty() ? "" : ", " + origin.seed);
    AddText(origin.command.empty()
                ? "Run the script that wrote these results again, with " + version + "."
                : "Made with " + version + ":");
    m_body += origin.command.empty() ? "" : "<pre>" + EscapeHtml(origin.command) + "</pre>\n";
    m_folder.Create(REPORT_FILE)
        << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        << "<title>" << EscapeHtml(m_title) << "</title>\n<style>\n"
        << PAGE_STYLE << "</style>\n</head>\n<body>\n<h1>" << EscapeHtml(m_title) << "</h1>\n"
        << "<p class=\"note\" id=\"hint\" hidden>Point at a name to follow it through every plot, "
           "or at a mark for its value. "
           "Click a name to hide it, or a table's heading to sort; Tab and Enter do the same.</p>\n"
        << m_body << "<script>\n"
        << PAGE_SCRIPT << "</script>\n</body>\n</html>\n";
}
} // namespace aoi
