#include "curriculum/master/aim.hpp"

#include <numeric>
#include <set>

namespace courseswarm::curriculum {
namespace {

// Raising the smallest share, then the next smallest, and so on, is the same as getting the most
// students up to the lowest level above nothing, then to the next level, and so on.
std::vector<Tier> share_levels(std::span<const int> ceilings) {
    std::vector<Tier> levels;
    for (int whole : std::set(ceilings.begin(), ceilings.end())) {
        for (int part = 1; part <= whole; ++part) {
            levels.push_back({"share", params::kHeadCountTier, 0, 0, part, whole});
        }
    }
    const auto lower = [](const Tier& a, const Tier& b) {
        return a.part * b.whole < b.part * a.whole;
    };
    std::stable_sort(levels.begin(), levels.end(), lower);
    const auto same = [&](const Tier& a, const Tier& b) { return !lower(a, b); };
    levels.erase(std::unique(levels.begin(), levels.end(), same), levels.end());
    return levels;
}

int worst_rank(const Problem& problem) {
    int worst = 1;
    for (const Alternative& one : problem.request_alternatives.items()) {
        worst = std::max(worst, one.rank);
    }
    return worst;
}

Tier by_priority(Tier tier, const Problem& problem) {
    double total = 0;
    for (const Student& student : problem.students) total += student.priority;
    tier.weighted = total > problem.student_count();
    if (tier.weighted) tier.unit = total / problem.student_count();
    return tier;
}

Tier least(std::string_view figure, Measure measure, const params::TierParams& tuning) {
    Tier tier{figure, tuning};
    tier.costs[measure] = 1;
    return tier;
}

void add_least_sum(std::vector<Tier>& tiers, std::string_view figure, Measure measure,
                   int Offering::* amount, const Problem& problem) {
    Tier tier = least(figure, measure, params::kAmountTier);
    tier.step = 0;
    double total = 0;
    for (const Offering& offering : problem.offerings) {
        tier.step = std::gcd(tier.step, offering.*amount);
        total += offering.*amount;
    }
    if (tier.step == 0) return;
    tier.unit = total / problem.offering_count();
    tiers.push_back(tier);
}

}  // namespace

std::vector<Tier> tiers_of(Aim aim, const Problem& problem, std::span<const int> ceilings) {
    std::vector<Tier> tiers;
    if (std::ranges::any_of(problem.pins.items(), &Pin::must)) {
        tiers.push_back(least("pins", kUnpinned, params::kHeadCountTier));
    }
    if (aim == Aim::kFair) {
        for (const Tier& level : share_levels(ceilings)) tiers.push_back(level);
        for (int rank = worst_rank(problem); rank > 1; --rank) {
            tiers.push_back({"at_rank", params::kHeadCountTier, 0, 0, 0, 1, rank});
        }
    }
    tiers.push_back(by_priority(kHeadCount, problem));
    tiers.push_back(by_priority({"goals_met", params::kGoalTier, 0, 1}, problem));
    if (aim == Aim::kGoals) std::swap(tiers.back(), tiers[tiers.size() - 2]);

    if (!problem.previous.items().empty()) {
        tiers.push_back(least("changes", kChanges, params::kChangeTier));
    }
    // With the goals met settled, this orders plans as the sum of ranks does. Unlike that sum, it
    // never makes a plain goal cost anything.
    if (worst_rank(problem) > 1) {
        tiers.push_back(
            by_priority(least("rank_excess", kRankExcess, params::kCountTier), problem));
    }
    if (aim == Aim::kSoonest) tiers.push_back(least("finish", kFinish, params::kCountTier));
    if (std::ranges::any_of(problem.students,
                            [](const Student& s) { return s.prefers != kNone; })) {
        tiers.push_back(least("outside", kOutside, params::kCountTier));
    }
    add_least_sum(tiers, "credits", kCredits, &Offering::credits, problem);
    add_least_sum(tiers, "study_minutes", kMinutes, &Offering::minutes, problem);
    return tiers;
}

void Tier::add_to(PricingProblem& pricing, ByMeasure<double>& per, const Subject& who,
                  double factor) const {
    factor *= static_cast<double>(weight(who));
    for (int met = 0; met < std::ssize(pricing.worth); ++met) {
        pricing.worth[met] += factor * reward(who, met);
    }
    for (int m = 0; m < kMeasureCount; ++m) per[m] += factor * costs[m];
    if (rank_level == 0) return;
    auto& by_rank = pricing.worst_rank_costs;
    by_rank.resize(std::max<std::size_t>(by_rank.size(), rank_level + 1), by_rank.back());
    for (double& cost : std::span(by_rank).subspan(rank_level)) cost += factor;
}

// The pricer's schedules all hold their pins, so that measure costs them nothing.
void add_measures(PricingProblem& pricing, const ByMeasure<double>& per, const Problem& problem,
                  int student, const Candidates& own) {
    pricing.per_rank = per[kRankExcess];
    pricing.per_credit = per[kCredits];
    pricing.per_period = per[kFinish];
    for (Measure sum : kMeasuresOfOfferings) {
        for (std::size_t p = 0; per[sum] > 0 && p < own.offerings.size(); ++p) {
            pricing.costs[p] += per[sum] * amount_of(sum, problem, student, own.offerings[p]);
        }
    }
    const auto dropped = static_cast<double>(problem.previous[student].size());
    for (double& worth : pricing.worth) worth -= per[kChanges] * dropped;
}

}  // namespace courseswarm::curriculum
