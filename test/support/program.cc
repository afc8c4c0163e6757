// SPDX-License-Identifier: GPL-2.0-only

#include "support/program.h"

#include <fstream>
#include <sstream>
#include <stdexcept>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace aoi_test
{
namespace
{
std::vector<std::string>
SplitCells(const std::string& line)
{
    std::istringstream stream(line + ',');
    std::vector<std::string> cells;
    for (std::string cell; std::getline(stream, cell, ',');)
    {
        cells.push_back(cell);
    }
    return cells;
}
} // namespace

std::string
ShellWord(const std::string& text)
{
    std::string word = "'";
    for (const char letter : text)
    {
        word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return word + "'";
}

Scratch::Scratch()
{
    std::string path = std::filesystem::temp_directory_path() / "aoi-test-XXXXXX";
    if (mkdtemp(path.data()) == nullptr)
    {
        throw std::runtime_error("cannot create " + path);
    }
    m_path = path;
}

Scratch::~Scratch()
{
    std::error_code ignored;
    std::filesystem::remove_all(m_path, ignored);
}

Outcome
Scratch::Run(const std::string& arguments) const
{
    return Shell("exec \"$AOI\" " + arguments);
}

Outcome
Scratch::Shell(const std::string& command) const
{
    return Finish(Start(command));
}

pid_t
Scratch::Start(const std::string& command) const
{
    const std::string script =
        "AOI=" + ShellWord(AOI_TEST_PROGRAM) + " SOURCE=" + ShellWord(AOI_TEST_SOURCE_DIR) +
        " BUILD=" + ShellWord(AOI_TEST_BUILD_DIR) + "; cd " + ShellWord(m_path) +
        " && exec </dev/null >.out-$$ 2>.err-$$; " + command;
    const pid_t process = fork();
    if (process == 0)
    {
        execlp("bash", "bash", "-c", script.c_str(), nullptr);
        _exit(127);
    }
    return process;
}

Outcome
Scratch::Finish(pid_t process) const
{
    int status = 0;
    rusage usage{};
    wait4(process, &status, 0, &usage);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            Read(".out-" + std::to_string(process)),
            Read(".err-" + std::to_string(process)),
            usage.ru_maxrss};
}

void
Scratch::Write(const std::string& name, const std::string& content) const
{
    std::filesystem::create_directories((m_path / name).parent_path());
    std::ofstream(m_path / name, std::ios::binary) << content;
}

std::string
Scratch::Read(const std::string& name) const
{
    std::ifstream file(m_path / name, std::ios::binary);
    if (!file)
    {
        throw std::runtime_error("there is no file " + name);
    }
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

std::vector<Row>
Scratch::ReadCsv(const std::string& name) const
{
    std::istringstream text(Read(name));
    std::string line;
    std::getline(text, line);
    const std::vector<std::string> header = SplitCells(line);
    std::vector<Row> rows;
    while (std::getline(text, line))
    {
        const std::vector<std::string> cells = SplitCells(line);
        if (cells.size() != header.size())
        {
            throw std::runtime_error("a ragged row: " + line);
        }
        Row& row = rows.emplace_back();
        for (size_t i = 0; i < header.size(); ++i)
        {
            row[header[i]] = cells[i];
        }
    }
    return rows;
}

bool
Scratch::Has(const std::string& name) const
{
    return std::filesystem::exists(m_path / name);
}
} // namespace aoi_test
