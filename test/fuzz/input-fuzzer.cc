// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer's entry point for every parser of users' input. Any outcome but a result or an
// InputError is a fault.

#include "analysis-summary.h"
#include "readers/readers.h"
#include "settings/run-settings.h"
#include "sweep/grid.h"
#include "text/error.h"

#include <sys/mman.h>
#include <unistd.h>

namespace
{
using namespace aoi;

/// @param choice picks the flags, so that every step of the chain gets its turn
void
Analyze(const std::string& path, size_t choice)
{
    LogOptions options;
    options.unit = choice % 3 == 0 ? "32768Hz" : "ms";
    options.wrap = choice % 5 == 0 ? "65536" : "";
    if (choice % 7 == 0)
    {
        options.pattern = R"((?<received>\S+) in (?<source>\S+) (?<key>\S+))";
        options.sentPattern = R"((?<generated>\S+) out (?<source>\S+) (?<key>\S+))";
    }
    else if (choice % 11 == 0)
    {
        options.hasHeader = false;
        options.source = "1,2";
        options.received = "3";
        options.delay = "4";
        options.where = "1!=x";
    }
    // Workbooks are another program's to read.
    if (InputFile file(path); IsWorkbook(file))
    {
        return;
    }
    Log log(path, options);
    const Analysis analysis(log, options, NS_PER_SECOND);
    const Json head = AnalysisSummary(analysis, NS_PER_SECOND).GetHead();
    if (GetNumber(head, "receptions") + GetNumber(head, "skewed") + GetNumber(head, "lost") !=
            GetNumber(head, "rows") ||
        GetNumber(head, "p50_age_s") > GetNumber(head, "max_age_s") ||
        GetNumber(head, "mean_age_s") < 0)
    {
        std::abort();
    }
}

void
ReadAsScenario(const std::string& path)
{
    static Flags flags(GetRunFlags());
    flags.Set("scenario", path);
    ReadScenario(flags);
}

void
ReadAsFlag(const std::string& text)
{
    for (const std::string& value : ExpandValues("slot", text))
    {
        ReadDuration("", value, 0);
    }
}
} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    static const int descriptor = memfd_create("input", 0);
    if (ftruncate(descriptor, 0) != 0 ||
        pwrite(descriptor, data, size, 0) != static_cast<ssize_t>(size))
    {
        std::abort();
    }
    const std::string path = "/proc/self/fd/" + std::to_string(descriptor);

    try
    {
        // A scenario or a range can ask for a million items, which would slow every trial of a log.
        if (size % 8 == 0)
        {
            ReadAsScenario(path);
        }
        else if (size % 8 == 1 && size < 30)
        {
            ReadAsFlag({data, data + size});
        }
        else
        {
            Analyze(path, size / 8);
        }
    }
    catch (const InputError&)
    {
    }
    return 0;
}
