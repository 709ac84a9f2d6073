// Aims, tiers and tallies as Python has them, for every binding that scores a plan.
#pragma once

#include <pybind11/pybind11.h>

#include "curriculum/model/aim.hpp"
#include "curriculum/model/score.hpp"

namespace courseswarm::bindings {

pybind11::dict to_figures(const curriculum::Problem& problem, const curriculum::Tally& tally);

// Only the figures that an aim can count.
pybind11::dict to_totals(const curriculum::Tally& tally);

curriculum::Aim to_aim(const std::string& name);

pybind11::list to_tiers(const std::vector<curriculum::Tier>& all, const curriculum::Totals& totals,
                        const curriculum::Totals& bounds);

}  // namespace courseswarm::bindings
