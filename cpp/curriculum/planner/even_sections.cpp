#include "curriculum/planner/even_sections.hpp"

#include "curriculum/model/judge.hpp"
#include "curriculum/model/seats.hpp"

namespace courseswarm::curriculum {
namespace {

// Each move lowers the sum of seated² / size, so the passes end.
class Evener {
  public:
    Evener(const ProblemData& problem, Plan& plan)
        : problem_(problem), plan_(plan), seats_(problem, plan), judge_(problem) {
        std::vector<char> by_heads(problem.offerings.size());
        for (const Offering& o : problem.offerings)
            by_heads[o.parallel_set] |= o.capacity == kUnlimited;
        for (const Offering& o : problem.offerings) {
            sizes_.push_back(by_heads[o.parallel_set] ? 1 : o.capacity);
        }
    }

    // Returns whether anyone moved.
    bool pass() {
        emptiest_.assign(sizes_.size(), std::numeric_limits<double>::infinity());
        for (int offering = 0; offering < problem_.offering_count(); ++offering) note(offering);
        bool moved = false;
        for (int student = 0; student < plan_.size(); ++student) {
            for (int& offering : plan_.edit(student)) moved |= move(student, offering);
        }
        return moved;
    }

  private:
    double fullness(int offering, int more) const {
        return (seats_.seated(offering) + more) / sizes_[offering];
    }

    void note(int offering) {
        double& least = emptiest_[problem_.offerings[offering].parallel_set];
        least = std::min(least, fullness(offering, 1));
    }

    // `offering` is the student's place in the plan.
    bool move(int student, int& offering) {
        const int from = offering;
        const double limit = fullness(from, -1);
        if (emptiest_[problem_.offerings[from].parallel_set] > limit ||
            seats_.is_too_small(from, -1)) {
            return false;
        }
        seats_.add(student, from, -1);
        targets_.clear();
        for (int to : problem_.parallel_to(from)) {
            if (fullness(to, 1) <= limit && seats_.has_seat(student, to) &&
                !seats_.is_too_small(to, 1) && could_take(problem_, student, to)) {
                targets_.emplace_back(fullness(to, 1), to);
            }
        }
        const Outcome before =
            targets_.empty() ? Outcome{} : judge_.outcome(student, plan_[student]);
        while (!targets_.empty() && offering == from) {
            const auto emptiest = std::ranges::min_element(targets_);
            offering = emptiest->second;
            targets_.erase(emptiest);
            const Verdict after = judge_.judge(student, plan_[student]);
            seats_.add(student, offering);
            const bool keeps_limits = !seats_.misses(student, from);
            seats_.add(student, offering, -1);
            if (after.broken != 0 || after.outcome != before || !keeps_limits) offering = from;
        }
        seats_.add(student, offering);
        note(from);
        return offering != from;
    }

    const ProblemData& problem_;
    Plan& plan_;
    Occupancy seats_;
    Judge judge_;
    std::vector<double> sizes_;  // by offering
    std::vector<double>
        emptiest_;  // by parallel set: none would be less full with one more student
    std::vector<std::pair<double, int>> targets_;
};

}  // namespace

Plan even_out_sections(const ProblemData& problem, Plan plan) {
    Evener evener(problem, plan);
    while (evener.pass()) continue;
    for (int student = 0; student < plan.size(); ++student) std::ranges::sort(plan.edit(student));
    return plan;
}

}  // namespace courseswarm::curriculum
