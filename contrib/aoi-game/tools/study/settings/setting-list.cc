// SPDX-License-Identifier: GPL-2.0-only

// Every setting of a run, each declared once.

#include "settings/scenario.h"
#include "settings/setting.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-channel.h"

#include <set>

namespace aoi
{
namespace
{
Json
ReadTraces(const std::string& where, std::string_view text)
{
    std::set<std::string> traces;
    for (const std::string& part : Split(text, ','))
    {
        traces.insert(GetText(OneOf({"auto", "none", "frames", "deliveries", "pcap", "ascii"})
                                  .read(where, Trim(part))));
    }
    if (traces.count("none") + traces.count("auto") != 0 && traces.size() > 1)
    {
        throw InputError("{}: {} stands by itself",
                         where,
                         traces.count("none") != 0 ? "none" : "auto");
    }
    return Join({traces.begin(), traces.end()}, ",");
}

Json
ReadReception(const std::string& where, std::string_view text)
{
    ns3::TypeId type;
    if (ns3::TypeId::LookupByNameFailSafe(std::string(text), &type) && type.HasConstructor() &&
        type.IsChildOf(ns3::AoiReceptionModel::GetTypeId()))
    {
        return text;
    }
    return OneOf({"collision", "capture", "multi", "mini-slot"}).read(where, text);
}

Json
ReadRule(const std::string& where, std::string_view text)
{
    ns3::TypeId type;
    if (!ns3::TypeId::LookupByNameFailSafe(std::string(text), &type) || !type.HasConstructor() ||
        !type.IsChildOf(ns3::AoiMonitorRule::GetTypeId()))
    {
        throw InputError("{}: {} is not the TypeId of an AoiMonitorRule, such as "
                         "ns3::AoiTicketRule; give --load for one of your own",
                         where,
                         Quote(text));
    }
    return text;
}

Json
ReadRadio(const std::string& where, std::string_view text)
{
    const Json radio = OneOf({"none", "lr-wpan"}).read(where, text);
    if (ns3::TypeId type;
        radio != "none" && !ns3::TypeId::LookupByNameFailSafe("ns3::AoiRadioNetwork", &type))
    {
        throw InputError(
            "{}: this build has no radio, as its ns-3 lacks the module lr-wpan or spectrum",
            where);
    }
    return radio == "none" ? Json() : radio;
}

Setting::Test
Receives(const std::string& model)
{
    return [type = ns3::TypeId::LookupByName(model)](const NodeSpec& node) {
        const std::optional<ns3::TypeId> own = node.GetReception();
        return own && (*own == type || own->IsChildOf(type));
    };
}

std::string
DescribeMacs()
{
    std::vector<std::string> names;
    for (const Mac& mac : ListMacs())
    {
        names.push_back(mac.name);
    }
    return "The rule by which nodes share the channel: " + Join(names, ", ") +
           ", or a policy's TypeId";
}

Setting::Test
Runs(const std::set<std::string>& macs)
{
    return [macs](const NodeSpec& node) { return macs.count(node.mac.name) != 0; };
}

Setting::Test
LearnsAt(const std::string& rate)
{
    return
        [rate](const NodeSpec& node) { return node.mac.Learns() && node["learningRate"] == rate; };
}

std::vector<Setting>
MakeTable()
{
    const Reader path{Reader::TEXT,
                      [](const std::string&, std::string_view text) -> Json { return text; }};
    const Reader mac{Reader::TEXT, [](const std::string& where, std::string_view text) -> Json {
                         return FindMac(where, text).name;
                     }};
    const Reader truth{Reader::TEXT, [](const std::string& where, std::string_view text) -> Json {
                           return ReadBool(where, text);
                       }};
    const std::string learner = "the paper's learner";
    const auto learns = [](const NodeSpec& node) { return node.mac.Learns(); };
    const std::string stock = "ns-3's own MACs";
    const auto isStock = [](const NodeSpec& node) { return !node.mac.IsSlotted(); };
    const auto waits = [](const NodeSpec& node) { return node.GetTraffic() != "at-will"; };
    const std::string pictured = "the report of one run of a slotted MAC";
    const auto isPictured = [](const NodeSpec& node) {
        return node.mac.IsSlotted() && node["report"] == true;
    };
    const std::string placed = "--reception=capture and --radio";
    const auto isPlaced = std::mem_fn(&NodeSpec::HasPosition);
    const auto isCaptured = std::mem_fn(&NodeSpec::IsUnderCapture);
    const std::string capture = "--reception=capture";
    return {
        Setting("nodes",
                "10",
                Whole(1, MOST_NODES),
                "Number of nodes, all alike and present for the whole run")
            .InGame(),
        Setting("scenario",
                "",
                path,
                "In place of identical nodes: a CSV file of nodes, with their own settings and "
                "when they "
                "join and leave")
            .InGame()
            .Decides("ns3::Application::StartTime")
            .Decides("ns3::Application::StopTime"),
        Setting("mac", "learner", mac, DescribeMacs())
            .PerNode()
            .InGame()
            .Decides("ns3::AoiNetDevice::Policy"),
        Setting("pMin",
                "0.05",
                Real(LEAST_P_MIN, 1 - 1e-12),
                "The lowest transmission probability that the learner may reach")
            .Tunable()
            .PerNode()
            .InGame()
            .Sets("ns3::AoiLearnerPolicy::PMin")
            .For(learner, learns),
        Setting("cost",
                "1",
                Real(0, 1e100),
                "What a node pays for one transmission, counted in slots of age")
            .PerNode()
            .InGame()
            .Sets("ns3::AoiPolicy::Cost"),
        Setting("rho1",
                "",
                Real(1e-100, 1e100),
                "How strongly cost lowers the learner's probability; by default -ln(2 pMin) / "
                "cost, as in the paper")
            .Tunable()
            .PerNode()
            .InGame()
            .Sets("ns3::AoiLearnerPolicy::Rho1")
            .For(learner, learns),
        Setting("rho2",
                "",
                Real(0, 1e100),
                "The learner weighs age by exp(-rho2); by default the least rho2 for which the "
                "paper proves a unique equilibrium")
            .Tunable()
            .PerNode()
            .InGame()
            .Sets("ns3::AoiLearnerPolicy::Rho2")
            .For(learner, learns),
        Setting("p",
                "",
                Real(0, 1),
                "Transmission probability: ALOHA's (by default 1/N), or the one that a learner "
                "starts with")
            .Tunable()
            .PerNode()
            .InGame()
            .SetsProbability()
            .For("MACs that take a probability",
                 [](const NodeSpec& node) { return !node.mac.GetProbabilityAttribute().empty(); }),
        Setting("frames",
                "",
                Whole(1, MOST_SLOTS),
                "Length of the run, in frames; by default long enough for the MAC to settle, or "
                "200 if nodes join or leave"),
        Setting("frameSlots",
                "1000",
                Whole(1, ns3::AoiChannel::MAX_FRAME_SLOTS),
                "Slots in a frame; learners update, and nodes join or leave, between frames")
            .Sets("ns3::AoiChannel::FrameSlots")
            .Decides("ns3::AoiRadioNetwork::FrameSlots"),
        Setting("slot",
                "",
                Duration(1),
                "Duration of a slot; by default 1ms, or on a radio the shortest that fits")
            .Sets("ns3::AoiChannel::Slot")
            .Decides("ns3::AoiRadioNetwork::Slot"),
        Setting("warmupFrames",
                "",
                Whole(0, MOST_SLOTS),
                "Frames at the start that the summary leaves out; by default half of them, or none "
                "if nodes join or leave")
            .Decides("ns3::AoiMonitor::Warmup"),
        Setting("loss",
                "0",
                Real(0, 1),
                "Chance that a transmission that would get through is lost")
            .PerNode()
            .InGame()
            .Sets("ns3::AoiNetDevice::Loss")
            .OnlySlotted(),
        Setting("threshold",
                "1s",
                Duration(0),
                "Report the share of time for which age is above this; no MAC uses it")
            .Sets("ns3::AoiMonitor::Threshold"),
        Setting(
            "ageThreshold",
            "",
            Real(0, 1e12),
            "For threshold-aloha: a node contends from this many slots after its last delivery; by "
            "default 2.2 N - 1.5, and more with losses")
            .Tunable()
            .PerNode()
            .Sets("ns3::AoiThresholdAlohaPolicy::Threshold")
            .For("threshold-aloha",
                 [](const NodeSpec& node) {
                     return !GetSetting("ageThreshold").FindAttribute(node.mac).empty();
                 }),
        Setting("learningRate",
                "inverse",
                OneOf({"inverse", "power", "constant", "restart"}),
                "The step size in frame t: inverse (1/t), power, constant or restart")
            .Tunable()
            .PerNode()
            .Sets("ns3::AoiLearnerPolicy::LearningRate")
            .For(learner, learns),
        Setting("ratePower",
                "0.6",
                Real(0, 10),
                "With the power rate, the step size is t^-x for this x")
            .Tunable()
            .PerNode()
            .Sets("ns3::AoiLearnerPolicy::RatePower")
            .For("learners with --learningRate=power", LearnsAt("power")),
        Setting("rateConstant", "0.05", Real(1e-100, 1), "The step size with the constant rate")
            .Tunable()
            .PerNode()
            .Sets("ns3::AoiLearnerPolicy::RateConstant")
            .For("learners with --learningRate=constant", LearnsAt("constant")),
        Setting("restartFrames",
                "100",
                Whole(1, MOST_SLOTS),
                "With the restart rate, the step size is 1/t, and t starts again after this "
                "many frames")
            .Tunable()
            .PerNode()
            .Sets("ns3::AoiLearnerPolicy::RestartFrames")
            .For("learners with --learningRate=restart", LearnsAt("restart")),
        Setting("samplePeriod",
                "",
                Duration(1000),
                "For ns-3's own MACs: time between a node's samples; by default the best for N")
            .Tunable()
            .Sets("ns3::AoiSource::Period")
            .For(stock, isStock),
        Setting("sampleBytes",
                "16",
                Whole(16, 1500),
                "Bytes in a sample, the status update that a packet carries")
            .Sets("ns3::AoiSource::SampleSize")
            .Sets("ns3::AoiNetDevice::SampleSize")
            .Decides("ns3::AoiRadioNetwork::PayloadBytes"),
        Setting("queuePackets",
                "1",
                Whole(1, 1'000'000),
                "Samples that a first-in-first-out queue holds, the one being sent included")
            .Tunable()
            .PerNode()
            .Sets("ns3::AoiNetDevice::QueueSize")
            .Decides("ns3::WifiMacQueue::MaxSize")
            .For(stock + ", and arrivals with --queue=fifo",
                 [=](const NodeSpec& node) {
                     return isStock(node) || (waits(node) && node["queue"] == "fifo");
                 }),
        Setting("retries",
                "0",
                Whole(0, 7),
                "For wifi and lr-wpan: further attempts at a sample that is not acknowledged")
            .Tunable()
            .Decides("ns3::WifiRemoteStationManager::MaxSsrc")
            .Decides("ns3::WifiMac::FrameRetryLimit")
            .Decides("ns3::LrWpanNetDevice::UseAcks")
            .For("wifi and lr-wpan", Runs({"wifi", "lr-wpan"})),
        Setting("overlaps",
                "",
                OneOf({"destroy", "phy"}),
                "For lr-wpan: destroy loses all packets that overlap, as on the ideal channel; phy "
                "lets ns-3's PHY decide. By default phy on a radio, and else destroy")
            .Decides("ns3::AoiRadioNetwork::DestroyOverlaps")
            .For("--mac=lr-wpan and --radio",
                 [](const NodeSpec& node) {
                     return node.mac.name == "lr-wpan" || node.IsOnRadio();
                 }),
        Setting("rule",
                "",
                {Reader::TEXT, ReadRule},
                "The TypeId of a rule for the monitor, which decides whether a delivery counts; by "
                "default the one that the MAC needs, if any")
            .Decides("ns3::AoiMedium::Rule")
            .OnlySlotted(),
        Setting("radio",
                "",
                {Reader::TEXT, ReadRadio},
                "lr-wpan runs the MAC on ns-3's IEEE 802.15.4 PHY; by default there is none, and "
                "the channel is ideal"),
        Setting("guardTime",
                "48us",
                Duration(3000),
                "On a radio, the part of a slot that is left for the senders' random start and the "
                "flight of frames")
            .Decides("ns3::AoiRadioNetwork::GuardTime")
            .For("slotted MACs on a --radio",
                 [](const NodeSpec& node) { return node.IsOnRadio() && node.mac.IsSlotted(); }),
        Setting("traffic",
                "",
                OneOf({"at-will", "bernoulli", "periodic"}),
                "When samples are made: at-will (a fresh one for each transmission), bernoulli or "
                "periodic; by default at-will, or bernoulli if a rate is given")
            .PerNode()
            .Sets("ns3::AoiNetDevice::Traffic"),
        Setting("rate",
                "",
                Real(1e-12, 1),
                "Mean number of samples that arrive at a node in a slot")
            .PerNode()
            .Sets("ns3::AoiNetDevice::Rate")
            .For("bernoulli and periodic traffic", waits),
        Setting("queue",
                "",
                OneOf({"newest", "fifo"}),
                "newest, the default of slotted MACs, keeps only the latest sample; fifo queues "
                "them, first in, first out")
            .Tunable()
            .PerNode()
            .Sets("ns3::AoiNetDevice::QueueOrder")
            .For("slotted nodes with a --rate",
                 [=](const NodeSpec& node) { return !isStock(node) && waits(node); }),
        Setting("weight", "1", Real(1e-100, 1e100), "The node's weight in the weighted mean age")
            .PerNode()
            .Sets("ns3::AoiNetDevice::Weight"),
        Setting("burstSlots",
                "",
                Real(1, 1e12),
                "Make losses come in bursts: the mean number of slots for which a node's link "
                "stays down")
            .PerNode()
            .Sets("ns3::AoiNetDevice::BurstSlots")
            .OnlySlotted()
            .For("nodes with a --loss", [](const NodeSpec& node) { return node["loss"] > 0; }),
        Setting("ackLoss",
                "0",
                Real(0, 1),
                "Chance that an acknowledgement is lost: all nodes, the sender too, then take the "
                "delivery for a collision")
            .PerNode()
            .InGame()
            .Sets("ns3::AoiNetDevice::AckLoss")
            .OnlySlotted(),
        Setting("reception",
                "collision",
                {Reader::TEXT, ReadReception},
                "Who gets through when several send: collision (nobody), capture, multi, "
                "mini-slot, or a reception model's TypeId")
            .Decides("ns3::AoiChannel::Reception")
            .OnlySlotted(),
        Setting("captureDb",
                "3",
                Real(-300, 300),
                "For capture, the SINR that a packet needs, in dB")
            .Sets("ns3::AoiCaptureModel::ThresholdDb")
            .For(capture, isCaptured),
        Setting("snrDb", "20", Real(-300, 300), "For capture, the mean SNR at 1 m, in dB")
            .Sets("ns3::AoiCaptureModel::SnrDb")
            .For(capture, isCaptured),
        Setting("distance",
                "1",
                Real(1, 1e9),
                "For capture and radios, metres from the node to the monitor, which receives the "
                "samples")
            .PerNode()
            .For(placed + ", on nodes without x and y",
                 [](const NodeSpec& node) { return node.HasPosition() && !node.Find("x"); }),
        Setting("x",
                "",
                Real(-1e9, 1e9),
                "With y, the node's position in metres; the monitor is at 0, 0")
            .PerNode()
            .For(placed, isPlaced),
        Setting("y", "", Real(-1e9, 1e9), "See x").PerNode().For(placed, isPlaced),
        Setting("monitorX",
                "",
                Real(-1e9, 1e9),
                "With monitorY, the position of a receiver of the node's own")
            .PerNode()
            .For(capture, isCaptured),
        Setting("monitorY", "", Real(-1e9, 1e9), "See monitorX").PerNode().For(capture, isCaptured),
        Setting("monitors",
                "",
                path,
                "A CSV file with the columns x and y: several receivers, of which any one may "
                "deliver a packet")
            .For(capture, isCaptured),
        Setting(
            "placement",
            "ring",
            OneOf({"ring", "disc", "pairs"}),
            "Where nodes stand: ring (evenly, at their distance), disc (at random within it) or "
            "pairs (at random on a torus, each with its own receiver at their distance)")
            .Decides("ns3::AoiCaptureModel::TorusSide")
            .For(placed, isPlaced),
        Setting("density", "", Real(1e-12, 1e6), "For pairs: senders a square metre")
            .For("--placement=pairs under capture",
                 [](const NodeSpec& node) {
                     return node["placement"] == "pairs" && node.IsUnderCapture();
                 }),
        Setting("pathLossExponent",
                "3",
                Real(0.1, 20),
                "For capture and radios, a signal's power falls with this power of the distance")
            .For(placed, isPlaced),
        Setting("decodable",
                "2",
                Whole(1, MOST_NODES),
                "For multi: all packets in a slot get through if there are at most this many")
            .Sets("ns3::AoiMultiPacketModel::Decodable")
            .For("--reception=multi", Receives("ns3::AoiMultiPacketModel")),
        Setting("persistence",
                "0.38",
                Real(0, 1),
                "For mini-slot, the chance that a node still sends after its probe has collided")
            .Sets("ns3::AoiMiniSlotModel::Persistence")
            .For("--reception=mini-slot", Receives("ns3::AoiMiniSlotModel")),
        Setting("penalty",
                "",
                OneOf({"power", "exp", "step"}),
                "Also measure a function of h, the age in slots plus 1: power (h^x), exp (x^h) or "
                "step (1 if h > x)")
            .PerNode()
            .Sets("ns3::AoiNetDevice::Penalty")
            .OnlySlotted(),
        Setting("penaltyParameter",
                "",
                Real(0, 1e15),
                "The penalty's x: its exponent, its base, or its deadline in slots")
            .PerNode()
            .Sets("ns3::AoiNetDevice::PenaltyParameter")
            .For("nodes with a --penalty",
                 [](const NodeSpec& node) { return !node["penalty"].is_null(); }),
        Setting("packets",
                "watched",
                OneOf({"watched", "all"}),
                "watched builds an ns-3 packet only if a trace could see it; all builds every one, "
                "which is slower and gives the same results")
            .Sets("ns3::AoiChannel::Packets")
            .Decides("ns3::AoiChannel::FixedModels")
            .For("the slotted MACs without a radio",
                 [](const NodeSpec& node) { return node.mac.IsSlotted() && !node.IsOnRadio(); }),
        Setting("load",
                "",
                path,
                "Your own policies, reception models and monitor's rules, as a comma list of C++ "
                "files or shared libraries")
            .For("runs whose --mac, --reception or --rule names what it brings",
                 [](const NodeSpec& node) { return !node.ListUserTypes().empty(); }),
        Setting("encoding",
                "",
                path,
                "The encoding of a scenario file that is not UTF-8, as iconv names it")
            .InGame()
            .For("the files of --scenario and --monitors",
                 [](const NodeSpec& node) {
                     return !node["scenario"].is_null() || !node["monitors"].is_null();
                 }),
        Setting("trace",
                "auto",
                {Reader::TEXT, ReadTraces},
                "Trace files to write: none, or a comma list of frames, deliveries, pcap, ascii. "
                "auto is frames, unless a run of default length would have over a million rows"),
        Setting("report", "true", truth, "Write report.html and its plots"),
        Setting("windowStart",
                "",
                Whole(1, MOST_SLOTS),
                "The first slot in the report's picture of the channel; by default it shows the "
                "run's end")
            .For(pictured, isPictured),
        Setting("windowSlots",
                "200",
                Whole(1, 5000),
                "Slots in the report's picture of the channel")
            .For(pictured, isPictured),
    };
}
} // namespace

const std::vector<Setting>&
ListSettings()
{
    static const std::vector<Setting> table = MakeTable();
    return table;
}
} // namespace aoi
