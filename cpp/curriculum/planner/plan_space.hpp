// The default planner's genome for HPSO-GA: a dual for each row, and the plan built from
// them.
#pragma once

#include <optional>

#include "curriculum/planner/local_search.hpp"
#include "curriculum/planner/neighbourhoods.hpp"

namespace courseswarm::curriculum {

class PlanSpace {
  public:
    struct Genome {
        ScoredPlan scored;  // always valid
        std::vector<double> duals, velocity;
        Plan proposal;  // schedules from crossover, still to be worked into the plan
    };

    // `draft` is the relaxation's rounded plan.
    PlanSpace(const Master& master, const Plan& draft)
        : master_(master),
          draft_(draft),
          neighbourhoods_(*master.parts),
          misses_(master.floors.size()),
          masters_(master.parts->threads) {}

    Genome genome(ScoredPlan scored) const;

    // The swarm takes the lower fitness for the better.
    static Totals fitness(const Genome& genome);

    // Two plans cannot just be spliced, as their seats would not add up. So the offspring starts
    // as the winner's plan, and the loser's schedules, with a segment of its own best, are
    // proposed.
    void cross(Genome& offspring, const Genome& loser, const Genome& winner, const Genome& own_best,
               Random& random, int thread) const;
    // Moves the duals.
    void move(Genome& offspring, const Genome& winner, Random& random, int thread) const;
    // Plans a few students afresh.
    void mutate(Genome& mutant, Random& random, int thread) const;

    // Runs each offspring's local search at its duals, side by side: on its proposal, a
    // neighbourhood at a time, or on a `restart` the whole draft at once. If any reaches the
    // target, the first such is returned and those after it are left unfinished.
    const Genome* search(std::span<Genome> offspring, bool restart, int tier, const Budget& budget,
                         std::uint64_t seed);

  private:
    void note_misses(std::span<const Genome> offspring);
    Plan from_draft(Master& master, Genome& genome, Budget budget, Random& random,
                    Workspace& workspace) const;
    Plan from_proposal(Master& master, const Genome& genome, const Budget& budget, Random& random,
                       Workspace& workspace) const;

    const Master& master_;
    const Plan& draft_;
    const Neighbourhoods neighbourhoods_;
    std::vector<int> misses_;  // by floor: restarts in which it was the first to be missed
    std::vector<std::optional<Master>> masters_;  // by thread, to reuse their memory
};

}  // namespace courseswarm::curriculum
