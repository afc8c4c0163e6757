// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TIMELINE_H
#define AOI_TIMELINE_H

#include "aoi-record.h"

#include <functional>
#include <unordered_map>

namespace ns3
{
/// @ingroup aoi-results
/// A run's course for its plots, in bounded memory: as it grows, neighbouring frames are pooled.
class AoiTimeline
{
  public:
    /// One node's frame.
    struct Row
    {
        uint64_t frame; ///< from 1; never below that of an earlier row
        double p;
        double ageSeconds;
        double pEquilibrium;
        double theoryAgeSeconds;
    };

    using Namer = std::function<std::string(uint32_t node)>;

    AoiTimeline(Namer nameNode, Namer nameGroup);

    void Add(uint32_t node, const Row& row);
    /// timeline.csv: a line of rows for each group, and for each node if they are few.
    void Write(std::ostream& out) const;

  private:
    struct Mean
    {
        void Add(double value);
        void Merge(const Mean& other);
        double Get() const;

        double sum{0};
        double count{0};
        double least{AOI_NO_VALUE};
        double most{AOI_NO_VALUE};
    };

    struct Bucket
    {
        double rows{0};
        Mean p;
        Mean age;
        Mean pEquilibrium;
        Mean theoryAge;
    };

    struct Line
    {
        std::string group;
        std::string node; ///< empty for a whole group
        std::vector<Bucket> buckets{};
    };

    struct Place
    {
        uint32_t group;
        uint32_t number; ///< in the order of appearance
    };

    Place Admit(uint32_t node);
    void AddTo(Line& line, const Row& row) const;
    static void Halve(Line& line);
    void Write(std::ostream& out, const Line& line) const;

    Namer m_nameNode;
    Namer m_nameGroup;
    std::unordered_map<uint32_t, Place> m_places;
    std::vector<Line> m_groups;
    std::vector<Line> m_nodes; ///< a line for each node; empty once there are too many nodes
    uint64_t m_bucketFrames{1};
    uint64_t m_lastFrame{0};
};
} // namespace ns3

#endif // AOI_TIMELINE_H
