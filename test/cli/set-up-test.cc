// SPDX-License-Identifier: GPL-2.0-only

// What ./run installs, and what it says where it cannot. apt-get and sudo are mocks.

#include "support/program-test.h"

namespace aoi_test
{
namespace
{
class Installing : public ProgramTest
{
  protected:
    void Mock(const std::string& command, const std::string& body) const
    {
        Write("bin/" + command, "#!/bin/bash\n" + body + "\n");
        ExpectSuccess("chmod +x bin/" + command);
    }

    /// With the functions of ./run.
    Outcome Call(const std::string& commands) const
    {
        Mock("apt-get", "echo \"$*\" >>apt.log");
        Mock("sudo", "[[ $1 == -n ]] || exec \"$@\"");
        return Shell(
            "PATH=$PWD/bin:$PATH; touch apt.log; source \"$SOURCE\"/scripts/packages.sh; " +
            commands);
    }

    Outcome Configure(const std::string& options) const
    {
        return Call("configure build 'library|program' -S \"$SOURCE\" -DCMAKE_CXX_COMPILER=" +
                    ShellWord(AOI_TEST_COMPILER) + " " + options);
    }
};

TEST_F(Installing, InstallsOnlyWhatIsNotThereUnderAnyNameAndRemovesNothing)
{
    Mock("plotter-qt", "");
    const Outcome outcome = Call("install_packages plotter:command:plotter,plotter-qt "
                                 "python3-json:module:json absent:command:no-such-command");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("Missing: the command no-such-command (Debian: absent)"));
    EXPECT_THAT(Read("apt.log"), testing::EndsWith(" --no-remove absent\n"));
}

TEST_F(Installing, NamesAMissingLibraryAndFindsItOnceItIsThere)
{
    Mock("dpkg-query", "exit 1");
    const Outcome without = Configure("-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON");
    EXPECT_EQ(without.status, 1);
    EXPECT_THAT(without.err, HasSubstr("Missing: fmt (Debian: libfmt-dev)"));
    EXPECT_THAT(Read("apt.log"), testing::EndsWith(" --no-remove libfmt-dev\n"));
    EXPECT_EQ(Configure("-DCMAKE_DISABLE_FIND_PACKAGE_fmt=OFF").status, 0);
    EXPECT_EQ(Read("build/missing.txt"), "");
}

TEST_F(Installing, RefusesAnOldNs3BeforeItInstallsOrBuilds)
{
    Mock("apt-cache", "echo '  Candidate: 3.35+dfsg-1ubuntu1'");
    const Outcome offered = Call("try_to_install libns3-dev:command:no-such-command");
    EXPECT_EQ(offered.status, 1);
    EXPECT_THAT(offered.err, HasSubstr("offers ns-3.35"));
    EXPECT_THAT(Read("apt.log"), Not(HasSubstr("install")));

    Write("old/lib/cmake/ns3/ns3Config.cmake", "");
    Write("old/lib/cmake/ns3/ns3ConfigVersion.cmake", "set(PACKAGE_VERSION 3.36.1)");
    Write("older/include/ns3.35/ns3/core-module.h", "");
    for (const auto& [options, version] :
         {std::pair{"-DCMAKE_PREFIX_PATH=$PWD/old", "ns-3.36.1"},
          {"-DCMAKE_PREFIX_PATH=$PWD/older -DCMAKE_DISABLE_FIND_PACKAGE_ns3=ON", "ns-3.35"}})
    {
        const Outcome found = Configure(options);
        EXPECT_EQ(found.status, 1);
        EXPECT_THAT(found.err, testing::AllOf(HasSubstr(version), HasSubstr("doc/installing.md")));
    }
}
} // namespace
} // namespace aoi_test
