// What makes one valid plan better than another: tiers in order of importance, each a whole number
// summed over the students, and the more the better.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "curriculum/model/judge.hpp"

namespace courseswarm::curriculum {

enum class Aim { kServed, kGoals, kSoonest, kFair };

// A student, and the most goals that they could meet if seats were unlimited.
struct Subject {
    const Problem& problem;
    int student, ceiling;
};

// A tier is data. Plans are compared, and students priced, from the same fields.
struct Tier {
    std::string_view figure;
    int if_served = 0, per_goal = 0;
    int part = 0, whole = 1;  // earns 1 if the student's share is at least this fraction
    int rank_level = 0;       // costs 1 if any of their goals has this rank or a worse one
    ByMeasure<int> costs{};
    bool weighted = false;  // by priority
    double unit = 1;        // a typical step of one student's value
    std::int64_t step = 1;  // every total is a multiple of this

    std::int64_t value(const Subject& who, const Outcome& outcome) const {
        std::int64_t sum = reward(who, outcome.goals_met);
        sum -= rank_level > 0 && outcome.worst_rank >= rank_level;
        for (int m = 0; m < kMeasureCount; ++m) sum -= costs[m] * outcome.measures[m];
        return weight(who) * sum;
    }

    bool is_share() const { return part > 0; }
    bool is_amount() const { return costs[kCredits] > 0 || costs[kMinutes] > 0; }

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
std::vector<Tier> tiers_of(Aim aim, const Problem& problem, std::span<const int> ceilings);

// Pins, if there are any, come before the aim. Every valid plan has a total of 0 in their tier.
inline int first_of_aim(std::span<const Tier> tiers) { return tiers[0].costs[kUnpinned]; }

// The outcome that nobody can better who meets at most `goals`: first choices, and study for free.
inline Outcome ideal_outcome(const Problem& problem, int student, int goals) {
    Outcome best{goals};
    best.measures[kFinish] = problem.students[student].last_period;
    return best;
}

// Whether a tier is the next level of share, which nobody reaches without the one before it.
inline bool follows_share(std::span<const Tier> tiers, int index) {
    return index > 0 && tiers[index - 1].is_share() && tiers[index].is_share();
}

// Of the levels of rank, only those down to the worst that anyone gets are part of the aim.
inline bool is_moot(std::span<const Tier> tiers, const Totals& totals, int index) {
    for (int t = index; tiers[t].rank_level > 0 && t-- > 0 && tiers[t].rank_level > 0;) {
        if (totals[t] < 0) return true;
    }
    return false;
}

}  // namespace courseswarm::curriculum
