#include "curriculum/reasons/misses.hpp"

namespace courseswarm::curriculum {
namespace {

// Finds the alternatives that a student wants. It holds scratch space.
class Shortfalls {
  public:
    Shortfalls(const Problem& problem, const Plan& plan)
        : problem_(problem), plan_(plan), judge_(problem), counting_(problem) {}

    // Calls visit(alternatives, unmet) for each request that could be better met. `unmet` is how
    // many of its goals are.
    template <class Visit>
    void for_each(int student, Explainer& explainer, Visit&& visit) {
        const Outcome outcome = judge_.outcome(student, plan_[student]);
        if (outcome.goals_met == problem_.goals(student) && outcome.worst_rank == 1) return;
        explainer.start(student);
        const auto requests = problem_.requests[student];
        for (int position = 0; position < std::ssize(requests); ++position) {
            const auto met =
                std::ranges::equal_range(judge_.goals_met(), position, {}, &GoalMet::request);
            const int unmet =
                problem_.request_needs[requests[position]] - static_cast<int>(met.size());
            wanting_.clear();
            for (const Alternative& one : problem_.request_alternatives[requests[position]]) {
                if (std::ranges::find(met, one.objective, &GoalMet::objective) != met.end())
                    continue;
                Wanting wanted{student, position, one};
                if (unmet > 0 || is_gain(wanted, met.back())) wanting_.push_back(wanted);
            }
            if (!wanting_.empty()) visit(std::span(wanting_), unmet);
        }
    }

    bool knows(int objective) const { return judge_.learning().knows(objective); }

  private:
    // For a request that is met. Even an alternative that is no better may free one for another
    // request. Fills in what it would replace.
    bool is_gain(Wanting& wanted, const GoalMet& worst) {
        const auto [objective, rank] = wanted.alternative;
        const auto before = judge_.goals_met();
        if (knows(objective) || problem_.requests[wanted.student].size() == 1) {
            wanted.instead_of = worst.objective;
            return rank < worst.rank;
        }
        known_.assign(1, objective);
        for (const GoalMet& goal : before) known_.push_back(goal.objective);
        const auto after = counting_.count(wanted.student, known_);
        for (int one : known_) {
            if (std::ranges::find(after, one, &GoalMet::objective) == after.end()) {
                wanted.instead_of = one;
            }
        }
        const auto counted = std::ranges::find(after, objective, &GoalMet::objective);
        const bool counts_here = counted != after.end() && counted->request == wanted.request;
        return merit_of(after) > merit_of(before) && (counts_here || rank < worst.rank);
    }

    const Problem& problem_;
    const Plan& plan_;
    Judge judge_;
    Counting counting_;
    std::vector<Wanting> wanting_;
    std::vector<int> known_;
};

}  // namespace

void find_misses(const Problem& problem, const Plan& plan,
                 const std::function<void(const Wanting&, const Miss&)>& report) {
    Shortfalls shortfalls(problem, plan);
    Explainer explainer(problem, plan);
    std::vector<Miss> misses;
    std::vector<std::pair<Obstacle, int>> nearest;
    const auto explain = [&](std::span<Wanting> wanting, int unmet) {
        misses.clear();
        nearest.clear();
        for (const Wanting& one : wanting) {
            const int objective = one.alternative.objective;
            explainer.replace(one.instead_of);
            misses.push_back(shortfalls.knows(objective) ? Miss{obstacle("counted")}
                                                         : explainer.explain(objective));
            nearest.emplace_back(-misses.back().obstacle, static_cast<int>(nearest.size()));
        }
        std::ranges::sort(nearest);
        nearest.resize(std::min<std::size_t>(nearest.size(), unmet));
        for (const auto& [obstacle, index] : nearest) wanting[index].is_unmet = true;
        for (std::size_t i = 0; i < wanting.size(); ++i) report(wanting[i], misses[i]);
    };
    for (int student = 0; student < problem.student_count(); ++student) {
        shortfalls.for_each(student, explainer, explain);
    }
}

Ragged<int> waiting_lists(const Problem& problem, const Plan& plan, std::span<const int> order,
                          int most) {
    Shortfalls shortfalls(problem, plan);
    Explainer explainer(problem, plan);
    std::vector<std::vector<int>> lists(problem.offerings.size());
    for (int student : order) {
        const auto add = [&](int offering) {
            auto& list = lists[offering];
            if (std::ssize(list) < most && (list.empty() || list.back() != student)) {
                list.push_back(student);
            }
        };
        shortfalls.for_each(student, explainer, [&](auto wanting, int) {
            for (const Wanting& one : wanting) {
                if (shortfalls.knows(one.alternative.objective)) continue;
                explainer.replace(one.instead_of);
                explainer.for_each_wanted_seat(one.alternative.objective, add);
            }
        });
    }
    return Ragged<int>::of(lists);
}

}  // namespace courseswarm::curriculum
