// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"
#include "text/text.h"

#include "ns3/aoi-net-device.h"
#include "ns3/aoi-reception-model.h"

#include <fmt/format.h>

namespace aoi_test
{
namespace
{
const std::string POLICY = R"(#include "ns3/aoi-policy.h"
#include "ns3/uinteger.h"
#include "my chance#$.h"
using namespace ns3;
struct Mine : AoiPolicy {
  static TypeId GetTypeId() {
    static TypeId tid = TypeId("ns3::Mine").SetParent<AoiPolicy>().AddConstructor<Mine>()
      .AddAttribute("Fault", "", UintegerValue(0), MakeUintegerAccessor(&Mine::fault), MakeUintegerChecker<uint32_t>());
    return tid;
  }
  uint32_t GetNeeds() const override { return AOI_NEEDS_NOTHING; }
  AoiPlan Plan(uint64_t) override {
    if (fault == 1) std::raise(SIGSEGV);
    if (fault == 2) throw std::out_of_range("my table");
    return AoiPlan::WithProbability(fault == 3 ? 2 : CHANCE);
  }
  uint32_t fault;
};
NS_OBJECT_ENSURE_REGISTERED(Mine);
)";

const std::string RECEPTION = R"(#include "ns3/aoi-reception-model.h"
using namespace ns3;
struct FirstWins : AoiReceptionModel {
  static TypeId GetTypeId() {
    static TypeId tid = TypeId("ns3::FirstWins").SetParent<AoiReceptionModel>().AddConstructor<FirstWins>();
    return tid;
  }
  void Decode(std::vector<AoiSender>& senders, const AoiNetDevice*) override { senders[0].getsThrough = true; }
};
NS_OBJECT_ENSURE_REGISTERED(FirstWins);
)";

class Load : public ProgramTest
{
  protected:
    void SetUp() override
    {
        setenv("XDG_CACHE_HOME", (GetPath() / "cache").c_str(), 1);
        Write("-a; touch $(b) 'c.cc", "#include <csignal>\n" + POLICY);
        Write("my chance#$.h", "constexpr double CHANCE = 0;");
    }

    void TearDown() override
    {
        unsetenv("XDG_CACHE_HOME");
    }

    const std::string m_load = R"( --load="-a; touch \$(b) 'c.cc")";
};

TEST_F(Load, AnEditRedoesThatPolicysRunsAndOnlyThose)
{
    const std::string sweep =
        "sweep --mac=ns3::Mine,aloha --nodes=1 --frames=1 --runs=2 --report=false" + m_load;
    EXPECT_THAT(Run(sweep).err, HasSubstr("compiling"));
    EXPECT_EQ(ReadCsv("results/sweep.csv")[0].at("throughput"), "0");
    EXPECT_EQ(Run(sweep).err, "");
    EXPECT_EQ(RunJson(sweep)["runs_started"], 0);

    Write("my chance#$.h", "constexpr double CHANCE = 1;");
    const Json first = RunJson(sweep + " --shard=0/2");
    EXPECT_EQ(first["runs_started"], 1);
    EXPECT_EQ(first["runs_missing"], 1);
    EXPECT_EQ(RunJson(sweep + " --shard=1/2")["runs_started"], 1);
    EXPECT_EQ(ReadCsv("results/sweep.csv")[0].at("throughput"), "1");

    Write("s.csv", "mac\nns3::Mine\n");
    EXPECT_EQ(RunJson("--scenario=s.csv --out=one" + m_load + BARE)["throughput"], 1);
    EXPECT_THAT(
        RunJson("compare --nodes=2 --frames=1 --runs=1 --loss=0.1 --report=false --out=all" +
                m_load)["ranking"],
        testing::Contains("ns3::Mine"));
    EXPECT_THAT(Run("--frames=1 --out=one" + m_load + BARE).err, HasSubstr("--load has no effect"));
}

TEST_F(Load, AFaultyPolicyFailsItsOwnRunsByName)
{
    Write("s.csv", "mac\nns3::Mine\naloha\n");
    const std::string flags = " --scenario=s.csv --frames=1 --report=false" + m_load;
    EXPECT_EQ(Run("sweep --runs=1 --ns3::Mine::Fault=0:3" + flags).status, 1);
    EXPECT_THAT(aoi::Split(Read("results/runs.csv"), '\n'),
                testing::ElementsAre(testing::_,
                                     HasSubstr(",done,"),
                                     HasSubstr("the run of ns3::Mine failed: it crashed"),
                                     HasSubstr("the run of ns3::Mine failed: my table"),
                                     HasSubstr("ns3::Mine made an impossible plan"),
                                     ""));
    const Outcome alone = Run("--out=one --ns3::Mine::Fault=1" + flags);
    EXPECT_EQ(alone.status, 1);
    EXPECT_THAT(alone.err, HasSubstr("the run of ns3::Mine failed"));
}

