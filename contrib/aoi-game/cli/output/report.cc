// SPDX-License-Identifier: GPL-2.0-only

#include "output/report.h"

#include "support/error.h"
#include "support/process.h"
#include "support/text.h"

#include <unistd.h>

namespace aoi
{
namespace
{
constexpr int NOT_INSTALLED = 127;
constexpr const char* INSTALL_ADVICE = "the plots need gnuplot: install it (Debian: gnuplot-nox) "
                                       "and run again, or run it on the .gp files";

constexpr const char* STYLE = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff;
       max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd; font-size: 1.25rem }
figure { margin: 1rem 0 } svg { width: 100%; height: auto }
figcaption, .note { color: #555; font-size: .9rem }
.notice { background: #fff4e0; border-left: 4px solid #e69f00; padding: .6rem 1rem }
.table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #e4e4e4; text-align: left; vertical-align: top }
th.number, td.number { text-align: right } td.number { white-space: nowrap }
)";

std::string
Escape(const std::string& text)
{
    std::string escaped;
    for (const char letter : Printable(text))
    {
        switch (letter)
        {
        case '&':
            escaped += "&amp;";
            break;
        case '<':
            escaped += "&lt;";
            break;
        case '>':
            escaped += "&gt;";
            break;
        case '"':
            escaped += "&quot;";
            break;
        default:
            escaped += letter;
        }
    }
    return escaped;
}

/// gnuplot names each curve in a title element, which browsers show as a tooltip, and does not
/// escape every name that it puts there.
std::string
RemoveTitles(std::string svg)
{
    for (size_t start = 0; (start = svg.find("<title>", start)) != std::string::npos;)
    {
        svg.erase(start, svg.find('\n', start) - start);
    }
    return svg;
}
} // namespace

Report::Report(ResultFolder& folder, std::string title)
    : m_folder(folder),
      m_title(std::move(title))
{
}

void
Report::AddHeading(const std::string& text)
{
    m_body += "<h2>" + Escape(text) + "</h2>\n";
}

void
Report::AddText(const std::string& text)
{
    m_body += "<p>" + Escape(text) + "</p>\n";
}

void
Report::AddNotice(const std::string& text)
{
    m_body += "<p class=\"notice\">" + Escape(text) + "</p>\n";
}

void
Report::AddTable(const Table& table)
{
    std::vector<bool> numeric;
    for (size_t column = 0; column < table.header.size(); ++column)
    {
        numeric.push_back(IsNumericColumn(table, column));
    }
    const auto addRow = [&](const std::vector<std::string>& cells, const char* tag) {
        m_body += "<tr>";
        for (size_t i = 0; i < cells.size(); ++i)
        {
            m_body += fmt::format("<{0}{1}>{2}</{0}>",
                                  tag,
                                  i < numeric.size() && numeric[i] ? " class=\"number\"" : "",
                                  Escape(Shorten(cells[i], 400)));
        }
        m_body += "</tr>\n";
    };
    m_body += "<div class=\"table\"><table>\n";
    if (!table.header.empty())
    {
        addRow(table.header, "th");
    }
    for (const std::vector<std::string>& row : table.rows)
    {
        addRow(row, "td");
    }
    m_body += "</table></div>\n";
    if (!table.note.empty())
    {
        m_body += "<p class=\"note\">" + Escape(table.note) + "</p>\n";
    }
}

void
Report::AddPlot(const Plot& plot, const std::string& caption)
{
    const std::string script = MakeGnuplotScript(plot);
    if (script.empty())
    {
        AddText("There is nothing to plot of " + plot.yLabel + ".");
        return;
    }
    if (!(m_folder.Create(plot.name + ".gp") << script << std::flush))
    {
        m_folder.FailWriting(plot.name + ".gp");
    }
    const std::string svg = Draw(plot.name);
    if (!m_hasGnuplot)
    {
        AddNotice(fmt::format("{}.svg is not drawn; {}.", plot.name, INSTALL_ADVICE));
        return;
    }
    m_body +=
        fmt::format("<figure>\n{}<figcaption>{} Script and data: {}.gp.</figcaption></figure>\n",
                    svg,
                    Escape(caption),
                    plot.name);
}

std::string
Report::Draw(const std::string& name)
{
    if (!m_hasGnuplot)
    {
        return "";
    }
    ChildProcess gnuplot([&] {
        std::filesystem::current_path(m_folder.GetStage());
        execlp("gnuplot", "gnuplot", "--default-settings", (name + ".gp").c_str(), nullptr);
        return NOT_INSTALLED;
    });
    const ChildProcess::Result result = gnuplot.Wait();
    if (result.status == NOT_INSTALLED)
    {
        m_hasGnuplot = false;
        PrintNote(INSTALL_ADVICE);
        return "";
    }
    if (result.status != 0)
    {
        // The numbers are worth more than the picture.
        PrintWarning(fmt::format("gnuplot could not draw {}.gp: {}",
                                 name,
                                 result.output.substr(result.output.rfind('\n') + 1)));
        std::filesystem::remove(m_folder.GetStage() / (name + ".svg"));
        return "<p class=\"notice\">gnuplot could not draw this plot.</p>\n";
    }
    // gnuplot does not notice a full disk.
    const std::string svg = ReadWholeFile(m_folder.GetStage() / (name + ".svg"));
    errno = 0;
    if (svg.rfind("</svg>") == std::string::npos)
    {
        m_folder.FailWriting(name + ".svg");
    }
    const std::string cleaned = RemoveTitles(svg);
    m_folder.Create(name + ".svg") << cleaned;
    return cleaned.substr(cleaned.find("<svg"));
}

void
Report::Write()
{
    m_folder.Create("report.html")
        << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        << "<title>" << Escape(m_title) << "</title>\n<style>" << STYLE
        << "</style>\n</head>\n<body>\n<h1>" << Escape(m_title) << "</h1>\n"
        << m_body
        << "<p class=\"note\">Made by aoi-game " AOI_GAME_VERSION ".</p>\n</body>\n</html>\n";
}
} // namespace aoi
