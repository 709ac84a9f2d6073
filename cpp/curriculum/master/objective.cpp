#include "curriculum/master/objective.hpp"

namespace courseswarm::curriculum {

void add_tier(PricingProblem& pricing, ByMeasure<double>& per, const Tier& tier, const Subject& who,
              double factor) {
    factor *= static_cast<double>(tier.weight(who));
    for (int met = 0; met < std::ssize(pricing.worth); ++met) {
        pricing.worth[met] += factor * tier.reward(who, met);
    }
    for (int m = 0; m < kMeasureCount; ++m) per[m] += factor * tier.costs[m];
    if (tier.rank_level == 0) return;
    auto& by_rank = pricing.worst_rank_costs;
    by_rank.resize(std::max<std::size_t>(by_rank.size(), tier.rank_level + 1), by_rank.back());
    for (double& cost : std::span(by_rank).subspan(tier.rank_level)) cost += factor;
}

// The pricer's schedules all hold their pins, so that measure costs them nothing.
void add_measures(PricingProblem& pricing, const ByMeasure<double>& per, const ProblemData& problem,
                  int student, const Candidates& own) {
    pricing.per_rank = per[kRankExcess];
    pricing.per_credit = per[kCredits];
    pricing.per_period = per[kFinish];
    for_each_enrolment_cost([&](Measure sum, auto of_enrolment) {
        for (std::size_t p = 0; per[sum] > 0 && p < own.offerings.size(); ++p) {
            pricing.costs[p] += per[sum] * of_enrolment(problem, student, own.offerings[p]);
        }
    });
    const auto dropped = static_cast<double>(problem.previous[student].size());
    for (double& worth : pricing.worth) worth -= per[kChanges] * dropped;
    // A sum of ranks that comes before the goals makes each goal a loss. The pricer needs a worth
    // that never falls, so it is told the most that fewer goals are worth, which is never too low.
    std::vector<double>& worth = pricing.worth;
    for (int met = 0; met < own.known; ++met) worth[met] = std::min(worth[met], worth[own.known]);
    for (std::size_t met = 1; met < worth.size(); ++met)
        worth[met] = std::max(worth[met], worth[met - 1]);
}

}  // namespace courseswarm::curriculum
