// HPSO-GA on one tier's master, a generation at a time.
#pragma once

#include <optional>

#include "curriculum/planner/plan_space.hpp"
#include "curriculum/planner/stopping_rule.hpp"
#include "curriculum/planner/swarm_strategy.hpp"
#include "swarm/hpso_ga.hpp"

namespace courseswarm::curriculum {

class SwarmSearch {
  public:
    // `best` keeps the master's floors.
    SwarmSearch(Master& master, const Plan& draft, const PlanSpace::Shared& best,
                const SwarmTask& task, std::uint64_t seed);

    // Takes in what was found or proved elsewhere.
    void learn(const PlanSpace::Shared& best, std::int64_t bound);

    // Returns the best plan so far. It is filled only as far as matters to the tier.
    PlanSpace::Shared run_generation(const Deadline& deadline);

    bool goes_on() const { return rule_.goes_on(); }
    // Whether it is time for branching to have a turn.
    bool is_idle() const { return !strategy_.is_opening() && rule_.idle_generations() > 0; }

  private:
    void populate(const PlanSpace::Shared& best);

    const Master& master_;
    Random random_;
    PlanSpace space_;
    Strategy strategy_;
    StoppingRule rule_;
    std::optional<swarm::HpsoGa<PlanSpace>> swarm_;
};

}  // namespace courseswarm::curriculum
