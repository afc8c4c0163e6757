// SPDX-License-Identifier: GPL-2.0-only

#include "join.h"

#include "name-index.h"
#include "readers/readers.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <charconv>
#include <tuple>

namespace aoi
{

namespace
{
/// Holds every send, and gives a reception the time of the one with its source and key.
class SentLog
{
  public:
    /// @param bySource false if one of the two logs names no source, so that the key must do
    SentLog(bool bySource, bool ignoresCase)
        : m_bySource(bySource),
          m_sources(ignoresCase)
    {
    }

    void Add(const Sample& send)
    {
        const uint32_t source = m_sources.Find(send.source);
        GetGroup(source).sends.push_back({NumberKey(send.key), *send.generated, source, false});
    }

    /// Fill in the generation time, and the source if it lacks one. False if it was never sent.
    bool Match(Sample& reception)
    {
        const auto precedes = [](const Send& a, const Send& b) {
            return std::tie(a.key, a.time) < std::tie(b.key, b.time);
        };
        for (size_t i = 0; i < m_groups.size() && !m_isSorted; ++i)
        {
            if (std::vector<Send>& sends = m_groups[i].sends;
                !std::is_sorted(sends.begin(), sends.end(), precedes))
            {
                std::stable_sort(sends.begin(), sends.end(), precedes);
            }
        }
        m_isSorted = true;
        Group& group = GetGroup(m_sources.Find(reception.source));
        std::vector<Send>& sends = group.sends;
        const Send wanted{NumberKey(reception.key), *reception.received, 0, false};
        const auto hasKey = [&](size_t i) {
            return i < sends.size() && sends[i].key == wanted.key;
        };
        size_t nearest = group.latest + 1;
        if (!hasKey(nearest) || hasKey(nearest - 1) || hasKey(nearest + 1))
        {
            nearest =
                std::upper_bound(sends.begin(), sends.end(), wanted, precedes) - sends.begin();
            // The latest before it; a later one only if there is none, which then shows as skew.
            nearest -= hasKey(nearest - 1) ? 1 : 0;
        }
        if (!hasKey(nearest))
        {
            return false;
        }
        m_ambiguous += hasKey(nearest - 1) || hasKey(nearest + 1) ? 1 : 0;
        group.latest = nearest;
        sends[nearest].wasMatched = true;
        if (reception.source.empty())
        {
            reception.source = m_sources.GetName(sends[nearest].source);
        }
        reception.generated = sends[nearest].time;
        return true;
    }

    void ForEachUnmatched(const SampleSink& sink) const
    {
        for (const Group& group : m_groups)
        {
            for (const Send& send : group.sends)
            {
                if (!send.wasMatched)
                {
                    sink({m_sources.GetName(send.source), {}, {}, send.time});
                }
            }
        }
    }

    /// Whether there is a name with sends, none of which arrived, and one with no send at all.
    bool HasSilentSource() const
    {
        const auto isSilent = [](const Group& group) {
            return !group.sends.empty() &&
                   std::none_of(group.sends.begin(), group.sends.end(), [](const Send& send) {
                       return send.wasMatched;
                   });
        };
        return std::any_of(m_groups.begin(), m_groups.end(), isSilent) &&
               std::any_of(m_groups.begin(), m_groups.end(), [](const Group& group) {
                   return group.sends.empty();
               });
    }

    /// Receptions whose key was sent more than once; each got the latest send before it.
    uint64_t CountAmbiguous() const
    {
        return m_ambiguous;
    }

  private:
    struct Send
    {
        int64_t key;
        int64_t time;
        uint32_t source;
        bool wasMatched;
    };

    struct Group
    {
        std::vector<Send> sends; ///< by key and time, from the first match on
        size_t latest{0};        ///< the next match is most often just after it
    };

    Group& GetGroup(uint32_t source)
    {
        m_groups.resize(m_bySource ? m_sources.GetSize() : 1);
        return m_groups[m_bySource ? source : 0];
    }

    /// A counter stands for itself, and any other key gets a negative number.
    int64_t NumberKey(std::string_view key)
    {
        int64_t counter = 0;
        const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), counter);
        const bool isCounter =
            error == std::errc() && end == key.data() + key.size() && counter >= 0;
        return isCounter ? counter : -1 - int64_t{m_keys.Find(key)};
    }

    bool m_bySource;
    bool m_isSorted{false};
    NameIndex m_keys{false};
    NameIndex m_sources;
    std::vector<Group> m_groups;
    uint64_t m_ambiguous{0};
};

RowOptions
GetSentOptions(const LogOptions& given)
{
    RowOptions options = given;
    options.received = options.receiver = "";
    options.pattern = given.sentPattern.empty() ? given.pattern : given.sentPattern;
    options.source = given.sentSource.empty() ? given.source : given.sentSource;
    options.key = given.sentKey.empty() ? given.key : given.sentKey;
    options.where = given.sentWhere;
    return options;
}
} // namespace

