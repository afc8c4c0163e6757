// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiCaptureModel that concerns receivers other than the sink.

#include "aoi-capture-model.h"
#include "aoi-link-judge.h"

#include "ns3/abort.h"
#include "ns3/aoi-medium.h"
#include "ns3/aoi-net-device.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"

#include <unordered_map>
#include <utility>

namespace ns3
{
namespace
{
double
GetNumber(const Object& object, const char* attribute)
{
    DoubleValue value;
    object.GetAttribute(attribute, value);
    return value.Get();
}

Vector
GetFinitePosition(const MobilityModel& mobility)
{
    const Vector spot = mobility.GetPosition();
    NS_ABORT_MSG_UNLESS(std::isfinite(spot.x + spot.y + spot.z),
                        "AoiCaptureModel: the position " << spot << " is not finite");
    return spot;
}
} // namespace

void
AoiCaptureModel::SetReceiver(Ptr<Node> node, Ptr<MobilityModel> receiver)
{
    NotifyChange();
    ForgetNodesAtDestroy();
    receiver ? void(m_ownReceivers[node->GetId()] = receiver)
             : void(m_ownReceivers.erase(node->GetId()));
}

Ptr<MobilityModel>
AoiCaptureModel::GetReceiver(uint32_t node) const
{
    const auto found = m_ownReceivers.find(node);
    return found != m_ownReceivers.end() ? found->second : nullptr;
}

void
AoiCaptureModel::AddReceiver(Ptr<MobilityModel> receiver)
{
    NS_ABORT_MSG_UNLESS(receiver, "AoiCaptureModel::AddReceiver needs a MobilityModel");
    NS_ABORT_MSG_IF(std::count(m_sharedReceivers.begin(), m_sharedReceivers.end(), receiver) > 0,
                    "AoiCaptureModel has this receiver already");
    NotifyChange();
    m_sharedReceivers.push_back(receiver);
}

bool
AoiCaptureModel::IsInSpace() const
{
    return !m_ownReceivers.empty() || !m_sharedReceivers.empty() || m_torusSide > 0;
}

bool
AoiCaptureModel::HasSeparateReceivers() const
{
    return !m_ownReceivers.empty() || m_sharedReceivers.size() > 1;
}

void
AoiCaptureModel::FindReceivers(const AoiMedium& channel)
{
    const Ptr<AoiNetDevice> sink = channel.GetSink();
    std::vector<Ptr<MobilityModel>> own;
    bool isAnyShared = false;
    for (size_t i = 0; i < channel.GetNDevices(); ++i)
    {
        const Ptr<Node> node = channel.GetDevice(i)->GetNode();
        const bool isSink = channel.GetDevice(i) == sink;
        m_scene.nodes.push_back(node->GetObject<MobilityModel>());
        NS_ABORT_MSG_UNLESS(isSink || m_scene.nodes.back(),
                            "AoiCaptureModel: node " << node->GetId() << " has no MobilityModel");
        own.push_back(isSink ? nullptr : GetReceiver(node->GetId()));
        isAnyShared = isAnyShared || (!isSink && !own.back());
    }
    m_scene.receivers = isAnyShared ? m_sharedReceivers : std::vector<Ptr<MobilityModel>>();
    if (isAnyShared && m_sharedReceivers.empty())
    {
        NS_ABORT_MSG_UNLESS(sink && m_scene.nodes[sink->GetIndex()],
                            "AoiCaptureModel: some node has no receiver; call SetReceiver or "
                            "AddReceiver, or give the sink a MobilityModel");
        m_scene.receivers.push_back(m_scene.nodes[sink->GetIndex()]);
    }
    m_scene.space->sharedCount = m_scene.receivers.size();

    std::unordered_map<const MobilityModel*, uint32_t> numbers;
    for (const Ptr<MobilityModel>& receiver : m_scene.receivers)
    {
        numbers.emplace(PeekPointer(receiver), numbers.size());
    }
    for (const Ptr<MobilityModel>& receiver : own)
    {
        if (receiver && numbers.emplace(PeekPointer(receiver), numbers.size()).second)
        {
            m_scene.receivers.push_back(receiver);
        }
        m_scene.space->receiverOf.push_back(receiver ? numbers[PeekPointer(receiver)]
                                                     : AoiSpace::SHARED);
    }
}

void
AoiCaptureModel::UpdateScene(const AoiMedium& channel)
{
    if (m_scene.channel == &channel && m_scene.nodes.size() == channel.GetNDevices())
    {
        return;
    }
    ForgetNodesAtDestroy();
    m_scene = {};
    m_scene.channel = &channel;
    AoiTerrain terrain{0, 1, 0, m_torusSide};
    if (!m_givenLoss)
    {
        const PropagationLossModel& loss = *GetLossModel();
        const double reference = GetNumber(loss, "ReferenceDistance");
        terrain = {
            AoiPow(10, (m_snrDb + m_referenceLossDb - GetNumber(loss, "ReferenceLoss")) / 10),
            reference * reference,
            GetNumber(loss, "Exponent"),
            m_torusSide};
    }
    m_scene.space = std::make_shared<AoiSpace>(AoiSpace{terrain, m_threshold});
    FindReceivers(channel);
    m_scene.sendersAt.resize(m_scene.receivers.size());
    m_scene.isFixed = !m_givenLoss && terrain.exponent > 0;
    for (const auto& [models, spots] : {std::pair{&m_scene.nodes, &m_scene.space->nodes},
                                        {&m_scene.receivers, &m_scene.space->receivers}})
    {
        for (const Ptr<MobilityModel>& mobility : *models)
        {
            m_scene.isFixed = m_scene.isFixed && (!mobility || Watch(mobility));
            spots->push_back(mobility ? terrain.Fold(GetFinitePosition(*mobility)) : Vector());
        }
    }
}

std::shared_ptr<const AoiSpace>
AoiSpace::Find(AoiCaptureModel& model, const AoiMedium& channel)
{
    if (!model.IsInSpace() || !model.m_fades || model.m_signalIsPower)
    {
        return nullptr;
    }
    model.UpdateScene(channel);
    return model.m_scene.isFixed ? model.m_scene.space : nullptr;
}

double
AoiCaptureModel::GetMeanSnr(uint32_t node, uint32_t receiver)
{
    const AoiSpace& space = *m_scene.space;
    if (m_scene.isFixed)
    {
        return space.terrain.GetSnr(space.nodes[node], space.receivers[receiver]);
    }
    Ptr<MobilityModel> from = m_scene.nodes[node];
    const Ptr<MobilityModel>& to = m_scene.receivers[receiver];
    if (m_torusSide > 0)
    {
        const Vector end = to->GetPosition();
        const Vector offset = from->GetPosition() - end;
        m_image =
            m_image ? m_image : Ptr<MobilityModel>(CreateObject<ConstantPositionMobilityModel>());
        m_image->SetPosition(end + Vector(std::remainder(offset.x, m_torusSide),
                                          std::remainder(offset.y, m_torusSide),
                                          offset.z));
        from = m_image;
    }
    const double decibels = GetLossModel()->CalcRxPower(m_snrDb + m_referenceLossDb, from, to);
    if (m_givenLoss && space.receiverOf[node] == receiver)
    {
        WarnIfOutOfRange(decibels);
    }
    return AoiPow(10, decibels / 10);
}

void
AoiCaptureModel::DrawEveryFade(std::vector<AoiSender>& senders, uint32_t receiver)
{
    m_powers.clear();
    double total = 1; // the noise
    for (size_t i = 0; i < senders.size(); ++i)
    {
        const double factor = DrawFactor(senders[i]);
        m_powers.push_back(factor * GetMeanSnr(m_senderNumbers[i], receiver));
        total += m_powers.back();
    }
    const AoiSpace& space = *m_scene.space;
    for (size_t i = 0; i < senders.size(); ++i)
    {
        const uint32_t own = space.receiverOf[m_senderNumbers[i]];
        const bool isForIt =
            own == receiver || (own == AoiSpace::SHARED && receiver < space.sharedCount);
        senders[i].getsThrough = senders[i].getsThrough ||
                                 (isForIt && m_powers[i] >= m_threshold * (total - m_powers[i]));
    }
}

void
AoiCaptureModel::DecodeInSpace(std::vector<AoiSender>& senders, const AoiNetDevice* sink)
{
    UpdateScene(static_cast<const AoiMedium&>(*senders[0].device->GetChannel()));
    const AoiSpace& space = *m_scene.space;
    m_senderNumbers.clear();
    for (AoiSender& sender : senders)
    {
        if (sender.device == sink)
        {
            sender.getsThrough = senders.size() == 1;
            return;
        }
        m_senderNumbers.push_back(sender.device->GetIndex());
    }
    for (const uint32_t node : m_senderNumbers)
    {
        if (space.receiverOf[node] != AoiSpace::SHARED)
        {
            ++m_scene.sendersAt[space.receiverOf[node]];
        }
    }
    for (uint32_t receiver = 0; receiver < space.sharedCount; ++receiver)
    {
        DrawEveryFade(senders, receiver);
        m_scene.sendersAt[receiver] = 0;
    }
    if (space.sharedCount == space.receivers.size())
    {
        return;
    }

    const bool hasFormula = m_scene.isFixed && m_fades && !m_signalIsPower;
    std::vector<AoiLinkJudge::Case> cases;
    cases.reserve(senders.size());
    for (size_t i = 0; i < senders.size(); ++i)
    {
        const uint32_t receiver = space.receiverOf[m_senderNumbers[i]];
        const uint32_t rivals =
            receiver == AoiSpace::SHARED ? 0 : std::exchange(m_scene.sendersAt[receiver], 0);
        // Senders to one receiver see the same fades, so their fates hang together.
        if (rivals == 1 && hasFormula)
        {
            cases.push_back({m_senderNumbers[i], DrawUniform(), &senders[i].getsThrough});
        }
        else if (rivals > 0)
        {
            DrawEveryFade(senders, receiver);
        }
    }
    if (hasFormula)
    {
        m_scene.judge =
            m_scene.judge ? std::move(m_scene.judge) : std::make_unique<AoiLinkJudge>(space);
        m_scene.judge->Decide(m_senderNumbers, cases);
    }
}
} // namespace ns3
