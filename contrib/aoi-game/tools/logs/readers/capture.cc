// SPDX-License-Identifier: GPL-2.0-only

#include "readers/capture.h"

#include "readers/link-layers.h"
#include "readers/routing.h"
#include "text/error.h"
#include "text/number.h"

#include "ns3/aoi-sample-header.h"

#include <arpa/inet.h>
#include <array>
#include <exception>
#include <map>
#include <netinet/in.h>
#include <pcap/pcap.h>

namespace aoi
{

namespace
{
/// Lets libpcap read through gzip. Exceptions must not pass through C.
struct Feed
{
    static ssize_t Read(void* cookie, char* buffer, size_t size)
    {
        auto* feed = static_cast<Feed*>(cookie);
        try
        {
            return static_cast<ssize_t>(feed->file.Read(buffer, size));
        }
        catch (...)
        {
            feed->failure = std::current_exception();
            return -1;
        }
    }

    [[noreturn]] void Fail(const std::string& message) const
    {
        if (failure)
        {
            std::rethrow_exception(failure);
        }
        throw InputError("{}", message);
    }

    InputFile& file;
    std::exception_ptr failure{};
};

/// Puts one direction of a TCP connection in order, and cuts it where SeqTsSizeHeader says.
class TcpMessages
{
  public:
    using Sink = std::function<void(Bytes header, size_t length)>;

    /// @param first the sequence number of the stream's first byte
    explicit TcpMessages(uint32_t first)
        : m_first(first)
    {
    }

    /// Calls `use` for each message that the segment completes.
    void Add(uint32_t sequence, Bytes captured, size_t length, const Sink& use)
    {
        constexpr size_t MOST_WAITING = 10'000; // behind a segment that the capture has missed
        m_isLost = m_isLost || m_waiting.size() > MOST_WAITING;
        if (m_isLost)
        {
            m_waiting.clear();
            return;
        }
        const auto ahead =
            static_cast<int32_t>(sequence - m_first - static_cast<uint32_t>(m_position));
        if (Segment& segment = m_waiting[m_position + ahead]; length > segment.length)
        {
            segment = {std::string(captured), length};
        }
        while (!m_waiting.empty() && m_waiting.begin()->first <= m_position)
        {
            const auto entry = m_waiting.extract(m_waiting.begin());
            const size_t known = std::min<size_t>(m_position - entry.key(), entry.mapped().length);
            Consume(Bytes(entry.mapped().captured).From(known), entry.mapped().length - known, use);
        }
    }

  private:
    struct Segment
    {
        std::string captured;
        size_t length;
    };

    void Consume(Bytes captured, size_t length, const Sink& use)
    {
        constexpr uint64_t LONGEST_MESSAGE = uint64_t{1} << 32;
        m_position += static_cast<int64_t>(length);
        while (length > 0 && !m_isLost)
        {
            const bool inHeader = m_taken < SEQ_TS_SIZE_BYTES;
            const size_t count = std::min<uint64_t>(
                length,
                (inHeader ? SEQ_TS_SIZE_BYTES : Bytes(m_header).Big(0, 8)) - m_taken);
            m_header += captured.From(0, inHeader ? count : 0);
            m_taken += count;
            captured = captured.From(count);
            length -= count;
            const uint64_t size = Bytes(m_header).Big(0, 8);
            m_isLost = m_taken >= SEQ_TS_SIZE_BYTES &&
                       (m_header.size() < SEQ_TS_SIZE_BYTES || size < SEQ_TS_SIZE_BYTES ||
                        size > LONGEST_MESSAGE);
            if (!m_isLost && m_taken >= SEQ_TS_SIZE_BYTES && m_taken == size)
            {
                use({m_header}, size);
                m_header.clear();
                m_taken = 0;
            }
        }
    }

