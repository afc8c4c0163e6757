// SPDX-License-Identifier: GPL-2.0-only

// Seeded property tests of the parsers that are this project's own.

#include "date-time.h"
#include "support/program.h"
#include "sweep/grid.h"
#include "tables/csv-reader.h"
#include "tables/json-rows.h"
#include "text/number.h"

#include <boost/multiprecision/cpp_int.hpp>
#include <ctime>
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <random>

namespace
{
using namespace aoi;
using Cells = std::vector<std::string>;

std::string
DrawText(std::mt19937& random, const Cells& pieces, size_t mostPieces)
{
    std::string text;
    for (size_t count = random() % (mostPieces + 1); count > 0; --count)
    {
        text += pieces[random() % pieces.size()];
    }
    return text;
}

TEST(Parsers, AnyTableThatWeWriteReadsBack)
{
    const aoi_test::Scratch scratch;
    for (unsigned seed = 0; seed < 300; ++seed)
    {
        std::mt19937 random(seed);
        const std::string delimiter(1, ",;\t"[random() % 3]);
        const std::string lineEnd = Cells{"\n", "\r\n", "\r"}[random() % 3];
        std::string file = fmt::format("a{0}b{0}row", delimiter);
        std::vector<Cells> written;
        // Some files span several of the reader's buffers.
        while (written.size() < (seed % 50 == 0 ? 20'000 : 20))
        {
            const Cells pieces{"x",
                               "7",
                               " ",
                               ",",
                               ";",
                               "\t",
                               "\"",
                               "'",
                               "=",
                               "-",
                               "#",
                               "%",
                               "/",
                               "\n",
                               "é",
                               "\xC2\xA0"};
            const Cells& row = written.emplace_back(
                Cells{DrawText(random, pieces, 6), DrawText(random, pieces, 6)});
            file += fmt::format("{0}{1}{2}{3}{2}1",
                                random() % 9 == 0 ? lineEnd + lineEnd : lineEnd,
                                ns3::AoiCsvText(row[0]),
                                delimiter,
                                ns3::AoiCsvText(row[1]));
        }
        scratch.Write("table", file);
        InputFile input(scratch.GetPath() / "table");
        CsvReader table(input, {[](const std::string& name) {
                            return name == "a" || name == "b" || name == "row";
                        }});
        std::vector<Cells> read;
        while (table.Next())
        {
            read.push_back({std::string(table.GetName(0)), std::string(table.GetName(1))});
        }
        ASSERT_EQ(read, written) << "seed " << seed;
    }
}

TEST(Parsers, DecimalsScaleAsBigIntegersDo)
{
    using Big = boost::multiprecision::cpp_int;
    std::mt19937 random(1);
    const Cells digits{"0", "0", "1", "4", "5", "9"};
    for (int trial = 0; trial < 40'000; ++trial)
    {
        const std::string whole = (trial % 3 == 0 ? "9" : "1") + DrawText(random, digits, 20);
        const std::string fraction = DrawText(random, digits, 20);
        const bool isPlain = trial % 2 == 0;
        const int exponent = isPlain ? 0 : static_cast<int>(random() % 50) - 35;
        const int shift = static_cast<int>(random() % 10);
        const int power = exponent + shift - static_cast<int>(fraction.size());
        const Big numerator = Big(whole + fraction + std::string(std::max(power, 0), '0'));
        const Big denominator("1" + std::string(std::max(-power, 0), '0'));
        const Big rounded =
            std::min<Big>((2 * numerator + denominator) / (2 * denominator), INT64_MAX);
        const std::string text = !isPlain ? fmt::format("-{}.{}e{}", whole, fraction, exponent)
                                 : fraction.empty() ? whole
                                                    : fmt::format("{}.{}", whole, fraction);
        const ScaledDecimal parsed = ParseDecimal(text, shift).value();
        ASSERT_EQ(isPlain ? parsed.value : -parsed.value, rounded.convert_to<int64_t>())
            << text << " shifted by " << shift;
        ASSERT_EQ(parsed.exact, numerator % denominator == 0) << text;
    }
    for (const char* text : {"", ".", "-", "e5", "1e", "1.2.3", "0x10", "1 2", "nan", "--1"})
    {
        EXPECT_FALSE(ParseDecimal(text, 0)) << text;
    }
}

TEST(Parsers, DatesAgreeWithTheCLibrary)
{
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 20'000; ++trial)
    {
        const auto seconds = static_cast<std::time_t>(random() % 8'000'000'000) - 4'000'000'000;
        const auto ns = static_cast<int64_t>(random() % NS_PER_SECOND);
        const int zoneMinutes = 15 * (static_cast<int>(random() % 100) - 50);
        const std::time_t local = seconds + 60 * zoneMinutes;
        std::array<char, 40> buffer{};
        std::strftime(buffer.data(),
                      buffer.size(),
                      trial % 2 == 0 ? "%FT%T" : "%Y%m%dT%H%M%S",
                      std::gmtime(&local));
        const std::string text = fmt::format("{}.{:09}{}{:02}{}{:02}",
                                             buffer.data(),
                                             ns,
                                             zoneMinutes < 0 ? '-' : '+',
                                             std::abs(zoneMinutes) / 60,
                                             trial % 3 == 0 ? "" : ":",
                                             std::abs(zoneMinutes) % 60);
        ASSERT_TRUE(LooksLikeDate(text));
        ASSERT_EQ(ParseDateTime(text).value().ns, seconds * NS_PER_SECOND + ns) << text;
    }
    for (const char* text : {"2023-13-01T00:00",
                             "2023-04-31T00:00",
                             "2023-04-01",
                             "2023-04-01T25:00",
                             "2023-04-01T10:00 CET",
                             "2023-04-01T10:00:00."})
    {
        EXPECT_FALSE(ParseDateTime(text)) << text;
    }
}

TEST(Parsers, RangesHitEveryStepAndTheirEnd)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 2000; ++trial)
    {
        const uint64_t first = random() % 1000;
        const uint64_t step = 1 + random() % 300;
        const uint64_t steps = 1 + random() % 20;
        const auto scaled = [decimals = random() % 8](uint64_t value) {
            return fmt::format("{}e-{}", value, decimals);
        };
        const Cells values =
            ExpandValues("x",
                         fmt::format("{}:{}:{}",
                                     scaled(first),
                                     scaled(first + steps * step + random() % step),
                                     scaled(step)));
        ASSERT_EQ(values.size(), steps + 1);
        ASSERT_EQ(std::stod(values.back()), std::stod(scaled(first + steps * step)));
    }
}
} // namespace
