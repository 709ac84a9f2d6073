// What a plan withholds from each student, and why.
#pragma once

#include "curriculum/reasons/explainer.hpp"
#include "support/stop.hpp"

namespace courseswarm::curriculum {

// An objective that would give a student another goal, or a better rank.
struct Wanting {
    int student;
    int request;  // its position among theirs
    Alternative alternative;
    int displaced = kNone;  // the objective that would no longer count; kNone for one more goal
    int ranks_gained = 0;   // at best, if it displaces one
    int is_unmet = 0;       // 1 if it is the nearest miss of a goal that is not met
    int miss = kNone;       // its place among the distinct misses
};

struct Misses {
    std::vector<Wanting> wanting;  // by student and then by request
    std::vector<Miss> distinct;
};

// Of one student alone.
Misses misses_of(const ProblemData& problem, const Plan& plan, int student);

// Both give the same on any number of threads, and only a part of it once `stop` is requested.
Misses find_misses(const ProblemData& problem, const Plan& plan, int threads, const Stop& stop);

// For each offering, the first `most` of the students who lack only a seat in it for another goal
// or a better rank. `order` has the students in the order of their claims.
Ragged<int> waiting_lists(const ProblemData& problem, const Plan& plan, std::span<const int> order,
                          int most, int threads, const Stop& stop);

}  // namespace courseswarm::curriculum
