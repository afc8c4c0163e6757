// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-capture-model.h"

#include "aoi-link-judge.h"

#include "ns3/abort.h"
#include "ns3/aoi-hooks.h"
#include "ns3/aoi-net-device.h"
#include "ns3/aoi-own-object.h"
#include "ns3/aoi-warning.h"
#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiCaptureModel);

namespace
{
/// The sink has no path to itself, and what it sends drowns all else.
constexpr double OWN_SIGNAL = 1e100;

/// A device without a node has its own position, if any.
Ptr<MobilityModel>
FindMobility(const AoiNetDevice& device)
{
    return device.GetNode() ? device.GetNode()->GetObject<MobilityModel>()
                            : device.GetObject<MobilityModel>();
}

double
ToRatio(double decibels)
{
    return AoiPow(10, decibels / 10);
}
} // namespace

TypeId
AoiCaptureModel::GetTypeId()
{
    const auto live = [](Ptr<const AttributeAccessor> accessor) {
        return MakeAoiLiveAccessor(accessor, &AoiCaptureModel::NotifyChange);
    };
    static TypeId tid =
        TypeId("ns3::AoiCaptureModel")
            .SetParent<AoiReceptionModel>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiCaptureModel>()
            .AddAttribute("ThresholdDb",
                          "The SINR that a sender needs. Below 0, several may get through.",
                          DoubleValue(3),
                          live(MakeDoubleAccessor(&AoiCaptureModel::SetThresholdDb,
                                                  &AoiCaptureModel::GetThresholdDb)),
                          MakeDoubleChecker<double>(-300, 300))
            .AddAttribute("SnrDb",
                          "The mean SNR over a path with the ReferenceLossDb.",
                          DoubleValue(20),
                          live(MakeDoubleAccessor(&AoiCaptureModel::m_snrDb)),
                          MakeDoubleChecker<double>(-300, 300))
            .AddAttribute("ReferenceLossDb",
                          "By default the loss of LogDistancePropagationLossModel at 1 m.",
                          DoubleValue(46.6777),
                          live(MakeDoubleAccessor(&AoiCaptureModel::m_referenceLossDb)),
                          MakeDoubleChecker<double>(-300, 300))
            .AddAttribute(
                "PropagationLossModel",
                "Asked for each sender in each slot. It is given SnrDb + ReferenceLossDb as the "
                "power sent, and its answer is the SNR in dB. Without one, a "
                "LogDistancePropagationLossModel.",
                PointerValue(),
                live(MakeAoiOwnObjectAccessor(MakePointerAccessor(&AoiCaptureModel::m_givenLoss))),
                MakeAoiOwnObjectChecker<PropagationLossModel>())
            .AddAttribute("SignalIsPower",
                          "Multiply each sender's power by the signal that its policy chooses.",
                          BooleanValue(false),
                          live(MakeBooleanAccessor(&AoiCaptureModel::m_signalIsPower)),
                          MakeBooleanChecker())
            .AddAttribute("RayleighFading",
                          "Turn it off if the PropagationLossModel has fading of its own.",
                          BooleanValue(true),
                          live(MakeBooleanAccessor(&AoiCaptureModel::m_fades)),
                          MakeBooleanChecker())
            .AddAttribute("TorusSide",
                          "Wrap x and y round at this many metres, so that the network has no "
                          "edge; 0 for a plane.",
                          DoubleValue(0),
                          live(MakeDoubleAccessor(&AoiCaptureModel::m_torusSide)),
                          MakeDoubleChecker<double>(0, 1e12));
    return tid;
}

AoiCaptureModel::AoiCaptureModel() = default;
AoiCaptureModel::~AoiCaptureModel() = default;

int64_t
AoiCaptureModel::AssignOtherStreams(int64_t stream)
{
    return m_givenLoss ? m_givenLoss->AssignStreams(stream) : 0;
}

void
AoiCaptureModel::ForgetNodesAtDestroy()
{
    if (!std::exchange(m_knowsNodes, true))
    {
        Simulator::ScheduleDestroy(&AoiCaptureModel::ForgetNodes, Ptr<AoiCaptureModel>(this));
    }
}

void
AoiCaptureModel::ForgetNodes()
{
    for (const Ptr<MobilityModel>& mobility : std::exchange(m_watched, {}))
    {
        mobility->TraceDisconnectWithoutContext("CourseChange",
                                                MakeCallback(&AoiCaptureModel::NoteMove, this));
    }
    m_fixedSnr.clear();
    m_defaultLoss = nullptr;
    m_scene = {};
    m_ownReceivers.clear();
    m_knowsNodes = false;
    m_weakSignals = 0;
}

void
AoiCaptureModel::DoDispose()
{
    ForgetNodes();
    m_givenLoss = nullptr;
    m_sharedReceivers.clear();
    AoiReceptionModel::DoDispose();
}

void
AoiCaptureModel::SetThresholdDb(double decibels)
{
    m_thresholdDb = decibels;
    m_threshold = ToRatio(decibels);
}

double
AoiCaptureModel::GetThresholdDb() const
{
    return m_thresholdDb;
}