    uint32_t m_first;
    int64_t m_position{0};
    std::map<int64_t, Segment> m_waiting;
    std::string m_header;
    uint64_t m_taken{0}; ///< of the current message
    bool m_isLost{false};
};

/// Tunnels differ in their headers, but each ends with an IP packet that fills the rest.
bool
HoldsIpPacket(Bytes payload, size_t length)
{
    constexpr size_t LONGEST_HEADER = 64;
    for (size_t start = 0; start <= LONGEST_HEADER && start + 28 <= length; ++start)
    {
        const Bytes inner = payload.From(start);
        const auto isTransport = [](uint8_t protocol) {
            return protocol == IPPROTO_UDP || protocol == IPPROTO_TCP ||
                   protocol == IPPROTO_FRAGMENT;
        };
        if (inner.At(0) == 0x45 ? inner.Big(2, 2) == length - start && isTransport(inner.At(9))
                                : inner.At(0) >> 4 == 6 && inner.Big(4, 2) + 40 == length - start &&
                                      isTransport(inner.At(6)))
        {
            return true;
        }
    }
    return false;
}

/// Takes IP, UDP and TCP off a link's payloads.
class NetworkDecoder
{
  public:
    NetworkDecoder(Message& message,
                   bool everyPayload,
                   const std::function<void(const Message&)>& use)
        : m_message(message),
          m_everyPayload(everyPayload),
          m_use(use)
    {
    }

    void Decode(uint16_t protocol, Bytes payload, const Hop& hop)
    {
        m_message = {m_message.packet,
                     m_message.time,
                     hop,
                     hop.receiver,
                     {},
                     {},
                     0,
                     0,
                     payload,
                     payload.size()};
        if (protocol == ns3::AOI_PROTOCOL)
        {
            m_use(m_message);
        }
        else if (protocol == ETHERTYPE_IPV4 && payload.size() >= 20)
        {
            DecodeIpv4(payload);
        }
        else if (protocol == ETHERTYPE_IPV6 && payload.size() >= 40)
        {
            DecodeIpv6(payload);
        }
    }

    uint64_t CountIncomplete() const
    {
        return m_fragments.CountIncomplete();
    }

    std::set<std::string> passedOn;

  private:
    static constexpr uint8_t DSR = 48;

    struct Sighting
    {
        int64_t time{-1};
        uint8_t hopLimit{0};
        std::string sender;
        std::string destination;
    };

    struct Piece
    {
        uint8_t protocol;
        size_t start; ///< of the payload in the packet
        size_t end;
        uint64_t identification{0};
        size_t offset{0};
        bool more{false};
    };

    void DecodeIpv4(Bytes packet)
    {
        m_message.sender = packet.From(12, 4);
        m_message.destination = packet.From(16, 4);
        WatchForwarding(packet.At(8));
        const uint64_t fragment = packet.Big(6, 2);
        Reassemble(packet,
                   {packet.At(9),
                    4U * (packet.At(0) & 0xF),
                    packet.Big(2, 2),
                    packet.Big(4, 2),
                    8 * (fragment & 0x1FFF),
                    (fragment & 0x2000) != 0});
    }

    void DecodeIpv6(Bytes packet)
    {
        m_message.sender = packet.From(8, 16);
        m_message.destination = packet.From(24, 16);
        WatchForwarding(packet.At(7));
        Piece piece{packet.At(6), 40, 40 + packet.Big(4, 2)};
        while ((piece.protocol == IPPROTO_HOPOPTS || piece.protocol == IPPROTO_ROUTING ||
                piece.protocol == IPPROTO_DSTOPTS) &&
               piece.start < packet.size())
        {
            piece.protocol = packet.At(piece.start);
            piece.start += 8 * (packet.At(piece.start + 1) + 1);
        }
        if (piece.protocol == IPPROTO_FRAGMENT)
        {
            const Bytes header = packet.From(piece.start);
            piece = {header.At(0),
                     piece.start + 8,
                     piece.end,
                     header.Big(4, 4),
                     header.Big(2, 2) & 0xFFF8,
                     (header.At(3) & 1) != 0};
        }
        Reassemble(packet, piece);
    }

