#include "curriculum/reasons/breaches.hpp"

#include <iterator>

namespace courseswarm::curriculum {
namespace {

// For each of a student's offerings, the rules that it has a part in breaking.
std::vector<RuleSet> blame(const ProblemData& problem, int student, std::span<const int> taken,
                           Judge& judge) {
    const int needless = judge.needless(student, taken);
    judge.broken_as_a_whole(student, taken);
    PartialSchedule others(problem);
    std::vector<RuleSet> blamed;
    for (std::size_t i = 0; i < taken.size(); ++i) {
        others.start(student);
        for (std::size_t j = 0; j < taken.size(); ++j) {
            if (j != i) others.push(taken[j]);
        }
        blamed.push_back(others.obstacles(taken[i]) | judge.broken_by(taken, i) |
                         (taken[i] == needless ? rule("needless") : 0));
    }
    return blamed;
}

}  // namespace

std::vector<Breach> breaches_of(const ProblemData& problem, int student, std::span<const int> taken,
                                Judge& judge) {
    std::vector<Breach> breaches;
    const RuleSet broken = judge.judge(student, taken).broken;
    if (broken == 0) return breaches;
    const std::vector<RuleSet> blamed = blame(problem, student, taken, judge);
    for (int place = 0; place < kRuleCount; ++place) {
        if ((broken >> place & 1) == 0) continue;
        Breach& breach = breaches.emplace_back(Breach{student, kRules[place].name, {}});
        for (std::size_t i = 0; i < taken.size(); ++i) {
            if (blamed[i] >> place & 1) breach.offerings.push_back(taken[i]);
        }
    }
    return breaches;
}

std::vector<Breach> find_breaches(const ProblemData& problem, const Plan& plan) {
    std::vector<Breach> breaches;
    Judge judge(problem);
    for (int student = 0; student < problem.student_count(); ++student) {
        std::ranges::move(breaches_of(problem, student, plan[student], judge),
                          std::back_inserter(breaches));
    }
    return breaches;
}

}  // namespace courseswarm::curriculum
