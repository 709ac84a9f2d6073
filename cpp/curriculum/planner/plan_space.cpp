#include "curriculum/planner/plan_space.hpp"

#include <atomic>
#include <cmath>
#include <numeric>

#include "curriculum/master/openings.hpp"
#include "curriculum/planner/cycle_cancelling.hpp"
#include "curriculum/planner/greedy.hpp"
#include "curriculum/planner/params.hpp"
#include "support/parallel.hpp"
#include "swarm/operators.hpp"

namespace courseswarm::curriculum {

namespace {

// An order of visits. Runs of neighbours stay together, which is kinder to the cache.
std::vector<int> shuffled_in_runs(int students, Random& random) {
    const int run = std::clamp(students / 256, 1, 256);
    std::vector<int> runs((students + run - 1) / run), order;
    std::iota(runs.begin(), runs.end(), 0);
    random.shuffle(runs);
    for (int index : runs) {
        for (int s = index * run; s < std::min(students, (index + 1) * run); ++s) {
            order.push_back(s);
        }
    }
    return order;
}

}  // namespace

PlanSpace::PlanSpace(Master& master, int tier, const Plan& draft)
    : master_(master),
      decomposition_(*master.decomposition),
      tier_(tier),
      draft_(draft),
      neighbourhoods_(decomposition_),
      misses_(master.floors.size()) {
    if (draft.size() < params::kFewStudents)
        spare_column_pools_.assign(params::kSwarmSize / 2 - 1, master.column_pools);
}

PlanSpace::Genome PlanSpace::genome(Shared scored) const {
    return {std::move(scored), master_.duals(), std::vector<double>(master_.rows.size()), {}};
}

Totals PlanSpace::fitness(const Genome& genome) const {
    Totals negated(tier_ + 1);
    std::transform(genome.scored->totals.begin(), genome.scored->totals.begin() + tier_ + 1,
                   negated.begin(), std::negate());
    return negated;
}

void PlanSpace::cross(Genome& offspring, const Genome& loser, const Genome& winner,
                      const Genome& own_best, Random& random, int) const {
    offspring.scored =
        master_.keeps_floors(winner.scored->totals) ? winner.scored : own_best.scored;
    const auto [begin, end] = swarm::random_segment(draft_.size(), random);
    offspring.proposal = {loser.scored, own_best.scored, begin, end};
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

void PlanSpace::mutate(Genome& mutant, Random& random, int) const {
    const double rate = static_cast<double>(params::kMutatedStudents) / draft_.size();
    Plan thinned;
    for (int student = 0; student < draft_.size(); ++student) {
        thinned.push_back(random.chance(rate) ? std::span<const int>()
                                              : mutant.scored->plan[student]);
    }
    mutant.scored = repaired(thinned);
}

PlanSpace::Shared PlanSpace::repaired(const Plan& plan) const {
    return std::make_shared<ScoredPlan>(repair_and_fill(decomposition_, plan, tier_));
}

const PlanSpace::Genome* PlanSpace::search(std::span<Genome> offspring, bool restarts,
                                           const Budget& budget, std::uint64_t seed) {
    const int count = static_cast<int>(offspring.size());
    const int at_once = spare_column_pools_.empty() ? 1 : decomposition_.threads;
    // Only an earlier offspring calls off a later one, so timing cannot change which is first.
    std::vector<std::atomic<bool>> arrived(count);
    for_each_parallel(count, at_once, [&](int index, int) {
        const auto called_off = [&] {
            return decomposition_.stop.requested() ||
                   std::any_of(arrived.begin(), arrived.begin() + index,
                               [](auto& a) { return a.load(); });
        };
        if (called_off() || (index > 0 && budget.deadline.passed())) return;
        const Budget own{budget.sweeps, budget.target, budget.deadline.part(1), called_off};
        Genome& genome = offspring[index];
        const std::span column_pools(index == 0 || spare_column_pools_.empty()
                                         ? master_.column_pools
                                         : spare_column_pools_[index - 1]);
        Random random(seed, index);
        // One that has waited for its turn need not find the same gains again.
        if (spare_column_pools_.empty() && index > 0 &&
            fitness(offspring[index - 1]) < fitness(genome)) {
            genome.scored = offspring[index - 1].scored;
        }
        restarts ? restart(column_pools, genome, own, random)
                 : breed(column_pools, genome, own, random);
        if (called_off()) return;
        genome.scored = repaired(held_plan(column_pools, decomposition_.threads));
        const auto has_arrived = [&] {
            return master_.keeps_floors(genome.scored->totals) &&
                   genome.scored->totals[tier_] >= budget.target;
        };
        if (!has_arrived()) {
            const auto plan =
                cancel_cycles(master_, column_pools, genome.scored->plan, own.deadline);
            if (plan) genome.scored = repaired(*plan);
        }
        arrived[index] = has_arrived();
    });
    const auto first = std::find(arrived.begin(), arrived.end(), true);
    if (first != arrived.end()) return &offspring[first - arrived.begin()];
    if (restarts) note_misses(offspring);
    return nullptr;
}

void PlanSpace::note_misses(std::span<const Genome> offspring) {
    const Totals& best = std::ranges::max_element(offspring, {}, [](const Genome& genome) {
                             return genome.scored->totals;
                         })->scored->totals;
    const auto missed = std::ranges::find_if(
        master_.floors, [&](const Floor& f) { return best[f.tier] < f.total; });
    if (missed != master_.floors.end()) ++misses_[missed - master_.floors.begin()];
}

std::vector<Row> PlanSpace::rows_at(std::span<const double> duals) const {
    std::vector<Row> rows = master_.rows;
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].dual = duals[row];
    return rows;
}

// The relaxation may keep a floor at a lower dual than any whole plan can.
void PlanSpace::restart(std::span<ColumnPool> column_pools, Genome& genome, Budget budget,
                        Random& random) const {
    const bool exchanges =
        draft_.size() >= params::kFewStudents && random.chance(params::kExchangingShare);
    if (exchanges) budget.penalties = params::kExchanging;
    std::vector<double> duals = genome.duals;
    for (int floor = 0; floor < std::ssize(misses_); ++floor) {
        if (misses_[floor] == 0) continue;
        const double share =
            exchanges ? params::kExchangeEmphasis : params::kEmphasis * std::sqrt(misses_[floor]);
        std::ranges::transform(duals, master_.emphasis(floor, share), duals.begin(), std::plus());
        if (!exchanges) budget.penalties = params::kEmphasisedAnnealing;
    }
    const RowUsage usage(master_, rows_at(duals), column_pools, draft_);
    LocalSearch search(master_, column_pools, usage);
    search.run(shuffled_in_runs(draft_.size(), random), {}, usage, budget, Random(random.next()));
    for (std::size_t row = 0; row < duals.size(); ++row) {
        const double mean = search.mean_duals()[row];
        genome.duals[row] = std::max(std::min(0.0, mean), genome.duals[row] + mean - duals[row]);
    }
}

// The groups add up to about everyone. Those of a wave are searched side by side, each as if the
// others stood still, so one that spoils the plan beside the earlier ones is taken back.
void PlanSpace::breed(std::span<ColumnPool> column_pools, const Genome& genome,
                      const Budget& budget, Random& random) const {
    const int students = draft_.size();
    const int size = std::clamp(students / 3, params::kSmallestGroup, params::kLargestGroup);
    const int wave = students < params::kFewStudents
                         ? 1
                         : static_cast<int>(params::kGroupedShare * students / size);
    std::vector<Row> rows = rows_at(genome.duals);
    Openings(decomposition_, rows).decide_as_in(genome.scored->plan);
    RowUsage usage(master_, std::move(rows), column_pools, genome.scored->plan);
    const Proposal crossed = [&, &cross = genome.proposal](int student) {
        return (cross.begin <= student && student < cross.end ? cross.own_best : cross.loser)
            ->plan[student];
    };
    // The draft keeps the relaxation's advice alive once the parents have grown alike.
    const Proposal drafted = [&](int student) { return draft_[student]; };
    const int threads = wave == 1 ? 1 : decomposition_.threads;
    std::vector<LocalSearch> searches(threads, LocalSearch(master_, column_pools, usage));
    std::vector<Plan> before(wave);
    for (int drawn = 0; drawn < students; drawn += wave * size) {
        if (usage.gain >= master_.in_units(budget.target) - RowUsage::kSlightest ||
            budget.deadline.passed() || budget.called_off()) {
            return;
        }
        const auto groups = neighbourhoods_.draw(wave, size, random);
        const std::uint64_t seed = random.next();
        for_each_parallel(wave, threads, [&](int index, int thread) {
            before[index].clear();
            for (int student : groups[index])
                before[index].push_back(column_pools[student].schedule(column_pools[student].held));
            Budget own = budget;
            own.deadline = budget.deadline.part(1);
            Random own_random(seed, index);
            const Proposal& proposal = own_random.chance(0.5) ? drafted : crossed;
            searches[thread].run(groups[index], proposal, usage, own, own_random);
        });
        for (int index = 0; index < wave; ++index)
            commit(groups[index], before[index], column_pools, usage);
    }
}

// The group holds new columns, and `usage` still counts its schedules in `before`.
void PlanSpace::commit(std::span<const int> group, const Plan& before,
                       std::span<ColumnPool> column_pools, RowUsage& usage) const {
    Workspace& workspace = decomposition_.workspaces[this_thread(decomposition_.threads)];
    std::vector<std::pair<ColumnPool*, int>> moved;
    for (int member = 0; member < before.size(); ++member) {
        ColumnPool& columns = column_pools[group[member]];
        if (std::ranges::equal(columns.schedule(columns.held), before[member])) continue;
        const int old = master_.add(group[member], columns, before[member], workspace);
        moved.emplace_back(&columns, old);
        usage.move(columns, std::exchange(columns.held, old));
    }
    if (usage.is_valid()) return;
    for (const auto& [columns, old] : moved) usage.move(*columns, old);
}

}  // namespace courseswarm::curriculum
