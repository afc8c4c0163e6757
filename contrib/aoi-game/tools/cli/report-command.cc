// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "report/run-report.h"
#include "text/error.h"

namespace aoi
{
int
ReportCommand(const std::vector<std::string>& arguments)
{
    Flags flags({GetOutputFlags().back(), GetPdfFlag()});
    const std::vector<std::string> folders =
        Parse(flags,
              {"report",
               "Draw report.html from the files in a run's folder, whether the program or a script "
               "wrote them.",
               "results --pdf",
               1},
              arguments);
    if (!flags.GetAttributes().empty())
    {
        throw InputError("--{}: report has no use for it", flags.GetAttributes().begin()->first);
    }
    const bool json = flags.GetBool("json");
    return Print(PresentRun(folders.empty() ? "results" : folders[0], true, WantsPdf(flags)), json);
}
} // namespace aoi
