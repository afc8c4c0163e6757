// SPDX-License-Identifier: GPL-2.0-only

#include "analyze/log.h"
#include "support/error.h"
#include "support/number.h"

#include "ns3/aoi-sample-header.h"

#include <boost/endian/conversion.hpp>
#include <pcap/pcap.h>

#include <algorithm>
#include <exception>

namespace aoi
{
namespace
{
/// The sample in an Ethernet frame, alone or in a UDP datagram.
std::optional<ns3::AoiSample>
FindSample(const uint8_t* frame, size_t size)
{
    constexpr size_t ETHERNET_BYTES = 14;
    constexpr size_t IPV6_BYTES = 40;
    constexpr size_t UDP_BYTES = 8;
    constexpr uint16_t IPV4 = 0x0800;
    constexpr uint16_t IPV6 = 0x86DD;
    constexpr uint8_t UDP = 17;
    size_t start = ETHERNET_BYTES;
    if (size < start + ns3::AoiSample::SIZE)
    {
        return std::nullopt;
    }
    const uint16_t protocol = boost::endian::load_big_u16(frame + start - 2);
    if (protocol == IPV4 && frame[start + 9] == UDP)
    {
        start += 4 * (frame[start] & 0xF) + UDP_BYTES;
    }
    else if (protocol == IPV6 && frame[start + 6] == UDP)
    {
        start += IPV6_BYTES + UDP_BYTES;
    }
    else if (protocol != ns3::AOI_PROTOCOL)
    {
        return std::nullopt;
    }
    if (size < start + ns3::AoiSample::SIZE)
    {
        return std::nullopt;
    }
    ns3::AoiSample::Bytes bytes{};
    std::copy_n(frame + start, bytes.size(), bytes.begin());
    return ns3::AoiSample::FromBytes(bytes);
}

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
} // namespace

bool
IsCapture(InputFile& file)
{
    const std::string head = file.ReadHead(12);
    const auto startsWith = [&](std::string magic) {
        return head.compare(0, 4, magic) == 0 ||
               head.compare(0, 4, std::string(magic.rbegin(), magic.rend())) == 0;
    };
    // pcapng's mark alone could be empty lines.
    return startsWith("\xA1\xB2\xC3\xD4") || startsWith("\xA1\xB2\x3C\x4D") ||
           (startsWith("\n\r\r\n") && head.find('\x1A') != std::string::npos);
}

std::vector<std::string>
ReadCapture(InputFile& file, const ReceptionSink& sink)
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
    if (pcap_datalink(capture.get()) != DLT_EN10MB)
    {
        throw InputError(
            "{}: the link type is {}, and only Ethernet (1), which aoi-game writes, is read",
            file.GetName(),
            pcap_datalink(capture.get()));
    }

    uint64_t others = 0;
    uint64_t firstOther = 0;
    for (uint64_t packet = 1;; ++packet)
    {
        pcap_pkthdr* header = nullptr;
        const uint8_t* frame = nullptr;
        const int status = pcap_next_ex(capture.get(), &header, &frame);
        if (status == PCAP_ERROR_BREAK && !feed.failure)
        {
            break;
        }
        if (status != 1)
        {
            feed.Fail(fmt::format("{}, packet {}: {}",
                                  file.GetName(),
                                  packet,
                                  pcap_geterr(capture.get())));
        }
        const std::optional<ns3::AoiSample> sample = FindSample(frame, header->caplen);
        if (!sample)
        {
            firstOther = others++ == 0 ? packet : firstOther;
            continue;
        }
        if (sample->generatedNs < 0 || sample->generatedNs >= TIME_LIMIT_NS ||
            header->ts.tv_sec < 0 || header->ts.tv_sec >= TIME_LIMIT_NS / NS_PER_SECOND ||
            header->ts.tv_usec < 0 || header->ts.tv_usec >= NS_PER_SECOND)
        {
            throw InputError("{}, packet {}: a time is out of range", file.GetName(), packet);
        }
        sink({std::to_string(sample->source),
              sample->generatedNs,
              header->ts.tv_sec * NS_PER_SECOND + header->ts.tv_usec,
              packet});
    }
    if (others == 0)
    {
        return {};
    }
    return {fmt::format("{}, packet {}: left out {} packet(s) that hold no sample",
                        file.GetName(),
                        firstOther,
                        others)};
}
} // namespace aoi