TEST_F(Load, ALibraryAndAReceptionModel)
{
    Write("first.cc", RECEPTION);
    const Json run = RunJson(
        R"(--load="$BUILD"/test/resting-policy.so,first.cc --mac=resting --reception=ns3::FirstWins --ns3::RestingPolicy::Rest=0 --frames=9)" +
        std::string(BARE));
    EXPECT_EQ(run["nodes"][0]["deliveries"], run["nodes"][0]["attempts"]);
    EXPECT_TRUE(run["bound_age_slots"].is_null());
}

/// A policy whose C++ names are the same in every variant. Each of them holds its number.
std::string
MakeVariant(const std::string& name, int number, const std::string& parent = "AoiPolicy")
{
    return fmt::format(R"(#include "ns3/aoi-policy.h"
#include "ns3/singleton.h"
using namespace ns3;
int g_global = {1};
inline int& GetStatic() {{ static int value = 0; value = value == 0 ? {1} : value; return value; }}
struct Named : AoiListener {{ void OnSlotEnd(uint64_t, AoiSlotOutcome) override {{}} int number = {1}; }};
namespace {{ struct Unnamed : Named {{}}; }}
struct Table {{ int number = {1}; }};
struct Variant : {2} {{
  static TypeId GetTypeId() {{
    static TypeId tid = TypeId("ns3::{0}").SetParent<{2}>().AddConstructor<Variant>();
    return tid;
  }}
  uint32_t GetNeeds() const override {{ return AOI_NEEDS_EVERY_SLOT; }}
  void OnJoin(uint64_t) override {{
    sum += g_global + GetStatic() + (GetCost() == 1 ? ShareListener<Named>() : ShareListener<Unnamed>()).number;
  }}
  AoiPlan Plan(uint64_t) override {{ return AoiPlan::WithProbability(sum / 1000.0); }}
  int sum = Singleton<Table>::Get()->number;
}};
NS_OBJECT_ENSURE_REGISTERED(Variant);
AOI_NAME_POLICY(Variant, "{0}");
)",
                       name,
                       number,
                       parent);
}

std::vector<double>
ListProbabilities(const Json& run)
{
    std::vector<double> probabilities;
    for (const Json& node : run["nodes"])
    {
        probabilities.push_back(node["p_final"]);
    }
    return probabilities;
}

TEST_F(Load, FilesWithTheSameNamesEachRunTheirOwnCode)
{
    Write("one.cc", MakeVariant("one", 1));
    Write("two.cc", MakeVariant("two", 20));
    Write("s.csv", "mac,cost\none,1\ntwo,1\none,2\ntwo,2\n");
    const std::string flags = std::string(" --scenario=s.csv --frames=1") + BARE;
    const std::vector<double> own{0.004, 0.08, 0.004, 0.08};
    EXPECT_EQ(ListProbabilities(RunJson("--load=one.cc,two.cc" + flags)), own);
    EXPECT_EQ(ListProbabilities(RunJson("--load=two.cc,one.cc" + flags)), own);

    Write("two.cc", MakeVariant("one", 20));
    EXPECT_THAT(Run("--load=one.cc,two.cc" + flags).err, HasSubstr("ns3::one"));
}

TEST_F(Load, LibrariesWithTheSameNamesEachRunTheirOwnCode)
{
    Write("one.cc", MakeVariant("one", 1));
    Write("two.cc", MakeVariant("two", 20));
    ExpectSuccess("for name in one two; do " AOI_TEST_COMPILER " " AOI_TEST_STANDARD
                  " -shared -fPIC "
                  "-I\"$BUILD\"/include $name.cc -o $name.so; done");
    Write("s.csv", "mac,cost\none,1\ntwo,1\none,2\ntwo,2\n");
    EXPECT_THAT(ListProbabilities(RunJson(
                    std::string("--load=one.so,two.so --scenario=s.csv --frames=1") + BARE)),
                testing::ElementsAre(0.004, 0.08, 0.004, 0.08));
}

