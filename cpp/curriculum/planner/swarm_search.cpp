#include "curriculum/planner/swarm_search.hpp"

namespace courseswarm::curriculum {

SwarmSearch::SwarmSearch(Master& master, const Plan& draft, const PlanSpace::Shared& best,
                         const SwarmTask& task, std::uint64_t seed)
    : master_(master),
      random_(seed),
      space_(master, task.tier, draft),
      strategy_(master, task, best->totals[task.tier]) {
    populate(best);
}

void SwarmSearch::populate(const PlanSpace::Shared& best) {
    swarm_.emplace(space_, std::vector(params::kSwarmSize, space_.genome(best)),
                   swarm::HpsoGaSettings{
                       .mutation = strategy_.task().breeds, .seed = random_.next(), .threads = 1});
}

void SwarmSearch::learn(const PlanSpace::Shared& best, std::int64_t bound) {
    strategy_.learn(best->totals[strategy_.task().tier], bound);
    if (space_.fitness(space_.genome(best)) < space_.fitness(swarm_->best())) populate(best);
}

PlanSpace::Shared SwarmSearch::run_generation(const Deadline& deadline) {
    const auto offspring = swarm_->breed();
    for (auto& genome : offspring) {
        if (!strategy_.task().breeds) genome.duals = master_.duals();
    }
    const Budget budget{strategy_.sweeps(), strategy_.target(), deadline, {}};
    const auto* arrived = space_.search(offspring, strategy_.restarts(), budget, random_.next());
    const bool kept_floors = std::ranges::any_of(offspring, [&](const PlanSpace::Genome& genome) {
        return master_.keeps_floors(genome.scored->totals);
    });
    if (arrived == nullptr && !master_.parts->stop.requested()) {
        swarm_->keep_elite();
        swarm_->mutate();
        swarm_->keep_mutants();
    }
    const PlanSpace::Shared leader = arrived ? arrived->scored : swarm_->best().scored;
    strategy_.note(leader->totals[strategy_.task().tier], kept_floors);
    return leader;
}

}  // namespace courseswarm::curriculum
