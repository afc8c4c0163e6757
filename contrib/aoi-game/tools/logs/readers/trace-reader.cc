// SPDX-License-Identifier: GPL-2.0-only

#include "readers/made-rows.h"
#include "readers/readers.h"
#include "readers/reassembly.h"
#include "readers/trace-survey.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include <algorithm>
#include <unordered_map>

namespace aoi
{

namespace
{
/// Half of the last of the six digits with which ns-3 prints a time.
int64_t
GetRounding(int64_t time)
{
    int64_t unit = 1;
    for (; time >= 1'000'000; time /= 10)
    {
        unit *= 10;
    }
    return unit / 2;
}

/// When each packet of a flow was first seen on its way. It holds the latest 32,768.
class FirstSends
{
  public:
    /// False if it has been seen before.
    bool Note(std::string_view packet, int64_t time)
    {
        constexpr size_t HALF_OF_IDENTIFICATIONS = 1 << 15;
        const bool isNew = m_times.emplace(packet, time).second;
        if (isNew)
        {
            m_order.emplace_back(packet);
        }
        if (m_order.size() > HALF_OF_IDENTIFICATIONS)
        {
            m_times.erase(m_order.front());
            m_order.pop_front();
        }
        return isNew;
    }

    /// With its unit; empty if the trace does not show it.
    std::string Find(std::string_view packet) const
    {
        const auto found = m_times.find(std::string(packet));
        return found == m_times.end() ? "" : std::to_string(found->second) + "ns";
    }

  private:
    std::unordered_map<std::string, int64_t> m_times;
    std::deque<std::string> m_order;
};

class TraceReader : public PacketRows
{
  public:
    explicit TraceReader(InputFile& file)
        : PacketRows(file),
          m_survey(file)
    {
    }

    void ForEachRow(const std::function<void()>& use) override
    {
        int64_t last = 0;
        m_remarks.warnings = ForEachTraceLine(m_file, [&](const TraceLine& line, uint64_t number) {
            m_line = number;
            last = line.time;
            for (const TracedPacket& packet : line.ListPackets())
            {
                if (line.IsSend())
                {
                    NoteSend(line, packet.Unwrap());
                    NoteTunnel(packet);
                }
                else if (line.event == 'r' && m_survey.Arrives(line, packet) &&
                         Receive(line, packet))
                {
                    use();
                }
            }
        });
        Explain(last);
    }

  private:
    /// The packet's flow, and its name there. A TCP segment that is sent again is the same sample.
    std::pair<FirstSends&, std::string_view> Identify(const TracedPacket& packet)
    {
        const bool isTcp = packet.protocol == "6";
        const std::string flow = fmt::format("{} {} {}",
                                             isTcp ? m_survey.NameSource(packet) : packet.sender,
                                             packet.destination,
                                             packet.protocol);
        return {m_sends[flow], isTcp ? FindField(packet.text, "Seq=") : packet.identification};
    }

    void NoteSend(const TraceLine& line, const TracedPacket& packet)
    {
        if (m_survey.GetTraffic() != TraceSurvey::TIMED && packet.offset == 0 &&
            TraceSurvey::Classify(packet) == m_survey.GetTraffic())
        {
            if (!packet.finalNode.empty())
            {
                throw InputError("{}: DSR gives a datagram a new IP header at each hop, so one "
                                 "with no time in it cannot be followed; send with AoiSource, "
                                 "UdpClient, or OnOff with EnableSeqTsSizeHeader",
                                 m_file.GetName());
            }
            if (const auto [flow, name] = Identify(packet);
                !name.empty() && flow.Note(name, line.time))
            {
                m_missesWaits =
                    m_missesWaits || !line.IsAtIp() || !m_survey.Owns(line.node, packet.sender);
            }
        }
    }

    void NoteTunnel(const TracedPacket& packet)
    {
        if (const std::optional<TracedPacket> inner = packet.FindInner();
            inner && TraceSurvey::Classify(inner->Unwrap()) == m_survey.GetTraffic())
        {
            m_tunnelledTo.emplace(inner->Unwrap().destination);
        }
    }

    /// False if no sample is complete.
    bool Receive(const TraceLine& line, TracedPacket packet)
    {
        std::optional<Reassembly::Whole> whole;
        if (packet.IsFragment())
        {
            const std::optional<size_t> total =
                packet.more ? std::nullopt : std::optional(packet.offset + packet.length);
            whole = m_fragments.Add(fmt::format("{} {} {} {} {}",
                                                line.node,
                                                packet.sender,
                                                packet.destination,
                                                packet.protocol,
                                                packet.identification),
                                    {packet.offset, packet.length, total, packet.text},
                                    line.time);
            if (!whole)
            {
                return false;
            }
            packet.SetText(whole->head);
        }
        // What a tunnel brings has arrived only once the trace shows it outside.
        if (packet.FindInner())
        {
            NoteTunnel(packet);
            return false;
        }
        if (!packet.finalNode.empty() && !m_survey.IsAtDsrDestination(line, packet))
        {
            return false;
        }
        if (const TraceSurvey::Traffic traffic = TraceSurvey::Classify(packet);
            traffic != m_survey.GetTraffic())
        {
            if (traffic != TraceSurvey::NONE)
            {
                m_others.Add(m_line);
            }
            return false;
        }
        std::string generated(FindHeaderTime(packet.text));
        if (m_survey.GetTraffic() != TraceSurvey::TIMED)
        {
            const auto [flow, name] = Identify(packet);
            generated = flow.Find(name);
        }
        NoteArrival(line, packet);
        m_texts = {m_survey.NameSource(packet),
                   generated,
                   DescribeArrival(line.time, generated),
                   std::string(line.node),
                   std::string(packet.destination),
                   std::string(FindPort(packet))};
        std::copy(m_texts.begin(), m_texts.end(), m_cells.begin());
        return true;
    }

