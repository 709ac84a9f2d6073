// What a plan withholds from each student, and why.
#pragma once

#include <functional>

#include "curriculum/reasons/explainer.hpp"

namespace courseswarm::curriculum {

// An objective that would give a student another goal, or a better rank.
struct Wanting {
    int student;
    int request;  // its position among theirs
    Alternative alternative;
    int instead_of = kNone;  // the objective that it would replace, if the request is met
    bool is_unmet = false;   // it is the nearest miss of a goal that is not met
};

// Reports each alternative that is wanting, by student and then by request.
void find_misses(const Problem& problem, const Plan& plan,
                 const std::function<void(const Wanting&, const Miss&)>& report);

// For each offering, the first `most` of the students who lack only a seat in it for another goal
// or a better rank. `order` has the students in the order of their claims.
Ragged<int> waiting_lists(const Problem& problem, const Plan& plan, std::span<const int> order,
                          int most);

}  // namespace courseswarm::curriculum
