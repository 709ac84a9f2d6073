// A tally as a dict, for every binding that scores a plan.
#pragma once

#include <pybind11/pybind11.h>

#include "curriculum/model/score.hpp"

namespace courseswarm::bindings {

pybind11::dict to_figures(const curriculum::Problem& problem, const curriculum::Tally& tally);

// Only the figures that an aim can count.
pybind11::dict to_totals(const curriculum::Tally& tally);

}  // namespace courseswarm::bindings
