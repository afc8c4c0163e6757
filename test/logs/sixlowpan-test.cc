// SPDX-License-Identifier: GPL-2.0-only

// The forms of RFC 4944 and RFC 6282 that ns-3's own captures do not have.

#include "readers/sixlowpan.h"

#include <algorithm>
#include <boost/algorithm/hex.hpp>
#include <gmock/gmock.h>

namespace aoi_test
{
namespace
{
std::string
FromHex(std::string hex)
{
    hex.erase(std::remove(hex.begin(), hex.end(), ' '), hex.end());
    return boost::algorithm::unhex(hex);
}

/// Of a frame between two long addresses; empty if it holds no IPv6.
std::string
Expand(const std::string& hex)
{
    const std::string payload = FromHex(hex);
    aoi::LowpanFrame frame{};
    frame.payload = aoi::Bytes(payload);
    frame.length = payload.size();
    frame.sender = FromHex("0011223344556677");
    frame.receiver = FromHex("8899aabbccddeeff");
    aoi::Reassembly fragments;
    return aoi::ExpandLowpan(frame, fragments).value_or("");
}

TEST(SixLowpan, EachFormOfAddressIsExpanded)
{
    const std::string sender = "fe80000000000000 0211223344556677";
    const std::string receiver = "fe80000000000000 8a99aabbccddeeff";
    for (const auto& [compressed, addresses] : std::vector<std::pair<std::string, std::string>>{
             {"7e33", sender + receiver},
             {"7e12 0102030405060708 abcd",
              "fe80000000000000 0102030405060708 fe80000000000000 000000fffe00abcd"},
             {"7e38 ff050000000000000000000000010003", sender + "ff050000000000000000000000010003"},
             {"b3 0001 0002 7e33",
              "fe80000000000000 000000fffe000001 fe80000000000000 000000fffe000002"}})
    {
        // UDP from port f0b1 to f0b2 with one byte, and no checksum.
        EXPECT_EQ(Expand(compressed + "f7 12 5a"),
                  FromHex("60000000 0009 11 00" + addresses + "f0b1 f0b2 00000000 5a"))
            << compressed;
    }
}

TEST(SixLowpan, AnUncompressedPacketPassesAndOthersDoNot)
{
    const std::string packet = "60000000 0001 3b 40" + std::string(64, '1') + "5a";
    EXPECT_EQ(Expand("41" + packet), FromHex(packet));
    EXPECT_EQ(Expand("00" + packet), "");
}
} // namespace
} // namespace aoi_test
