// Plans one student at a time, from the seats that the others leave free. When time is up, those
// who have nothing are still planned, in a hurry, unless the search is interrupted.
#pragma once

#include "curriculum/master/decomposition.hpp"

namespace courseswarm::curriculum {

// A first plan: students with few goals go first, and those who can be served before the rest.
ScoredPlan greedy_plan(const Decomposition& decomposition);

// Makes a plan of valid schedules valid as a whole, by emptying those that overfill an offering.
// Then each student who might gain in a tier up to `last_tier` gets the best that the free seats
// allow.
ScoredPlan repair_and_fill(const Decomposition& decomposition, const Plan& plan,
                           int last_tier = kUnlimited);

// The previous plan without what is no longer of use to a student, say because their goals have
// changed, and without the schedules that then break a rule.
Plan still_valid(const Decomposition& decomposition);

}  // namespace courseswarm::curriculum
