// What is asked about one student's schedule: the value of each thing that it can have.
#pragma once

#include <span>
#include <vector>

#include "curriculum/pricing/candidates.hpp"

namespace courseswarm::curriculum {

// The cost of what cannot be had. It is finite so that sums and differences stay numbers.
inline constexpr double kProhibitive = 1e30;
inline constexpr double kTolerance = 1e-9;

// A schedule's value is `worth[goals met]` less all the costs.
struct PricingProblem {
    std::vector<double> worth;  // never falls as more goals are met
    std::vector<double> costs;  // by position in Candidates::offerings
    // None is negative.
    double per_rank = 0, per_credit = 0, per_period = 0;
    std::vector<double> worst_rank_costs;  // by rank, never falling; the last holds from there on

    void reset(const Candidates& own) {
        worth.assign(own.within_reach + 1, 0);
        costs.assign(own.offerings.size(), 0);
        per_rank = per_credit = per_period = 0;
        worst_rank_costs.assign(1, 0);
    }

    double worst_rank_cost(int rank) const {
        return worst_rank_costs[std::min<std::size_t>(rank, worst_rank_costs.size() - 1)];
    }

    // The value of a schedule's goals, ranks, credits and finish, before `costs` are subtracted.
    double value_before_prices(const Outcome& outcome) const {
        const auto amount = [&](Measure m) { return static_cast<double>(outcome.measures[m]); };
        return worth[outcome.goals_met] - worst_rank_cost(outcome.worst_rank) -
               per_rank * amount(kRankExcess) - per_credit * amount(kCredits) -
               per_period * amount(kFinish);
    }
};

}  // namespace courseswarm::curriculum
