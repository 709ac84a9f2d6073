// Writes a weighted sum of tiers into one student's pricing problem.
#pragma once

#include "curriculum/model/aim.hpp"
#include "curriculum/pricing/pricing_problem.hpp"

namespace courseswarm::curriculum {

// Adds `factor` times the tier's value. What it charges for each measure collects in `per`.
void add_tier(PricingProblem& pricing, ByMeasure<double>& per, const Tier& tier, const Subject& who,
              double factor);

// Completes a pricing problem with what a unit of each measure costs.
void add_measures(PricingProblem& pricing, const ByMeasure<double>& per, const ProblemData& problem,
                  int student, const Candidates& own);

}  // namespace courseswarm::curriculum
