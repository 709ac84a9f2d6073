// Improves the plan in one tier, by rounds of local searches.
#pragma once

#include "curriculum/planner/attempts.hpp"
#include "curriculum/planner/stopping_rule.hpp"
#include "curriculum/planner/strategy.hpp"

namespace courseswarm::curriculum {

class Improver {
  public:
    // `best` keeps the master's floors.
    Improver(Master& master, const Plan& draft, const SharedPlan& best, const TierTask& task,
             std::uint64_t seed);

    // Takes in what was found or proved elsewhere.
    void learn(const SharedPlan& best, std::int64_t bound);

    // Returns the best plan so far. It is filled only as far as matters to the tier.
    SharedPlan run_round(const Deadline& deadline);

    bool goes_on() const { return rule_.goes_on(); }
    // Whether it is time for branching to have a turn.
    bool is_idle() const { return !strategy_.is_opening() && rule_.idle_rounds() > 0; }

  private:
    const Master& master_;
    Random random_;
    Attempts runner_;
    Strategy strategy_;
    StoppingRule rule_;
    SharedPlan best_;
    std::vector<Attempt> attempts_;
};

}  // namespace courseswarm::curriculum
