// What courses do for their students' goals. These take objectives and not offerings, since the
// courses of an earlier plan may have left the catalogue.
#pragma once

#include <span>
#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

// For each enrolment, the goals that it serves: those that it teaches and that its student did not
// know. Each is a place among all the items of `goals`. `taught` and `owners` go by enrolment, and
// `goals` and `known` by student.
Ragged<int> goals_served(const Ragged<int>& taught, std::span<const int> owners,
                         const Ragged<int>& goals, const Ragged<int>& known);

// For each of some students: whether they would meet all their goals with the objectives in their
// row of `taught`, and those that they know.
std::vector<bool> would_be_served(const ProblemData& problem, std::span<const int> students,
                                  const Ragged<int>& taught);

}  // namespace courseswarm::curriculum
