// How many of a student's open goals must go unmet for want of room in their periods, whatever the
// courses cost.
//
// Each size of course has a weight in each period. The courses that fit in the room that is left
// can weigh no more than a knapsack's worth, and those that cover the open goals no less than the
// cheapest cover, in which a goal may be skipped for a weight of 1. What the second exceeds the
// first by is a bound on the goals skipped. The weights are tuned once, for the empty schedule.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "curriculum/pricing/candidates.hpp"

namespace courseswarm::curriculum {

struct PackingBound {
    // Null if the student has courses in parts, or so much room that it would say nothing.
    static std::unique_ptr<const PackingBound> of(const ProblemData& problem, int student,
                                                  const Candidates& own);

    double cover(const GoalBlock& block, unsigned open) const { return covers[block.table + open]; }
    double capacity(int period, std::int64_t room) const {
        return capacities[period * (steps + 1) + room / unit];
    }

    int load = 0;           // that gives courses their size
    std::int64_t unit = 1;  // sizes are rounded down to it
    int steps = 0;          // of a whole period
    std::vector<double> covers, capacities;
    double shortfall = 0;  // of the empty schedule
};

// The first limit that the student has, other than the number of courses; else that.
int size_load(const Load& limits);

}  // namespace courseswarm::curriculum