void
AoiCaptureModel::NotifyChange()
{
    m_scene.channel = nullptr;
    m_fixedSnr.clear();
    AoiReceptionModel::NotifyChange();
}

void
AoiCaptureModel::NoteMove(Ptr<const MobilityModel> /* mobility */)
{
    NotifyChange();
}

bool
AoiCaptureModel::Watch(const Ptr<MobilityModel>& mobility)
{
    const bool standsStill = DynamicCast<ConstantPositionMobilityModel>(mobility) != nullptr;
    if (standsStill && m_watched.insert(mobility).second)
    {
        mobility->TraceConnectWithoutContext("CourseChange",
                                             MakeCallback(&AoiCaptureModel::NoteMove, this));
    }
    return standsStill;
}

void
AoiCaptureModel::ReadGlobals()
{
    GetLossModel();
}

Ptr<PropagationLossModel>
AoiCaptureModel::GetLossModel()
{
    if (!m_givenLoss && !m_defaultLoss)
    {
        m_defaultLoss = CreateObject<LogDistancePropagationLossModel>();
    }
    return m_givenLoss ? m_givenLoss : m_defaultLoss;
}

double
AoiCaptureModel::GetMeanSnr(const AoiNetDevice& device, const AoiNetDevice* sink)
{
    const uint32_t index = device.GetIndex();
    if (index < m_fixedSnr.size() && m_fixedSnr[index].device == &device)
    {
        return m_fixedSnr[index].snr;
    }
    if (device.GetNode())
    {
        ForgetNodesAtDestroy();
    }
    NS_ABORT_MSG_IF(sink == nullptr,
                    "AoiCaptureModel judges signals at the sink, and the channel has none");
    const auto from = FindMobility(device);
    const auto to = FindMobility(*sink);
    double decibels = m_snrDb;
    bool isFixed = true;
    if (from || to || m_givenLoss)
    {
        NS_ABORT_MSG_IF(!from || !to,
                        "AoiCaptureModel: node " << (from ? *sink : device).GetNodeId()
                                                 << " has no MobilityModel");
        decibels = GetLossModel()->CalcRxPower(m_snrDb + m_referenceLossDb, from, to);
        // A user's model may be random, or may be changed unseen.
        isFixed = !m_givenLoss && Watch(from) && Watch(to);
    }
    if (m_givenLoss)
    {
        WarnIfOutOfRange(decibels);
    }
    m_fixedSnr.resize(std::max<size_t>(m_fixedSnr.size(), index + 1));
    m_fixedSnr[index] = {isFixed ? &device : nullptr, ToRatio(decibels)};
    return m_fixedSnr[index].snr;
}

void
AoiCaptureModel::WarnIfOutOfRange(double decibels)
{
    constexpr double BEYOND_FADING_DB = 15;
    constexpr uint64_t ENOUGH = 20;
    if (decibels >= m_thresholdDb - BEYOND_FADING_DB)
    {
        m_weakSignals = ENOUGH;
    }
    else if (++m_weakSignals == ENOUGH)
    {
        AoiWarn(
            "AoiCaptureModel's first signals are all far too weak to get through. What its "
            "PropagationLossModel returns counts as the SNR in dB, not as a power in dBm: raise "
            "SnrDb, or give a FixedRssLossModel the SNR as its Rss");
    }
}

double
AoiCaptureModel::FindFixedSnr(const AoiNetDevice& device, const AoiNetDevice* sink)
{
    ForgetNodesAtDestroy();
    const auto mobility = FindMobility(device);
    const auto atSink = sink != nullptr ? FindMobility(*sink) : nullptr;
    const bool isFixed = !IsInSpace() && m_fades && !m_signalIsPower && !m_givenLoss &&
                         ((!mobility && !atSink) || (Watch(mobility) && Watch(atSink)));
    return isFixed ? GetMeanSnr(device, sink) : std::nan("");
}

double
AoiCaptureModel::DrawFactor(const AoiSender& sender)
{
    const double fading = m_fades ? -AoiLog(DrawUniform()) : 1;
    const double power = m_signalIsPower ? sender.GetSignal() : 1;
    NS_ABORT_MSG_IF(power < 0 || power > OWN_SIGNAL,
                    "AoiCaptureModel takes a signal as a factor on the power, not in dB, but got "
                        << power);
    return fading * power;
}

void
AoiCaptureModel::Decode(std::vector<AoiSender>& senders, const AoiNetDevice* sink)
{
    if (IsInSpace())
    {
        return DecodeInSpace(senders, sink);
    }
    m_powers.clear();
    double total = 1; // the noise
    for (const AoiSender& sender : senders)
    {
        const double factor = DrawFactor(sender);
        m_powers.push_back(sender.device == sink ? OWN_SIGNAL
                                                 : factor * GetMeanSnr(*sender.device, sink));
        total += m_powers.back();
    }
    for (size_t i = 0; i < senders.size(); ++i)
    {
        const bool isDrowned = senders[i].device == sink && senders.size() > 1;
        senders[i].getsThrough = !isDrowned && m_powers[i] >= m_threshold * (total - m_powers[i]);
    }
}
} // namespace ns3
