// SPDX-License-Identifier: GPL-2.0-only

#include "compare/compare.h"
#include "deviate/deviate.h"
#include "sweep/selection.h"
#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
constexpr const char* CAVEAT =
    "A gain is a lower bound: a deviation that was not tried may gain more. "
    "Finding none is no proof that there is none.";

double
GetPayment(const PointResult::Run& run, std::optional<double> cost)
{
    const Json summary = run.summary.value_or(Json());
    return GetNumber(summary, "mean_age_slots") +
           (cost ? *cost * GetNumber(summary, "attempt_rate") : GetNumber(summary, "mean_cost"));
}

/// 1 - deviating / obeying, over runs with the same numbers. A censored deviator has none, as its
/// true age may be far higher.
Estimate
EstimateGain(const Trial& obeying,
             const Trial& deviating,
             std::optional<double> cost = std::nullopt)
{
    // The delta method: each run's share in the error of the ratio.
    const double whole = obeying.GetPayment(cost);
    const double ratio = deviating.GetPayment(cost) / whole;
    std::vector<double> gains;
    for (size_t run = 0; run < deviating.own.runs.size() && !deviating.own.IsCensored(); ++run)
    {
        gains.push_back(1 - ratio -
                        (GetPayment(deviating.own.runs[run], cost) -
                         ratio * GetPayment(obeying.own.runs[run], cost)) /
                            whole);
    }
    return Estimate(gains, {-HUGE_VAL, 1});
}

/// Beyond chance, and beyond what the edges of a measured window can make.
bool
Pays(const Estimate& gain)
{
    return (std::isnan(gain.low) ? gain.mean : gain.low) > 1e-3;
}

/// What the fresh runs say of one MAC.
class Verdict
{
  public:
    explicit Verdict(const Contest& contest)
        : m_contest(contest),
          m_obeying(*contest.Find({Deviation::OBEYS}, true)),
          m_best(contest.FindVerdict() != nullptr ? *contest.FindVerdict() : m_obeying)
    {
        for (const Trial& trial : contest.trials)
        {
            if (trial.isFresh && &trial != &m_obeying)
            {
                m_finalists.push_back(&trial);
            }
        }
    }

    bool DependsOnCost() const
    {
        const auto describe = [this](Deviation::Family family) {
            const Trial& trial = *m_contest.Find({family}, false);
            return ns3::AoiDump({trial.own.GetValues("attempt_rate"),
                                 trial.own.GetValues("mean_age_slots"),
                                 trial.others.GetValues("attempt_rate")});
        };
        return describe(Deviation::OBEYS) != describe(Deviation::OBEYS_AT_OTHER_COST);
    }

    /// The cost at which a deviation's extra attempts use up the age that it saves.
    Estimate EstimateBreakEven(const Trial& trial, double moreAttempts) const
    {
        const double cost = (m_obeying.GetPayment(0) - trial.GetPayment(0)) / moreAttempts;
        std::vector<double> costs; // by the delta method
        for (size_t run = 0; run < trial.own.runs.size(); ++run)
        {
            const double saved =
                GetPayment(m_obeying.own.runs[run], cost) - GetPayment(trial.own.runs[run], cost);
            costs.push_back(cost + saved / moreAttempts);
        }
        return Estimate(costs);
    }

    /// At a higher cost than this, sending less than the MAC does may pay.
    Estimate FindDeterringCost() const
    {
        Estimate cost(std::vector{0.0});
        for (const Trial* trial : m_finalists)
        {
            const double moreAttempts =
                trial->own.Get("attempt_rate").mean - m_obeying.own.Get("attempt_rate").mean;
            if (Pays(EstimateGain(m_obeying, *trial, 0)) && moreAttempts > 0)
            {
                const Estimate breakEven = EstimateBreakEven(*trial, moreAttempts);
                cost = breakEven.mean > cost.mean ? breakEven : cost;
            }
        }
        const bool somePays =
            std::any_of(m_finalists.begin(), m_finalists.end(), [&](const Trial* trial) {
                return Pays(EstimateGain(m_obeying, *trial, cost.mean));
            });
        return somePays || DependsOnCost() || m_obeying.own.IsCensored() ||
                       std::isnan(m_obeying.GetPayment())
                   ? Estimate(std::vector<double>())
                   : cost;
    }

