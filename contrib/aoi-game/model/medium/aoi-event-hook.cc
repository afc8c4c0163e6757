// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-event-hook.h"

#include "ns3/abort.h"
#include "ns3/global-value.h"
#include "ns3/object-factory.h"
#include "ns3/scheduler.h"
#include "ns3/simulator-impl.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace ns3
{
namespace
{
/// Never destroyed, since a channel that ns-3 holds may outlive this file's variables.
std::vector<AoiEventHook*>&
GetHooks()
{
    static auto* hooks = new std::vector<AoiEventHook*>;
    return *hooks;
}

int g_enabledHooks = 0;
bool g_isSchedulerWrapped = false;

void WrapScheduler();
} // namespace

/// Stands in for an event that is about to run.
class AoiHookedEvent : public EventImpl
{
  public:
    explicit AoiHookedEvent(EventImpl* event)
        : m_event(event, false)
    {
    }

  private:
    void Notify() override
    {
        WrapScheduler();
        // By index, as a hook may lead to new ones.
        for (size_t i = 0; i < GetHooks().size(); ++i) // NOLINT(modernize-loop-convert)
        {
            if (GetHooks()[i]->m_isEnabled)
            {
                GetHooks()[i]->m_beforeEvent();
            }
        }
        m_event->Invoke();
    }

    Ptr<EventImpl> m_event;
};

namespace
{
/// A scheduler of the type that the global value SchedulerType names, with the hooks.
class HookedScheduler : public Scheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::AoiHookedScheduler")
                                .SetParent<Scheduler>()
                                .AddConstructor<HookedScheduler>()
                                .HideFromDocumentation();
        return tid;
    }

    HookedScheduler()
    {
        TypeIdValue type;
        GlobalValue::GetValueByName("SchedulerType", type);
        m_inner = ObjectFactory(type.Get().GetName()).Create<Scheduler>();
    }

    ~HookedScheduler() override
    {
        g_isSchedulerWrapped = false;
        NS_ABORT_MSG_IF(g_enabledHooks > 0,
                        "Simulator::SetScheduler cannot be called while an AoiChannel's Packets is "
                        "watched; set the global value SchedulerType instead");
    }

    void Insert(const Event& event) override
    {
        m_inner->Insert(event);
    }

    bool IsEmpty() const override
    {
        return m_inner->IsEmpty();
    }

    Event PeekNext() const override
    {
        return m_inner->PeekNext();
    }

    Event RemoveNext() override
    {
        Event event = m_inner->RemoveNext();
        event.impl = g_enabledHooks > 0 ? new AoiHookedEvent(event.impl) : event.impl;
        return event;
    }

    void Remove(const Event& event) override
    {
        m_inner->Remove(event);
    }

  private:
    Ptr<Scheduler> m_inner;
};

/// ns-3 does not say which scheduler is in use. Its own ones differ only in speed, so any of them
/// may be replaced. A realtime simulator holds its lock while it calls the scheduler.
bool
MayWrapScheduler()
{
    const std::set<std::string> harmless{"ns3::CalendarScheduler",
                                         "ns3::HeapScheduler",
                                         "ns3::ListScheduler",
                                         "ns3::MapScheduler",
                                         "ns3::PriorityQueueScheduler",
                                         HookedScheduler::GetTypeId().GetName()};
    static uint16_t checked = 0; // of the types, to which a program may add at any time
    for (; checked < TypeId::GetRegisteredN(); ++checked)
    {
        const TypeId type = TypeId::GetRegistered(checked);
        if (type.IsChildOf(Scheduler::GetTypeId()) && harmless.count(type.GetName()) == 0)
        {
            return false;
        }
    }
    return Simulator::GetImplementation()->GetInstanceTypeId().GetName() ==
           "ns3::DefaultSimulatorImpl";
}

void
WrapScheduler()
{
    if (!std::exchange(g_isSchedulerWrapped, true))
    {
        Simulator::SetScheduler(ObjectFactory(HookedScheduler::GetTypeId().GetName()));
    }
}
} // namespace

AoiEventHook::AoiEventHook(std::function<void()> beforeEvent)
    : m_beforeEvent(std::move(beforeEvent))
{
    GetHooks().push_back(this);
}

AoiEventHook::~AoiEventHook()
{
    g_enabledHooks -= m_isEnabled ? 1 : 0;
    GetHooks().erase(std::find(GetHooks().begin(), GetHooks().end(), this));
}

bool
AoiEventHook::Enable(bool enabled)
{
    enabled = enabled && (g_isSchedulerWrapped || MayWrapScheduler());
    g_enabledHooks += (enabled ? 1 : 0) - (std::exchange(m_isEnabled, enabled) ? 1 : 0);
    if (enabled)
    {
        WrapScheduler();
    }
    return enabled;
}
} // namespace ns3
