// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LIFELINE_H
#define AOI_LIFELINE_H

#include "ns3/simulator.h"

#include <memory>

namespace ns3
{
/// @ingroup aoi-results
/// A member through which an object takes traces and events. They do nothing once it is gone.
class AoiLifeline
{
  public:
    AoiLifeline() = default;
    AoiLifeline(const AoiLifeline&) = delete;
    AoiLifeline& operator=(const AoiLifeline&) = delete;

    ~AoiLifeline()
    {
        *m_isAlive = false;
    }

    template <typename... Args, typename Function>
    auto Wrap(Function function) const
    {
        return [isAlive = m_isAlive, function](Args... arguments) {
            if (*isAlive)
            {
                function(arguments...);
            }
        };
    }

    template <typename... Args, typename Function>
    Callback<void, Args...> Guard(Function function) const
    {
        return Callback<void, Args...>(Wrap<Args...>(function));
    }

    template <typename Owner, typename... Args>
    Callback<void, Args...> Bind(void (Owner::*method)(Args...), Owner* owner) const
    {
        return Guard<Args...>(
            [method, owner](Args... arguments) { (owner->*method)(arguments...); });
    }

    template <typename Owner>
    void Schedule(Time delay, void (Owner::*method)(), Owner* owner) const
    {
        Simulator::Schedule(delay, +[](Callback<void> call) { call(); }, Bind(method, owner));
    }

  private:
    std::shared_ptr<bool> m_isAlive{std::make_shared<bool>(true)};
};
} // namespace ns3

#endif // AOI_LIFELINE_H
