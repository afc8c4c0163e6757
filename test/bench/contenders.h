// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TEST_CONTENDERS_H
#define AOI_TEST_CONTENDERS_H

#include <cstdint>
#include <vector>

namespace bench
{
struct Case
{
    bool learner; ///< or else ALOHA at p = 1/N
    uint32_t nodes;
};

struct Outcome
{
    double throughput;
    double meanAgeSlots;
};

constexpr uint64_t FRAME_SLOTS = 1000;

/// The loop that a researcher would write by hand: a draw for each node and slot, no packets.
Outcome RunBareLoop(Case setup, uint64_t frames);
/// ALOHA at p = 1/N that keeps the newest of Bernoulli arrivals at the rate 1/N.
Outcome RunBareArrivals(uint32_t nodes, uint64_t frames);
/// ALOHA at p = 1/N under Rayleigh capture, with a threshold of 3 dB and an SNR of 20 dB.
Outcome RunBareCapture(uint32_t nodes, uint64_t frames);

// With the defaults of the policies of those names.
Outcome RunBareTdma(uint32_t nodes, uint64_t frames);
Outcome RunBareMaxWeight(uint32_t nodes, uint64_t frames);
/// Which form is faster depends on the size and on the CPU.
template <bool SKIPS_SLEEPERS>
Outcome RunBareThreshold(uint32_t nodes, uint64_t frames);
Outcome RunBareThinning(uint32_t nodes, uint64_t frames);
Outcome RunBareBackoff(uint32_t nodes, uint64_t frames);
Outcome RunBareTurnTaker(uint32_t nodes, uint64_t frames);

struct Pair
{
    double x;
    double y;
    double receiverX;
    double receiverY;
};

/// ALOHA pairs on a torus under Rayleigh fading, with a threshold of 0 dB and no noise.
Outcome RunBarePairs(const std::vector<Pair>& pairs,
                     double side,
                     double exponent,
                     double p,
                     uint64_t slots);

/// The throughput of ns-3's AlohaNoackNetDevice, driven slot by slot at a fixed probability.
double RunStockAloha(uint32_t nodes, double p, uint64_t slots);
/// Print what AoiFlowHelper adds to a script's time and memory.
void MeasureFlows();
} // namespace bench

#endif // AOI_TEST_CONTENDERS_H
