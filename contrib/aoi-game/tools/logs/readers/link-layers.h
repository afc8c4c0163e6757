// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LINK_LAYERS_H
#define AOI_LINK_LAYERS_H

#include "readers/hop.h"
#include "readers/reassembly.h"

#include <functional>
#include <set>

namespace aoi
{

constexpr uint16_t ETHERTYPE_IPV4 = 0x0800;
constexpr uint16_t ETHERTYPE_IPV6 = 0x86DD;

/// Takes the link's headers off captured frames.
class LinkDecoder
{
  public:
    /// Gets an EtherType and the payload.
    using Sink = std::function<void(uint16_t protocol, Bytes payload, const Hop& hop)>;

    /// Whether it can decode one of libpcap's link types.
    static bool Knows(int linkType);

    LinkDecoder(int linkType, Sink sink);

    /// @param length on the wire, of which the frame may be only the start
    void Decode(Bytes frame, size_t length, int64_t now);

    uint64_t CountIncomplete() const
    {
        return m_lowpanFragments.CountIncomplete();
    }

    /// The addresses whose responses are stamped as they start, as only the capturing node's are.
    std::set<std::string> ListResponders() const;

    uint64_t meshFrames{0}; ///< of 802.11s, which are not read

  private:
    void DecodeEthertype(uint16_t protocol, Bytes payload);
    void DecodeEthernet(Bytes frame);
    void DecodeCooked(uint64_t packetType, uint16_t protocol, Bytes payload);
    void DecodeLlc(Bytes payload);
    void DecodePpp(Bytes frame);
    void DecodeRadiotap(Bytes frame);
    void DecodeWifi(Bytes frame, bool isPadded);
    void DecodeLrWpan(Bytes frame, size_t length);
    /// @param turnarounds after which a radio starts to acknowledge, in microseconds
    void NoteAcknowledgement(std::initializer_list<int64_t> turnarounds);
    void AwaitResponse();

    int m_linkType;
    Sink m_sink;
    int64_t m_now{0};
    Hop m_hop;
    std::string m_addressee; ///< of the last frame that may get a response
    int64_t m_addressedAt{0};
    std::map<std::string, int64_t> m_promptness; ///< prompt responses less the others
    Reassembly m_lowpanFragments;
};

} // namespace aoi

#endif // AOI_LINK_LAYERS_H
