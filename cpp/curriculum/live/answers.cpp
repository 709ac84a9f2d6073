// What the model says about one student.
#include "curriculum/live/model.hpp"
#include "curriculum/planner/best_response.hpp"

namespace courseswarm::curriculum {
namespace {

// One student may have far more than the planner gives each of a cohort.
constexpr int kNodes = 200'000;

// Whether a row would be worse if the student left the offering: its minimum, or a limit they ease.
bool is_needed_in(const ProblemData& problem, const Occupancy& seats, int student, int offering) {
    bool is_needed = seats.is_too_small(offering, -1);
    for_each_limit(problem, student, offering, [&](int row, int amount) {
        is_needed |= amount < 0 && seats.free_seats(row) < -amount;
    });
    return is_needed;
}

// Whether one offering of a schedule could make up for another in the limit.
bool allows_offsetting(const Limit& limit) {
    const auto eases = [](const Limit::ForGroup& one) { return one.amount < 0; };
    return limit.offerings.size() > 1 &&
           (limit.for_others < 0 || std::ranges::any_of(limit.by_group, eases));
}

}  // namespace

Evaluation Model::evaluate(int student, std::span<const int> schedule) {
    check_student(student);
    problem_.check_schedule(schedule);
    Judge& judge = scratch_->workspace.judge;
    Evaluation found{judge.judge(student, schedule), {}, {}, rows_made_worse(student, schedule)};
    found.goals_met.assign(judge.goals_met().begin(), judge.goals_met().end());
    found.breaches = breaches_of(problem_, student, schedule, judge);
    return found;
}

std::vector<RowBreach> Model::rows_made_worse(int student, std::span<const int> schedule) {
    std::vector<std::pair<int, int>> violations;  // by row, as things are
    for (const auto offerings : {schedule, plan_[student]}) {
        for (int offering : offerings) {
            for_each_row(problem_, student, offering, [&](int row, int) {
                const std::pair now(row, seats_.violation(row));
                if (!contains(violations, now)) violations.push_back(now);
            });
        }
    }
    std::vector<RowBreach> worse;
    seats_.add(student, plan_[student], -1);
    seats_.add(student, schedule);
    for (const auto& [row, before] : violations) {
        if (seats_.violation(row) > before) find_row_breaches(problem_, seats_, row, worse);
    }
    seats_.add(student, schedule, -1);
    seats_.add(student, plan_[student]);
    return worse;
}

// The pricer knows nothing of rows, so each offering that would make one worse is barred, and each
// that needs the student earns a rebate that outweighs all else. (A pin would let them keep it when
// it has become needless.) Two offerings may still want the last seat of one pool; then the search
// runs again without one of them, and proves nothing.
BestSchedule Model::best_for(int student, const Aim& aim, bool ignoring_seats) {
    check_student(student);
    Arena arena;
    const Candidates own = scratch_->builder.build(student, arena);
    Workspace& workspace = scratch_->workspace;
    PricingProblem& pricing = workspace.pricing;
    std::vector<Tier> tiers = tiers_for_one(aim);
    if (!costs::Changes::can_differ(problem_))
        std::erase_if(tiers, [](const Tier& tier) { return tier.costs[kChanges]; });
    const double below_any = pose_alone({problem_, student, own.ceiling}, own, tiers, pricing);
    const Vacancies free{problem_, seats_, {}, student, plan_[student]};
    for (std::size_t p = 0; !ignoring_seats && p < own.offerings.size(); ++p) {
        const int offering = own.offerings[p];
        const bool would_start_it =
            seats_.seated(offering) == 0 && seats_.is_too_small(offering, 1);
        if (would_start_it || !free.has(offering)) pricing.costs[p] = kProhibitive;
    }

    const double rebate = 2 * (pricing.worth.back() - below_any);
    double to_beat = below_any;
    for (int held : ignoring_seats ? std::span<const int>() : plan_[student]) {
        const int position = own.position_of(problem_, held);
        if (position == kNone || !is_needed_in(problem_, seats_, student, held)) continue;
        pricing.costs[position] -= rebate;
        to_beat += rebate;
    }

    BestSchedule best{std::nullopt, ignoring_seats || !problem_.has_signed_limits() ||
                                        std::ranges::none_of(problem_.limits(), allows_offsetting)};
    while (true) {
        const Priced priced = workspace.pricer.best(student, own, pricing, to_beat, kNodes);
        best.is_proved &= priced.exact();
        if (!priced.found) break;
        const auto worse =
            ignoring_seats ? std::vector<RowBreach>() : rows_made_worse(student, priced.offerings);
        if (worse.empty()) {
            best.offerings.emplace(priced.offerings.begin(), priced.offerings.end());
            break;
        }
        best.is_proved = false;
        const auto is_to_blame = [&](int offering) {
            bool uses_row = false;
            for_each_row(problem_, student, offering,
                         [&](int row, int) { uses_row |= row == worse[0].row; });
            return uses_row && !contains(plan_[student], offering);
        };
        const auto blamed = std::ranges::find_if(priced.offerings, is_to_blame);
        if (blamed == priced.offerings.end()) break;
        pricing.costs[own.position_of(problem_, *blamed)] = kProhibitive;
    }
    return best;
}

}  // namespace courseswarm::curriculum
