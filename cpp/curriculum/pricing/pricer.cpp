#include "curriculum/pricing/pricer.hpp"

#include <cmath>

#include "support/golden_section.hpp"

namespace courseswarm::curriculum {

// Meeting every goal is searched apart from meeting some, because it usually carries a bonus that
// would make a common bound weak. Where finishing late costs, so is each last period.
Priced Pricer::best(int student, const Candidates& own, const PricingProblem& pricing,
                    double to_beat, int node_limit) {
    state_.start(student, own, pricing, to_beat);
    node_limit_ = node_limit;
    needed_multipliers_ = false;
    const int periods = state_.problem->period_count();
    const int soonest =
        pricing.per_period > 0 ? state_.problem->students[student].last_period : periods;
    double unexplored = -kProhibitive;
    for (const bool skips : {false, true}) {
        if (skips ? own.known == own.within_reach : own.ceiling < own.within_reach) continue;
        for (int last_period = soonest; last_period <= periods; ++last_period) {
            state_.end_by(last_period);
            unexplored = std::max(unexplored, search(skips));
        }
    }
    const int nodes =
        std::max(std::exchange(tree_.nodes_spent, 0), in_doubt(unexplored) * node_limit);
    work += params::work_of(nodes, std::ssize(own.offerings));
    Incumbent& best = state_.best;
    std::ranges::sort(best.offerings);
    return {.found = best.found,
            .offerings = best.offerings,
            .goals_met = best.found ? best.goals_met : 0,
            .value = best.value,
            .needed_multipliers = needed_multipliers_,
            .bound = in_doubt(unexplored) ? unexplored : best.value};
}

// Searches the schedules that meet every goal within reach, or those that `skip` some. Returns a
// bound on whatever it had no nodes left to explore.
double Pricer::search(bool skips) {
    const Candidates& own = *state_.own;
    const double most = state_.pricing->worth[std::min(own.ceiling, own.within_reach - skips)];
    if (!in_doubt(most + state_.rebates_from[0] + state_.subsidy - state_.finish_cost)) {
        return -kProhibitive;
    }
    tree_.prepare(state_, skips);
    tree_.relax({});
    const bool is_chained = own.network && own.need_count() >= params::kManyNeeds;
    if (tree_.explore(own.has_tight_limits || is_chained ? 0 : params::kNodesBeforeMultipliers)) {
        return -kProhibitive;
    }
    const Multipliers multipliers = tune_multipliers();
    needed_multipliers_ |= multipliers != Multipliers{};
    tree_.relax(multipliers);
    if (tree_.explore(is_chained ? 0 : std::min(node_limit_, params::kUsualNodes))) {
        return -kProhibitive;
    }

    double bound = tree_.root_bound();
    if (own.network) {
        bound =
            std::min(bound, sequencer_.search(state_, tree_.top(), tree_.skip_cost(), node_limit_));
        if (sequencer_.is_near(bound, params::kNotWorthATree)) return bound;
    }
    if (is_chained && node_limit_ <= params::kUsualNodes) return bound;
    if (PeriodPacker::suits(state_)) {
        bound =
            std::min(bound, packer_.search(state_, tree_.top(), tree_.skip_cost(), node_limit_));
    }
    return search_with_restarts(bound);
}

double Pricer::search_with_restarts(double bound) {
    for (int nodes = params::kUsualNodes; nodes < node_limit_ && in_doubt(bound);) {
        nodes = std::min(params::kRestartGrowth * nodes, node_limit_);
        if (tree_.explore(nodes)) return -kProhibitive;
    }
    const bool has_table = !state_.own->blocks.empty();
    if (node_limit_ <= params::kUsualNodes || !in_doubt(bound) || !has_table) return bound;
    // Where no goal in particular is to blame, the table is tightest with a block at a time.
    tree_.fix_order();
    return tree_.explore(node_limit_) ? -kProhibitive : bound;
}

// The bound is convex in each multiplier, so a golden-section search finds the tightest.
Multipliers Pricer::tune_multipliers() {
    Multipliers multipliers{};
    const double at_stake = tree_.top() + state_.rebates_from[0] + state_.subsidy -
                            std::max(state_.best.value, state_.pricing->worth[0] - 1);
    for (int load = 0; load < kLoadCount; ++load) {
        const std::int64_t limit = state_.schedule.limits()[load];
        if (limit == kNoLimit || limit == 0) continue;
        const auto outlook = [&](double multiplier) {
            multipliers[load] = multiplier;
            return tree_.relax(multipliers);
        };
        const double most = 2 * std::abs(at_stake) / static_cast<double>(limit);
        const double without = outlook(0);
        multipliers[load] = outlook(1e-4 * most) <= without
                                ? 0
                                : golden_section(outlook, 0, most, params::kMultiplierSteps);
    }
    return multipliers;
}

}  // namespace courseswarm::curriculum
