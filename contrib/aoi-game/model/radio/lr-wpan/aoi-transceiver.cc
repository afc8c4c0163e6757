// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-transceiver.h"

#include "ns3/channel.h"
#include "ns3/error-model.h"
#include "ns3/lr-wpan-error-model.h"
#include "ns3/nstime.h"
#include "ns3/simulator.h"

namespace ns3
{
using namespace lrwpan;

AoiTransceiver::AoiTransceiver(std::function<void(Ptr<const Packet>)> sniff)
    : m_phy(CreateObject<LrWpanPhy>()),
      m_state(IEEE_802_15_4_PHY_TRX_OFF),
      m_sniff(std::move(sniff))
{
    m_phy->SetErrorModel(CreateObject<LrWpanErrorModel>());
    // Newer releases pass more measurements of the signal.
    m_phy->SetPdDataIndicationCallback(
        PdDataIndicationCallback([this](uint32_t, Ptr<Packet> frame, auto...) { Receive(frame); }));
    m_phy->SetPlmeCcaConfirmCallback(PlmeCcaConfirmCallback(
        [this](AoiPhyState found) { m_hasSensedSignal = found == IEEE_802_15_4_PHY_BUSY; }));
    m_phy->TraceConnectWithoutContext(
        "TrxState",
        Callback<void, Time, AoiPhyState, AoiPhyState>(
            [this](Time, AoiPhyState, AoiPhyState state) { m_state = state; }));
    m_phy->TraceConnectWithoutContext(
        "PhyRxEnd",
        Callback<void, Ptr<const Packet>, double>([this](Ptr<const Packet>, double) {
            if (m_mayHaveCutFrame)
            {
                Simulator::ScheduleNow(&AoiTransceiver::NoteReceptionEnd, this);
            }
        }));
}

void
AoiTransceiver::Tune(Ptr<SpectrumChannel> channel, uint16_t pan)
{
    m_phy->SetChannel(channel);
    m_pan = pan;
}

void
AoiTransceiver::Receive(Ptr<const Packet> bytes)
{
    m_sniff(bytes);
    if (const std::optional<AoiRadioFrame> frame = AoiRadioFrame::Read(*bytes, m_pan))
    {
        m_frame = frame;
    }
}

void
AoiTransceiver::NoteReceptionEnd()
{
    // If a frame is cut off and the next begins before its end, LrWpanPhy stays busy after that
    // one.
    if (IsReceiving())
    {
        m_phy->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_FORCE_TRX_OFF);
        m_phy->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_RX_ON);
    }
}

void
AoiTransceiver::SetOnChannel(bool isOn)
{
    if (std::exchange(m_isOnChannel, isOn) != isOn)
    {
        isOn ? m_phy->GetChannel()->AddRx(m_phy) : m_phy->GetChannel()->RemoveRx(m_phy);
    }
}

void
AoiTransceiver::StayOnChannel()
{
    m_staysOnChannel = m_mayHaveCutFrame = true;
    SetOnChannel(true);
}

void
AoiTransceiver::Listen()
{
    SetOnChannel(true);
    m_phy->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_RX_ON);
}

void
AoiTransceiver::Sense()
{
    m_hasSensedSignal = false;
    m_phy->PlmeCcaRequest();
}

bool
AoiTransceiver::IsReceiving() const
{
    return m_state == IEEE_802_15_4_PHY_BUSY_RX;
}

void
AoiTransceiver::StopListening()
{
    m_mayHaveCutFrame = m_mayHaveCutFrame || IsReceiving();
    m_phy->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_TX_ON);
}

void
AoiTransceiver::Send(const AoiRadioFrame& frame, Ptr<const Packet> payload, bool listensAfter)
{
    const Ptr<Packet> bytes = frame.Write(m_pan, payload);
    m_sniff(bytes);
    m_phy->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_TX_ON);
    m_phy->PdDataRequest(bytes->GetSize(), bytes);
    // The PHY keeps this for the frame's end.
    m_phy->PlmeSetTRXStateRequest(listensAfter ? IEEE_802_15_4_PHY_RX_ON
                                               : IEEE_802_15_4_PHY_TRX_OFF);
}

void
AoiTransceiver::Sleep()
{
    m_mayHaveCutFrame = m_mayHaveCutFrame || IsReceiving();
    m_phy->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_FORCE_TRX_OFF);
    SetOnChannel(m_staysOnChannel);
}
} // namespace ns3
