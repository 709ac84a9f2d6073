// What makes one valid plan better than another. An aim is a list of figures, and the planner sees
// it as tiers in order of importance: each a whole number summed over the students, and the more
// the better.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "curriculum/model/figures.hpp"

namespace courseswarm::curriculum {

struct Aim {
    // "served", "goals", "soonest" or "fair"; or figures with commas, which the usual ones follow.
    // Throws std::invalid_argument, with a message for the user.
    explicit Aim(std::string_view text = "served");

    bool is_fair = false;  // then the students' shares and the worst rank come before `figures`
    std::vector<std::string_view> figures;
};

// A student, and the most goals that they could meet if seats were unlimited.
struct Subject {
    const ProblemData& problem;
    int student, ceiling;
};

// A tier is data. Plans are compared, and students priced, from the same fields.
struct Tier {
    std::string_view figure;
    int if_served = 0, per_goal = 0;
    int part = 0, whole = 1;  // earns 1 if the student's share is at least this fraction
    int rank_level = 0;       // costs 1 if any of their goals has this rank or a worse one
    ByMeasure<int> costs{};
    bool weighted = false;   // by priority
    bool is_amount = false;  // such as minutes, rather than a count of things
    double unit = 1;         // a typical step of one student's value
    std::int64_t step = 1;   // every total is a multiple of this

    std::int64_t value(const Subject& who, const Outcome& outcome) const {
        std::int64_t sum = reward(who, outcome.goals_met);
        sum -= rank_level > 0 && outcome.worst_rank >= rank_level;
        for (int m = 0; m < kMeasureCount; ++m) sum -= costs[m] * outcome.measures[m];
        return weight(who) * sum;
    }

    // No schedule has a greater value. It is as if all study were free, and at first choices.
    std::int64_t best_conceivable(const Subject& who) const {
        Outcome ideal{per_goal < 0 ? 0 : who.ceiling};
        ideal.measures[kFinish] = who.problem.students[who.student].last_period;
        return value(who, ideal);
    }

    bool is_share() const { return part > 0; }
    bool is_cost() const { return costs != ByMeasure<int>{}; }

    std::int64_t weight(const Subject& who) const {
        return weighted ? who.problem.students[who.student].priority : 1;
    }
    int reward(const Subject& who, int met) const {
        return per_goal * met + if_served * (met == who.problem.goals(who.student)) +
               (is_share() && met * whole >= part * who.ceiling);
    }
};

// A total for each tier. They compare as vectors do.
using Totals = std::vector<std::int64_t>;

inline constexpr Tier kHeadCount{"served", 1};

// Tiers that no plan could differ in are left out. `ceilings` are those of all the students.
std::vector<Tier> tiers_of(const Aim& aim, const ProblemData& problem,
                           std::span<const int> ceilings);

// The tiers that order one student's schedules. It takes no look at the cohort.
std::vector<Tier> tiers_for_one(const Aim& aim);

// Whether any plan is better for the student's having `a` than `b`, whatever the others have.
bool prefers(std::span<const Tier> tiers, const Subject& who, const Outcome& a, const Outcome& b);

// Pins, if there are any, come before the aim. Every valid plan has a total of 0 in their tier.
inline int first_of_aim(std::span<const Tier> tiers) { return tiers[0].costs[kUnpinned]; }

// Whether a tier is the next level of share, which nobody reaches without the one before it.
inline bool follows_share(std::span<const Tier> tiers, int index) {
    return index > 0 && tiers[index - 1].is_share() && tiers[index].is_share();
}

// The aim "fair" counts the students at the worst rank that anyone gets. The levels of rank that
// are better than that one are moot: their totals count as 0.
inline bool is_moot(std::span<const Tier> tiers, const Totals& totals, int index) {
    for (int t = index; tiers[t].rank_level > 0 && t-- > 0 && tiers[t].rank_level > 0;) {
        if (totals[t] < 0) return true;
    }
    return false;
}

}  // namespace courseswarm::curriculum
