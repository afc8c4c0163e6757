// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_EVENT_HOOK_H
#define AOI_EVENT_HOOK_H

#include <functional>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * Calls a function just before each event of the simulator, at that event's time.
 *
 * While a simulation runs, only events can read or change anything. So work that is put off until
 * the next event is never seen to be late. The first hook that is enabled wraps the simulator's
 * scheduler in one that adds these calls; the events and their order stay the same.
 */
class AoiEventHook
{
  public:
    explicit AoiEventHook(std::function<void()> beforeEvent);
    ~AoiEventHook();
    AoiEventHook(const AoiEventHook&) = delete;
    AoiEventHook& operator=(const AoiEventHook&) = delete;

    /// A hook starts disabled. Disable it before the simulator is destroyed. Returns whether it is
    /// now enabled: it never is with a scheduler class of the user's own, or a simulator other than
    /// the default one.
    bool Enable(bool enabled);

  private:
    friend class AoiHookedEvent;

    std::function<void()> m_beforeEvent;
    bool m_isEnabled{false};
};
} // namespace ns3

#endif // AOI_EVENT_HOOK_H
