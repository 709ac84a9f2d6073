#include "curriculum/planner/swarm_search.hpp"

namespace courseswarm::curriculum {

SwarmSearch::SwarmSearch(Master& master, const Plan& draft, const PlanSpace::Shared& best,
                         const SwarmTask& task, std::uint64_t seed)
    : master_(master),
      random_(seed),
      space_(master, task.tier, draft),
      strategy_(task.breeds),
      rule_(master, task, best->totals[task.tier]) {
    populate(best);
}

void SwarmSearch::populate(const PlanSpace::Shared& best) {
    swarm_.emplace(space_, std::vector(params::kSwarmSize, space_.genome(best)),
                   swarm::HpsoGaSettings{
                       .mutation = rule_.task().breeds, .seed = random_.next(), .threads = 1});
}

void SwarmSearch::learn(const PlanSpace::Shared& best, std::int64_t bound) {
    rule_.learn(best->totals[rule_.task().tier], bound);
    if (space_.fitness(space_.genome(best)) < space_.fitness(swarm_->best())) populate(best);
}

PlanSpace::Shared SwarmSearch::run_generation(const Deadline& deadline) {
    const double work_before = master_.decomposition->work();
    const auto offspring = swarm_->breed();
    for (auto& genome : offspring) {
        if (!rule_.task().breeds) genome.duals = master_.duals();
    }
    const Budget budget{strategy_.sweeps(), rule_.target(), deadline, {}};
    const auto* arrived = space_.search(offspring, strategy_.restarts(), budget, random_.next());
    const bool kept_floors = std::ranges::any_of(offspring, [&](const PlanSpace::Genome& genome) {
        return master_.keeps_floors(genome.scored->totals);
    });
    if (arrived == nullptr && !master_.decomposition->stop.requested()) {
        swarm_->keep_elite();
        swarm_->mutate();
        swarm_->keep_mutants();
    }
    const PlanSpace::Shared leader = arrived ? arrived->scored : swarm_->best().scored;
    const double gain =
        rule_.note(leader->totals[rule_.task().tier], master_.decomposition->work() - work_before);
    if (strategy_.is_opening() && !kept_floors) rule_.excuse();
    strategy_.note(gain, rule_.gap(), kept_floors);
    return leader;
}

}  // namespace courseswarm::curriculum
