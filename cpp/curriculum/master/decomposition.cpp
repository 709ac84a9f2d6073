#include "curriculum/master/decomposition.hpp"

#include <mutex>
#include <numeric>
#include <tuple>

#include "support/parallel.hpp"

namespace courseswarm::curriculum {

Decomposition::Decomposition(const ProblemData& problem, const Aim& aim, int threads,
                             const Stop& stop)
    : problem(problem),
      threads(threads),
      stop(stop),
      workspaces(threads, Workspace(problem)),
      kind_of_(problem.first_alike(threads)),
      arenas_(threads) {
    for (int student = 0; student < student_count(); ++student) {
        const int first = kind_of_[student];
        kind_of_[student] = first == student ? static_cast<int>(kinds.size()) : kind_of_[first];
        if (first == student) kinds.push_back({student, 0});
        ++kinds[kind_of_[student]].count;
    }
    const Deadline deadline = Deadline(stop).part(params::kCeilingShare);
    std::vector<int> hard = build_candidates(aim, deadline);
    cut_short = stop.requested();
    is_hard = !hard.empty();
    // Try harder where the ceiling matters: for the bound, and for shares, which it defines.
    std::erase_if(hard, [&](int kind) {
        return !aim.is_fair && candidates_[kind].ceiling < problem.goals(kinds[kind].first);
    });
    tighten_ceilings(hard, /*exactly=*/aim.is_fair, deadline);
    was_hurried = deadline.passed();

    knows_ceilings = !cut_short && !contains(is_reached_, false);
    std::vector<int> ceilings;
    for (const Candidates& own : candidates_) ceilings.push_back(own.ceiling);
    tiers = tiers_of(aim, problem, ceilings);
    linking_rows = LinkingRows(problem, kinds, candidates_);
    order_by_ease();
}

// Returns the kinds whose ceilings may be too high.
std::vector<int> Decomposition::build_candidates(const Aim& aim, const Deadline& deadline) {
    const int count = static_cast<int>(kinds.size());
    // A share is of what a student could have if seats were unlimited, so there every offering
    // counts.
    std::vector<CandidatesBuilder> builders(
        threads, CandidatesBuilder(problem, /*with_seatless=*/aim.is_fair));
    std::vector<int> courses(count), hard;
    is_reached_.resize(count);
    candidates_.resize(count);
    const auto build = [&](int kind, int thread) {
        Candidates& own = candidates_[kind];
        own =
            builders[thread].build(kinds[kind].first, arenas_[thread], /*blank=*/stop.requested());
        if (deadline.passed()) return;
        Priced most = find_ceiling(kind, own.known, params::kUsualNodes, workspaces[thread]);
        if (!is_reached_[kind] || own.has_tight_limits) {
            own.packing = PackingBound::of(problem, kinds[kind].first, own);
        }
        if (!is_reached_[kind] && own.packing) {
            most = find_ceiling(kind, own.known, params::kUsualNodes, workspaces[thread]);
        }
        courses[kind] = static_cast<int>(most.offerings.size());
    };
    for_each_parallel(count, threads, build, pricing_chunk(count));

    double studying = 0, taken = 0;
    for (int kind : kind_of_) studying += courses[kind] > 0, taken += courses[kind];
    if (studying > 0) typical_courses = taken / studying;
    for (int kind = 0; kind < count; ++kind) {
        if (!is_reached_[kind]) hard.push_back(kind);
    }
    return hard;
}

// Gives the hard kinds a longer search for their ceilings. Unless `exactly`, it only asks whether
// they can be served.
void Decomposition::tighten_ceilings(std::span<const int> hard, bool exactly,
                                     const Deadline& deadline) {
    const double budget = exactly ? params::kFairCeilingNodes : params::kCeilingNodes;
    const int nodes = params::shared_nodes(budget, static_cast<double>(hard.size()));
    if (hard.empty() || nodes == params::kUsualNodes) return;
    ceiling_schedule_.resize(candidates_.size());
    for_each_parallel(static_cast<int>(hard.size()), threads, [&](int index, int thread) {
        if (deadline.passed()) return;
        const Candidates& own = candidates_[hard[index]];
        const Priced most =
            find_ceiling(hard[index], exactly ? own.known : own.ceiling, nodes, workspaces[thread]);
        ceiling_schedule_[hard[index]].assign(most.offerings.begin(), most.offerings.end());
    });
}

// The greedy plan seats students with pins first, then those who need the fewest goals for their
// priority, and then those with the fewest ways to get them. Ties go by lot.
void Decomposition::order_by_ease() {
    const bool has_ranks = costs::RankSum::can_differ(problem);
    std::vector<std::tuple<int, float, int, int>> keys(student_count());
    const auto rate = [&](int student, int) {
        const Candidates& own = candidates(student);
        const auto goals = static_cast<float>(own.within_reach - own.known);
        keys[student] = {
            -static_cast<int>(own.pins.size()),
            goals / static_cast<float>(problem.students[student].priority),
            has_ranks ? count_first_choices(student) : static_cast<int>(own.offerings.size()),
            student};
    };
    for_each_parallel(student_count(), threads, rate, kCheapChunk);
    sort_parallel(keys, threads);
    for (const auto& key : keys) easiest_first.push_back(std::get<3>(key));
}

// The candidates that teach a first choice. Fallbacks are left out, so that naming one more never
// puts a student further back.
int Decomposition::count_first_choices(int student) const {
    std::vector<int> firsts;
    for (int request : problem.requests[student]) {
        for (const auto& [objective, rank] : problem.request_alternatives[request]) {
            if (rank == 1) firsts.push_back(objective);
        }
    }
    return static_cast<int>(std::ranges::count_if(candidates(student).offerings, [&](int offering) {
        return std::ranges::find_first_of(problem.teaches(offering), firsts) !=
               problem.teaches(offering).end();
    }));
}

// Lowers a ceiling to what could be met if seats were unlimited. Schedules that meet fewer than
// `least` goals are not looked for.
Priced Decomposition::find_ceiling(int kind, int least, int node_limit, Workspace& workspace) {
    Candidates& own = candidates_[kind];
    PricingProblem& pricing = workspace.pricing;
    pricing.reset(own);
    std::iota(pricing.worth.begin(), pricing.worth.end(), 0.0);
    const Priced most =
        workspace.pricer.best(kinds[kind].first, own, pricing, least - 0.5, node_limit);
    own.ceiling = std::clamp(static_cast<int>(most.bound + 1e-6), own.known, own.ceiling);
    own.has_tight_limits |= most.needed_multipliers;
    is_reached_[kind] |= own.ceiling <= std::max(own.known, most.goals_met);
    return most;
}

ScoredPlan Decomposition::scored(Plan plan) const {
    Totals totals(tiers.size());
    Tally tally;
    std::mutex adding;
    for_each_parallel((student_count() - 1) / kCheapChunk + 1, threads, [&](int chunk, int thread) {
        Totals own_totals(tiers.size());
        Tally own_tally;
        const int end = std::min(student_count(), (chunk + 1) * kCheapChunk);
        for (int student = chunk * kCheapChunk; student < end; ++student) {
            const Outcome outcome = workspaces[thread].judge.outcome(student, plan[student]);
            own_tally.add({outcome, outcome.goals_met == problem.goals(student)});
            for (std::size_t t = 0; t < tiers.size(); ++t) {
                own_totals[t] += tiers[t].value(subject(student), outcome);
            }
        }
        const std::lock_guard lock(adding);
        for (std::size_t t = 0; t < tiers.size(); ++t) totals[t] += own_totals[t];
        tally.served += own_tally.served;
        tally.goals_met += own_tally.goals_met;
        for (int m = 0; m < kMeasureCount; ++m) tally.measures[m] += own_tally.measures[m];
    });
    for (int t = 0; t < std::ssize(tiers); ++t) {
        if (is_moot(tiers, totals, t)) totals[t] = 0;
    }
    return {std::move(plan), std::move(totals), tally};
}

}  // namespace courseswarm::curriculum
