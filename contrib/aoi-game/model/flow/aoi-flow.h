// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_H
#define AOI_FLOW_H

#include "ns3/aoi-age-statistics.h"

#include <limits>
#include <tuple>

namespace ns3
{

/// @ingroup aoi-flows
/// Names a flow: the packets from one node to one service of one receiving node.
struct AoiFlowKey
{
    enum Protocol : uint8_t
    {
        UDP,
        TCP,
        TRACES ///< followed between two trace sources
    };

    /// Stands for a receiver that is not known, because nothing has arrived.
    static constexpr uint32_t UNKNOWN = std::numeric_limits<uint32_t>::max();

    bool operator<(const AoiFlowKey& other) const
    {
        return std::tie(source, receiver, protocol, port) <
               std::tie(other.source, other.receiver, other.protocol, other.port);
    }

    uint32_t source;   ///< a node's id
    uint32_t receiver; ///< a node's id, or UNKNOWN
    uint16_t port;     ///< the service's; for TRACES, the number of the Connect call, from 1
    Protocol protocol;
};

/// @ingroup aoi-flows
/// The results of one flow. Its age starts at 0 with the first attempt, and is measured until the
/// last attempt or reception, while the two nodes are within range.
class AoiFlow
{
  public:
    explicit AoiFlow(const AoiFlowKey& key)
        : m_key(key)
    {
    }

    virtual ~AoiFlow() = default;

    /// @return its nodes and port
    const AoiFlowKey& GetKey() const
    {
        return m_key;
    }

    /// @return the packets that were sent after the warm-up and within range
    uint64_t GetSent() const
    {
        return m_sent;
    }

    /// @return how many of the sent packets have arrived; a copy does not count again
    uint64_t GetReceived() const
    {
        return m_received;
    }

    /// @return the statistics of its age
    virtual AoiAgeStatistics GetStatistics() const = 0;

  protected:
    AoiFlowKey m_key;
    uint64_t m_sent{0};
    uint64_t m_received{0};
};

/// @ingroup aoi-flows
/// What was measured of all pairs of nodes while they were between two distances apart.
struct AoiDistanceBin
{
    /// @return the time average in seconds; NaN if no time was measured
    double GetMeanAge() const;
    /// @return received over sent; NaN if nothing was sent
    double GetShareReceived() const;
    /// @return whether pairs that had not yet been heard make up half of the mean age
    bool IsCensored() const;
    /// Pool with another bin.
    void Add(const AoiDistanceBin& other);

    double from{0};        ///< metres
    double to{0};          ///< metres
    uint64_t sent{0};      ///< packets, once for each receiver that was this far away at the send
    uint64_t received{0};  ///< how many of the sent packets arrived
    double time{0};        ///< seconds, summed over the pairs
    double area{0};        ///< the integral of age over that time
    double unheardArea{0}; ///< the part of it from pairs that had not yet been heard
};

} // namespace ns3

#endif // AOI_FLOW_H