    /// Looks for what could make its time wrong.
    void NoteArrival(const TraceLine& line, const TracedPacket& packet)
    {
        const auto has = [&](std::string_view header) {
            return line.text.find(header) != std::string_view::npos;
        };
        if (m_reached.count(packet.destination) == 0)
        {
            m_reached.emplace(packet.destination);
        }
        if (m_nodes.size() < 10 && m_nodes.count(line.node) == 0)
        {
            m_nodes.emplace(line.node);
        }
        constexpr std::string_view FRAME = "ns3::WifiMacHeader";
        m_hasAggregates = m_hasAggregates || line.text.find(FRAME) != line.text.rfind(FRAME);
        m_hasLowpan = m_hasLowpan || (packet.destination.empty() && has("ns3::SixLowPan"));
        m_mayBeOverheard = m_mayBeOverheard || m_survey.MayBeOverheard(line, packet);
    }

    void ExplainArrivals()
    {
        const std::string advice =
            "; trace IP, with InternetStackHelper's EnableAsciiIpv4All or EnableAsciiIpv6All";
        std::vector<std::string> unreached;
        std::set_difference(m_tunnelledTo.begin(),
                            m_tunnelledTo.end(),
                            m_reached.begin(),
                            m_reached.end(),
                            std::back_inserter(unreached));
        const auto warn = [&](bool applies, const std::string& cause) {
            if (applies)
            {
                m_remarks.warnings.push_back(m_file.GetName() + ": " + cause + advice);
            }
        };
        warn(!unreached.empty(),
             "left out the datagrams for " + QuoteAll(unreached, 5) +
                 ", which the trace follows into a tunnel but not to their destination");
        if (m_missesWaits && m_survey.GetTraffic() == TraceSurvey::UDP)
        {
            NoteBound(
                Bound::LOWER,
                "no datagram has a time in it, so each counts as made when the trace first shows "
                "it, which misses its wait in the sender's queues and for ARP or a route" +
                    advice);
        }
        if (m_hasLowpan)
        {
            NoteBound(Bound::LOWER,
                      "6LoWPAN's headers are not read, so a sample counts when its first fragment "
                      "reaches any node" +
                          advice);
        }
        if (m_mayBeOverheard)
        {
            NoteBound(Bound::LOWER,
                      "Wi-Fi's QoS frames are printed without addresses, so a datagram counts as "
                      "soon as its destination overhears an earlier hop" +
                          advice);
        }
        if (m_hasAggregates)
        {
            NoteAggregates();
        }
        NotePlace(m_nodes.empty() || m_nodes.begin()->empty()
                      ? "at the traced node"
                      : "at node " + Join({m_nodes.begin(), m_nodes.end()}, ", "),
                  m_reached);
    }

    /// Our header has all its digits, so a rounded arrival may seem to come before it.
    static std::string DescribeArrival(int64_t time, std::string_view generated)
    {
        const std::optional<ScaledDecimal> exact =
            ParseDecimal(generated.substr(0, generated.find("ns")), 0);
        return std::to_string(exact && exact->value > time &&
                                      exact->value <= time + GetRounding(time)
                                  ? exact->value
                                  : time) +
               "ns";
    }

    void Explain(int64_t lastTime)
    {
        const std::string& name = m_file.GetName();
        m_remarks.notes.push_back(fmt::format(
            "{}: ns-3 prints six digits of a time, so the last ones may be off by {:g} s",
            name,
            ToSeconds(GetRounding(lastTime))));
        ExplainArrivals();
        if (m_survey.GetTraffic() == TraceSurvey::UDP && !m_missesWaits)
        {
            m_remarks.notes.push_back(name + ": no datagram has a time in it, so each counts as "
                                             "made when its sender's IP first shows it");
        }
        if (m_survey.GetTraffic() == TraceSurvey::TCP)
        {
            NoteBound(Bound::LOWER,
                      "each TCP segment counts as a sample made when it was first sent, which "
                      "misses the waits in TCP's buffers; for the application's age, give a pcap "
                      "of OnOff with EnableSeqTsSizeHeader");
        }
        m_remarks.WarnOfLeftOut(m_others.Locate(name),
                                m_others.GetCount(),
                                "packet",
                                "of other traffic");
        WarnOfFragments(m_fragments.CountIncomplete());
    }

    TraceSurvey m_survey;
    std::map<std::string, FirstSends> m_sends;
    Reassembly m_fragments;
    Tally m_others;
    std::set<std::string, std::less<>> m_tunnelledTo; ///< destinations
    std::set<std::string, std::less<>> m_reached;
    std::set<std::string, std::less<>> m_nodes; ///< the first few that have received
    bool m_missesWaits{false};
    bool m_hasAggregates{false};
    bool m_hasLowpan{false};
    bool m_mayBeOverheard{false};
};
} // namespace

bool
IsAsciiTrace(InputFile& file)
{
    LineReader lines(file, true);
    const std::string_view first = lines.Next().value_or("");
    return TraceLine::Parse(first) && first.find("ns3::") != std::string_view::npos;
}

std::unique_ptr<RowReader>
OpenAsciiTrace(InputFile& file)
{
    return std::make_unique<TraceReader>(file);
}

} // namespace aoi
