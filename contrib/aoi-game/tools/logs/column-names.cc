// SPDX-License-Identifier: GPL-2.0-only

#include "column-names.h"

#include "tables/csv-header.h"
#include "text/text.h"

#include <algorithm>
#include <map>
#include <set>

namespace aoi
{

namespace
{
using Words = std::set<std::string>;

struct Tier
{
    Words stems;
    bool needsMark{false}; ///< "time" for a time, as in sender_time; else "id", as in tx_id
};

/// The likeliest first.
const std::map<Role, std::vector<Tier>> TIERS{
    {Role::SOURCE,
     {{{"source", "src", "sourceid"}},
      {{"node", "nodeid", "sensor", "device", "sender"}},
      {{"name"}},
      {{"source_node", "src_node",    "source_addr", "src_addr",    "source_address", "src_address",
        "source_ip",   "src_ip",      "ip_src",      "source_name", "srcid",          "srcaddr",
        "sender_node", "sender_addr", "senderid",    "tx_node",     "origin",         "originator",
        "publisher",   "transmitter", "from"}},
      {{"tx", "pub"}, true},
      {{"deviceid", "dev", "sensorid", "mote"}},
      {{"dev_eui", "deveui"}},
      {{"device_name", "sensor_name", "node_name"}}}},
    {Role::RECEIVER,
     {{{"receiver", "receiver_node", "receiverid", "rx_node", "subscriber", "sink"}},
      {{"rx", "recv", "sub"}, true},
      {{"dst",
        "dest",
        "destination",
        "dst_node",
        "dest_node",
        "destination_node",
        "dst_addr",
        "dest_addr",
        "dst_ip",
        "ip_dst",
        "to"}},
      {{"gateway", "gw"}}}},
    {Role::KEY,
     {{{"key"}},
      {{"seq",
        "seqn",
        "seq_n",
        "seqno",
        "seq_no",
        "seqnum",
        "seq_num",
        "sequence",
        "sequence_number",
        "counter",
        "fcnt",
        "f_cnt"}},
      {{"packet", "pkt", "message", "msg"}, true}}},
    {Role::TYPE,
     {{{"type",
        "packet_type",
        "pkt_type",
        "msg_type",
        "message_type",
        "event",
        "event_type",
        "kind"}}}},
    {Role::GENERATED,
     {{{"generated", "generation", "gen", "gentime", "generationtime", "created", "sampled"}},
      {{"sent", "send", "sendtime", "tx", "txtime"}},
      {{"pub",
        "pubtime",
        "publish",
        "published",
        "creation",
        "produced",
        "sending",
        "senttime",
        "transmitted",
        "departure"}},
      {{"sender", "source", "src", "origin", "sample", "transmit", "transmission"}, true}}},
    {Role::RECEIVED,
     {{{"received",
        "reception",
        "receive",
        "recv",
        "rx",
        "rxtime",
        "recvtime",
        "receptiontime",
        "arrival",
        "arrived",
        "delivered"}},
      {{"sub",
        "subtime",
        "rcv",
        "rcvd",
        "recvd",
        "receiving",
        "receivetime",
        "arrivaltime",
        "delivery"}},
      {{"receiver", "subscriber", "subscribe", "sink"}, true}}},
    {Role::DELAY,
     {{{"delay",
        "latency",
        "e2e_delay",
        "e2e_latency",
        "end_to_end_delay",
        "end_to_end_latency",
        "one_way_delay",
        "owd",
        "packet_delay"}}}},
    {Role::TIME, {{{"", "sim", "simtime", "simulation", "datetime"}, true}}}};

/// With an underscore wherever camelCase starts a word.
std::string
SplitCamelCase(std::string_view name)
{
    std::string split;
    for (const char letter : name)
    {
        const bool followsSmall = !split.empty() && split.back() >= 'a' && split.back() <= 'z';
        split.append(followsSmall && letter >= 'A' && letter <= 'Z' ? "_" : "").push_back(letter);
    }
    return split;
}

/// A name without its unit and its filler words.
struct Stem
{
    explicit Stem(std::string_view name)
    {
        static const Words
            TIME_WORDS{"time", "timestamp", "ts", "t", "at", "slot", "asn", "tick", "ticks"};
        std::vector<std::string> words = Split(NormaliseColumn(name), '_');
        isTime = words.size() > 1 && TimeUnit::FromWord(words.back());
        words.resize(words.size() - (isTime ? 1 : 0));
        for (const std::string& word : words)
        {
            isTime = isTime || TIME_WORDS.count(word) != 0;
            isId = isId || word == "id";
            text +=
                TIME_WORDS.count(word) != 0 || word == "id" ? "" : (text.empty() ? "" : "_") + word;
        }
    }

    bool Fits(Role role, const Tier& tier) const
    {
        const bool wantsTime = role >= Role::GENERATED;
        return tier.stems.count(text) != 0 && !(wantsTime ? isId : isTime) &&
               (!tier.needsMark || (wantsTime ? isTime : isId));
    }

