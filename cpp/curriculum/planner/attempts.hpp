// The two ways in which a local search tries for a better plan.
//
// A restart searches the whole cohort from the draft, which is the relaxation's rounded plan. It is
// the quickest way to the bound when it works, but it may miss what the earlier tiers have reached.
// Regrouping starts from a valid plan, and searches one neighbourhood of students at a time while
// the others keep their seats. It gains less at a time, but never loses.
#pragma once

#include <memory>

#include "curriculum/planner/local_search.hpp"
#include "curriculum/planner/neighbourhoods.hpp"

namespace courseswarm::curriculum {

using SharedPlan = std::shared_ptr<const ScoredPlan>;

// One of the local searches of a round. Each goes on from the duals that it had in the last.
struct Attempt {
    SharedPlan plan;  // what regrouping starts from, and afterwards the result. It is always valid.
    SharedPlan other;  // where regrouping takes ideas from, besides the draft
    std::vector<double> duals;
};

class Attempts {
  public:
    // The master's column pools gain the columns that are found.
    Attempts(Master& master, int tier, const Plan& draft);

    // In the tiers up to the one in hand.
    bool is_better(const SharedPlan& a, const SharedPlan& b) const {
        return std::ranges::lexicographical_compare(std::span(b->totals).first(tier_ + 1),
                                                    std::span(a->totals).first(tier_ + 1));
    }

    // If any reaches the budget's target, those after it are left unfinished.
    void run(std::span<Attempt> attempts, bool restarts, const Budget& budget, std::uint64_t seed);

  private:
    SharedPlan repaired(const Plan& plan) const;
    void note_misses(std::span<const Attempt> attempts);
    std::vector<Row> rows_at(std::span<const double> duals) const;
    void restart(std::span<ColumnPool> column_pools, Attempt& attempt, Budget budget,
                 Random& random) const;
    void regroup(std::span<ColumnPool> column_pools, const Attempt& attempt, const Budget& budget,
                 Random& random) const;
    void commit(std::span<const int> group, const Plan& before, std::span<ColumnPool> column_pools,
                RowUsage& usage) const;

    Master& master_;
    const Decomposition& decomposition_;
    const int tier_;
    const Plan& draft_;
    const Neighbourhoods neighbourhoods_;
    std::vector<int> misses_;  // by floor: restarts in which it was the first to be missed
    // A large cohort's attempts take turns, each on all threads. A small one's run side by side,
    // and all but the first need column pools of their own.
    std::vector<std::vector<ColumnPool>> spare_column_pools_;
};

}  // namespace courseswarm::curriculum
