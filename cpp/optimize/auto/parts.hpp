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

struct CmaStart {
    vector::Row mean;
    double step;            // as a share of each variable's range
    double population = 0;  // raised to the usual one for the dimension
};

Steps cma_es(Run& run, CmaStart start, std::int64_t until);

}  // namespace courseswarm::optimize
