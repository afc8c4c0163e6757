// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/job-pool.h"

#include "files/process.h"
#include "text/progress.h"

#include <atomic>
#include <fmt/format.h>
#include <iostream>
#include <optional>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>
#include <vector>

namespace aoi
{

namespace
{

/// Follows the output of each job that has ended well.
constexpr char JOB_END = '\0';

/// Counts that a process shares with its children.
class SharedCounts
{
  public:
    explicit SharedCounts(size_t count)
        : m_bytes(count * sizeof(std::atomic<size_t>)),
          m_memory(
              mmap(nullptr, m_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0))
    {
        if (m_memory == MAP_FAILED)
        {
            throw std::bad_alloc();
        }
    }

    ~SharedCounts()
    {
        munmap(m_memory, m_bytes);
    }

    SharedCounts(const SharedCounts&) = delete;
    SharedCounts& operator=(const SharedCounts&) = delete;

    std::atomic<size_t>& operator[](size_t i) const
    {
        return static_cast<std::atomic<size_t>*>(m_memory)[i];
    }

  private:
    size_t m_bytes;
    void* m_memory;
};

/// A worker's life, from the job `current` on.
int
Work(const Jobs& jobs, std::atomic<size_t>& current, std::atomic<size_t>& next)
{
    for (jobs.run(current); jobs.sharesProcess(current); jobs.run(current))
    {
        size_t job = next;
        do
        {
            if (job >= jobs.count || !jobs.sharesProcess(job))
            {
                return EXIT_SUCCESS;
            }
        } while (!next.compare_exchange_weak(job, job + 1));
        current = job;
        std::cerr << JOB_END;
    }
    return EXIT_SUCCESS;
}

} // namespace

void
RunJobs(const std::string& label, const Jobs& jobs, size_t width)
{
    Progress progress(fmt::format("{}, {} runs", label, jobs.count));
    const SharedCounts shared(width +
                              1); // each worker's job, and then the first that nobody has taken
    std::atomic<size_t>& next = shared[width];
    std::vector<std::optional<ChildProcess>> workers(width);
    std::vector<pollfd> outputs(width);
    while (!WasInterrupted())
    {
        size_t running = 0;
        for (size_t i = 0; i < width; ++i)
        {
            if (!workers[i] && next < jobs.count && (shared[i] = next++) < jobs.count)
            {
                workers[i].emplace([&] { return Work(jobs, shared[i], next); });
            }
            outputs[i] = {workers[i] ? workers[i]->GetDescriptor() : -1, POLLIN, 0};
            running += workers[i] ? 1 : 0;
        }
        if (running == 0)
        {
            return;
        }
        progress.Update(static_cast<double>(std::min<size_t>(next, jobs.count) - running) /
                        static_cast<double>(jobs.count));
        poll(outputs.data(), outputs.size(), 200);
        for (size_t i = 0; i < width; ++i)
        {
            if (outputs[i].revents == 0 || workers[i]->ReadOutput())
            {
                continue;
            }
            if (ChildProcess::Result result = workers[i]->Wait();
                result.status != 0 && !WasInterrupted())
            {
                progress.Clear();
                result.output.erase(0, result.output.rfind(JOB_END) + 1);
                jobs.fail(shared[i], result.Describe(false));
            }
            workers[i].reset();
        }
    }
}

} // namespace aoi
