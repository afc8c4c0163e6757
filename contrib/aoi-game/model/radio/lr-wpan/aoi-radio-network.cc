// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-network.h"

#include "aoi-radio-carrier.h"

#include "ns3/aoi-own-object.h"
#include "ns3/boolean.h"
#include "ns3/channel-list.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiRadioNetwork);

TypeId
AoiRadioNetwork::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiRadioNetwork")
            .SetParent<AoiMedium>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiRadioNetwork>()
            .AddAttribute("Slot",
                          "The duration of a slot; 0 for the shortest that fits. Fixed once the "
                          "first node has joined.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&AoiRadioNetwork::SetGivenSlot,
                                           static_cast<Time (AoiRadioNetwork::*)() const>(
                                               &AoiRadioNetwork::GetSlot)),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("FrameSlots",
                          "Slots in a frame. Fixed once the first node has joined.",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&AoiRadioNetwork::SetFrameSlots,
                                               &AoiRadioNetwork::GetFrameSlots),
                          MakeUintegerChecker<uint64_t>(1, MAX_FRAME_SLOTS))
            .AddAttribute("PayloadBytes",
                          "The largest sample or packet that a slot holds; 0 to fit the nodes' "
                          "samples and IP stacks. Fixed once the first node has joined.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&AoiRadioNetwork::SetPayloadBytes,
                                               &AoiRadioNetwork::GetPayloadBytes),
                          MakeUintegerChecker<uint32_t>(0, AoiRadioSlot::MOST_PAYLOAD))
            .AddAttribute(
                "GuardTime",
                "Senders start at random within a third of this, and a frame may be in flight for "
                "another third. Fixed once the first node has joined.",
                TimeValue(NanoSeconds(AoiRadioSlot::DEFAULT_GUARD)),
                MakeTimeAccessor(&AoiRadioNetwork::SetGuardTime, &AoiRadioNetwork::GetGuardTime),
                MakeTimeChecker(MicroSeconds(3), NanoSeconds(AoiRadioSlot::MOST_GUARD)))
            .AddAttribute("DestroyOverlaps",
                          "Lose all data frames of a slot with several senders, whatever the PHY "
                          "makes of them.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&AoiRadioNetwork::m_destroysOverlaps),
                          MakeBooleanChecker())
            .AddAttribute("SpectrumChannel",
                          "The channel that the frames cross, with its loss and delay models. "
                          "Fixed once a device is attached.",
                          PointerValue(),
                          MakeAoiOwnObjectAccessor(
                              MakePointerAccessor(&AoiRadioNetwork::SetSpectrumChannel,
                                                  &AoiRadioNetwork::PeekAtSpectrumChannel)),
                          MakeAoiOwnObjectChecker<SpectrumChannel>());
    return tid;
}

AoiRadioNetwork::AoiRadioNetwork()
{
    m_carrier = std::make_unique<AoiRadioCarrier>(*this);
}

AoiRadioCarrier&
AoiRadioNetwork::GetCarrier() const
{
    return static_cast<AoiRadioCarrier&>(*m_carrier);
}

void
AoiRadioNetwork::SetGivenSlot(Time slot)
{
    m_carrier->RequireNew("Slot");
    m_givenSlot = slot;
    GetCarrier().FitSlot();
}

void
AoiRadioNetwork::SetPayloadBytes(uint32_t bytes)
{
    GetCarrier().SetPayloadBytes(bytes);
}

uint32_t
AoiRadioNetwork::GetPayloadBytes() const
{
    return GetCarrier().GetPayloadBytes();
}

void
AoiRadioNetwork::SetGuardTime(Time guard)
{
    m_carrier->RequireNew("GuardTime");
    m_guardTime = guard;
    GetCarrier().FitSlot();
}

Time
AoiRadioNetwork::GetGuardTime() const
{
    return m_guardTime;
}

void
AoiRadioNetwork::SetSpectrumChannel(Ptr<SpectrumChannel> channel)
{
    NS_ABORT_MSG_UNLESS(
        GetNDevices() == 0,
        "Give an AoiRadioNetwork its SpectrumChannel before any device is installed");
    NS_ABORT_MSG_IF(channel && std::find(ChannelList::Begin(), ChannelList::End(), channel) ==
                                   ChannelList::End(),
                    "This SpectrumChannel is from an earlier simulation, and has lost its loss "
                    "models; create a new one");
    m_spectrum = channel;
}

Ptr<SpectrumChannel>
AoiRadioNetwork::PeekAtSpectrumChannel() const
{
    return m_spectrum;
}

Ptr<SpectrumChannel>
AoiRadioNetwork::GetSpectrumChannel()
{
    if (!m_spectrum)
    {
        m_spectrum = CreateObject<SingleModelSpectrumChannel>();
        m_spectrum->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        m_spectrum->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    return m_spectrum;
}

} // namespace ns3
