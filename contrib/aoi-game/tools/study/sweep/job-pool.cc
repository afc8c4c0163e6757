// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/job-pool.h"

#include "text/progress.h"

#include <cstring>
#include <fmt/format.h>
#include <map>
#include <poll.h>
#include <vector>

namespace aoi
{
namespace
{
std::string
DescribeFailure(const ChildProcess::Result& result)
{
    const std::string message = result.Quote();
    if (result.status > SIGNAL_STATUS)
    {
        return fmt::format("{}{}{}",
                           strsignal(result.status - SIGNAL_STATUS),
                           message.empty() ? "" : ": ",
                           message);
    }
    return message.empty() ? fmt::format("exit status {}", result.status) : message;
}
} // namespace

void
RunJobs(const std::string& label,
        size_t count,
        size_t width,
        const std::function<void(size_t)>& job,
        const std::function<void(size_t, const std::string&)>& fail)
{
    Progress progress(fmt::format("{}, {} runs", label, count));
    std::map<size_t, ChildProcess> running;
    size_t started = 0;
    while ((started < count || !running.empty()) && !WasInterrupted())
    {
        for (; started < count && running.size() < width; ++started)
        {
            running.try_emplace(started, [&] {
                job(started);
                return EXIT_SUCCESS;
            });
        }
        std::vector<pollfd> outputs;
        outputs.reserve(running.size());
        for (const auto& child : running)
        {
            outputs.push_back({child.second.GetDescriptor(), POLLIN, 0});
        }
        poll(outputs.data(), outputs.size(), 200);
        auto child = running.begin();
        for (const pollfd& output : outputs)
        {
            if (output.revents == 0 || child->second.ReadOutput())
            {
                ++child;
                continue;
            }
            if (const ChildProcess::Result result = child->second.Wait();
                result.status != 0 && !WasInterrupted())
            {
                progress.Clear();
                fail(child->first, DescribeFailure(result));
            }
            child = running.erase(child);
        }
        progress.Update(static_cast<double>(started - running.size()) / static_cast<double>(count));
    }
}
} // namespace aoi
