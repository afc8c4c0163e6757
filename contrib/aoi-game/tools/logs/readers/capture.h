// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CAPTURE_H
#define AOI_CAPTURE_H

#include "files/input-file.h"
#include "readers/hop.h"

#include <functional>
#include <set>
#include <tuple>

namespace aoi
{

/// The bytes of a SeqTsSizeHeader: the message's size, its number and its time.
constexpr size_t SEQ_TS_SIZE_BYTES = 20;

/// An IP address as usual, and any other in hexadecimal.
std::string FormatAddress(Bytes address);

struct FlowName
{
    bool operator<(const FlowName& other) const
    {
        return std::tie(senderPort, port, sender, destination) <
               std::tie(other.senderPort, other.port, other.sender, other.destination);
    }

    std::string sender;
    uint16_t senderPort;
    std::string destination;
    uint16_t port;
};

/// A whole UDP datagram, a message in a TCP stream, or a sample that was sent without IP.
struct Message
{
    FlowName NameFlow() const
    {
        return {std::string(sender), senderPort, std::string(destination), port};
    }

    uint64_t packet; ///< the number of the one that completes it
    int64_t time;
    Hop hop;
    Bytes receiver; ///< its address on the link, or else the destination
    Bytes sender;   ///< IP addresses
    Bytes destination;
    uint16_t senderPort;
    uint16_t port;
    Bytes head; ///< the first bytes of the payload
    size_t length;
    uint64_t identification{0}; ///< IP's, if it has one
    bool isTunnel{false};       ///< the payload holds another IP packet
};

struct CaptureTotals
{
    uint64_t packets{0};
    uint64_t incomplete{0}; ///< datagrams that lack a fragment
    uint64_t meshFrames{0};
    std::set<std::string> responders; ///< see LinkDecoder
    std::set<std::string>
        passedOn; ///< destinations to which the node forwards, where the link has no addresses
};

/// TCP streams are cut into messages by SeqTsSizeHeader, unless every payload of IP is to count as
/// one.
CaptureTotals ForEachMessage(InputFile& file,
                             bool everyPayload,
                             const std::function<void(const Message&)>& use);

} // namespace aoi

#endif // AOI_CAPTURE_H
