// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PAGE_H
#define AOI_PAGE_H

#include "files/result-folder.h"
#include "pages/gnuplot-script.h"
#include "pages/origin.h"
#include "tables/table.h"

#include <string>

namespace aoi
{
/// Builds report.html, one self-contained file. All text is escaped. Each plot's gnuplot script
/// and SVG are kept beside it.
class Page
{
  public:
    Page(ResultFolder& folder, std::string title, bool withPdf);

    void AddHeading(const std::string& text);
    void AddText(const std::string& text);
    /// Something that the reader must not miss.
    void AddNotice(const std::string& text);
    void AddTable(const Table& table);
    void AddPlot(const Plot& plot, const std::string& caption);
    /// Write a plot's files, but leave it out of the page.
    void KeepPlot(const Plot& plot);
    void Write(const Origin& origin);

  private:
    /// Writes a plot's files. Returns its part of the page.
    std::string DrawFigure(const Plot& plot, const std::string& caption);
    /// Writes the script and runs it. Returns what gnuplot printed; nothing if it drew no picture.
    std::optional<std::string> Draw(const GnuplotScript& script, const std::string& ending);

    ResultFolder& m_folder;
    std::string m_title;
    std::string m_body;
    bool m_withPdf;
    bool m_hasGnuplot{true};
};
} // namespace aoi

#endif // AOI_PAGE_H
