#include "curriculum/master/fixed_cost.hpp"

namespace courseswarm::curriculum {

// The prices prove the plan best only if nobody could gain by another schedule, and a few students
// are enough to show that they will not.
void try_proving_cost_fixed(const Master& master, Proof& proof, const ScoredPlan& best, int tier) {
    const Decomposition& decomposition = *master.decomposition;
    const int students = decomposition.student_count();
    const bool serves_all = best.tally.served == students;
    const auto floor = std::ranges::find_if(master.floors, [&](const Floor& one) {
        const Tier& earlier = decomposition.tiers[one.tier];
        return earlier.per_goal > 0 || (serves_all && earlier.if_served > 0);
    });
    if (!master.tier.is_amount || floor == master.floors.end() || floor->total == 0) return;

    // With everyone served, the reward only has to outweigh any cost. Otherwise it is the mean
    // cost of a goal.
    const double cost = -master.in_units(best.totals[tier]);
    const double mean =
        cost * decomposition.tiers[floor->tier].unit / static_cast<double>(floor->total);
    std::vector<double> duals(master.rows.size());
    duals[master.first_floor() + (floor - master.floors.begin())] =
        serves_all ? params::kOutweighingFactor * mean : mean;
    Prices prices = master.round_to_prices(duals);

    const auto held_value = [&](int student, Workspace& workspace) {
        ColumnPool own = master.empty_column_pool();
        return own.value(master.add(student, own, best.plan[student], workspace), duals);
    };
    Random random(0);
    for (int sampled = 0; sampled < params::kFixedCostSample; ++sampled) {
        const int student = random.below(students);
        Workspace& workspace = decomposition.workspaces[0];
        const double to_beat = held_value(student, workspace) + params::kFixedCostSlack;
        const auto dual_of = [&](int row) { return duals[row]; };
        const Priced other =
            master.price(student, dual_of, 0, to_beat, params::kUsualNodes, random, workspace);
        if (other.bound > to_beat) return;
    }
    const auto known_value = [&](int student) {
        return held_value(student, decomposition.workspaces[this_thread(decomposition.threads)]);
    };
    proof.propose(Proof::kRoot, std::move(prices), {.known_value = known_value});
}

}  // namespace courseswarm::curriculum
