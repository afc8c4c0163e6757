// SPDX-License-Identifier: GPL-2.0-only

#include "readers/capture.h"
#include "readers/made-rows.h"
#include "readers/readers.h"
#include "readers/routing.h"
#include "readers/vantage.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include "ns3/aoi-sample-header.h"

#include <map>

namespace aoi
{

namespace
{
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
    CaptureReader(InputFile& file, bool needsNoTime, Rows kind)
        : PacketRows(file),
          m_takesAll(needsNoTime || kind != Rows::SAMPLES),
          m_kind(kind)
    {
        if (kind != Rows::SAMPLES)
        {
            m_columns.emplace_back("key");
            m_cells.emplace_back();
        }
        std::set<FlowName> ours;
        const CaptureTotals totals = ForEachMessage(file, false, [&](const Message& message) {
            const std::optional<ns3::AoiSample> sample = FindOurSample(message);
            if (sample)
            {
                ours.insert(message.NameFlow());
            }
            else
            {
                m_flows[message.NameFlow()].Examine(message);
            }
            m_vantage.Examine(message, sample ? sample->generatedNs : Flow::GetTime(message));
        });
        m_takesAll = m_takesAll && ours.empty();
        for (const auto& [name, flow] : m_flows)
        {
            m_flowsFrom[name.sender] += flow.HasTimes() ? 1 : 0;
            m_takesAll = m_takesAll && !flow.HasTimes();
        }
        m_vantage.Settle(totals, [&](const FlowName& name) {
            return ours.count(name) != 0 || m_flows[name].HasTimes();
        });
    }

    void ForEachRow(const std::function<void()>& use) override
    {
        const CaptureTotals totals =
            ForEachMessage(m_file, m_takesAll, [&](const Message& message) {
                m_line = message.packet;
                if (Take(message))
                {
                    use();
                }
            });
        if (m_rows == 0)
        {
            throw InputError("{} is a capture of {}, but {}",
                             m_file.GetName(),
                             Count(totals.packets, "packet"),
                             ExplainNoRows(totals));
        }
        Explain(totals);
    }

    std::string Locate(size_t column) const override
    {
        return fmt::format("{}, packet {} ({})", m_file.GetName(), m_line, m_columns[column]);
    }

  private:
    static constexpr const char* MESH = "of an 802.11s mesh, which is not read; give a capture at "
                                        "the IP layer (in ns-3, EnablePcapIpv4)";
    static constexpr const char* TUNNEL =
        "in a tunnel, whose end need not be their destination; give a capture of the receiver at "
        "the IP layer (in ns-3, EnablePcapIpv4)";

    std::string ExplainNoRows(const CaptureTotals& totals) const
    {
        if (m_passing > 0)
        {
            return "its node only sends, forwards or overhears the samples; give the capture of "
                   "their receiver";
        }
        if (totals.meshFrames > 0)
        {
            return std::string("they are frames ") + MESH;
        }
        if (m_tunnelled.GetCount() > 0)
        {
            return std::string("the datagrams are ") + TUNNEL;
        }
        return m_takesAll ? "none shows an IP payload; tshark -T fields -e frame.time_epoch "
                            "can make a table of its frames"
                          : "none completes a sample with a time in it; send with "
                            "AoiSource, UdpClient, or OnOff with EnableSeqTsSizeHeader, or "
                            "give an ascii trace, or the sender's capture with --sent. --delay=0 "
                            "gives lower bounds";
    }

    void Explain(const CaptureTotals& totals)
    {
        const std::string& name = m_file.GetName();
        m_remarks.WarnOfLeftOut(name, totals.meshFrames, "frame", MESH);
        m_remarks.notes.push_back(fmt::format(
            "{}: {} in {}{}",
            name,
            Count(m_rows, "sample"),
            Count(totals.packets, "packet"),
            m_passing == 0
                ? ""
                : fmt::format(", besides {} that the capturing node sent, forwarded or overheard",
                              m_passing)));
        if (m_kind != Rows::SENDS)
        {
            NotePlace("where it was captured", m_destinations);
        }
        if (!m_vantage.GetDoubt().empty() && m_kind == Rows::SAMPLES)
        {
            m_remarks.warnings.push_back(name + ": " + m_vantage.GetDoubt());
        }
        if (m_hasAggregates)
        {
            NoteAggregates();
        }
        if (m_takesAll && m_tunnelled.GetCount() > 0)
        {
            m_remarks.warnings.push_back(name +
                                         ": the ends of a tunnel count as source and destination, "
                                         "in place of those of the packets in it");
        }
        else
        {
            m_remarks.WarnOfLeftOut(m_tunnelled.Locate(name, "packet"),
                                    m_tunnelled.GetCount(),
                                    "datagram",
                                    TUNNEL);
        }
        m_remarks.WarnOfLeftOut(m_untimed.Locate(name, "packet"),
                                m_untimed.GetCount(),
                                "datagram",
                                "with no time in it");
        WarnOfFragments(totals.incomplete);
    }

    /// False if the message is no sample that arrives.
    bool Take(const Message& message)
    {
        const std::optional<ns3::AoiSample> sample = FindOurSample(message);
        const bool isTimed = sample || (!m_takesAll && m_flows[message.NameFlow()].HasTimes());
        if (!isTimed && IsRoutingPort(message.port))
        {
            return false;
        }
        if (!isTimed && message.isTunnel)
        {
            m_tunnelled.Add(m_line);
        }
        else if (!isTimed && !m_takesAll)
        {
            m_untimed.Add(m_line);
        }
        if (!isTimed && !m_takesAll)
        {
            return false;
        }
        if (m_kind != Rows::SENDS && !m_vantage.IsArrival(message))
        {
            ++m_passing;
            return false;
        }
        m_hasAggregates =
            m_hasAggregates || (message.hop.medium == Hop::WIFI && message.time == m_lastTime &&
                                message.packet != m_lastPacket);
        m_lastTime = message.time;
        m_lastPacket = message.packet;
        ++m_rows;
        Fill(message, sample);
        return true;
    }

    void Fill(const Message& message, const std::optional<ns3::AoiSample>& sample)
    {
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
            if (m_destinations.size() < 10)
            {
                m_destinations.insert(m_texts[4]);
            }
        }
        m_texts[5] = std::to_string(message.port);
        std::copy(m_texts.begin(), m_texts.end(), m_cells.begin());
        if (m_kind != Rows::SAMPLES)
        {
            // What no router changes. Either capture may have cut the payload short.
            m_cells.back() = m_key = fmt::format("{}|{}|{}|{}|{}|{}",
                                                 m_texts[4],
                                                 message.senderPort,
                                                 message.port,
                                                 message.identification,
                                                 message.length,
                                                 Digest(message.head.From(0, 16)));
        }
    }

    bool m_takesAll;
    Rows m_kind;
    std::string m_key;
    std::set<std::string, std::less<>> m_destinations; ///< the first few
    std::map<FlowName, Flow> m_flows;
    std::map<std::string, int> m_flowsFrom; ///< those with times
    Vantage m_vantage;
    uint64_t m_rows{0};
    uint64_t m_passing{0}; ///< samples that are no arrivals
    Tally m_tunnelled;
    Tally m_untimed;
    int64_t m_lastTime{-1};
    uint64_t m_lastPacket{0};
    bool m_hasAggregates{false};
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
OpenCapture(InputFile& file, bool needsNoTime, Rows kind)
{
    return std::make_unique<CaptureReader>(file, needsNoTime, kind);
}

} // namespace aoi
