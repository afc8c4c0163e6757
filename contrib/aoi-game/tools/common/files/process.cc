// SPDX-License-Identifier: GPL-2.0-only

#include "files/process.h"

#include "text/error.h"
#include "text/text.h"

#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sched.h>
#include <sys/prctl.h>
#endif

#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <system_error>
#include <thread>

namespace aoi
{
namespace
{
volatile std::sig_atomic_t g_interrupted = 0;

[[noreturn]] void
RunChild(const std::function<int()>& body, [[maybe_unused]] pid_t parent, int output)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
    {
        _exit(EXIT_FAILURE);
    }
#endif
    // Ctrl-C reaches the whole group, but it is the parent's to act on.
    std::signal(SIGINT, SIG_IGN);
    std::signal(SIGTERM, SIG_DFL);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    int status = EXIT_FAILURE;
    try
    {
        status = body();
    }
    catch (...)
    {
        status = ReportCurrentException();
    }
    std::fflush(nullptr);
    _exit(status);
}
} // namespace

std::string
ChildProcess::Result::Quote() const
{
    constexpr std::string_view OWN_PREFIX = "aoi-game: ";
    // A user's policy may have printed anything before these.
    constexpr size_t MOST_LINES = 4;
    std::vector<std::string> lines = Split(output, '\n');
    lines.erase(lines.begin(), lines.end() - std::min(lines.size(), MOST_LINES));
    for (std::string& line : lines)
    {
        line.erase(0, StartsWith(line, OWN_PREFIX) ? OWN_PREFIX.size() : 0);
    }
    return Join(lines, "; ");
}

std::string
ChildProcess::Result::Describe(bool namesStatus) const
{
    const std::string message = Quote();
    const std::string ending = status > SIGNAL_STATUS ? strsignal(status - SIGNAL_STATUS)
                               : namesStatus || message.empty()
                                   ? "exit status " + std::to_string(status)
                                   : "";
    return ending + (ending.empty() || message.empty() ? "" : ": ") + message;
}

ChildProcess::ChildProcess(const std::function<int()>& body)
{
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    }
    std::fflush(nullptr);
    const pid_t parent = getpid();
    m_pid = fork();
    if (m_pid == 0)
    {
        RunChild(body, parent, ends[1]);
    }
    const int error = errno;
    close(ends[1]);
    m_pipe = ends[0];
    if (m_pid < 0)
    {
        close(m_pipe);
        throw std::system_error(error, std::generic_category(), "cannot start a process");
    }
}

ChildProcess::~ChildProcess()
{
    if (m_pid > 0)
    {
        kill(m_pid, SIGKILL);
        waitpid(m_pid, nullptr, 0);
    }
    close(m_pipe);
}

bool
ChildProcess::ReadOutput()
{
    constexpr size_t KEPT = 1 << 16;
    std::array<char, 4096> buffer{};
    const ssize_t count = read(m_pipe, buffer.data(), buffer.size());
    if (count > 0)
    {
        m_output.erase(0, m_output.size() > 2 * KEPT ? m_output.size() - KEPT : 0);
        m_output.append(buffer.data(), count);
    }
    return count > 0 || (count < 0 && errno == EINTR);
}

bool
ChildProcess::HasEnded(int milliseconds)
{
    pollfd output{m_pipe, POLLIN, 0};
    return poll(&output, 1, milliseconds) > 0 && !ReadOutput();
}

ChildProcess::Result
ChildProcess::Wait()
{
    while (ReadOutput())
    {
    }
    int status = 0;
    while (waitpid(m_pid, &status, 0) < 0 && errno == EINTR)
    {
    }
    m_pid = 0;
    m_output.erase(m_output.find_last_not_of(" \n") + 1);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : SIGNAL_STATUS + WTERMSIG(status), m_output};
}

void
ReplaceProcess(const std::string& program, const std::vector<std::string>& words)
{
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (const std::string& word : words)
    {
        pointers.push_back(const_cast<char*>(word.c_str()));
    }
    pointers.push_back(nullptr);
    execvp(program.c_str(), pointers.data());
}

ChildProcess::Result
RunProgram(const std::vector<std::string>& arguments, bool withErrors)
{
    ChildProcess child([&] {
        if (!withErrors)
        {
            dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        }
        ReplaceProcess(arguments[0], arguments);
        return NOT_FOUND_STATUS;
    });
    std::string output;
    std::array<char, 4096> buffer{};
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);)
    {
        count = read(child.GetDescriptor(), buffer.data(), buffer.size());
        output.append(buffer.data(), std::max<ssize_t>(count, 0));
    }
    return {child.Wait().status, output};
}

void
CatchInterrupts()
{
    struct sigaction action{};

    action.sa_handler = [](int) { g_interrupted = 1; };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

bool
WasInterrupted()
{
    return g_interrupted != 0;
}

unsigned
CountCores()
{
#ifdef __linux__
    // A batch system grants fewer than the machine has.
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    {
        return CPU_COUNT(&allowed);
    }
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}
} // namespace aoi
