// Estimates of what more seats, or another section, would gain. Only a trial confirms them.
// Both give up once `stop` is requested.
#pragma once

#include <span>
#include <vector>

#include "curriculum/model/problem.hpp"
#include "support/stop.hpp"

namespace courseswarm::curriculum::advice {

// Seats to add to each course, `budget` at most in all, which would serve the unserved students who
// need the fewest, without moving anyone who is served. Ties go to the highest `prices`.
std::vector<int> seats_for_waiting(const ProblemData& problem, const Plan& plan,
                                   std::span<const double> prices, int budget, const Stop& stop);

// The offerings beyond the end of `prices` are proposals. For each, the students that it would gain
// if it alone were added, judged by what each student would save in seat prices.
std::vector<double> appraise_sections(const ProblemData& problem, std::span<const double> prices,
                                      const Stop& stop);

}  // namespace courseswarm::curriculum::advice