    /// The cost above which sending less than the MAC does pays; NaN if no finalist shows one.
    double FindDeterringLimit() const
    {
        double limit = NAN;
        for (const Trial* trial : m_finalists)
        {
            const double moreAttempts =
                trial->own.Get("attempt_rate").mean - m_obeying.own.Get("attempt_rate").mean;
            const double cost = EstimateBreakEven(*trial, moreAttempts).mean;
            if (moreAttempts < 0 && cost > FindDeterringCost().mean &&
                Pays(EstimateGain(m_obeying, *trial, 2 * cost)))
            {
                limit = std::fmin(limit, cost);
            }
        }
        return limit;
    }

    Json Describe() const
    {
        const Estimate gain = EstimateGain(m_obeying, m_best);
        const Estimate cost = FindDeterringCost();
        return {{"mac", m_contest.mac},
                {"obeying", m_obeying.GetPayment()},
                {"deviating", m_best.GetPayment()},
                {"gain", gain.mean},
                {"gain_low", gain.low},
                {"gain_high", gain.high},
                {"best_deviation", m_best.deviation.Describe()},
                {"others_age_slots", GetOthersAge(m_best)},
                {"deterring_cost", cost.mean},
                {"deterring_cost_low", cost.low},
                {"deterring_cost_high", cost.high},
                {"deterring_cost_limit", FindDeterringLimit()},
                {"others_obeying_age_slots", GetOthersAge(m_obeying)},
                {"obeying_censored", m_obeying.own.IsCensored()},
                {"others_censored", m_best.others.IsCensored()},
                {"settled", GetGainMark(m_best) != Mark::UNSETTLED}};
    }

    std::vector<std::string> MakeRow() const
    {
        const bool pays = Pays(EstimateGain(m_obeying, m_best));
        // To name another finalist instead would let luck pass for a gain.
        const bool mayPay =
            EstimateGain(m_obeying, m_best).mean > 0.02 ||
            std::any_of(m_finalists.begin(), m_finalists.end(), [&](const Trial* trial) {
                return Pays(EstimateGain(m_obeying, *trial));
            });
        const Estimate cost = FindDeterringCost();
        const double limit = FindDeterringLimit();
        // Runs may have failed.
        const bool isMeasured =
            &m_best != &m_obeying && !std::isnan(EstimateGain(m_obeying, m_best).mean);
        return {m_contest.mac,
                FormatPayment(m_obeying),
                FormatPayment(m_best),
                FormatGain(m_best),
                pays                                     ? m_best.deviation.Describe()
                : !isMeasured || m_best.own.IsCensored() ? "-"
                : mayPay                                 ? "unclear; give more --runs"
                                                         : "none found that gains",
                FormatOthers(m_obeying) + (pays ? ", then " + FormatOthers(m_best) : ""),
                !std::isnan(cost.mean)
                    ? cost.Format() +
                          (std::isnan(limit) ? "" : fmt::format(", up to {:.3g}", limit))
                : !isMeasured && !m_best.own.IsCensored() ? "-"
                : DependsOnCost()                         ? "(responds to cost)"
                : m_obeying.own.IsCensored()              ? CENSORED
                                                          : "no cost deters them all"};
    }

    Table TabulateFinalists() const
    {
        Table table{{"what the node does",
                     "age + cost",
                     "age (slots)",
                     "attempts a slot",
                     "gain",
                     "others' age"},
                    {}};
        std::vector<const Trial*> trials = m_finalists;
        std::stable_sort(trials.begin(), trials.end(), [](const Trial* a, const Trial* b) {
            return std::fmin(a->GetPayment(), HUGE_VAL) < std::fmin(b->GetPayment(), HUGE_VAL);
        });
        trials.insert(trials.begin(), &m_obeying);
        for (const Trial* trial : trials)
        {
            table.rows.push_back({trial->deviation.Describe(),
                                  FormatPayment(*trial),
                                  FormatAge(trial->GetPayment(0), trial->own.GetMark()),
                                  FormatShort(trial->own.Get("attempt_rate").mean),
                                  trial == &m_obeying ? "" : FormatGain(*trial),
                                  FormatOthers(*trial)});
        }
        return table;
    }

