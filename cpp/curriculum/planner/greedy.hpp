// Plans one student at a time, from the seats that the others leave free.
#pragma once

#include "curriculum/master/decomposition.hpp"

namespace courseswarm::curriculum {

// A first plan: students with few goals go first, and those who can be served before the rest.
ScoredPlan greedy_plan(const Decomposition& parts, Workspace& workspace);

// Makes any plan valid, by emptying the schedules that break a rule or overfill an offering, and
// then gives each student the best that the free seats allow.
ScoredPlan repair_and_fill(const Decomposition& parts, const Plan& plan, Workspace& workspace);

}  // namespace courseswarm::curriculum
