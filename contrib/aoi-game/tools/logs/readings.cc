// SPDX-License-Identifier: GPL-2.0-only

#include "readings.h"

#include "text/error.h"
#include "text/text.h"

namespace aoi
{
namespace
{

std::string
SpellReading(const Reading& reading)
{
    std::vector<std::string> flags;
    for (const auto& [name, value] : reading)
    {
        flags.push_back("--" + name + "=" + QuoteForShell(value));
    }
    return Join(flags, " ");
}

LogOptions
ApplyReading(LogOptions options, const Reading& reading)
{
    for (const auto& [name, value] : reading)
    {
        SetLogFlag(options, name, value);
    }
    return options;
}

std::unique_ptr<Analysis>
TakePlainReadings(Log& log, LogOptions options, int64_t threshold)
{
    constexpr size_t MOST_TAKEN = 12;
    Remarks taken;
    for (;;)
    {
        auto analysis = std::make_unique<Analysis>(log, options, threshold);
        const std::vector<Doubt>& doubts = analysis->GetFindings().doubts;
        const auto plain = std::find_if(doubts.begin(), doubts.end(), [](const Doubt& doubt) {
            return doubt.isPlain;
        });
        if (plain == doubts.end())
        {
            analysis->Add(taken);
            return analysis;
        }
        if (taken.notes.size() == MOST_TAKEN)
        {
            throw InputError("{}: {}, and not for the first time; leave such rows out",
                             log.GetFile().GetName(),
                             plain->cause);
        }
        taken.notes.push_back(
            fmt::format("{}, so it is read with {}", plain->cause, SpellReading(plain->others[0])));
        options = ApplyReading(options, plain->others[0]);
    }
}

/// NaN if the log cannot be read so.
double
FindAge(Log& log, const LogOptions& options, int64_t threshold)
try
{
    return TakePlainReadings(log, options, threshold)->GetMeanAge();
}
catch (const InputError&)
{
    return NO_VALUE;
}

} // namespace

std::unique_ptr<Analysis>
Understand(Log& log, const LogOptions& options, int64_t threshold)
{
    std::unique_ptr<Analysis> analysis = TakePlainReadings(log, options, threshold);
    const double age = analysis->GetMeanAge();
    for (const Doubt& doubt : analysis->GetFindings().doubts)
    {
        std::vector<std::string> choices;
        const auto offer = [&](const Reading& reading, double itsAge) {
            choices.push_back(fmt::format("{} gives {:.6g} s", SpellReading(reading), itsAge));
        };
        bool differs = false;
        for (const Reading& reading : doubt.others)
        {
            if (const double other =
                    FindAge(log, ApplyReading(analysis->GetOptions(), reading), threshold);
                !std::isnan(other))
            {
                offer(reading, other);
                differs = differs || !(std::abs(other - age) <= 0.01 * age);
            }
        }
        if (!differs && (doubt.advice.empty() || !choices.empty()))
        {
            analysis->Add(
                {{},
                 {choices.empty() ? doubt.cause
                                  : doubt.cause + "; that changes the mean age by 1% at most"}});
            continue;
        }
        if (!doubt.own.empty() && !std::isnan(age))
        {
            offer(doubt.own, age);
        }
        throw InputError("{}: {}.{}{}",
                         log.GetFile().GetName(),
                         doubt.cause,
                         choices.empty() ? "" : " Say how to read it: " + Join(choices, "; ") + ".",
                         doubt.advice.empty() ? "" : " " + doubt.advice);
    }
    return analysis;
}

} // namespace aoi
