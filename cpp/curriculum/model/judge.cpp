#include "curriculum/model/judge.hpp"

namespace courseswarm::curriculum {

Verdict Judge::judge(int student, std::span<const int> taken) {
    Verdict verdict;
    schedule_.start(student);
    for (int offering : taken) {
        verdict.broken |= schedule_.obstacles(offering);
        schedule_.push(offering);
    }
    verdict.broken |= broken_as_a_whole(student, taken);
    if (verdict.broken == 0 && needless(student, taken) != kNone) verdict.broken = rule("needless");
    verdict.outcome = measure(student, taken);
    verdict.served = verdict.outcome.goals_met == problem_->goals(student);
    return verdict;
}

Outcome Judge::outcome(int student, std::span<const int> taken) {
    learning_.follow(student, taken);
    return measure(student, taken);
}

RuleSet Judge::broken_as_a_whole(int student, std::span<const int> taken) {
    learning_.follow(student, taken);
    RuleSet broken = rules::All::broken_by(*problem_, student, taken);
    for (std::size_t i = 0; i < taken.size(); ++i) broken |= broken_by(taken, i);
    return broken;
}

RuleSet Judge::broken_by(std::span<const int> taken, std::size_t position) const {
    return rules::All::broken_by(learning_, taken[position], position);
}

int Judge::needless(int student, std::span<const int> taken) {
    if (!problem_->bans_fillers() || taken.empty()) return kNone;
    const auto gained = [&] { return merit_of(counting_.count(student, learning_)); };
    learning_.follow(student, taken);
    const auto with_all = gained();
    const auto found = std::ranges::find_if(taken, [&](int offering) {
        copy_without(*problem_, taken, offering, fewer_);
        return broken_as_a_whole(student, fewer_) == 0 && gained() == with_all;
    });
    learning_.follow(student, taken);
    return found == taken.end() ? kNone : *found;
}

// `learning_` has followed `taken`.
Outcome Judge::measure(int student, std::span<const int> taken) {
    const ProblemData& problem = *problem_;
    Outcome outcome;
    auto& measures = outcome.measures;
    for (const GoalMet& goal : counting_.count(student, learning_)) {
        ++outcome.goals_met;
        outcome.worst_rank = std::max(outcome.worst_rank, goal.rank);
        measures[kRankExcess] += goal.rank - 1;
    }
    measures[kUnpinned] = !rules::Pins::holds(problem, student, taken);
    measures[kChanges] = std::ssize(problem.previous[student]);
    measures[kFinish] = problem.students[student].last_period;
    for (std::size_t i = 0; i < taken.size(); ++i) {
        const Offering& offering = problem.offerings[taken[i]];
        for_each_enrolment_cost([&](Measure sum, auto of_enrolment) {
            measures[sum] += of_enrolment(problem, student, taken[i]);
        });
        measures[kFinish] = std::max<std::int64_t>(measures[kFinish], offering.period + 1);
        int counted = 0;  // a course in parts has the credits of its largest section
        for (std::size_t j = 0; offering.is_section() && j < i; ++j) {
            const Offering& other = problem.offerings[taken[j]];
            if (other.family == offering.family) counted = std::max(counted, other.credits);
        }
        measures[kCredits] += std::max(0, offering.credits - counted);
    }
    return outcome;
}

void copy_without(const ProblemData& problem, std::span<const int> taken, int offering,
                  std::vector<int>& fewer) {
    const int family = problem.offerings[offering].family;
    fewer.clear();
    for (int other : taken) {
        if (other != offering && (family == kNone || problem.offerings[other].family != family)) {
            fewer.push_back(other);
        }
    }
}

}  // namespace courseswarm::curriculum
