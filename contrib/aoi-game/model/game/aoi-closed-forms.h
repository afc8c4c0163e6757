// SPDX-License-Identifier: GPL-2.0-only

// Closed forms beyond the ideal channel. doc/networks.md spells them out.

#ifndef AOI_CLOSED_FORMS_H
#define AOI_CLOSED_FORMS_H

#include <cstdint>
#include <vector>

namespace ns3
{
/// @addtogroup aoi-theory
/// @{

/// Senders that toss the same coin in every slot.
struct AoiSenderGroup
{
    double count;      ///< how many senders there are
    double p;          ///< the transmission probability of each
    double meanSnr{0}; ///< as a ratio; only capture uses it
};

/// Get the mean age in slots of a node whose link is on and off in bursts.
/// @param chanceWhileOn the chance that it delivers in a slot in which the link is on
/// @param loss the share of slots in which the link is off
/// @param burstSlots the mean number of slots for which the link stays off
double AoiBurstyAge(double chanceWhileOn, double loss, double burstSlots);

/// Get the chance that a transmission is captured, under Rayleigh fading.
/// @param meanSnr the sender's mean SNR, as a ratio
/// @param threshold the SINR that it needs, as a ratio
/// @param others the nodes that may send in the same slot
double AoiCaptureChance(double meanSnr,
                        double threshold,
                        const std::vector<AoiSenderGroup>& others);
/// Get the chance that fewer than `decodable` of the other nodes send in a slot.
double AoiMultiPacketChance(uint32_t decodable, const std::vector<AoiSenderGroup>& others);

/// Get the chance that a node with a sample delivers it in a slot, among equal ALOHA nodes that
/// keep the newest of Bernoulli arrivals. It takes the nodes to be independent, so it is exact only
/// for one.
/// @param nodes how many there are
/// @param p the transmission probability of a node that has a sample
/// @param rate each node's arrivals per slot
/// @param reliability the chance that a packet sent alone is delivered
/// @return NaN if the network has two steady states, or the nodes are far from independent
double AoiWaitingAlohaChance(uint64_t nodes, double p, double rate, double reliability);

/// The lowest weighted mean age in slots that any policy can have on a collision channel.
class AoiAgeBound
{
  public:
    /// Add a group of equal nodes.
    /// @param count how many there are
    /// @param weight the weight of each one's age
    /// @param reliability the chance that a packet sent alone is delivered
    /// @param leastAge the lowest mean age in slots that their arrivals allow on any channel
    void Add(double count, double weight, double reliability, double leastAge = 0);
    /// Get the bound for the nodes added so far, in slots.
    double Get() const;

  private:
    double m_weights{0};
    double m_roots{0};
    double m_leastAges{0};
};

/// @}
} // namespace ns3

#endif // AOI_CLOSED_FORMS_H