    /// A capture at the IP layer shows a packet that is forwarded twice in one instant.
    void WatchForwarding(uint8_t hopLimit)
    {
        if (!m_message.hop.receiver.empty())
        {
            return;
        }
        if (m_message.time == m_last.time && hopLimit + 1 == m_last.hopLimit &&
            m_message.sender == m_last.sender && m_message.destination == m_last.destination &&
            !IsGroup(FormatAddress(m_message.destination), FormatAddress(m_message.sender)))
        {
            passedOn.emplace(m_message.destination);
        }
        m_last.time = m_message.time;
        m_last.hopLimit = hopLimit;
        m_last.sender = m_message.sender;
        m_last.destination = m_message.destination;
    }

    /// ns-3's DSR addresses IP to the next hop. The destination ends the route in its first option.
    void DecodeDsr(Bytes packet, size_t length)
    {
        constexpr uint8_t DATA = 2;
        constexpr uint8_t SOURCE_ROUTE = 96;
        const size_t start = 8 + packet.Little16(6);
        if (packet.At(1) != DATA || packet.At(8) != SOURCE_ROUTE || packet.At(0) == DSR ||
            start > length)
        {
            return;
        }
        const Bytes destination = packet.From(6 + packet.At(9), 4);
        if (m_message.hop.receiver.empty() && destination != m_message.destination)
        {
            passedOn.emplace(destination);
        }
        m_message.destination = destination;
        DecodeTransport(packet.At(0), packet.From(start), length - start);
    }

    void Reassemble(Bytes packet, const Piece& piece)
    {
        if (piece.end < piece.start)
        {
            return;
        }
        m_message.receiver =
            m_message.receiver.empty() ? m_message.destination : m_message.receiver;
        m_message.identification = piece.identification;
        const size_t length = piece.end - piece.start;
        const Bytes payload = packet.From(piece.start, length);
        if (piece.offset == 0 && !piece.more)
        {
            return DecodeTransport(piece.protocol, payload, length);
        }
        const std::optional<size_t> total =
            piece.more ? std::nullopt : std::optional(piece.offset + length);
        if (const auto whole = m_fragments.Add(Identify(piece.identification << 8 | piece.protocol),
                                               {piece.offset, length, total, payload},
                                               m_message.time))
        {
            DecodeTransport(piece.protocol, {whole->head}, whole->length);
        }
    }

    void DecodeTransport(uint8_t protocol, Bytes segment, size_t length)
    {
        if (protocol == DSR)
        {
            return DecodeDsr(segment, length);
        }
        const bool hasPorts = protocol == IPPROTO_UDP || protocol == IPPROTO_TCP;
        m_message.senderPort = hasPorts ? segment.Big(0, 2) : 0;
        m_message.port = hasPorts ? segment.Big(2, 2) : 0;
        const auto deliver = [this](Bytes head, size_t size) {
            m_message.head = head;
            m_message.length = size;
            m_use(m_message);
        };
        const size_t start = protocol == IPPROTO_UDP ? 8 : hasPorts ? 4 * (segment.At(12) >> 4) : 0;
        // ICMP quotes packets too.
        m_message.isTunnel = protocol != IPPROTO_TCP && protocol != IPPROTO_ICMP &&
                             protocol != IPPROTO_ICMPV6 && length > start &&
                             HoldsIpPacket(segment.From(start), length - start);
        if (protocol == IPPROTO_UDP ? length >= start
                                    : (m_everyPayload || m_message.isTunnel) && length > start)
        {
            deliver(segment.From(start), length - start);
        }
        else if (protocol == IPPROTO_TCP && length >= start)
        {
            const std::string connection = Identify(segment.Big(0, 4));
            const auto sequence = static_cast<uint32_t>(segment.Big(4, 4));
            if (const bool opens = (segment.At(13) & 0x02) != 0; opens)
            {
                m_streams.insert_or_assign(connection, TcpMessages(sequence + 1));
            }
            else if (const auto stream = m_streams.find(connection); stream != m_streams.end())
            {
                stream->second.Add(sequence, segment.From(start), length - start, deliver);
            }
        }
    }

