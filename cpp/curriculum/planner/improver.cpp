#include "curriculum/planner/improver.hpp"

namespace courseswarm::curriculum {

Improver::Improver(Master& master, const Plan& draft, const SharedPlan& best, const TierTask& task,
                   std::uint64_t seed)
    : master_(master),
      random_(seed),
      runner_(master, task.tier, draft),
      strategy_(task.regroups),
      rule_(master, task, best->totals[task.tier]),
      best_(best),
      attempts_(params::kAttempts, Attempt{best, best, master.duals()}) {}

void Improver::learn(const SharedPlan& best, std::int64_t bound) {
    rule_.learn(best->totals[rule_.task().tier], bound);
    if (runner_.is_better(best, best_)) best_ = best;
}

// A plan that only equals the best replaces it too, so that the search drifts across a plateau.
SharedPlan Improver::run_round(const Deadline& deadline) {
    const double work_before = master_.decomposition->work();
    for (Attempt& attempt : attempts_) {
        if (attempt.plan != best_) attempt.other = attempt.plan;
        attempt.plan = best_;
    }
    const Budget budget{strategy_.sweeps(), rule_.target(), deadline, {}};
    runner_.run(attempts_, strategy_.restarts(), budget, random_.next());
    bool kept_floors = false;
    for (const Attempt& attempt : attempts_) {
        kept_floors |= master_.keeps_floors(attempt.plan->totals);
        if (!runner_.is_better(best_, attempt.plan)) best_ = attempt.plan;
    }
    const double gain =
        rule_.note(best_->totals[rule_.task().tier], master_.decomposition->work() - work_before);
    if (strategy_.is_opening() && !kept_floors) rule_.forgive_idle_rounds();
    strategy_.note(gain, rule_.gap(), kept_floors);
    return best_;
}

}  // namespace courseswarm::curriculum
