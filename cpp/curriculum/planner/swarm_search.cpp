#include "curriculum/planner/swarm_search.hpp"

#include <cmath>

#include "curriculum/planner/params.hpp"
#include "curriculum/planner/plan_space.hpp"
#include "swarm/hpso_ga.hpp"

namespace courseswarm::curriculum {
namespace {

// Generations are of two kinds. Restarting from the draft is the quickest way to the bound when it
// works; breeding gains less at a time, but seldom fails. Each kind goes on while it gains,
// but breeding gives way once it gains less than a restart can be expected to.
class Strategy {
  public:
    Strategy(const Master& master, const SwarmTask& task, std::int64_t reached)
        : master_(master),
          task_(task),
          negligible_(task.leads ? 0 : params::kNegligibleGap * std::abs(double(task.bound))),
          reached_(reached) {}

    std::int64_t target() const {
        const bool exact = master_.tier.tuning.every_step;
        return task_.bound - (exact ? 0 : static_cast<std::int64_t>(negligible_));
    }
    bool goes_on() const { return idle_ < patience() && reached_ < target(); }
    bool restarts() const { return restarts_; }
    int sweeps() const { return static_cast<int>(sweeps_); }

    // What the best plan has after a generation.
    void note(std::int64_t total) {
        const auto gain = static_cast<double>(total - std::exchange(reached_, total));
        if (restarts_) odds_ /= 2;
        if (gain > negligible_) {
            idle_ = 0;
            restarts_ |= gain < odds_ * static_cast<double>(task_.bound - reached_);
        } else {
            ++idle_;
            sweeps_ = std::min(sweeps_ * params::kSweepGrowth, params::kMostSweeps);
            restarts_ = !restarts_ || !task_.breeds;
        }
        if (std::exchange(is_first_, false) && task_.breeds) restarts_ = false;
    }

  private:
    double patience() const {
        const double wide_gap = master_.tier.tuning.wide_gap;
        const bool wide = wide_gap < 1 &&
                          double(task_.bound - reached_) > wide_gap * std::abs(double(task_.bound));
        // A sweep of a small cohort costs next to nothing, and one of a huge cohort a great deal.
        const double cheapness =
            std::clamp(std::sqrt(1000.0 / master_.parts->student_count()), 0.5, 4.0);
        if (task_.leads) return params::kLeadingPatience * cheapness;
        return (wide ? params::kWidePatience : params::kPatience) * cheapness;
    }

    const Master& master_;
    const SwarmTask& task_;
    const double negligible_;
    std::int64_t reached_;
    double sweeps_ = params::kFewestSweeps;
    double odds_ = 1;  // that a restart closes the gap; each one that is tried halves them
    int idle_ = 0;
    bool restarts_ = true, is_first_ = true;
};

}  // namespace

SwarmEffort search_by_swarm(const Master& master, const Plan& draft, const ScoredPlan& best,
                            const SwarmTask& task, const Deadline& deadline,
                            const std::function<void(const ScoredPlan&)>& offer) {
    Random random(task.seed);
    PlanSpace space(master, draft);
    swarm::HpsoGa<PlanSpace> swarm(
        space, std::vector(params::kSwarmSize, space.genome(best)),
        {.mutation = task.breeds, .seed = random.next(), .threads = master.parts->threads});
    Strategy strategy(master, task, best.totals[task.tier]);
    SwarmEffort effort;
    while (strategy.goes_on() && effort.generations < task.generations && !deadline.passed()) {
        const auto offspring = swarm.breed();
        for (auto& genome : offspring) {
            if (!task.breeds) genome.duals = master.duals();
        }
        const Budget budget{strategy.sweeps(), strategy.target(), deadline, {}};
        const auto* arrived =
            space.search(offspring, strategy.restarts(), task.tier, budget, random.next());
        effort = {effort.generations + 1, effort.evaluations + std::ssize(offspring)};
        if (arrived != nullptr) offer(arrived->scored);
        if (arrived != nullptr || master.parts->stop.requested()) break;
        swarm.keep_elite();
        swarm.mutate();
        swarm.keep_mutants();

        const ScoredPlan& leader = swarm.best().scored;
        offer(leader);
        if (!master.matches_floors(leader.totals)) break;  // it has lifted an earlier tier
        strategy.note(leader.totals[task.tier]);
    }
    return effort;
}

}  // namespace courseswarm::curriculum
