// Rows with signed amounts, on each offering of a cohort from random_tiny_cohort.
#pragma once

#include "cohorts.hpp"

namespace courseswarm::curriculum::tests {

enum class Tie { kQuota, kTogether, kApart };

inline void add_limits(ProblemData& problem, Tie tie) {
    std::vector<Limit> limits(problem.limits().begin(), problem.limits().end());
    for (int offering = 0; offering < problem.offering_count(); ++offering) {
        const auto add = [&](int seats, std::vector<Limit::ForGroup> by_group, int for_others) {
            limits.push_back({0, seats, {offering}, by_group, for_others});
        };
        if (tie == Tie::kQuota) {  // groups 0 and 2 make up 25 to 75 per cent
            add(0, {{0, -3}, {2, -3}}, 1);
            add(0, {{0, 1}, {2, 1}}, -3);
        } else if (tie == Tie::kTogether) {  // of the first two students, both or neither
            add(0, {{2, 1}, {3, -1}}, 0);
            add(0, {{2, -1}, {3, 1}}, 0);
        } else {  // at most one of them
            add(1, {{2, 1}, {3, 1}}, 0);
        }
    }
    problem.set_limits(limits);
}

}  // namespace courseswarm::curriculum::tests
