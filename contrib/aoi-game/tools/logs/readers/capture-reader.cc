// SPDX-License-Identifier: GPL-2.0-only

#include "readers/capture.h"
#include "readers/made-rows.h"
#include "readers/readers.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include "ns3/aoi-sample-header.h"

#include <arpa/inet.h>
#include <array>
#include <fmt/ranges.h>
#include <map>

namespace aoi
{

namespace
{
/// Most captures cut times down to microseconds.
constexpr int64_t ROUNDING_NS = 1000;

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
    const auto* bytes = reinterpret_cast<const uint8_t*>(address.data());
    return fmt::format("{:02x}", fmt::join(bytes, bytes + address.size(), ":"));
}

std::optional<ns3::AoiSample>
FindOurSample(const Message& message)
{
    ns3::AoiSample::Bytes bytes{};
    if (message.head.size() < bytes.size())
    {
        return std::nullopt;
    }
    std::copy_n(message.head.begin(), bytes.size(), bytes.begin());
    return ns3::AoiSample::FromBytes(bytes);
}

/// The messages between two ports. ns-3's headers have no mark, so a flow must prove that it has
/// them.
class Flow
{
  public:
    void Examine(const Message& message)
    {
        const Bytes header = FindHeader(message);
        const uint64_t number = header.Big(0, 4);
        const uint64_t time = header.Big(4, 8);
        const bool agrees = !m_hasLast || (number == m_number  ? time == m_time
                                           : number > m_number ? time >= m_time
                                                               : time <= m_time);
        m_isRefuted = m_isRefuted || header.size() < SEQ_TS_BYTES || !agrees ||
                      time >= static_cast<uint64_t>(message.time + ROUNDING_NS);
        m_isShown = m_isShown || (m_hasLast && number != m_number && time != m_time &&
                                  number - m_number + NEAR < 2 * NEAR);
        m_hasLast = true;
        m_number = number;
        m_time = time;
    }

    bool HasTimes() const
    {
        return m_isShown && !m_isRefuted;
    }

    static int64_t GetTime(const Message& message)
    {
        return static_cast<int64_t>(FindHeader(message).Big(4, 8));
    }

  private:
    static constexpr size_t SEQ_TS_BYTES = 12;
    static constexpr uint64_t NEAR = 1 << 16;

    /// SeqTsSizeHeader is the size and then a SeqTsHeader.
    static Bytes FindHeader(const Message& message)
    {
        const bool hasSize =
            message.length >= SEQ_TS_SIZE_BYTES && message.head.Big(0, 8) == message.length;
        return message.head.From(hasSize ? 8 : 0);
    }

    uint64_t m_number{0};
    uint64_t m_time{0};
    bool m_hasLast{false};
    bool m_isShown{false};
    bool m_isRefuted{false};
};

class CaptureReader : public PacketRows
{
  public:
    CaptureReader(InputFile& file, bool needsNoTime)
        : PacketRows(file),
          m_takesAll(needsNoTime)
    {
        ForEachMessage(file, false, [this](const Message& message) {
            if (!FindOurSample(message))
            {
                return m_flows[NameFlow(message)].Examine(message);
            }
            m_takesAll = false;
        });
        for (const auto& [name, flow] : m_flows)
        {
            m_flowsFrom[std::get<0>(name)] += flow.HasTimes() ? 1 : 0;
            m_takesAll = m_takesAll && !flow.HasTimes();
        }
    }

    void ForEachRow(const std::function<void()>& use) override
    {
        Tally others;
        uint64_t rows = 0;
        const CaptureTotals totals =
            ForEachMessage(m_file, m_takesAll, [&](const Message& message) {
                m_line = message.packet;
                if (Fill(message))
                {
                    ++rows;
                    use();
                }
                else
                {
                    others.Add(m_line);
                }
            });
        const std::string mesh = "of an 802.11s mesh, which is not read; give a capture at the IP "
                                 "layer (in ns-3, EnablePcapIpv4)";
        if (rows == 0)
        {
            throw InputError("{} is a capture of {}, but {}",
                             m_file.GetName(),
                             Count(totals.packets, "packet"),
                             totals.meshFrames > 0 ? "they are frames " + mesh
                             : m_takesAll
                                 ? "none shows an IP payload; tshark -T fields -e frame.time_epoch "
                                   "can make a table of its frames"
                                 : "none completes a sample with a time in it; send with "
                                   "AoiSource, UdpClient, or OnOff with EnableSeqTsSizeHeader, or "
                                   "give an ascii trace. --delay=0 gives lower bounds");
        }
        m_remarks.WarnOfLeftOut(m_file.GetName(), totals.meshFrames, "frame", mesh);
        m_remarks.notes.push_back(fmt::format("{}: {} in {}",
                                              m_file.GetName(),
                                              Count(rows, "sample"),
                                              Count(totals.packets, "packet")));
        m_remarks.WarnOfLeftOut(others.Locate(m_file.GetName(), "packet"),
                                others.GetCount(),
                                "datagram",
                                "with no time in it");
        WarnOfFragments(totals.incomplete);
    }

    std::string Locate(size_t column) const override
    {
        return fmt::format("{}, packet {} ({})", m_file.GetName(), m_line, m_columns[column]);
    }

  private:
    using FlowName = std::tuple<std::string, uint16_t, std::string, uint16_t>;

    static FlowName NameFlow(const Message& message)
    {
        return {std::string(message.sender),
                message.senderPort,
                std::string(message.destination),
                message.port};
    }

    /// False if the message is no sample.
    bool Fill(const Message& message)
    {
        const std::optional<ns3::AoiSample> sample = FindOurSample(message);
        if (!sample && !m_takesAll && !m_flows[NameFlow(message)].HasTimes())
        {
            return false;
        }
        const int64_t generated = sample       ? sample->generatedNs
                                  : m_takesAll ? message.time
                                               : Flow::GetTime(message);
        const bool wasRounded = generated > message.time && generated < message.time + ROUNDING_NS;
        m_texts[0] = sample ? std::to_string(sample->source) : FormatAddress(message.sender);
        if (!sample && m_flowsFrom[std::string(message.sender)] > 1)
        {
            m_texts[0] += " port " + std::to_string(message.senderPort);
        }
        m_texts[1] = std::to_string(generated) + "ns";
        m_texts[2] = std::to_string(wasRounded ? generated : message.time) + "ns";
        // Spelling out an address takes longer than all the rest.
        if (message.receiver != m_receiver || message.destination != m_destination)
        {
            m_texts[3] = FormatAddress({m_receiver = message.receiver});
            m_texts[4] = FormatAddress({m_destination = message.destination});
        }
        m_texts[5] = std::to_string(message.port);
        std::copy(m_texts.begin(), m_texts.end(), m_cells.begin());
        return true;
    }

    bool m_takesAll;
    std::map<FlowName, Flow> m_flows;
    std::map<std::string, int> m_flowsFrom; ///< those with times
    std::string m_receiver;
    std::string m_destination;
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

std::unique_ptr<RowReader>
OpenCapture(InputFile& file, bool needsNoTime)
{
    return std::make_unique<CaptureReader>(file, needsNoTime);
}

} // namespace aoi
