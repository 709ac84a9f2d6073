// The default planner's genome for HPSO-GA: a dual for each row, and the plan built from them.
#pragma once

#include <memory>

#include "curriculum/planner/local_search.hpp"
#include "curriculum/planner/neighbourhoods.hpp"

namespace courseswarm::curriculum {

class PlanSpace {
  public:
    using Shared = std::shared_ptr<const ScoredPlan>;

    // The loser's schedules, with a segment of students from its own best.
    struct Crossing {
        Shared loser, own_best;
        int begin = 0, end = 0;
    };
    struct Genome {
        Shared scored;  // always valid
        std::vector<double> duals, velocity;
        Crossing proposal;  // still to be worked into the plan
    };

    // `draft` is the relaxation's rounded plan. The master's column pools gain the columns that are
    // found.
    PlanSpace(Master& master, int tier, const Plan& draft);

    Genome genome(Shared scored) const;

    // The swarm takes the lower fitness for the better.
    Totals fitness(const Genome& genome) const;

    // Two plans cannot just be spliced, as their seats would not add up. So the offspring starts
    // as the winner's plan, and the crossing is proposed.
    void cross(Genome& offspring, const Genome& loser, const Genome& winner, const Genome& own_best,
               Random& random, int thread) const;
    // Moves the duals.
    void move(Genome& offspring, const Genome& winner, Random& random, int thread) const;
    // Plans a few students afresh.
    void mutate(Genome& mutant, Random& random, int thread) const;

    // Runs each offspring's local search at its duals: on its proposal, a neighbourhood at a time,
    // or if it `restarts` the whole draft at once. If any reaches the target, the first such is
    // returned and those after it are left unfinished.
    const Genome* search(std::span<Genome> offspring, bool restarts, const Budget& budget,
                         std::uint64_t seed);

  private:
    Shared repaired(const Plan& plan) const;
    void note_misses(std::span<const Genome> offspring);
    std::vector<Row> rows_at(std::span<const double> duals) const;
    void restart(std::span<ColumnPool> column_pools, Genome& genome, Budget budget,
                 Random& random) const;
    void breed(std::span<ColumnPool> column_pools, const Genome& genome, const Budget& budget,
               Random& random) const;
    void commit(std::span<const int> group, const Plan& before, std::span<ColumnPool> column_pools,
                RowUsage& usage) const;

    Master& master_;
    const Decomposition& decomposition_;
    const int tier_;
    const Plan& draft_;
    const Neighbourhoods neighbourhoods_;
    std::vector<int> misses_;  // by floor: restarts in which it was the first to be missed
    // A large cohort's offspring take turns, each on all threads. A small one's are searched side
    // by side, and all but the first need column pools of their own.
    std::vector<std::vector<ColumnPool>> spare_column_pools_;
};

}  // namespace courseswarm::curriculum
