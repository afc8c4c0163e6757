// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-monitor.h"

#include "aoi-flow-book.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiFlowMonitor);

TypeId
AoiFlowMonitor::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiFlowMonitor")
            .SetParent<Object>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiFlowMonitor>()
            .AddAttribute("Warmup",
                          "Simulated time before this instant is left out of the statistics.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&AoiFlowMonitor::m_warmup),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Threshold",
                          "The share of time above this age is measured.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&AoiFlowMonitor::m_threshold),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "Range",
                "A flow counts only while its nodes are within this many metres; 0 for no limit.",
                DoubleValue(0),
                MakeDoubleAccessor(&AoiFlowMonitor::m_range),
                MakeDoubleChecker<double>(0))
            .AddAttribute("DistanceStep",
                          "The width in metres of a bin of age against distance. It doubles "
                          "whenever there would be over 1,000 bins.",
                          DoubleValue(10),
                          MakeDoubleAccessor(&AoiFlowMonitor::m_distanceStep),
                          MakeDoubleChecker<double>(0.001))
            .AddAttribute("BinsPerOctave",
                          "Resolution of quantiles, as for AoiMonitor. 0 chooses 16, or 4 among "
                          "more than 250 nodes, whose pairs would take much memory.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&AoiFlowMonitor::m_binsPerOctave),
                          MakeUintegerChecker<uint32_t>(0, 1024))
            .AddTraceSource("Sample",
                            "A packet of a flow arrived, fresh or not.",
                            MakeTraceSourceAccessor(&AoiFlowMonitor::m_sampleTrace),
                            "ns3::AoiFlowMonitor::SampleCallback")
            .AddTraceSource("Age",
                            "A fresh packet brought a flow's age down.",
                            MakeTraceSourceAccessor(&AoiFlowMonitor::m_ageTrace),
                            "ns3::AoiFlowMonitor::AgeCallback");
    return tid;
}

AoiFlowMonitor::AoiFlowMonitor()
    : m_book(std::make_unique<AoiFlowBook>(*this))
{
}

AoiFlowMonitor::~AoiFlowMonitor() = default;

std::vector<const AoiFlow*>
AoiFlowMonitor::GetFlows() const
{
    return m_book->GetFlows();
}

AoiAgeStatistics
AoiFlowMonitor::GetStatistics() const
{
    return m_book->GetStatistics();
}

std::vector<AoiDistanceBin>
AoiFlowMonitor::GetDistances() const
{
    return m_book->GetDistances();
}

const std::map<std::string, uint64_t>&
AoiFlowMonitor::GetUnmeasured() const
{
    return m_book->GetUnmeasured();
}

} // namespace ns3
