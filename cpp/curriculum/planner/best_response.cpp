#include "curriculum/planner/best_response.hpp"

#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {
namespace {

constexpr double kGoalWorth = 1024;  // leaves the last tiers above the pricer's tolerance

// How far apart two of a student's schedules can be in a measure.
double spread_of(Measure measure, const Problem& problem, int student, const Candidates& own) {
    if (measure == kFinish) return problem.period_count();
    double spread = 0;
    if (measure == kRankExcess) {
        for (const OpenRequest& r : own.requests)
            spread += r.need * own.alternatives[r.end - 1].rank;
        return spread;
    }
    for (int offering : own.offerings) {
        spread += measure == kCredits ? problem.offerings[offering].credits
                                      : std::abs(amount_of(measure, problem, student, offering));
    }
    return spread;
}

// For one student every aim starts with their goals. Each later tier outweighs all after it.
void pose_alone(const Decomposition& parts, int student, PricingProblem& pricing) {
    const Candidates& own = parts.candidates(student);
    pricing.reset(own);
    for (int met = 0; met <= own.within_reach; ++met) pricing.worth[met] = kGoalWorth * met;
    ByMeasure<double> per{};
    double weight = kGoalWorth;
    for (const Tier& tier : parts.tiers) {
        for (int m = kUnpinned + 1; m < kMeasureCount; ++m) {
            if (tier.costs[m] == 0) continue;
            per[m] = weight /= 1 + spread_of(static_cast<Measure>(m), parts.problem, student, own);
        }
    }
    add_measures(pricing, per, parts.problem, student, own);
}

}  // namespace

bool Vacancies::has(int offering) const {
    if (cancelled[offering]) return false;
    bool has_seat = seats.free_seats(offering) > 0 || contains(held, offering);
    for_each_limit(problem, student, offering, [&](int row) {
        if (!has_seat || seats.free_seats(row) > 0) return;
        has_seat = false;
        for (int own : held)
            for_each_limit(problem, student, own, [&](int r) { has_seat |= r == row; });
    });
    return has_seat;
}

std::optional<std::span<const int>> best_response(const Decomposition& parts, const Vacancies& free,
                                                  bool all_or_nothing, int node_limit,
                                                  Workspace& workspace) {
    const int student = free.student;
    const Candidates& own = parts.candidates(student);
    PricingProblem& pricing = workspace.pricing;
    pose_alone(parts, student, pricing);
    const Outcome now = workspace.judge.outcome(student, free.held);
    double to_beat = pricing.value_of(now);
    for (int o : free.held) to_beat -= pricing.costs[own.position_of(parts.problem, o)];
    if (now.measures[kUnpinned]) to_beat = pricing.worth[0] - 2 * kGoalWorth;  // below any
    if (all_or_nothing)
        std::fill(pricing.worth.begin(), pricing.worth.end() - 1, to_beat - kGoalWorth);
    for (std::size_t p = 0; p < own.offerings.size(); ++p) {
        if (!free.has(own.offerings[p])) pricing.costs[p] = kProhibitive;
    }
    const Priced priced = workspace.pricer.best(student, own, pricing, to_beat, node_limit);
    if (!priced.found ||
        !parts.prefers(student, workspace.judge.outcome(student, priced.offerings), now)) {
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
        const auto sisters = free.problem.sisters_of(offering);
        auto next = std::ranges::upper_bound(sisters, offering);
        for (int tried = 0;; ++tried, ++next) {
            next = std::find_if(next, sisters.end(), [&](int sister) { return free.has(sister); });
            if (next == sisters.end() || tried == params::kSistersTried) return std::nullopt;
            offering = *next;
            const Verdict verdict = workspace.judge.judge(free.student, copy);
            if (verdict.broken == 0 && verdict.outcome == wanted) break;
        }
    }
    std::ranges::sort(copy);
    return copy;
}

}  // namespace courseswarm::curriculum
