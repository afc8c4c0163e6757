// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-delay-report.h"

#include "ns3/aoi-sample-header.h"
#include "ns3/simulator.h"

#include <boost/endian/buffers.hpp>
#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

constexpr uint32_t REPORT_MARK = 0x416F4972; // "AoIr"
constexpr size_t DIGIT = 3;                  // of a sample's mark
constexpr uint32_t MOST_DELAYS = 256;
constexpr double URGENT_PERIODS = 8;

struct WireReport
{
    boost::endian::big_uint32_buf_t mark;
    boost::endian::big_uint32_buf_t source;
    boost::endian::big_int64_buf_t firstMade;
    boost::endian::big_int64_buf_t lastMade;
    boost::endian::big_uint16_buf_t count;
    std::array<boost::endian::big_float32_buf_t, MOST_DELAYS> delays;

    uint32_t GetSize() const
    {
        return sizeof(WireReport) - sizeof(delays) + count.value() * sizeof(delays[0]);
    }
};

} // namespace

std::optional<AoiDelayReport>
AoiDelayReport::Peek(const Packet& packet)
{
    WireReport wire{};
    const uint32_t size = packet.CopyData(reinterpret_cast<uint8_t*>(&wire), sizeof(wire));
    if (wire.mark.value() != REPORT_MARK || wire.count.value() < 2 || size < wire.GetSize())
    {
        return std::nullopt;
    }
    AoiDelayReport report{wire.source.value(), wire.firstMade.value(), wire.lastMade.value()};
    for (uint32_t i = 0; i < wire.count.value(); ++i)
    {
        report.delays.push_back(wire.delays[i].value());
    }
    return report;
}

Ptr<Packet>
AoiDelayReport::MakePacket() const
{
    WireReport wire{};
    wire.mark = REPORT_MARK;
    wire.source = source;
    wire.firstMade = firstMade;
    wire.lastMade = lastMade;
    wire.count = static_cast<uint16_t>(delays.size());
    std::copy(delays.begin(), delays.end(), wire.delays.begin());
    return Create<Packet>(reinterpret_cast<const uint8_t*>(&wire), wire.GetSize());
}

Ptr<Packet>
AoiDelayLog::Ask(const Packet& sample, uint32_t samples)
{
    AoiSample::Bytes bytes{};
    sample.CopyData(bytes.data(), bytes.size());
    bytes[DIGIT] = '1' + std::ilogb(samples);
    Ptr<Packet> packet = Create<Packet>(bytes.data(), bytes.size());
    packet->AddAtEnd(Create<Packet>(sample.GetSize() - bytes.size()));
    return packet;
}

Ptr<Packet>
AoiDelayLog::Add(const Packet& packet, const Address& sender)
{
    AoiSample::Bytes bytes{};
    const bool asks =
        packet.CopyData(bytes.data(), bytes.size()) == bytes.size() && bytes[DIGIT] != '1';
    const std::optional<AoiSample> sample = asks ? AoiSample::FromBytes(bytes) : std::nullopt;
    if (!sample)
    {
        return nullptr;
    }
    AoiDelayReport& report = m_reports[{sender, sample->source}];
    report.source = sample->source;
    report.firstMade = report.delays.empty() ? sample->generatedNs : report.firstMade;
    report.lastMade = sample->generatedNs;
    report.delays.push_back(
        static_cast<float>(Simulator::Now().GetNanoSeconds() - sample->generatedNs));
    // A queue that grows by many periods within one reply must not wait for the full count.
    const auto gaps = static_cast<double>(report.delays.size() - 1);
    const bool isUrgent =
        gaps >= 3 && (report.delays.back() - report.delays.front()) * gaps >
                         URGENT_PERIODS * static_cast<double>(report.lastMade - report.firstMade);
    return isUrgent || report.delays.size() >= 1U << (bytes[DIGIT] - '1')
               ? std::exchange(report, {}).MakePacket()
               : nullptr;
}

} // namespace ns3
