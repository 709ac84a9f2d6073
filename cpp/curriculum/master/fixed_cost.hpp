// Credits and study time often cannot change once the goals are settled: every seminar is as long
// as the next, or everyone takes just what they asked for. No seat needs a price to prove that, and
// the relaxation would be slow to find it out.
#pragma once

#include "curriculum/master/master.hpp"
#include "curriculum/master/proof.hpp"

namespace courseswarm::curriculum {

// Proposes prices that only reward the goals, if they look likely to prove `best` the best.
void try_proving_cost_fixed(const Master& master, Proof& proof, const ScoredPlan& best, int tier);

}  // namespace courseswarm::curriculum
