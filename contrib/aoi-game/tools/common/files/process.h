// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PROCESS_H
#define AOI_PROCESS_H

#include <functional>
#include <string>
#include <sys/types.h>
#include <vector>

namespace aoi
{
constexpr int SIGNAL_STATUS = 128;
constexpr int NOT_FOUND_STATUS = 127;

/// A forked copy of this program, which dies with it. Its output is kept for the parent to read.
class ChildProcess
{
  public:
    struct Result
    {
        int status;         ///< the exit status, or SIGNAL_STATUS plus the signal
        std::string output; ///< the end of what it wrote to standard output and error

        /// The last lines of the output as one line, for a message.
        std::string Quote() const;
        /// How it ended, and those lines.
        /// @param namesStatus false to leave out an exit status that the lines explain
        std::string Describe(bool namesStatus) const;
    };

    /// @param body gives the exit status; what it throws is reported as in main
    explicit ChildProcess(const std::function<int()>& body);
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// For poll.
    int GetDescriptor() const
    {
        return m_pipe;
    }

    /// Read some output, waiting for it if need be; false once the child has no more.
    bool ReadOutput();
    /// Whether it has closed its output, after waiting for at most this long.
    bool HasEnded(int milliseconds);
    Result Wait();

  private:
    pid_t m_pid;
    int m_pipe;
    std::string m_output;
};

/// Become another program, with no shell. It returns only if that fails.
/// @param words its own name, and its arguments
void ReplaceProcess(const std::string& program, const std::vector<std::string>& words);

/// Run a program, with no shell. Its output, and its errors if `withErrors`, come back whole.
/// The status is NOT_FOUND_STATUS if there is no such program.
ChildProcess::Result RunProgram(const std::vector<std::string>& arguments, bool withErrors);

/// From now on, SIGINT and SIGTERM only set a flag.
void CatchInterrupts();
bool WasInterrupted();
/// The cores that this process may use.
unsigned CountCores();
} // namespace aoi

#endif // AOI_PROCESS_H
