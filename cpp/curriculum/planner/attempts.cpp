#include "curriculum/planner/attempts.hpp"

#include <atomic>
#include <cmath>
#include <numeric>

#include "curriculum/master/openings.hpp"
#include "curriculum/planner/cycle_cancelling.hpp"
#include "curriculum/planner/greedy.hpp"
#include "curriculum/planner/params.hpp"
#include "support/parallel.hpp"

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

Attempts::Attempts(Master& master, int tier, const Plan& draft)
    : master_(master),
      decomposition_(*master.decomposition),
      tier_(tier),
      draft_(draft),
      neighbourhoods_(decomposition_),
      misses_(master.floors.size()) {
    if (draft.size() < params::kFewStudents)
        spare_column_pools_.assign(params::kAttempts - 1, master.column_pools);
}

SharedPlan Attempts::repaired(const Plan& plan) const {
    return std::make_shared<ScoredPlan>(repair_and_fill(decomposition_, plan, tier_));
}

void Attempts::run(std::span<Attempt> attempts, bool restarts, const Budget& budget,
                   std::uint64_t seed) {
    const int count = static_cast<int>(attempts.size());
    const int at_once = spare_column_pools_.empty() ? 1 : decomposition_.threads;
    // Only an earlier attempt calls off a later one, so timing cannot change which is first.
    std::vector<std::atomic<bool>> arrived(count);
    for_each_parallel(count, at_once, [&](int index, int) {
        const auto called_off = [&] {
            return decomposition_.stop.requested() ||
                   std::any_of(arrived.begin(), arrived.begin() + index,
                               [](auto& a) { return a.load(); });
        };
        if (called_off() || (index > 0 && budget.deadline.passed())) return;
        const Budget own{budget.sweeps, budget.target, budget.deadline.part(1), called_off};
        Attempt& attempt = attempts[index];
        const std::span column_pools(index == 0 || spare_column_pools_.empty()
                                         ? master_.column_pools
                                         : spare_column_pools_[index - 1]);
        Random random(seed, index);
        // One that has waited for its turn need not find the same gains again.
        if (spare_column_pools_.empty() && index > 0 &&
            is_better(attempts[index - 1].plan, attempt.plan)) {
            attempt.plan = attempts[index - 1].plan;
        }
        restarts ? restart(column_pools, attempt, own, random)
                 : regroup(column_pools, attempt, own, random);
        if (called_off()) return;
        attempt.plan = repaired(held_plan(column_pools, decomposition_.threads));
        const auto has_arrived = [&] {
            return master_.keeps_floors(attempt.plan->totals) &&
                   attempt.plan->totals[tier_] >= budget.target;
        };
        if (!has_arrived()) {
            const auto plan =
                cancel_cycles(master_, column_pools, attempt.plan->plan, own.deadline);
            if (plan) attempt.plan = repaired(*plan);
        }
        arrived[index] = has_arrived();
    });
    const auto first = std::find(arrived.begin(), arrived.end(), true);
    if (first == arrived.end()) {
        if (restarts) note_misses(attempts);
        return;
    }
    // A later one may or may not have finished, so its plan must not count.
    for (auto index = first - arrived.begin() + 1; index < count; ++index) {
        attempts[index].plan = attempts[first - arrived.begin()].plan;
    }
}

void Attempts::note_misses(std::span<const Attempt> attempts) {
    const Totals& best = std::ranges::max_element(attempts, {}, [](const Attempt& attempt) {
                             return attempt.plan->totals;
                         })->plan->totals;
    const auto missed = std::ranges::find_if(
        master_.floors, [&](const Floor& f) { return best[f.tier] < f.total; });
    if (missed != master_.floors.end()) ++misses_[missed - master_.floors.begin()];
}

std::vector<Row> Attempts::rows_at(std::span<const double> duals) const {
    std::vector<Row> rows = master_.rows;
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].dual = duals[row];
    return rows;
}

// The relaxation may keep a floor at a lower dual than any whole plan can.
void Attempts::restart(std::span<ColumnPool> column_pools, Attempt& attempt, Budget budget,
                       Random& random) const {
    const bool exchanges =
        draft_.size() >= params::kFewStudents && random.chance(params::kExchangingShare);
    if (exchanges) budget.penalties = params::kExchanging;
    std::vector<double> duals = attempt.duals;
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
        attempt.duals[row] = std::max(std::min(0.0, mean), attempt.duals[row] + mean - duals[row]);
    }
}

// The groups add up to about everyone. Those of a wave are searched side by side, each as if the
// others stood still, so one that spoils the plan beside the earlier ones is taken back.
void Attempts::regroup(std::span<ColumnPool> column_pools, const Attempt& attempt,
                       const Budget& budget, Random& random) const {
    const int students = draft_.size();
    const int size = std::clamp(students / 3, params::kSmallestGroup, params::kLargestGroup);
    const int wave = students < params::kFewStudents
                         ? 1
                         : static_cast<int>(params::kGroupedShare * students / size);
    std::vector<Row> rows = rows_at(attempt.duals);
    Openings(decomposition_, rows).decide_as_in(attempt.plan->plan);
    RowUsage usage(master_, std::move(rows), column_pools, attempt.plan->plan);
    const Proposal borrowed = [&](int student) { return attempt.other->plan[student]; };
    // The draft keeps the relaxation's advice alive once the attempts have grown alike.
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
            const Proposal& proposal = own_random.chance(0.5) ? drafted : borrowed;
            searches[thread].run(groups[index], proposal, usage, own, own_random);
        });
        for (int index = 0; index < wave; ++index)
            commit(groups[index], before[index], column_pools, usage);
    }
}

// The group holds new columns, and `usage` still counts its schedules in `before`.
void Attempts::commit(std::span<const int> group, const Plan& before,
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