    std::string text;
    bool isTime{false};
    bool isId{false};
};

/// Such as MeasuredDelay, but not the delay of one part of the way, of a round trip, or of many
/// packets.
bool
IsQualifiedDelay(const std::string& name)
{
    static const Words OTHERS{
        "queue",        "queueing",  "queuing", "processing", "proc",    "prop",   "propagation",
        "transmission", "tx",        "mac",     "access",     "hop",     "link",   "rtt",
        "round",        "roundtrip", "ack",     "avg",        "average", "mean",   "median",
        "min",          "max",       "std",     "sum",        "target",  "allowed"};
    const std::vector<std::string> words = Split(Stem(SplitCamelCase(name)).text, '_');
    return (words.back() == "delay" || words.back() == "latency") &&
           name.find('.') == std::string::npos &&
           std::none_of(words.begin(), words.end(), [](const std::string& word) {
               return OTHERS.count(word) != 0;
           });
}

/// The name as it stands, then with its camelCase split, and then only its last key.
std::vector<Stem>
ListReadings(const std::string& name)
{
    const std::string split = SplitCamelCase(name);
    return {Stem(name), Stem(split), Stem(split.substr(split.rfind('.') + 1))};
}
} // namespace

std::vector<size_t>
GuessColumns(const std::vector<std::string>& names, Role role)
{
    const std::vector<Tier>& tiers = TIERS.at(role);
    std::map<std::pair<size_t, size_t>, std::vector<size_t>> ranked;
    for (size_t column = 0; column < names.size(); ++column)
    {
        const std::vector<Stem> readings = ListReadings(names[column]);
        const size_t depth = std::count(names[column].begin(), names[column].end(), '.');
        for (size_t reading = 0; reading < readings.size(); ++reading)
        {
            // Deep down, a key such as "source" or "time" is that of something else.
            const bool isVague =
                reading == 2 && (depth > 1 || role == Role::TIME || readings[2].text == "name");
            for (size_t tier = 0; tier < tiers.size() && !isVague; ++tier)
            {
                if (readings[reading].Fits(role, tiers[tier]))
                {
                    ranked[{reading, tier}].push_back(column);
                }
            }
        }
    }
    std::vector<size_t> found = ranked.empty() ? std::vector<size_t>() : ranked.begin()->second;
    for (size_t column = 0; column < names.size() && role == Role::DELAY && ranked.empty();
         ++column)
    {
        if (IsQualifiedDelay(names[column]))
        {
            found.push_back(column);
        }
    }
    return found;
}

bool
IsMeasurement(const std::string& name)
{
    static const Words MEASURES{"bytes",    "size",  "len",   "length",  "rssi",        "snr",
                                "sinr",     "rsrp",  "rsrq",  "lqi",     "dbm",         "db",
                                "ttl",      "hops",  "hop",   "retries", "temperature", "temp",
                                "humidity", "value", "speed", "battery", "count",       "seq",
                                "sf",       "mcs",   "date",  "delay",   "latency",     "jitter"};
    const Stem stem(SplitCamelCase(name));
    const std::vector<std::string> words = Split(stem.text, '_');
    return stem.isTime || std::any_of(words.begin(), words.end(), [](const std::string& word) {
               return MEASURES.count(word) != 0;
           });
}

bool
HoldsFractions(const std::string& seconds, const std::string& fraction)
{
    const std::optional<TimeUnit> whole = FindSuffixUnit(seconds);
    const std::optional<TimeUnit> part = FindSuffixUnit(fraction);
    const auto cutUnit = [](const std::string& name) {
        const std::string normal = NormaliseColumn(SplitCamelCase(name));
        return normal.substr(0, normal.rfind('_') + 1);
    };
    return whole && part && whole->ns == NS_PER_SECOND && part->ns < NS_PER_SECOND &&
           cutUnit(seconds) == cutUnit(fraction);
}

bool
IsGuessable(const std::string& name)
{
    const std::vector<Stem> readings = ListReadings(name);
    return IsQualifiedDelay(name) || std::any_of(TIERS.begin(), TIERS.end(), [&](const auto& role) {
               return std::any_of(role.second.begin(), role.second.end(), [&](const Tier& tier) {
                   return readings[0].Fits(role.first, tier) || readings[1].Fits(role.first, tier);
               });
           });
}

bool
SaysSource(const std::string& name)
{
    const Stem stem(SplitCamelCase(name));
    const std::vector<Tier>& tiers = TIERS.at(Role::SOURCE);
    return stem.Fits(Role::SOURCE, tiers[0]) || stem.Fits(Role::SOURCE, tiers[3]) ||
           stem.text == "sender";
}

std::optional<TimeUnit>
FindSuffixUnit(const std::string& name)
{
    for (const std::string& spelling : {name, SplitCamelCase(name)})
    {
        const std::vector<std::string> words = Split(NormaliseColumn(spelling), '_');
        // A bare "s" could as well stand for "sent".
        if (std::optional<TimeUnit> unit = TimeUnit::FromWord(words.back());
            unit && (words.size() > 1 || words[0] != "s"))
        {
            return unit;
        }
    }
    return std::nullopt;
}

} // namespace aoi