    Series DrawFreshness() const
    {
        const Estimate gain = EstimateGain(m_obeying, m_best);
        const auto percent = [](double share) {
            return std::isnan(share) ? share : 100 * std::max(share, 0.0);
        };
        return {m_contest.mac,
                Series::MEASURED,
                GetColour(m_contest.mac),
                {{GetOthersAge(m_obeying),
                  percent(gain.mean),
                  percent(gain.low),
                  percent(gain.high),
                  m_obeying.others.GetMark()}}};
    }

    Plot PlotGainAgainstCost(size_t number) const
    {
        Series series{m_contest.mac, Series::LINE, GetColour(m_contest.mac)};
        for (int step = -10; step <= 40; ++step)
        {
            Point point{std::pow(10, step / 10.0), 0};
            for (const Trial* trial : m_finalists)
            {
                const Estimate gain = EstimateGain(m_obeying, *trial, point.x);
                point.y = std::max(point.y, Pays(gain) ? 100 * gain.mean : 0);
            }
            series.points.push_back(point);
        }
        Plot plot{fmt::format("gain-by-cost-{}", number),
                  "cost of a transmission (slots of age)",
                  "gain (%)",
                  {series},
                  true};
        plot.yRange = Range{-2, 100};
        plot.height = 240;
        return plot;
    }

    void ListTrials(std::vector<Json>& rows) const
    {
        for (const Trial& trial : m_contest.trials)
        {
            const Estimate gain =
                EstimateGain(*m_contest.Find({Deviation::OBEYS}, trial.isFresh), trial);
            if (trial.deviation.family != Deviation::OBEYS_AT_OTHER_COST)
            {
                rows.push_back({{"mac", m_contest.mac},
                                {"deviation", trial.deviation.Describe()},
                                {"stage", trial.isFresh ? "fresh" : "search"},
                                {"runs", trial.own.GetFinished().size()},
                                {"age_plus_cost", trial.GetPayment()},
                                {"mean_age_slots", trial.GetPayment(0)},
                                {"attempt_rate", trial.own.Get("attempt_rate").mean},
                                {"age_censored", trial.own.IsCensored()},
                                {"gain", gain.mean},
                                {"gain_low", gain.low},
                                {"gain_high", gain.high},
                                {"others_age_slots", GetOthersAge(trial)},
                                {"others_censored", trial.others.IsCensored()},
                                {"settled", trial.own.HasSettled()}});
            }
        }
    }

  private:
    static double GetOthersAge(const Trial& trial)
    {
        return Estimate(trial.others.GetValues("mean_age_slots")).mean;
    }

    static std::string FormatPayment(const Trial& trial)
    {
        return FormatAge(trial.GetPayment(), trial.own.GetMark());
    }

    static std::string FormatOthers(const Trial& trial)
    {
        return FormatAge(GetOthersAge(trial), trial.others.GetMark());
    }

    Mark GetGainMark(const Trial& trial) const
    {
        return trial.own.GetMark() == Mark::UNSETTLED || m_obeying.own.GetMark() == Mark::UNSETTLED
                   ? Mark::UNSETTLED
                   : Mark::NONE;
    }

    std::string FormatGain(const Trial& trial) const
    {
        const Estimate gain = EstimateGain(m_obeying, trial);
        if (!(gain.mean >= -1))
        {
            return trial.own.IsCensored()  ? CENSORED
                   : std::isnan(gain.mean) ? "-"
                                           : "-100% or worse";
        }
        // Adding 0 turns -0.0 into 0.0.
        const auto percent = [](double share) { return std::round(1000 * share) / 10 + 0.0; };
        return fmt::format("{}{:.1f}%",
                           GetGainMark(trial) == Mark::UNSETTLED ? "~ " : "",
                           percent(gain.mean)) +
               (std::isnan(gain.low)
                    ? ""
                    : fmt::format(" ({:.1f} to {:.1f})", percent(gain.low), percent(gain.high)));
    }

    const Contest& m_contest;
    const Trial& m_obeying;
    const Trial& m_best;
    std::vector<const Trial*> m_finalists;
};

