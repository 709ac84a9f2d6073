// The chain of courses that decides when a student finishes, and where they wait along it.
#pragma once

#include <string_view>
#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

// A course of a chain. The counts are of the earlier periods in which the student was ready for it.
struct ChainStep {
    int offering = kNone;
    int full = 0;        // it ran, but had no seat left
    int not_run = 0;     // it did not run
    int over_limit = 0;  // all of them, if only the student's limits kept them from a free seat
    std::vector<std::string_view> limits{};  // the names of those rules

    auto operator<=>(const ChainStep&) const = default;
};

// Each course is the last that the next one needs, and the final one is in the student's last
// period.
struct Chain {
    std::vector<ChainStep> steps;
    int periods = 0;  // until the student finishes
    int forced = 0;   // how many of those go to these courses and to waiting for them

    // A limit under which fewer periods could not hold all their courses, if there is one, and what
    // those courses add up to under it. No course is then blamed for a wait.
    std::string_view deciding_limit;
    std::int64_t total_load = 0;

    auto operator<=>(const Chain&) const = default;
};

struct Chains {
    std::vector<Chain> distinct;
    std::vector<int> of_student;  // kNone unless they are served and finish with a course ahead
};

// `first_period` is the first that is not over.
Chains find_chains(const ProblemData& problem, const Plan& plan, int first_period);

}  // namespace courseswarm::curriculum
