#include "curriculum/master/decomposition.hpp"

#include <numeric>

#include "support/parallel.hpp"

namespace courseswarm::curriculum {

Decomposition::Decomposition(const Problem& problem, Aim aim, int threads, const Stop& stop)
    : problem(problem),
      threads(threads),
      stop(stop),
      workspaces(threads, Workspace(problem)),
      kind_of_(problem.first_alike()) {
    for (int student = 0; student < student_count(); ++student) {
        const int first = kind_of_[student];
        kind_of_[student] = first == student ? static_cast<int>(first_of_.size()) : kind_of_[first];
        if (first == student) first_of_.push_back(student);
    }
    std::vector<int> hard = build_candidates();
    cut_short = stop.due();
    // Try harder where the ceiling matters: for the bound, and for shares, which it defines.
    std::erase_if(hard, [&](int kind) {
        return aim != Aim::kFair && candidates_[kind].ceiling < problem.goals(first_of_[kind]);
    });
    tighten_ceilings(hard, /*exactly=*/aim == Aim::kFair);

    knows_ceilings = !cut_short && !contains(is_reached_, false);
    std::vector<int> ceilings;
    for (const Candidates& own : candidates_) ceilings.push_back(own.ceiling);
    tiers = tiers_of(aim, problem, ceilings);
    links = Links(problem, [&](int student) { return std::span(candidates(student).offerings); });
}

// Returns the kinds whose ceilings may be too high.
std::vector<int> Decomposition::build_candidates() {
    const int kinds = static_cast<int>(first_of_.size());
    std::vector<CandidatesBuilder> builders(threads, CandidatesBuilder(problem));
    std::vector<int> courses(kinds), hard;
    is_reached_.resize(kinds);
    candidates_.resize(kinds);
    const auto build = [&](int kind, int thread) {
        candidates_[kind] = builders[thread].build(first_of_[kind], /*blank=*/stop.due());
        if (stop.due()) return;
        const Priced most =
            find_ceiling(kind, candidates_[kind].known, params::kUsualNodes, workspaces[thread]);
        courses[kind] = static_cast<int>(most.offerings.size());
    };
    for_each_parallel(kinds, threads, build, 8);

    double studying = 0, taken = 0;
    for (int kind : kind_of_) studying += courses[kind] > 0, taken += courses[kind];
    if (studying > 0) typical_courses = taken / studying;
    for (int kind = 0; kind < kinds; ++kind) {
        if (!is_reached_[kind]) hard.push_back(kind);
    }
    return hard;
}

// Unless `exactly`, it is enough to know whether they can be served.
void Decomposition::tighten_ceilings(std::span<const int> kinds, bool exactly) {
    const double budget = exactly ? params::kFairCeilingNodes : params::kCeilingNodes;
    const int nodes = params::shared_nodes(budget, static_cast<double>(kinds.size()));
    if (kinds.empty() || nodes == params::kUsualNodes) return;
    hard_won_.resize(candidates_.size());
    for_each_parallel(static_cast<int>(kinds.size()), threads, [&](int index, int thread) {
        if (stop.due()) return;
        const Candidates& own = candidates_[kinds[index]];
        const Priced most = find_ceiling(kinds[index], exactly ? own.known : own.ceiling, nodes,
                                         workspaces[thread]);
        hard_won_[kinds[index]].assign(most.offerings.begin(), most.offerings.end());
    });
}

// Lowers a ceiling to what could be met if seats were unlimited. Schedules that meet fewer than
// `least` goals are not looked for.
Priced Decomposition::find_ceiling(int kind, int least, int node_limit, Workspace& workspace) {
    Candidates& own = candidates_[kind];
    PricingProblem& pricing = workspace.pricing;
    pricing.reset(own);
    std::iota(pricing.worth.begin(), pricing.worth.end(), 0.0);
    const Priced most =
        workspace.pricer.best(first_of_[kind], own, pricing, least - 0.5, node_limit);
    own.ceiling = std::clamp(static_cast<int>(most.bound + 1e-6), own.known, own.ceiling);
    own.pressed |= most.pressed;
    is_reached_[kind] |= own.ceiling <= std::max(own.known, most.goals_met);
    return most;
}

ScoredPlan Decomposition::scored(Plan plan, Workspace& workspace) const {
    Totals totals(tiers.size());
    for (int student = 0; student < student_count(); ++student) {
        const Outcome outcome = workspace.judge.outcome(student, plan[student]);
        for (std::size_t t = 0; t < tiers.size(); ++t) {
            totals[t] += tiers[t].value(subject(student), outcome);
        }
    }
    for (int t = 0; t < std::ssize(tiers); ++t) {
        if (is_moot(tiers, totals, t)) totals[t] = 0;
    }
    return {std::move(plan), std::move(totals)};
}

// A level of rank may be moot, so a gain there pays for no loss further on.
bool Decomposition::prefers(int student, const Outcome& a, const Outcome& b) const {
    for (const Tier& tier : tiers) {
        const auto gain = tier.value(subject(student), a) - tier.value(subject(student), b);
        if (gain < 0 || (gain > 0 && tier.rank_level == 0)) return gain > 0;
    }
    return false;
}

}  // namespace courseswarm::curriculum
