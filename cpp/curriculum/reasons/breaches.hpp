// Which offerings are to blame for each rule that a student's plan breaks.
#pragma once

#include <string_view>
#include <vector>

#include "curriculum/model/judge.hpp"

namespace courseswarm::curriculum {

struct Breach {
    int student;
    std::string_view rule;
    std::vector<int> offerings;  // for "pins", only those that a pin forbids
};

// By rule.
std::vector<Breach> breaches_of(const ProblemData& problem, int student, std::span<const int> taken,
                                Judge& judge);

// By student, then by rule.
std::vector<Breach> find_breaches(const ProblemData& problem, const Plan& plan);

}  // namespace courseswarm::curriculum
