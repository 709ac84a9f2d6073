#include "curriculum/reasons/misses.hpp"

namespace courseswarm::curriculum {
namespace {

// Calls visit(alternatives, unmet) for each request of a student that could be better met, with the
// explainer ready for them. `unmet` is how many of its goals are.
template <class Visit>
void for_each_shortfall(const Problem& problem, const Plan& plan, int student, Judge& judge,
                        Explainer& explainer, Visit&& visit) {
    const Outcome outcome = judge.outcome(student, plan[student]);
    if (outcome.goals_met == problem.goals(student) && outcome.worst_rank == 1) return;
    explainer.start(student);
    const auto requests = problem.requests[student];
    std::vector<Wanting> wanting;
    int replaced = kNone;
    for (int position = 0; position < std::ssize(requests); ++position) {
        const auto met =
            std::ranges::equal_range(judge.goals_met(), position, {}, &GoalMet::request);
        const int unmet = problem.request_needs[requests[position]] - static_cast<int>(met.size());
        const int instead_of = unmet > 0 ? kNone : met.back().objective;
        wanting.clear();
        for (const Alternative& one : problem.request_alternatives[requests[position]]) {
            if (unmet == 0 && one.rank >= met.back().rank) break;
            if (std::ranges::find(met, one.objective, &GoalMet::objective) != met.end()) continue;
            wanting.push_back({student, position, one, instead_of});
        }
        if (wanting.empty()) continue;
        if (std::exchange(replaced, instead_of) != instead_of) explainer.replace(instead_of);
        visit(std::span(wanting), unmet);
    }
}

}  // namespace

void find_misses(const Problem& problem, const Plan& plan,
                 const std::function<void(const Wanting&, const Miss&)>& report) {
    Judge judge(problem);
    Explainer explainer(problem, plan);
    std::vector<Miss> misses;
    std::vector<std::pair<Obstacle, int>> nearest;
    const auto explain = [&](std::span<Wanting> wanting, int unmet) {
        misses.clear();
        nearest.clear();
        for (const Wanting& one : wanting) {
            const int objective = one.alternative.objective;
            misses.push_back(judge.learning().knows(objective) ? Miss{obstacle("counted")}
                                                               : explainer.explain(objective));
            nearest.emplace_back(-misses.back().obstacle, static_cast<int>(nearest.size()));
        }
        std::ranges::sort(nearest);
        nearest.resize(std::min<std::size_t>(nearest.size(), unmet));
        for (const auto& [obstacle, index] : nearest) wanting[index].is_unmet = true;
        for (std::size_t i = 0; i < wanting.size(); ++i) report(wanting[i], misses[i]);
    };
    for (int student = 0; student < problem.student_count(); ++student) {
        for_each_shortfall(problem, plan, student, judge, explainer, explain);
    }
}

Ragged<int> waiting_lists(const Problem& problem, const Plan& plan, std::span<const int> order,
                          int most) {
    Judge judge(problem);
    Explainer explainer(problem, plan);
    std::vector<std::vector<int>> lists(problem.offerings.size());
    for (int student : order) {
        const auto add = [&](int offering) {
            auto& list = lists[offering];
            if (std::ssize(list) < most && (list.empty() || list.back() != student)) {
                list.push_back(student);
            }
        };
        for_each_shortfall(problem, plan, student, judge, explainer, [&](auto wanting, int) {
            for (const Wanting& one : wanting) {
                if (judge.learning().knows(one.alternative.objective)) continue;
                explainer.for_each_wanted_seat(one.alternative.objective, add);
            }
        });
    }
    return Ragged<int>::of(lists);
}

}  // namespace courseswarm::curriculum
