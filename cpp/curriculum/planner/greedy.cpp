#include "curriculum/planner/greedy.hpp"

#include <cmath>
#include <iterator>
#include <numeric>
#include <tuple>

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

class Seating {
  public:
    Seating(const Decomposition& parts, Workspace& workspace)
        : parts_(parts),
          problem_(parts.problem),
          workspace_(workspace),
          taken_(parts.student_count()),
          seats_(problem_),
          cancelled_(problem_.offerings.size()) {}

    // What is no longer of use to the student, say because their goals have changed, is left out.
    void seat_if_valid(int student, std::span<const int> offerings) {
        const auto is_candidate = [&](int o) {
            return parts_.cut_short || parts_.candidates(student).position_of(problem_, o) != kNone;
        };
        useful_.clear();
        std::ranges::copy_if(offerings, std::back_inserter(useful_), is_candidate);
        if (workspace_.judge.judge(student, useful_).broken == 0) try_to_seat(student, useful_);
    }

    // Gives the student the best schedule that the free seats allow.
    void improve(int student, bool all_or_nothing) {
        const Candidates& own = parts_.candidates(student);
        if (parts_.stop.due() || (all_or_nothing && own.ceiling < problem_.goals(student))) return;
        PricingProblem& pricing = workspace_.pricing;
        pose_alone(parts_, student, pricing);
        const auto& held = taken_[student];
        const Outcome now = workspace_.judge.outcome(student, held);
        double to_beat = pricing.value_of(now);
        for (int o : held) to_beat -= pricing.costs[own.position_of(problem_, o)];
        if (now.measures[kUnpinned]) to_beat = pricing.worth[0] - 2 * kGoalWorth;  // below any
        if (all_or_nothing)
            std::fill(pricing.worth.begin(), pricing.worth.end() - 1, to_beat - kGoalWorth);

        seats_.add(student, held, -1);
        for (std::size_t p = 0; p < own.offerings.size(); ++p) {
            const int o = own.offerings[p];
            if (cancelled_[o] || !seats_.has_seat(student, o)) pricing.costs[p] = kProhibitive;
        }
        seats_.add(student, held);
        const Priced priced =
            workspace_.pricer.best(student, own, pricing, to_beat, params::kUsualNodes);
        if (priced.found &&
            parts_.prefers(student, workspace_.judge.outcome(student, priced.offerings), now)) {
            try_to_seat(student, priced.offerings);
        }
    }

    // Once full, offerings under their minimum are cancelled, a few at a time, and their students
    // planned again.
    ScoredPlan fill(std::span<const int> order) {
        do {
            do {  // a student who moves may free a seat for one who was passed over
                freed_ = false;
                for (int student : order) improve(student, false);
            } while (freed_);
        } while (cancel_smallest());
        return parts_.scored(Plan::of(taken_), workspace_);
    }

    // No offering with a minimum is begun from here on.
    void cancel_unused() {
        for (int o = 0; o < problem_.offering_count(); ++o) {
            cancelled_[o] |= seats_.seated(o) == 0 && problem_.offerings[o].minimum > 1;
        }
    }

  private:
    // Two of the offerings may share a pool's last seat, and nobody may leave a course at its
    // minimum.
    void try_to_seat(int student, std::span<const int> offerings) {
        auto& held = taken_[student];
        bool frees = false, allowed = true;
        for (int o : held) {
            if (contains(offerings, o)) continue;
            frees |= !seats_.has_seat(student, o);
            allowed &= seats_.is_too_small(o) || !seats_.is_too_small(o, -1);
        }
        seats_.add(student, held, -1);
        seats_.add(student, offerings);
        if (!allowed ||
            std::ranges::any_of(offerings, [&](int o) { return seats_.is_overfull(student, o); })) {
            seats_.add(student, offerings, -1);
            return seats_.add(student, held);
        }
        freed_ |= frees;
        held.assign(offerings.begin(), offerings.end());
        std::ranges::sort(held);
    }

    bool cancel_smallest() {
        std::vector<int> small;
        for (int o = 0; problem_.has_minimum() && o < problem_.offering_count(); ++o) {
            if (seats_.is_too_small(o)) small.push_back(o);
        }
        if (small.empty()) return false;
        cancel_unused();
        std::ranges::stable_sort(small, {}, [&](int o) {
            return static_cast<double>(seats_.seated(o)) / problem_.offerings[o].minimum;
        });
        const double share = parts_.stop.due() ? 1 : params::kCancelledShare;
        small.resize(static_cast<std::size_t>(std::ceil(share * double(small.size()))));
        for (int o : small) cancelled_[o] = true;
        for (int student = 0; student < std::ssize(taken_); ++student) {
            if (std::ranges::none_of(taken_[student], [&](int o) { return cancelled_[o]; }))
                continue;
            seats_.add(student, taken_[student], -1);
            taken_[student].clear();
        }
        return true;
    }

    const Decomposition& parts_;
    const Problem& problem_;
    Workspace& workspace_;
    std::vector<std::vector<int>> taken_;
    Occupancy seats_;
    std::vector<char> cancelled_;  // by offering
    std::vector<int> useful_;
    bool freed_ = false;
};

std::vector<int> easiest_first(const Decomposition& parts) {
    std::vector<std::tuple<std::ptrdiff_t, double, std::size_t, int>> keys;
    for (int student = 0; student < parts.student_count(); ++student) {
        const Candidates& own = parts.candidates(student);
        const double goals = own.within_reach - own.known;
        keys.emplace_back(-std::ssize(own.pins), goals / parts.problem.students[student].priority,
                          own.offerings.size(), student);
    }
    std::ranges::sort(keys);
    std::vector<int> order;
    for (const auto& key : keys) order.push_back(std::get<int>(key));
    return order;
}

}  // namespace

ScoredPlan greedy_plan(const Decomposition& parts, Workspace& workspace) {
    Seating seating(parts, workspace);
    const std::vector<int> order = easiest_first(parts);
    for (int student : order) seating.improve(student, parts.candidates(student).pins.empty());
    return seating.fill(order);
}

ScoredPlan repair_and_fill(const Decomposition& parts, const Plan& plan, Workspace& workspace) {
    Seating seating(parts, workspace);
    const std::vector<int> order = easiest_first(parts);
    for (int student : order) seating.seat_if_valid(student, plan[student]);
    seating.cancel_unused();
    return seating.fill(order);
}

}  // namespace courseswarm::curriculum
