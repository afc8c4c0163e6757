// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_JOB_POOL_H
#define AOI_JOB_POOL_H

#include <functional>
#include <string>

namespace aoi
{

/// Work for other processes, numbered from 0.
struct Jobs
{
    size_t count;
    std::function<void(size_t)> run;
    /// Such jobs may follow each other in one process. Any other gets a fresh copy of this one.
    std::function<bool(size_t)> sharesProcess;
    /// Is told of each job that fails, and why.
    std::function<void(size_t, const std::string&)> fail;
};

/// Run them in at most `width` processes at a time, with a progress bar. One that fails ends only
/// its own process. An interrupt kills those that are running and returns early.
void RunJobs(const std::string& label, const Jobs& jobs, size_t width);

} // namespace aoi

#endif // AOI_JOB_POOL_H
