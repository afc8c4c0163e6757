// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-timeline.h"

#include <algorithm>
#include <cmath>

namespace ns3
{
namespace
{
constexpr size_t MOST_BUCKETS = 600;
constexpr size_t MOST_GROUPS = 6;
constexpr size_t MOST_NODE_LINES = 12;
} // namespace

void
AoiTimeline::Mean::Add(double value)
{
    if (std::isfinite(value))
    {
        Merge({value, 1, value, value});
    }
}

void
AoiTimeline::Mean::Merge(const Mean& other)
{
    sum += other.sum;
    count += other.count;
    least = std::fmin(least, other.least);
    most = std::fmax(most, other.most);
}

double
AoiTimeline::Mean::Get() const
{
    return least == most ? least : sum / count;
}

AoiTimeline::AoiTimeline(Namer nameNode, Namer nameGroup)
    : m_nameNode(std::move(nameNode)),
      m_nameGroup(std::move(nameGroup))
{
}

AoiTimeline::Place
AoiTimeline::Admit(uint32_t node)
{
    const std::string label = m_nameGroup(node);
    size_t group = std::find_if(m_groups.begin(),
                                m_groups.end(),
                                [&](const Line& line) { return line.group == label; }) -
                   m_groups.begin();
    if (group == m_groups.size() && group <= MOST_GROUPS)
    {
        m_groups.push_back({group < MOST_GROUPS ? label : "all others", ""});
    }
    group = std::min(group, MOST_GROUPS);
    const size_t number = m_places.size();
    if (number < MOST_NODE_LINES)
    {
        m_nodes.push_back({m_groups[group].group, m_nameNode(node)});
    }
    else
    {
        m_nodes.clear();
    }
    return m_places[node] = {static_cast<uint32_t>(group), static_cast<uint32_t>(number)};
}

void
AoiTimeline::Halve(Line& line)
{
    std::vector<Bucket> pooled((line.buckets.size() + 1) / 2);
    for (size_t i = 0; i < line.buckets.size(); ++i)
    {
        pooled[i / 2].rows += line.buckets[i].rows;
        for (Mean Bucket::* mean :
             {&Bucket::p, &Bucket::age, &Bucket::pEquilibrium, &Bucket::theoryAge})
        {
            (pooled[i / 2].*mean).Merge(line.buckets[i].*mean);
        }
    }
    line.buckets = pooled;
}

void
AoiTimeline::Add(uint32_t node, const Row& row)
{
    m_lastFrame = row.frame;
    for (; (m_lastFrame - 1) / m_bucketFrames >= MOST_BUCKETS; m_bucketFrames *= 2)
    {
        std::for_each(m_groups.begin(), m_groups.end(), Halve);
        std::for_each(m_nodes.begin(), m_nodes.end(), Halve);
    }
    const auto found = m_places.find(node);
    const Place place = found != m_places.end() ? found->second : Admit(node);
    AddTo(m_groups[place.group], row);
    if (place.number < m_nodes.size())
    {
        AddTo(m_nodes[place.number], row);
    }
}

void
AoiTimeline::AddTo(Line& line, const Row& row) const
{
    line.buckets.resize((row.frame - 1) / m_bucketFrames + 1);
    Bucket& bucket = line.buckets.back();
    ++bucket.rows;
    bucket.p.Add(row.p);
    bucket.age.Add(row.ageSeconds);
    bucket.pEquilibrium.Add(row.pEquilibrium);
    bucket.theoryAge.Add(row.theoryAgeSeconds);
}

void
AoiTimeline::Write(std::ostream& out) const
{
    out << "group,node,first_frame,last_frame,nodes,p,p_low,p_high,age_s,age_low_s,age_high_s,p_"
           "equilibrium,theory_age_s\n";
    for (const std::vector<Line>* lines : {&m_groups, &m_nodes})
    {
        for (const Line& line : *lines)
        {
            Write(out, line);
        }
    }
}

void
AoiTimeline::Write(std::ostream& out, const Line& line) const
{
    for (uint64_t i = 0; i * m_bucketFrames < m_lastFrame; ++i)
    {
        const Bucket bucket = i < line.buckets.size() ? line.buckets[i] : Bucket();
        const uint64_t before = i * m_bucketFrames;
        const uint64_t last = std::min(before + m_bucketFrames, m_lastFrame);
        out << AoiCsvText(line.group) << ',' << AoiCsvText(line.node) << ',' << before + 1 << ','
            << last;
        for (const double value : {bucket.rows / static_cast<double>(last - before),
                                   bucket.p.Get(),
                                   bucket.p.least,
                                   bucket.p.most,
                                   bucket.age.Get(),
                                   bucket.age.least,
                                   bucket.age.most,
                                   bucket.pEquilibrium.Get(),
                                   bucket.theoryAge.Get()})
        {
            out << ',' << AoiCsvNumber(value);
        }
        out << '\n';
    }
}
} // namespace ns3
