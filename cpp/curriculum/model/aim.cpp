#include "curriculum/model/aim.hpp"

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
            levels.push_back({"share", 0, 0, part, whole});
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

Tier least(std::string_view figure, Measure measure) {
    Tier tier{figure};
    tier.costs[measure] = 1;
    return tier;
}

void add_least_sum(std::vector<Tier>& tiers, std::string_view figure, Measure measure,
                   int Offering::* amount, const Problem& problem) {
    Tier tier = least(figure, measure);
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
        tiers.push_back(least("pins", kUnpinned));
    }
    if (aim == Aim::kFair) {
        for (const Tier& level : share_levels(ceilings)) tiers.push_back(level);
        for (int rank = worst_rank(problem); rank > 1; --rank) {
            tiers.push_back({"at_rank", 0, 0, 0, 1, rank});
        }
    }
    tiers.push_back(by_priority(kHeadCount, problem));
    tiers.push_back(by_priority({"goals_met", 0, 1}, problem));
    if (aim == Aim::kGoals) std::swap(tiers.back(), tiers[tiers.size() - 2]);

    const bool is_replan = !problem.previous.items().empty();
    if (is_replan && aim != Aim::kSoonest) tiers.push_back(least("changes", kChanges));
    // With the goals met settled, this orders plans as the sum of ranks does. Unlike that sum, it
    // never makes a plain goal cost anything.
    if (worst_rank(problem) > 1) {
        tiers.push_back(by_priority(least("rank_excess", kRankExcess), problem));
    }
    if (aim == Aim::kSoonest) {
        tiers.push_back(least("finish", kFinish));
        if (is_replan) tiers.push_back(least("changes", kChanges));
    }
    if (std::ranges::any_of(problem.students,
                            [](const Student& s) { return s.prefers != kNone; })) {
        tiers.push_back(least("outside", kOutside));
    }
    add_least_sum(tiers, "credits", kCredits, &Offering::credits, problem);
    add_least_sum(tiers, "study_minutes", kMinutes, &Offering::minutes, problem);
    return tiers;
}

}  // namespace courseswarm::curriculum
