#include "curriculum/planner/plan_space.hpp"

#include <atomic>
#include <cmath>

#include "curriculum/master/openings.hpp"
#include "curriculum/planner/greedy.hpp"
#include "curriculum/planner/params.hpp"
#include "support/parallel.hpp"
#include "swarm/operators.hpp"

namespace courseswarm::curriculum {

PlanSpace::Genome PlanSpace::genome(ScoredPlan scored) const {
    const std::vector<double> duals = master_.duals();
    return {std::move(scored), duals, std::vector<double>(duals.size()), {}};
}

Totals PlanSpace::fitness(const Genome& genome) {
    Totals negated = genome.scored.totals;
    for (auto& total : negated) total = -total;
    return negated;
}

void PlanSpace::cross(Genome& offspring, const Genome& loser, const Genome& winner,
                      const Genome& own_best, Random& random, int) const {
    offspring.scored = master_.keeps_floors(winner.scored.totals) ? winner.scored : own_best.scored;
    const auto [begin, end] = swarm::random_segment(draft_.size(), random);
    offspring.proposal.clear();
    for (int student = 0; student < draft_.size(); ++student) {
        const Genome& parent = begin <= student && student < end ? own_best : loser;
        offspring.proposal.push_back(parent.scored.plan[student]);
    }
    offspring.duals = loser.duals;
    offspring.velocity = loser.velocity;
}

// Duals only make sense together, so all take the same random factors. One falls below zero only as
// far as a parent's has.
void PlanSpace::move(Genome& offspring, const Genome& winner, Random& random, int) const {
    const double inertia = random.uniform(), pull = random.uniform();
    for (std::size_t i = 0; i < offspring.duals.size(); ++i) {
        double &dual = offspring.duals[i], &velocity = offspring.velocity[i];
        velocity = inertia * velocity + pull * (winner.duals[i] - dual);
        dual = std::max(std::min({0.0, dual, winner.duals[i]}), dual + velocity);
    }
}

void PlanSpace::mutate(Genome& mutant, Random& random, int thread) const {
    const Decomposition& parts = *master_.parts;
    const double rate = static_cast<double>(params::kMutatedStudents) / parts.student_count();
    Plan thinned;
    for (int student = 0; student < parts.student_count(); ++student) {
        thinned.push_back(random.chance(rate) ? std::span<const int>()
                                              : mutant.scored.plan[student]);
    }
    mutant.scored = repair_and_fill(parts, thinned, parts.workspaces[thread]);
}

const PlanSpace::Genome* PlanSpace::search(std::span<Genome> offspring, bool restart, int tier,
                                           const Budget& budget, std::uint64_t seed) {
    const Decomposition& parts = *master_.parts;
    const int count = static_cast<int>(offspring.size());
    // Only an earlier offspring calls off a later one, so timing cannot change which is first.
    std::vector<std::atomic<bool>> arrived(count);
    for_each_parallel(count, parts.threads, [&](int index, int thread) {
        const auto called_off = [&] {
            return parts.stop.requested() || std::any_of(arrived.begin(), arrived.begin() + index,
                                                         [](auto& a) { return a.load(); });
        };
        if (called_off()) return;
        // Under a time limit, those still waiting for a thread need their share.
        const int rounds_left = (count - 1 - index) / parts.threads + 1;
        const Budget own{budget.sweeps, budget.target, budget.deadline.part(1.0 / rounds_left),
                         called_off};
        Genome& genome = offspring[index];
        Workspace& workspace = parts.workspaces[thread];
        Master& master = *(masters_[thread] = master_);
        master.set_duals(genome.duals);
        Random random(seed, index);
        const Plan plan = restart ? from_draft(master, genome, own, random, workspace)
                                  : from_proposal(master, genome, own, random, workspace);
        if (called_off()) return;
        genome.scored = repair_and_fill(parts, plan, workspace);
        arrived[index] = master_.keeps_floors(genome.scored.totals) &&
                         genome.scored.totals[tier] >= budget.target;
    });
    const auto first = std::find(arrived.begin(), arrived.end(), true);
    if (first != arrived.end()) return &offspring[first - arrived.begin()];
    if (restart) note_misses(offspring);
    return nullptr;
}

void PlanSpace::note_misses(std::span<const Genome> offspring) {
    const Totals& best = std::ranges::max_element(offspring, {}, [](const Genome& genome) {
                             return genome.scored.totals;
                         })->scored.totals;
    const auto missed = std::ranges::find_if(
        master_.floors, [&](const Floor& f) { return best[f.tier] < f.total; });
    if (missed != master_.floors.end()) ++misses_[missed - master_.floors.begin()];
}

// The relaxation may keep a floor at a lower dual than any whole plan can.
Plan PlanSpace::from_draft(Master& master, Genome& genome, Budget budget, Random& random,
                           Workspace& workspace) const {
    std::vector<double> duals = genome.duals;
    for (int floor = 0; floor < std::ssize(misses_); ++floor) {
        if (misses_[floor] == 0) continue;
        const double share = params::kEmphasis * std::sqrt(misses_[floor]);
        std::ranges::transform(duals, master_.emphasis(floor, share), duals.begin(), std::plus());
        budget.penalties = params::kEmphasisedPenalties;
    }
    master.set_duals(duals);
    LocalSearch search(master, draft_, random, workspace);
    const auto mean = search.run(shuffled_in_runs(draft_.size(), random), draft_, budget);
    for (std::size_t row = 0; row < mean.size(); ++row) {
        const double dual = genome.duals[row] + mean[row] - duals[row];
        genome.duals[row] = std::max(std::min(0.0, mean[row]), dual);
    }
    return search.plan();
}

// The groups add up to about everyone.
Plan PlanSpace::from_proposal(Master& master, const Genome& genome, const Budget& budget,
                              Random& random, Workspace& workspace) const {
    const int students = draft_.size();
    const int size = std::clamp(students / 3, params::kSmallestGroup, params::kLargestGroup);
    Openings(master).decide_as_in(genome.scored.plan);
    LocalSearch search(master, genome.scored.plan, random, workspace);
    for (int drawn = 0; drawn < students && !search.is_over(budget); drawn += size) {
        Budget own = budget;
        own.deadline = budget.deadline.part(1);
        // The draft keeps the relaxation's advice alive once the parents have grown alike.
        const Plan& proposal = random.chance(0.5) ? draft_ : genome.proposal;
        search.run(neighbourhoods_.draw(size, random), proposal, own);
    }
    return search.plan();
}

}  // namespace courseswarm::curriculum