    /// A capture may see a packet on its way to a relay, and again from there.
    std::string Identify(uint64_t number) const
    {
        return std::string(m_message.receiver)
                   .append(m_message.sender)
                   .append(m_message.destination) +
               std::to_string(number);
    }

    Message& m_message;
    bool m_everyPayload;
    const std::function<void(const Message&)>& m_use;
    Sighting m_last;
    Reassembly m_fragments;
    std::map<std::string, TcpMessages> m_streams;
};
} // namespace

std::string
FormatAddress(Bytes address)
{
    std::array<char, INET6_ADDRSTRLEN> text{};
    if (address.size() == 4 || address.size() == 16)
    {
        return inet_ntop(address.size() == 4 ? AF_INET : AF_INET6,
                         address.data(),
                         text.data(),
                         text.size());
    }
    std::string digits;
    for (size_t i = 0; i < address.size(); ++i)
    {
        digits += fmt::format("{}{:02x}", i == 0 ? "" : ":", address.At(i));
    }
    return digits;
}

CaptureTotals
ForEachMessage(InputFile& file, bool everyPayload, const std::function<void(const Message&)>& use)
{
    file.Rewind();
    Feed feed{file};
    std::FILE* stream = fopencookie(&feed, "r", {Feed::Read, nullptr, nullptr, nullptr});
    std::array<char, PCAP_ERRBUF_SIZE> error{};
    const std::unique_ptr<pcap_t, decltype(&pcap_close)> capture(
        pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, error.data()),
        pcap_close);
    if (!capture)
    {
        std::fclose(stream);
        feed.Fail(fmt::format("{}: {}", file.GetName(), error.data()));
    }
    const int linkType = pcap_datalink(capture.get());
    if (!LinkDecoder::Knows(linkType))
    {
        throw InputError("{}: the link type is {} ({}), which is not read; tshark -T fields can "
                         "make a table of it",
                         file.GetName(),
                         linkType,
                         pcap_datalink_val_to_description_or_dlt(linkType));
    }
    Message message{};
    NetworkDecoder network(message, everyPayload, use);
    LinkDecoder link(linkType, [&network](uint16_t protocol, Bytes payload, const Hop& hop) {
        network.Decode(protocol, payload, hop);
    });
    for (message.packet = 1;; ++message.packet)
    {
        pcap_pkthdr* header = nullptr;
        const uint8_t* frame = nullptr;
        const int status = pcap_next_ex(capture.get(), &header, &frame);
        if (status == PCAP_ERROR_BREAK && !feed.failure)
        {
            return {message.packet - 1,
                    link.CountIncomplete() + network.CountIncomplete(),
                    link.meshFrames,
                    link.ListResponders(),
                    network.passedOn};
        }
        if (status != 1)
        {
            const std::string cause = pcap_geterr(capture.get());
            feed.Fail(
                fmt::format("{}, packet {}: {}",
                            file.GetName(),
                            message.packet,
                            cause.find("different from the type of the first") == std::string::npos
                                ? cause
                                : "the capture mixes link types; keep one interface, with tshark "
                                  "-r IN -Y frame.interface_id==0 -F pcap -w OUT"));
        }
        if (header->ts.tv_sec < 0 || header->ts.tv_sec >= TIME_LIMIT_NS / NS_PER_SECOND ||
            header->ts.tv_usec < 0 || header->ts.tv_usec >= NS_PER_SECOND)
        {
            throw InputError("{}, packet {}: its time is out of range",
                             file.GetName(),
                             message.packet);
        }
        message.time = header->ts.tv_sec * NS_PER_SECOND + header->ts.tv_usec;
        link.Decode({{reinterpret_cast<const char*>(frame), header->caplen}},
                    std::max(header->len, header->caplen),
                    message.time);
    }
}

} // namespace aoi