/// Who plays, at what cost, and for how long.
std::string
DescribeGame(const std::vector<Contest>& contests)
{
    Points obeying;
    for (const Contest& contest : contests)
    {
        obeying.push_back(&contest.Find({Deviation::OBEYS}, true)->own);
    }
    const Deviation::Game& game = contests[0].game;
    return fmt::format("Of {}{}, {} deviate{}. A transmission costs {} {} of age. {}",
                       obeying[0]->config["scenario"].is_string() ? "up to " : "",
                       Count(std::llround(game.nodes), "node"),
                       game.deviators,
                       game.deviators == 1 ? "s" : " together, and the figures are their means",
                       game.costs.least == game.costs.most
                           ? FormatShort(game.costs.least)
                           : FormatShort(game.costs.least) + " to " + FormatShort(game.costs.most),
                       game.costs.most == 1 ? "slot" : "slots",
                       DescribeMeasuredFrames(obeying));
}

void
WriteReport(Page& report,
            const std::string& game,
            const std::vector<Verdict>& verdicts,
            const Table& table)
{
    report.AddText(
        "A selfish node pays its mean age in slots plus the cost of its transmissions. It tries to "
        "pay less while the others obey their MAC, and its gain is the share that it saves.");
    report.AddText(game);
    report.AddNotice(CAVEAT);
    Plot plot{"freshness-and-gain",
              "mean age if all obey (slots)",
              "gain of the best deviation (%)",
              {},
              true};
    plot.yRange = Range{-2, 100};
    plot.height = 460;
    std::transform(verdicts.begin(),
                   verdicts.end(),
                   std::back_inserter(plot.series),
                   std::mem_fn(&Verdict::DrawFreshness));
    report.AddHeading("Freshness against gain");
    report.AddPlot(plot,
                   "A MAC at the lower left has a low age, and none of the cheats tried gains "
                   "against it. A negative gain is drawn as 0.");
    report.AddTable(table);
    report.AddText(
        "A deviator may send with a fixed probability or above an age threshold, add to or skip "
        "its MAC's transmissions, scale its bid, act on what it hears, jam the retries of "
        "newcomers, or run another MAC. Several "
        "may also take turns. A search of two runs each, coarse and "
        "then fine, picks the winners. Every figure here comes from fresh runs of those, so luck "
        "in the search is no gain. deviations.csv has them all. The deterring cost is the least "
        "cost of a transmission at which none of them pays.");
    for (size_t i = 0; i < verdicts.size(); ++i)
    {
        report.AddHeading("Against " + table.rows[i][0]);
        report.AddPlot(verdicts[i].PlotGainAgainstCost(i + 1),
                       std::string("The best gain among the deviations below. At a high cost, "
                                   "sending less than the MAC does may pay.") +
                           (verdicts[i].DependsOnCost()
                                ? " This MAC responds to cost, which the curve leaves out: it "
                                  "holds only at the cost that was run."
                                : ""));
        report.AddTable(verdicts[i].TabulateFinalists());
    }
}
} // namespace

Findings
PresentContests(const std::vector<Contest>& contests, Page* report, ResultFolder& folder)
{
    if (contests[0].Find({Deviation::OBEYS}, true) == nullptr ||
        contests[0].trials.back().own.runs.empty())
    {
        return {{{{}, {}, "The search has not ended, as runs are missing."}}};
    }
    const std::vector<Verdict> verdicts(contests.begin(), contests.end());
    Table table{{"mac",
                 "obeying",
                 "deviating",
                 "gain (95% interval)",
                 "best deviation",
                 "others' age",
                 "deterring cost"},
                {},
                "Obeying and deviating give what the selfish node pays: its mean age in slots plus "
                "its mean cost. The gain is the share that it saves.\nThe others' age is with that "
                "node obeying, then deviating. The deterring cost is the lowest --cost at which "
                "none of the best deviations gains. Above its upper limit, sending less gains."};
    std::vector<Json> macs;
    std::vector<Json> trials;
    for (const Verdict& verdict : verdicts)
    {
        table.rows.push_back(verdict.MakeRow());
        macs.push_back(verdict.Describe());
        verdict.ListTrials(trials);
    }
    ExplainMarks(table, "\n");
    ns3::AoiWriteCsv(folder.Create("deviations.csv"), ns3::AoiListRows(trials));
    if (report != nullptr)
    {
        Table shown = table;
        shown.note = Join(Split(table.note, '\n'), " ");
        WriteReport(*report, DescribeGame(contests), verdicts, shown);
    }
    table.note = DescribeGame(contests) + '\n' + table.note + '\n' + CAVEAT;
    return {{table}, {{"macs", macs}, {"note", CAVEAT}}};
}
} // namespace aoi
