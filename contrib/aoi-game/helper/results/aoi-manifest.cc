// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-manifest.h"

#include "ns3/aoi-random.h"

#include <algorithm>
#include <array>
#include <fstream>

namespace fs = std::filesystem;

namespace ns3
{
namespace
{
std::string
ReadStart(const fs::path& file)
{
    std::string start(1 << 16, 0);
    std::ifstream in(file, std::ios::binary);
    start.resize(in.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
    return start;
}

/// Scripts of releases up to 0.4 kept no manifest, and `cp folder/*` loses it. Then our summary,
/// and each table's header, show whose they are.
void
RecogniseByContent(const fs::path& folder, AoiManifest& manifest)
{
    const std::string summary = ReadStart(folder / AOI_SUMMARY_FILE);
    if (summary.rfind("{\n  \"format\": 1,\n  \"config\": {", 0) != 0)
    {
        return;
    }
    if (manifest.kind.empty())
    {
        manifest.kind =
            summary.find("\n  \"censored_flows\": ") != std::string::npos ? "flows" : "run";
    }
    for (const auto& [name, start] : {std::pair{AOI_SUMMARY_FILE, "{"},
                                      {"nodes.csv", "name,mac,needs,slots,p_final,"},
                                      {"frames.csv", "frame,time_s,node,p,p_equilibrium,"},
                                      {"deliveries.csv", "source,generated_s,received_s\n"},
                                      {"timeline.csv", "group,node,first_frame,last_frame,"},
                                      {"window.csv", "slot,node,sent,got_through,age_slots\n"},
                                      {"tail.csv", "age_s,share_above\n"},
                                      {"flows.csv", "source,receiver,port,protocol,sent,"},
                                      {"distance.csv", "from_m,to_m,mean_age_s,age_censored,"},
                                      {"sawtooth.csv", "source,receiver,port,protocol,time_s,"}})
    {
        if (manifest.checksums.count(name) == 0 && ReadStart(folder / name).rfind(start, 0) == 0)
        {
            manifest.checksums.emplace(name, "");
        }
    }
}
} // namespace

AoiManifest
AoiManifest::Read(const fs::path& folder)
{
    AoiManifest manifest;
    std::ifstream in(folder / FILE_NAME);
    std::getline(in, manifest.kind);
    bool hasChecksums = false;
    for (std::string line; std::getline(in, line);)
    {
        const size_t tab = std::min(line.find('\t'), line.size());
        hasChecksums = hasChecksums || tab < line.size();
        if (tab > 0 && line.find('/') == std::string::npos)
        {
            manifest.checksums.emplace(line.substr(0, tab),
                                       line.substr(std::min(tab + 1, line.size())));
        }
    }
    if (!hasChecksums)
    {
        RecogniseByContent(folder, manifest);
    }
    return manifest;
}

std::string
AoiManifest::FindChecksum(const fs::path& file)
{
    std::ifstream in(file, std::ios::binary);
    uint64_t sum = 0;
    while (in)
    {
        std::array<uint64_t, 1024> words{};
        const auto bytes = static_cast<uint64_t>(
            in.read(reinterpret_cast<char*>(words.data()), sizeof words).gcount());
        for (size_t i = 0; i * sizeof(uint64_t) < bytes; ++i)
        {
            sum = AoiRandomBits(sum, words[i]);
        }
        sum = AoiRandomBits(sum, bytes);
    }
    return std::to_string(sum);
}

bool
AoiManifest::Write(const fs::path& folder) const
{
    std::string text = kind + '\n';
    for (const auto& [name, checksum] : checksums)
    {
        text.append(name).append("\t").append(checksum).append("\n");
    }
    // Written over in place, as a new file would not carry the lock.
    if (!(std::fstream(folder / FILE_NAME, std::ios::in | std::ios::out) << text << std::flush))
    {
        return false;
    }
    fs::resize_file(folder / FILE_NAME, text.size());
    return true;
}

bool
AoiManifest::Covers(const fs::path& file) const
{
    const auto [first, end] = checksums.equal_range(file.filename());
    return first != end && fs::is_regular_file(fs::symlink_status(file)) &&
           std::any_of(first, end, [&](const auto& entry) {
               return entry.second.empty() || entry.second == FindChecksum(file);
           });
}
} // namespace ns3
