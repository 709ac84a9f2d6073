// Among equally good plans, parallel sections fill evenly.
#pragma once

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

// Moves students between parallel sections, keeping every rule and figure, until nobody could move
// and leave the one they join no fuller than the one they leave. Fullness is the share of seats
// taken, or the head count if any of them has no capacity.
Plan even_out_sections(const ProblemData& problem, Plan plan);

}  // namespace courseswarm::curriculum
