#include "curriculum/model/aim.hpp"

#include <numeric>
#include <set>
#include <stdexcept>
#include <string>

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

int worst_rank(const ProblemData& problem) {
    int worst = 1;
    for (const Alternative& one : problem.request_alternatives.items()) {
        worst = std::max(worst, one.rank);
    }
    return worst;
}

// Priorities that are all equal are all 1, and weigh nothing.
void weigh_by_priority(Tier& tier, const ProblemData& problem) {
    double total = 0;
    for (const Student& student : problem.students) total += student.priority;
    tier.weighted = total > problem.student_count();
    if (tier.weighted) tier.unit = total / problem.student_count();
}

void scale_to(Tier& tier, int Offering::* amount, const ProblemData& problem) {
    tier.step = 0;
    double total = 0;
    for (const Offering& offering : problem.offerings) {
        tier.step = std::gcd(tier.step, offering.*amount);
        total += offering.*amount;
    }
    tier.unit = total / problem.offering_count();
}

Measure measure_in(const Tier& cost) {
    return static_cast<Measure>(std::ranges::find(cost.costs, 1) - cost.costs.begin());
}

// All that an aim may name, in their usual order.
std::vector<std::string_view> figure_names() {
    std::vector<std::string_view> names{"served", "goals_met"};
    for (const auto& cost : std::span(kCosts).subspan(kUnpinned + 1)) names.push_back(cost.name);
    return names;
}

std::string listed(std::span<const std::string_view> names) {
    std::string text;
    for (std::string_view name : names) (text += text.empty() ? "" : ", ") += name;
    return text;
}

}  // namespace

Aim::Aim(std::string_view text) : is_fair(text == "fair") {
    if (text == "fair") text = "served";
    if (text == "goals") text = "goals_met";
    if (text == "soonest") text = "served,goals_met,rank_sum,finish";
    const std::vector<std::string_view> known = figure_names();
    for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
        end = std::min(text.find(',', start), text.size());
        const std::string word(text.substr(start, end - start));
        const auto name = std::ranges::find(known, word);
        if (name == known.end()) {
            throw std::invalid_argument("there is no figure \"" + word + "\". The figures are " +
                                        listed(known));
        }
        if (contains(figures, *name))
            throw std::invalid_argument("it names \"" + word + "\" twice");
        figures.push_back(*name);
    }
    for (std::string_view name : known) {
        const auto cost = std::ranges::find(kCosts, name, &costs::Entry::name);
        const bool is_usual = cost == kCosts.end() || cost->is_in_every_aim;
        if (is_usual && !contains(figures, name)) figures.push_back(name);
    }
}

std::vector<Tier> tiers_for_one(const Aim& aim) {
    std::vector<Tier> tiers{{kCosts[kUnpinned].name}};
    tiers[0].costs[kUnpinned] = 1;
    bool has_goals = false;
    for (std::string_view figure : aim.figures) {
        Tier& tier = tiers.emplace_back(Tier{figure, figure == "served", figure == "goals_met"});
        has_goals |= tier.per_goal > 0;
        const auto cost = std::ranges::find(kCosts, figure, &costs::Entry::name);
        if (cost == kCosts.end()) continue;
        tier.costs[cost - kCosts.begin()] = 1;
        tier.is_amount = cost->amount != nullptr;
        if (tier.costs[kRankExcess] == 0) continue;
        // Once the goals met are settled, the excess orders plans as the sum of ranks does. It is
        // easier to price, as it never makes a plain goal cost anything.
        if (has_goals) {
            tier.figure = "rank_excess";
        } else {
            tier.per_goal = -1;
        }
    }
    return tiers;
}

std::vector<Tier> tiers_of(const Aim& aim, const ProblemData& problem,
                           std::span<const int> ceilings) {
    std::vector<Tier> tiers;
    for (Tier tier : tiers_for_one(aim)) {
        if (aim.is_fair && tier.if_served > 0) {
            for (const Tier& level : share_levels(ceilings)) tiers.push_back(level);
            for (int rank = worst_rank(problem); rank > 1; --rank) {
                tiers.push_back({"at_rank", 0, 0, 0, 1, rank});
            }
        }
        if (tier.is_cost()) {
            const costs::Entry& cost = kCosts[measure_in(tier)];
            if (tier.per_goal == 0 && !cost.can_differ(problem)) continue;
            if (tier.is_amount) scale_to(tier, cost.amount, problem);
        }
        if (!tier.is_cost() || tier.costs[kRankExcess] > 0) weigh_by_priority(tier, problem);
        tiers.push_back(tier);
    }
    return tiers;
}

// A level of rank may be moot, so a gain there pays for no loss further on.
bool prefers(std::span<const Tier> tiers, const Subject& who, const Outcome& a, const Outcome& b) {
    for (const Tier& tier : tiers) {
        const auto gain = tier.value(who, a) - tier.value(who, b);
        if (gain < 0 || (gain > 0 && tier.rank_level == 0)) return gain > 0;
    }
    return false;
}

}  // namespace courseswarm::curriculum
