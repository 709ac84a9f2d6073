#include "curriculum/planner/best_response.hpp"

#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {
namespace {

constexpr double kGoalWorth = 1024;  // leaves the last tiers above the pricer's tolerance

// How far apart two of a student's schedules can be in a tier that is a cost.
double spread_of(const Tier& tier, const Subject& who, const Candidates& own) {
    const ProblemData& problem = who.problem;
    double spread =
        -tier.per_goal * own.within_reach + tier.costs[kFinish] * problem.period_count();
    for (const OpenRequest& r : own.requests) {
        spread += tier.costs[kRankExcess] * r.need * own.alternatives[r.end - 1].rank;
    }
    for (int offering : tier.costs[kCredits] > 0 ? own.offerings : std::span<const int>()) {
        spread += problem.offerings[offering].credits;
    }
    for_each_enrolment_cost([&](Measure measure, auto of_enrolment) {
        if (tier.costs[measure] == 0) return;
        for (int offering : own.offerings)
            spread += std::abs(of_enrolment(problem, who.student, offering));
    });
    return spread;
}

}  // namespace

// Each tier outweighs all after it. For one student, being served, their share and their goals met
// all rise together, so where those tiers follow each other, the goals stand for them all.
double pose_alone(const Subject& who, const Candidates& own, std::span<const Tier> tiers,
                  PricingProblem& pricing) {
    pricing.reset(own);
    ByMeasure<double> per{};
    double weight = kGoalWorth;
    tiers = tiers.subspan(first_of_aim(tiers));
    for (auto tier = tiers.begin(), end = tier; tier != tiers.end(); tier = end) {
        Tier plain = *tier;
        if (tier->is_cost()) {
            end = tier + 1;
            weight /= 1 + spread_of(plain, who, own);
        } else {
            end = std::find_if(tier, tiers.end(), std::mem_fn(&Tier::is_cost));
            if (std::any_of(tier, end, std::mem_fn(&Tier::per_goal))) plain = {"goals_met", 0, 1};
            if (tier != tiers.begin()) weight /= 1 + own.within_reach;
        }
        plain.weighted = false;
        add_tier(pricing, per, plain, who, weight);
    }
    add_measures(pricing, per, who.problem, who.student, own);
    return pricing.worth[0] - 2 * kGoalWorth;
}

bool Vacancies::has(int offering) const {
    if (!cancelled.empty() && cancelled[offering]) return false;
    bool has_seat = seats.free_seats(offering) > 0 || contains(held, offering);
    for_each_limit(problem, student, offering, [&](int row, int amount) {
        int room = seats.free_seats(row);
        if (!has_seat || room >= amount) return;
        for (int own : held) {
            for_each_limit(problem, student, own,
                           [&](int r, int used) { room += r == row ? std::max(0, used) : 0; });
        }
        has_seat = room >= amount;
    });
    return has_seat;
}

std::optional<std::span<const int>> best_response(const Subject& who, const Candidates& own,
                                                  std::span<const Tier> tiers,
                                                  const Vacancies& free, bool all_or_nothing,
                                                  int node_limit, Workspace& workspace) {
    const int student = free.student;

    PricingProblem& pricing = workspace.pricing;
    const double below_any = pose_alone(who, own, tiers, pricing);
    const Outcome now = workspace.judge.outcome(student, free.held);
    double to_beat = pricing.value_before_prices(now);
    for (int o : free.held) to_beat -= pricing.costs[own.position_of(who.problem, o)];
    if (now.measures[kUnpinned]) to_beat = below_any;
    if (all_or_nothing)
        std::fill(pricing.worth.begin(), pricing.worth.end() - 1, to_beat - kGoalWorth);
    for (std::size_t p = 0; p < own.offerings.size(); ++p) {
        if (!free.has(own.offerings[p])) pricing.costs[p] = kProhibitive;
    }
    const Priced priced = workspace.pricer.best(student, own, pricing, to_beat, node_limit);
    if (!priced.found ||
        !prefers(tiers, who, workspace.judge.outcome(student, priced.offerings), now)) {
        return std::nullopt;
    }
    return priced.offerings;
}

std::optional<std::span<const int>> imitate(std::span<const int> model, const Vacancies& free,
                                            Workspace& workspace) {
    std::vector<int>& copy = workspace.schedule;
    copy.assign(model.begin(), model.end());
    for (int& offering : copy) {
        if (free.has(offering)) continue;
        const Outcome wanted = workspace.judge.outcome(free.student, model);
        const auto parallel = free.problem.parallel_to(offering);
        auto next = std::ranges::upper_bound(parallel, offering);
        for (int tried = 0;; ++tried, ++next) {
            next = std::find_if(next, parallel.end(), [&](int other) { return free.has(other); });
            if (next == parallel.end() || tried == params::kParallelSectionsTried)
                return std::nullopt;
            offering = *next;
            const Verdict verdict = workspace.judge.judge(free.student, copy);
            if (verdict.broken == 0 && verdict.outcome == wanted) break;
        }
    }
    std::ranges::sort(copy);
    return copy;
}

}  // namespace courseswarm::curriculum
