// SPDX-License-Identifier: GPL-2.0-only

// The members that only programs written against release 0.3 call.

#include "aoi-roster.h"

#include "ns3/aoi-event-hook.h"
#include "ns3/aoi-monitor.h"
#include "ns3/aoi-net-device.h"
#include "ns3/aoi-random.h"

#include <algorithm>

namespace ns3
{
void
AoiStation::Equip(const AoiTrafficSettings& traffic,
                  const AoiLinkSettings& linkSettings,
                  uint64_t passed)
{
    SetTraffic(traffic, passed);
    knowledge.reliability = 1 - linkSettings.loss;
    if (linkSettings.IsIdeal())
    {
        return link.reset();
    }
    link = link ? std::move(link) : std::make_unique<AoiLink>(AoiRandomBits(key, 3));
    link->settings = linkSettings;
    if (linkSettings.ackLoss > 0 && !heard)
    {
        heard = std::make_unique<AoiLedger>(ledger);
    }
}

uint64_t
AoiStation::FindSendableSlot(uint64_t leastGain)
{
    const uint64_t gaining = GetHeard().GetNewest() + std::min(leastGain, uint64_t{1} << 62);
    return FindSlotWithSample(leastGain == 0 ? 0 : gaining);
}

void
AoiRoster::TellNetworkSize()
{
    sizeListeners.ForEach([this](uint32_t node) {
        (*this)[node].knowledge.nodeCount = std::max(contenders.GetSize(), 1U);
    });
    uint32_t rank = 0;
    contenders.ForEach([&](uint32_t node) { (*this)[node].knowledge.rank = rank++; });
}

void
AoiMonitor::SetFeeder(Feeder* feeder)
{
    SetWatchCallback(feeder != nullptr ? MakeCallback(&Feeder::NotifyWatchers, feeder)
                                       : Callback<void>());
    m_feederHook = nullptr;
    if (feeder != nullptr)
    {
        const auto hook = std::make_shared<AoiEventHook>([feeder] { feeder->RunLateSlots(); });
        hook->Enable(true);
        m_feederHook = hook;
    }
}

void
AoiMonitor::CatchUp() const
{
}

void
AoiPolicy::AttachTo(Callback<void> notifyChange)
{
    Attach(notifyChange, nullptr);
}

void
AoiPolicy::CatchUp()
{
    ShowProbability();
}

void
AoiNetDevice::RunLateSlots() const
{
}
} // namespace ns3
