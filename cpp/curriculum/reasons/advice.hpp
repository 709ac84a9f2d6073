// Estimates of what more seats, or another section, would gain. Only solving again confirms them.
#pragma once

#include <span>
#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

// Seats to add to each course, `budget` at most in all, which would serve the unserved students who
// need the fewest, without moving anyone who is served. Ties go to the highest `prices`.
std::vector<int> seats_for_waiting(const ProblemData& problem, const Plan& plan,
                                   std::span<const double> prices, int budget);

// The offerings beyond the end of `prices` are proposals. For each, the students that it would gain
// if it alone were added, judged by what each student would save in seat prices.
std::vector<double> appraise_sections(const ProblemData& problem, std::span<const double> prices);

}  // namespace courseswarm::curriculum
