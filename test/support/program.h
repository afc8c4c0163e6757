// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TEST_PROGRAM_H
#define AOI_TEST_PROGRAM_H

#include <filesystem>
#include <map>
#include <string>
#include <sys/types.h>
#include <vector>

namespace aoi_test
{
struct Outcome
{
    int status{0}; ///< 128 plus the signal, if one ended it
    std::string out;
    std::string err;
    long peakKiB{0};
};

/// A row of a CSV file, by column name.
using Row = std::map<std::string, std::string>;

/// Quoted for the shell.
std::string ShellWord(const std::string& text);

/// A temporary folder in which to run the program as a user would.
class Scratch
{
  public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

    /// Run aoi-game with these arguments, which the shell reads.
    Outcome Run(const std::string& arguments) const;
    /// Run a shell command; $AOI is the program, $SOURCE and $BUILD the project's folders.
    Outcome Shell(const std::string& command) const;
    /// Start such a command and leave it running.
    pid_t Start(const std::string& command) const;
    Outcome Finish(pid_t process) const;

    void Write(const std::string& name, const std::string& content) const;
    std::string Read(const std::string& name) const;
    /// For files without quoted cells. It shares no code with the program's reader.
    std::vector<Row> ReadCsv(const std::string& name) const;
    bool Has(const std::string& name) const;

  private:
    std::filesystem::path m_path;
};
} // namespace aoi_test

#endif // AOI_TEST_PROGRAM_H