void
ReadJoined(InputFile& file,
           InputFile& sentFile,
           const LogOptions& given,
           const SampleSink& sink,
           TimeReader& times,
           LogFindings& findings)
{
    RowOptions options = given;
    options.generated = "";
    if (&sentFile == &file && given.sentPattern.empty() && given.sentWhere.empty())
    {
        throw InputError("--sent: in one file, tell the sends from the receptions with --sentWhere "
                         "or --sentPattern");
    }
    const bool areCaptures =
        IsCapture(file) && IsCapture(sentFile) && given.where.empty() && given.sentWhere.empty();
    // A file has one reader at a time.
    const auto openReceptions = [&] { return Picker(file, options, Rows::RECEPTIONS, times); };
    const std::string sourceNames = openReceptions().NameSourceColumns();
    const bool receptionsHaveSource = sourceNames != "none";
    RowOptions sentOptions = GetSentOptions(given);
    if (const Picker trial(sentFile, sentOptions, Rows::SENDS, times);
        sentOptions.source.empty() && trial.GetColumns().source.empty() &&
        trial.HasColumns(sourceNames))
    {
        sentOptions.source = sourceNames;
    }
    Picker sends(sentFile, sentOptions, Rows::SENDS, times);
    const bool sendsHaveSource = !sends.GetColumns().source.empty();
    if (!receptionsHaveSource && !sendsHaveSource && given.source != "none")
    {
        findings.notes.emplace_back(
            "neither log has a source column, so all rows count as one source");
    }
    SentLog sent(receptionsHaveSource && sendsHaveSource, given.ignoresCase.value_or(false));
    // A capture has packets of both directions, and for third parties. Its keys start with the
    // destination.
    std::map<std::string, int64_t, std::less<>>
        votes; // for each destination, that it is the receiver's
    const auto vote = [&](const Sample& sample, int64_t count) {
        if (areCaptures)
        {
            votes[std::string(sample.key.substr(0, sample.key.find('|')))] += count;
        }
    };
    sends.Read(
        [&](const Sample& send) {
            sent.Add(send);
            vote(send, 0);
        },
        findings);

    Picker receptions = openReceptions();
    Tally unsent;
    uint64_t matched = 0;
    receptions.Read(
        [&](Sample sample) {
            if (sent.Match(sample))
            {
                ++matched;
                vote(sample, *sample.received >= *sample.generated ? 1 : -1);
                sink(sample);
            }
            else
            {
                unsent.Add(sample.place);
                vote(sample, 0);
            }
        },
        findings);
    if (matched == 0 && unsent.GetCount() > 0)
    {
        throw InputError("{}: no reception has the source and key of a send; are they spelled "
                         "alike in both logs? See --key, --sentKey and --sentSource",
                         receptions.Locate(unsent));
    }
    std::vector<std::string> arriving;
    for (const auto& [destination, count] : votes)
    {
        if (count > 0)
        {
            arriving.push_back("destination=" + destination);
        }
    }
    if (!arriving.empty() && arriving.size() < votes.size())
    {
        findings.doubts.push_back(
            Doubt::Plain("the captures also have packets that do not go from the one to the other",
                         {{"where", Join(arriving, ",")}, {"sentWhere", Join(arriving, ",")}}));
    }
    if (unsent.GetCount() > 0 && sent.HasSilentSource() && !areCaptures)
    {
        throw InputError("{}: {} have no send, while all sends of some source have no reception; "
                         "do the two logs spell its name or --key differently? See --ignoreCase",
                         receptions.Locate(unsent),
                         Count(unsent.GetCount(), "reception"));
    }
    uint64_t lost = 0;
    sent.ForEachUnmatched([&](Sample send) {
        ++lost;
        send.receiver = given.HasReceivers() ? "?" : "";
        // It is nobody's loss unless it has a source, and all sends were meant to arrive here.
        if ((sendsHaveSource || !receptionsHaveSource) &&
            (given.where.empty() || !given.sentWhere.empty()))
        {
            sink(send);
        }
    });
    findings.leftOut["unmatched"] = unsent.GetCount();
    findings.leftOut["unmatched_sends"] = lost;
    findings.notes.push_back(fmt::format("the join matched {}; {} had no reception",
                                         Count(matched, "reception"),
                                         Count(lost, "send")));
    findings.WarnOfLeftOut(receptions.Locate(unsent),
                           unsent.GetCount(),
                           "reception",
                           "without a send of the same source and --key");
    if (sent.CountAmbiguous() > 0)
    {
        findings.warnings.push_back(fmt::format("{}: for {}, several sends have the same --key, "
                                                "and the latest before the reception was taken",
                                                sentFile.GetName(),
                                                Count(sent.CountAmbiguous(), "reception")));
    }
}

} // namespace aoi
