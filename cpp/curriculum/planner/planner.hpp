// The default planner. Its plans keep every rule.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "curriculum/model/aim.hpp"
#include "curriculum/model/evidence.hpp"
#include "curriculum/model/score.hpp"
#include "support/stop.hpp"

namespace courseswarm::curriculum {

// Switches for the ablation.
struct Steps {
    bool local_search = true, duals = true, regrouping = true, branching = true;
};

inline constexpr std::int64_t kEndless = std::int64_t{1} << 62;

struct PlannerOptions {
    Aim aim{};
    bool served_only = false;        // stop after the aim's first tier
    std::int64_t rounds = kEndless;  // of local search
    std::uint64_t seed = 0;
    int threads = 1;
    Steps steps;
    bool with_evidence = false;
};

// The best plan and bound at some moment.
struct Milestone {
    double seconds;
    Tally tally;
    int bound;
    std::vector<Tier> tiers;
    Totals totals, bounds;
    bool knows_shares;
};

// A stretch of the search, and where the plan and the bounds stood after it.
struct Phase {
    std::string_view step;
    int tier;  // the one that it worked on, or kNone
    double seconds;
    Totals totals, bounds;
};

struct Planned {
    Plan plan;
    std::vector<Tier> tiers;
    Totals totals;
    // For each tier, the most that any plan has in it, among those that are at least as good as
    // this one in each earlier tier.
    Totals bounds;
    bool out_of_time = false;
    bool knows_shares = true;    // false unless the ceilings that define them are proved
    int bound = 0;               // no valid plan serves more students
    std::vector<double> prices;  // by offering: students served per extra seat
    std::int64_t rounds = 0, evaluations = 0;
    std::vector<Phase> phases;

    // Only `with_evidence`.
    std::vector<Evidence> evidence;  // for each of `bounds`
    Evidence head_count;             // for `bound`
    std::vector<int> kinds;          // by student
};

// `lots` has the students in the order of the lottery.
Planned plan(const ProblemData& problem, std::span<const int> lots, const PlannerOptions& options,
             const Stop& stop, const std::function<void(const Milestone&)>& report);

}  // namespace courseswarm::curriculum
