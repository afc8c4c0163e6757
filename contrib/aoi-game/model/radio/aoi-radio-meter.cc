// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-meter.h"

#include "ns3/aoi-hooks.h"
#include "ns3/double.h"
#include "ns3/simulator.h"

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiRadioMeter);

TypeId
AoiRadioMeter::GetTypeId()
{
    const auto live = [](double AoiRadioMeter::* member) {
        return MakeAoiLiveAccessor(MakeDoubleAccessor(member), &AoiRadioMeter::NotifyChange);
    };
    static TypeId tid =
        TypeId("ns3::AoiRadioMeter")
            .SetParent<Object>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiRadioMeter>()
            .AddAttribute("SupplyVoltageV",
                          "The supply voltage, in volts.",
                          DoubleValue(3),
                          live(&AoiRadioMeter::m_voltage),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("TxCurrentA",
                          "The current while sending, in amperes. It does not follow the PHY's "
                          "transmit power.",
                          DoubleValue(0.0174),
                          live(&AoiRadioMeter::m_sendingCurrent),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("RxCurrentA",
                          "The current while listening or turning around, in amperes.",
                          DoubleValue(0.0188),
                          live(&AoiRadioMeter::m_listeningCurrent),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("SleepCurrentA",
                          "The current while asleep, in amperes.",
                          DoubleValue(20e-6),
                          live(&AoiRadioMeter::m_sleepingCurrent),
                          MakeDoubleChecker<double>(0, 1e3));
    return tid;
}

double
AoiRadioMeter::GetPower(State state) const
{
    return m_voltage * (state == SENDING     ? m_sendingCurrent
                        : state == LISTENING ? m_listeningCurrent
                                             : m_sleepingCurrent);
}

void
AoiRadioMeter::Add(State state, Time duration, AoiRadioUse& use) const
{
    const int64_t ns = duration.GetNanoSeconds();
    const double seconds = static_cast<double>(ns) / 1e9;
    use.seconds += seconds;
    use.sendingSeconds += state == SENDING ? seconds : 0;
    use.listeningSeconds += state == LISTENING ? seconds : 0;
    use.joules += seconds * GetPower(state);
}

AoiRadioUse
AoiRadioMeter::Read() const
{
    AoiRadioUse use = m_use;
    if (m_isPresent)
    {
        Add(m_state, Simulator::Now() - m_since, use);
    }
    return use;
}

void
AoiRadioMeter::NotifyChange()
{
    if (m_isPresent)
    {
        m_use = Read();
        m_since = Simulator::Now();
    }
}

void
AoiRadioMeter::SetPresent(bool isPresent)
{
    NotifyChange();
    m_isPresent = isPresent;
    m_since = Simulator::Now();
}

void
AoiRadioMeter::SetState(State state)
{
    NotifyChange();
    m_state = state;
}

void
AoiRadioMeter::NoteWaking(State state, Time duration)
{
    Add(state, duration, m_use);
    Add(ASLEEP, Time() - duration, m_use);
}
} // namespace ns3
