// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TEST_SIMULATION_TEST_H
#define AOI_TEST_SIMULATION_TEST_H

#include "ns3/aoi-game-module.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <fmt/format.h>
#include <functional>
#include <gmock/gmock.h>
#include <random>

namespace aoi_test
{
using namespace ns3;

/// Statistical checks allow five standard errors: a sound model fails one in 1.7 million.
constexpr double SIGMAS = 5;

constexpr const char* ADAPTIVE = "ns3::AoiAdaptiveAlohaPolicy";
constexpr const char* KEEPER = "ns3::AoiSlotKeeperPolicy";

/// Leaves ns-3 as it found it.
class SimulationTest : public testing::Test
{
  protected:
    void TearDown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }
};

inline void
At(Time time, std::function<void()> action)
{
    void (*invoke)(std::function<void()>) = [](std::function<void()> function) { function(); };
    Simulator::Schedule(time - Simulator::Now(), invoke, std::move(action));
}

/// A trace sink from a lambda, whose arguments must be spelled out.
template <typename... Args, typename Function>
Callback<void, Args...>
Sink(Function function)
{
    return Callback<void, Args...>(function);
}

/// Sends for certain in every Period-th slot.
class PeriodicPolicy : public AoiPolicy
{
  public:
    PeriodicPolicy(uint64_t period, uint64_t phase)
        : m_plan(AoiPlan::WithProbability(1).Every(period, phase))
    {
    }

    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_NOTHING;
    }

  protected:
    AoiPlan Plan(uint64_t /* slot */) override
    {
        return m_plan;
    }

  private:
    AoiPlan m_plan;
};

/// A slotted network whose nodes are numbered from 0, with the monitor after them.
struct SlottedNet
{
    template <typename... Attributes>
    SlottedNet(uint32_t count, const std::string& policy, Attributes&&... attributes)
    {
        nodes.Create(count);
        helper.SetPolicy(policy, std::forward<Attributes>(attributes)...);
        devices = helper.Install(nodes);
        monitor = helper.InstallMonitor(CreateObject<Node>());
        helper.AssignStreams(devices, 0);
    }

    Ptr<AoiNetDevice> operator[](uint32_t i) const
    {
        return DynamicCast<AoiNetDevice>(devices.Get(i));
    }

    AoiCounters Total() const
    {
        AoiCounters total;
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            total += (*this)[i]->GetCounters();
        }
        return total;
    }

    /// The mean age in slots over `frames` frames, after a warm-up.
    double MeasureAge(uint64_t warmupFrames, uint64_t frames) const
    {
        helper.RunFrames(warmupFrames);
        const AoiCounters warmup = Total();
        helper.RunFrames(frames);
        return (Total() -= warmup).GetMeanAgeSlots();
    }

    NodeContainer nodes;
    AoiHelper helper;
    NetDeviceContainer devices;
    Ptr<AoiMonitor> monitor;
};

/// The standard error of the mean age over this many slots, with a delivery chance v in each.
/// Age has variance (1-v)/v^2 and correlation (1-v)^k at lag k.
inline double
AgeStandardError(double v, double slots)
{
    return std::sqrt((1 - v) * (2 - v) / (v * v * v) / slots);
}
} // namespace aoi_test

#endif // AOI_TEST_SIMULATION_TEST_H
