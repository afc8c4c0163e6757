// SPDX-License-Identifier: GPL-2.0-only

// Keeps the manual true: its reference against the code, and its code against the build.

#include "support/program-test.h"

#include "ns3/aoi-game-module.h"
#include "ns3/aoi-result.h"

#include <cctype>
#include <filesystem>
#include <fmt/format.h>
#include <regex>
#include <set>
#include <sstream>

namespace aoi_test
{
namespace
{
namespace fs = std::filesystem;

class Docs : public ProgramTest
{
  protected:
    std::string ReadSource(const std::string& name) const
    {
        return Read(fs::path(AOI_TEST_SOURCE_DIR) / name);
    }

    static std::vector<std::string> ListPages()
    {
        std::vector<std::string> pages{"README.md"};
        for (const fs::directory_entry& entry :
             fs::directory_iterator(fs::path(AOI_TEST_SOURCE_DIR) / "doc"))
        {
            if (entry.path().extension() == ".md")
            {
                pages.push_back("doc/" + entry.path().filename().string());
            }
        }
        return pages;
    }

    std::vector<std::string> ListBlocks(const std::string& page, const std::string& language) const
    {
        const std::string text = ReadSource(page);
        const std::string opening = "```" + language + "\n";
        std::vector<std::string> blocks;
        for (size_t start = 0; (start = text.find(opening, start)) != std::string::npos;)
        {
            start += opening.size();
            blocks.push_back(text.substr(start, text.find("```", start) - start));
        }
        return blocks;
    }
};

std::string
Squeeze(std::string text)
{
    text.erase(std::remove_if(text.begin(),
                              text.end(),
                              [](char letter) { return letter == ' ' || letter == '\n'; }),
               text.end());
    return text;
}

std::string
DescribeDefault(const ns3::TypeId::AttributeInformation& attribute)
{
    if (const auto time = ns3::DynamicCast<const ns3::TimeValue>(attribute.initialValue))
    {
        return fmt::format("{} s", time->Get().GetSeconds());
    }
    const std::string type = attribute.checker->GetValueTypeName();
    return type == "ns3::PointerValue" || type == "ns3::ObjectPtrContainerValue" ||
                   type.find("AddressValue") != std::string::npos
               ? "none"
               : attribute.initialValue->SerializeToString(attribute.checker);
}

std::string
DescribeType(const ns3::TypeId& type)
{
    std::string text =
        fmt::format("\n### {}\n\nA kind of `{}`.\n", type.GetName(), type.GetParent().GetName());
    text += type.GetAttributeN() > 0 ? "\n| attribute | default | meaning |\n|---|---|---|\n" : "";
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        text += fmt::format("| `{}` | {} | {} |\n",
                            type.GetAttribute(i).name,
                            DescribeDefault(type.GetAttribute(i)),
                            type.GetAttribute(i).help);
    }
    text +=
        type.GetTraceSourceN() > 0 ? "\n| trace | signature | fires when |\n|---|---|---|\n" : "";
    for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
    {
        text += fmt::format("| `{}` | `{}` | {} |\n",
                            type.GetTraceSource(i).name,
                            type.GetTraceSource(i).callback,
                            type.GetTraceSource(i).help);
    }
    return text;
}

TEST_F(Docs, TheAttributeReferenceIsThatOfTheTypeIds)
{
    std::map<std::string, ns3::TypeId> types;
    for (uint16_t i = 0; i < ns3::TypeId::GetRegisteredN(); ++i)
    {
        if (const ns3::TypeId type = ns3::TypeId::GetRegistered(i);
            type.GetGroupName() == "AoiGame")
        {
            types[type.GetName()] = type;
        }
    }
    const std::string page = ReadSource("doc/attributes.md");
    const std::string marker = "## Types\n";
    std::string expected = page.substr(0, page.find(marker)) + marker;
    for (const auto& type : types)
    {
        expected += DescribeType(type.second);
    }
    if (std::getenv("AOI_UPDATE_DOCS") != nullptr)
    {
        Write(fs::path(AOI_TEST_SOURCE_DIR) / "doc/attributes.md", expected);
    }
    EXPECT_EQ(ReadSource("doc/attributes.md"), expected)
        << "Run: AOI_UPDATE_DOCS=1 ./run test -R Docs";
}

TEST_F(Docs, EveryFlagAndColumnIsInTheManual)
{
    const std::string commands = ReadSource("doc/commands.md") + ReadSource("doc/logs.md");
    std::istringstream flags(
        Shell("for command in run solve sweep compare deviate paper analyze report; "
              "do \"$AOI\" $command --help; "
              "done | grep -oP '^ +\\K--(?!Print)\\w+' | sort -u")
            .out);
    int count = 0;
    for (std::string flag; flags >> flag; ++count)
    {
        EXPECT_THAT(commands, HasSubstr("`" + flag + "`"));
    }
    EXPECT_GT(count, 30);
    ExpectSuccess("\"$AOI\" --frames=2 --trace=frames,deliveries && \"$AOI\" solve && \"$AOI\" "
                  "analyze results/deliveries.csv");
    const std::string files = ReadSource("doc/files.md");
    std::istringstream columns(
        Shell("head -qn1 results/*.csv results/*/*.csv | tr , '\\n' | sort -u").out);
    for (std::string column; columns >> column;)
    {
        EXPECT_THAT(files, HasSubstr("`" + column + "`"));
    }
}

TEST_F(Docs, EveryResultIsInTheManualAndNamesOnlyResultsThatExist)
{
    const std::string files = ReadSource("doc/files.md");
    for (const ns3::AoiResult& result : ns3::AoiListResults())
    {
        EXPECT_THAT(files, HasSubstr("`" + std::string(result.name) + "`"));
        std::vector<const char*> others = result.pooledColumns;
        others.insert(others.end(), {result.censoredBy, result.theory});
        for (const char* other : others)
        {
            EXPECT_NO_THROW(ns3::AoiFindResult(other != nullptr ? other : result.name));
        }
    }
}

TEST_F(Docs, HelpGroupsEveryFlagThatPrintHelpLists)
{
    for (const std::string command :
         {"run", "solve", "sweep", "compare", "deviate", "paper", "analyze", "report"})
    {
        const auto listFlags = [&](const char* help) {
            return Run(fmt::format(R"({} {} | grep -oP '^ +\K--(?!Print)\w+' | sort)",
                                   command,
                                   help))
                .out;
        };
        EXPECT_EQ(listFlags("--help"), listFlags("--PrintHelp"));
        const std::string help = Run(command + " -h").out;
        EXPECT_THAT(help, HasSubstr("Example:\n  aoi-game " + command));
        EXPECT_THAT(help, testing::Not(HasSubstr("Others:")));
    }
}

TEST_F(Docs, CodeBlocksComeFromFilesThatTheTestsUse)
{
    const std::string sources =
        Squeeze(Shell("cat \"$SOURCE\"/examples/*.cc \"$SOURCE\"/examples/s*/* "
                      "\"$SOURCE\"/examples/python/*.py "
                      "\"$SOURCE\"/test/library/*flow*.cc \"$SOURCE\"/test/package/CMakeLists.txt")
                    .out);
    int count = 0;
    for (const std::string& page : ListPages())
    {
        for (const char* language : {"cpp", "cmake", "csv", "python"})
        {
            for (const std::string& block : ListBlocks(page, language))
            {
                ++count;
                EXPECT_NE(sources.find(Squeeze(block)), std::string::npos) << page << '\n' << block;
            }
        }
    }
    EXPECT_GT(count, 4);
}

TEST_F(Docs, CommandsRun)
{
    ExpectSuccess("ln -s \"$SOURCE\"/examples examples");
    int count = 0;
    for (const std::string& page : ListPages())
    {
        ExpectSuccess("rm -rf results*");
        for (const std::string& block : ListBlocks(page, "sh"))
        {
            std::istringstream lines(std::regex_replace(block, std::regex("\\\\\n"), ""));
            for (std::string line; std::getline(lines, line);)
            {
                std::string program;
                std::string command;
                std::istringstream(line) >> program >> command;
                if (program != "./run" || command.empty() || command == "#" || command == "test" ||
                    command == "bench" || command == "python" || command == "script")
                {
                    continue;
                }
                // One shard checks every point of a sweep and runs a few.
                const bool sweeps = command == "sweep" || command == "compare" ||
                                    command == "deviate" || command == "paper";
                ExpectSuccess("XDG_CACHE_HOME=$PWD \"$AOI\"" +
                              line.substr(program.size(), line.find(" #") - program.size())
                                  .insert(command.size() + 1, sweeps ? " --shard=0/100" : ""));
                ++count;
            }
        }
    }
    EXPECT_GT(count, 10);
}

TEST_F(Docs, ScriptsAndRecipesRun)
{
    // It stands for ./run, which would build.
    Write("run", "#!/bin/sh\nexec \"$AOI\" \"$@\"\n");
    ExpectSuccess("\"$BUILD\"/examples/aoi-vehicles");
    std::string cooja;
    std::string ntp;
    for (int second = 10; second < 40; second += 2)
    {
        cooja += fmt::format("{0}000000\tID:10\tApp: Send seqn {0}\n{0}040000\tID:1\tApp: Recv "
                             "from 0a:00 seqn {0}\n",
                             second);
        // An NTP packet ends with its time of sending, in seconds since 1900.
        const uint32_t sent = 2'208'988'800U + 1'700'000'000U + second;
        ntp += fmt::format("{}.04\n0 23", 1'700'000'000 + second);
        for (int byte = 1; byte < 48; ++byte)
        {
            ntp += fmt::format(" {:02x}", byte / 4 == 10 ? sent >> 8 * (43 - byte) & 0xFF : 0);
        }
        ntp += '\n';
    }
    Write("cooja.log", cooja);
    Write("dump", ntp);
    ExpectSuccess("chmod +x run && text2pcap -q -t %s.%f -u 123,123 dump ntp.pcap");

    int count = 0;
    for (const char* page : {"doc/logs.md", "doc/policies.md", "doc/scripts.md"})
    {
        for (const std::string& block : ListBlocks(page, "text"))
        {
            SCOPED_TRACE(block);
            const bool isPlot = block.find("\nplot ") != std::string::npos;
            Write("block", block);
            const Outcome outcome = Shell(isPlot ? "cp -r results-vehicles fast && cp -r fast slow "
                                                   "&& gnuplot -e 'set terminal dumb' block"
                                                 : "export AOI BUILD; TZ=UTC sh -e block");
            EXPECT_EQ(outcome.status, 0) << outcome.err;
            EXPECT_THAT(outcome.out,
                        HasSubstr(isPlot                                       ? "slow"
                                  : block.find("analyze") != std::string::npos ? "1.04 s"
                                                                               : "mean age"));
            ++count;
        }
    }
    EXPECT_EQ(count, 4);
}

/// As GitHub makes them from the headings of Markdown or reStructuredText.
std::set<std::string>
ListAnchors(const std::string& page)
{
    const std::regex heading("\n#+ (.+)|\n(.+)\n[-=~]{3,}(?=\n)");
    const std::string text = "\n" + page;
    std::set<std::string> anchors;
    for (std::sregex_iterator match(text.begin(), text.end(), heading), end; match != end; ++match)
    {
        std::string anchor;
        for (const unsigned char letter : match->str(1) + match->str(2))
        {
            if (std::isalnum(letter) != 0 || letter == ' ' || letter == '-')
            {
                anchor += static_cast<char>(letter == ' ' ? '-' : std::tolower(letter));
            }
        }
        anchors.insert(anchor);
    }
    return anchors;
}

TEST_F(Docs, LinksLeadToFilesAndHeadings)
{
    const std::regex link(R"(\]\(([^)#:]*)(?:#([^)]+))?\))");
    for (const std::string& page : ListPages())
    {
        const std::string text = ReadSource(page);
        for (std::sregex_iterator match(text.begin(), text.end(), link), end; match != end; ++match)
        {
            const fs::path target = match->length(1) == 0
                                        ? fs::path(page)
                                        : fs::path(page).parent_path() / match->str(1);
            ASSERT_TRUE(fs::exists(AOI_TEST_SOURCE_DIR / target)) << page << ": " << match->str();
            EXPECT_TRUE(match->length(2) == 0 ||
                        ListAnchors(ReadSource(target)).count(match->str(2)) == 1)
                << page << ": " << match->str();
        }
    }
}
} // namespace
} // namespace aoi_test
