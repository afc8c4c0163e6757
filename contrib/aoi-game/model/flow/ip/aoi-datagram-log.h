// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DATAGRAM_LOG_H
#define AOI_DATAGRAM_LOG_H

#include "aoi-flow-stamp.h"

#include <boost/circular_buffer.hpp>
#include <optional>

namespace ns3
{

/// @ingroup aoi-flows
/// The stamps of the latest datagrams, for those that lose their tags on the way.
class AoiDatagramLog
{
  public:
    /// What is left of a datagram without its tags.
    struct Marks
    {
        uint32_t sender; ///< a node's id
        uint32_t digest; ///< of its destination, its size and the first bytes of its payload
        uint32_t uid;    ///< ns-3's, which a link that joins packets does not keep
        std::optional<uint16_t> identification{}; ///< IPv4's
    };

    void Add(const Marks& marks, const AoiFlowStamp::List& stamps);

    /// IPv4 has numbered a datagram, which may be the one that was added last.
    void Identify(uint32_t uid, uint16_t identification);

    /// Adds a datagram's stamps to a list; none if no datagram fits, or several do and none has its
    /// number.
    void Find(const Marks& marks, AoiFlowStamp::List& stamps);

  private:
    struct Entry
    {
        Marks marks;
        AoiFlowStamp::Fields stamp;
    };

    boost::circular_buffer<Entry> m_entries{4096}; ///< until some link turns out to strip tags
};

} // namespace ns3

#endif // AOI_DATAGRAM_LOG_H