TEST_F(Load, VariantsShareTheBaseThatTheyInclude)
{
    Write("base.h", R"(#include "ns3/aoi-policy.h"
#include "ns3/double.h"
using namespace ns3;
inline int g_made = 0;
double Scale(double);
struct Base : AoiPolicy {
  static TypeId GetTypeId() {
    static TypeId tid = TypeId("ns3::Base").SetParent<AoiPolicy>().AddConstructor<Base>()
      .AddAttribute("P", "", DoubleValue(0.5), MakeDoubleAccessor(&Base::p), MakeDoubleChecker<double>());
    return tid;
  }
  uint32_t GetNeeds() const override { return 0; }
  AoiPlan Plan(uint64_t) override { return AoiPlan::WithProbability(Scale(p) / number); }
  double p;
  int number = ++g_made;
};
)");
    const std::string base = "#include \"base.h\"\ndouble Scale(double p) { return p / 2; }\n"
                             "AOI_NAME_POLICY(Base, \"base\");\n";
    Write("base.cc", base);
    Write("derived.cc", R"(#include "base.h"
struct Derived : Base {
  static TypeId GetTypeId() {
    static TypeId tid = TypeId("ns3::Derived").SetParent<Base>().AddConstructor<Derived>();
    return tid;
  }
};
AOI_NAME_POLICY(Derived, "derived");
)");
    Write("s.csv", "mac\nbase\nderived\n");
    const std::string flags = std::string(" --scenario=s.csv --frames=1") + BARE;
    const std::vector<double> p =
        ListProbabilities(RunJson("--load=derived.cc --load=base.cc --ns3::Base::P=0.25" + flags));
    EXPECT_DOUBLE_EQ(0.125 / p[1], 0.125 / p[0] + 1); // one P and one g_made

    Write("copy.cc", "double Scale(double p) { return p; }\n");
    EXPECT_THAT(Run("--load=base.cc,derived.cc,copy.cc" + flags).err,
                HasSubstr("derived.cc uses Scale(double), which both base.cc and copy.cc define"));
}

TEST_F(Load, FlagsThatKeepFilesFromSharingVariablesAreWarnedOf)
{
    Write("first.cc", RECEPTION);
    Write("second.cc", "int g_other;");
    const auto load = [this](const std::string& flags, const std::string& files) {
        return Shell("CXXFLAGS=" + flags +
                     " \"$AOI\" --frames=1 --reception=ns3::FirstWins --load=" + files + BARE)
            .err;
    };
    EXPECT_THAT(load("-fvisibility=hidden", "first.cc"), Not(HasSubstr("shares no variable")));
    EXPECT_THAT(load("-fvisibility=hidden", "first.cc,second.cc"),
                HasSubstr("second.cc is compiled with -fvisibility=hidden"));
#ifndef __clang__
    EXPECT_THAT(load("-flto", "first.cc,second.cc"), HasSubstr("first.cc is compiled with -flto"));
#endif
}

TEST_F(Load, ACopyOfABuiltInPolicyRunsItsOwnCodeWithTheUsersFlags)
{
    ExpectSuccess("cp \"$SOURCE\"/contrib/aoi-game/model/policy/aoi-tdma-policy.* . && sed -i "
                  "'s/TdmaPolicy\"/Copy\"/; s/\"tdma\"/\"copy\"/; "
                  "s/Probability(1)/Probability(CHANCE)/' *tdma*.cc && "
                  "echo 'static_assert(__cplusplus > 201703L);' >>aoi-tdma-policy.cc");
    for (const int chance : {0, 1})
    {
        ExpectSuccess(fmt::format(
            "CXXFLAGS='-std=c++20 -DCHANCE={}' \"$AOI\" sweep --load=aoi-tdma-policy.cc "
            "--mac=copy --frames=1 --runs=1 --report=false",
            chance));
        const Row point = ReadCsv("results/sweep.csv")[0];
        EXPECT_EQ(Number(point, "throughput"), chance);
        EXPECT_EQ(point.at("theory_age_slots"), "");
    }
}

TEST_F(Load, MistakesAreExplained)
{
    ExpectRefusal("--load=absent.cc", "there is no readable file 'absent.cc'");
    ExpectRefusal("--load='my chance#$.h'", "neither C++ source");
    Write("cut.so", "\177ELF");
    ExpectRefusal("--load=cut.so", "cut.so is damaged");
    Write("bad.cc", "int x = y;\n");
    const Outcome bad = Run("--load=bad.cc");
    EXPECT_EQ(bad.status, 2);
    EXPECT_THAT(
        bad.err,
        testing::AllOf(HasSubstr("bad.cc:1:9: error:"), HasSubstr("bad.cc does not compile")));
    EXPECT_THAT(Shell("CXX=no-such-compiler \"$AOI\" --load=bad.cc").err,
                HasSubstr("apt-get install g++"));
    for (const auto& [source, cause] : std::map<std::string, std::string>{
             {"int x;", "there is no policy or reception model in it"},
             {"int f(); int x = f();", "undefined symbol"},
             {"int x = (__builtin_abort(), 1);", "it crashes as it is loaded"}})
    {
        Write("bad.cc", source);
        const Outcome outcome = Run("--load=bad.cc");
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.err, HasSubstr(cause));
    }
}
} // namespace
} // namespace aoi_test
