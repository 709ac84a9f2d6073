// The searches that `auto` combines. Each ends by itself, at the latest soon after the run's
// evaluations reach `until`.
#pragma once

#include "optimize/method.hpp"

namespace courseswarm::optimize {

// From the best point.
Steps quasi_newton(Run& run, std::int64_t until);
Steps coordinate_search(Run& run, std::int64_t until);

// From random points.
Steps differential_evolution(Run& run, std::int64_t until);

// From halfway between the centre of the box and `toward`.
Steps cma_es(Run& run, vector::Row toward, std::int64_t until);

}  // namespace courseswarm::optimize
