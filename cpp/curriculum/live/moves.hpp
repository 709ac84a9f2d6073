// The offerings to which one student could move, and why the others do not fit. Each move is tried
// on the model, which is left as it was.
#pragma once

#include "curriculum/live/model.hpp"

namespace courseswarm::curriculum {

// The student joins `offering`, with any other parts that it needs, and leaves some of their own.
struct Move {
    int offering;
    std::vector<int> joins, leaves;
    std::vector<Breach> breaches;  // only those that the move would cause
    std::vector<RowBreach> row_breaches;
    int goals_gained, rank_sum_change;
};

// The choices that could take the place of some objectives: those of the same requests that the
// student neither knows nor has a course for.
std::vector<int> other_choices(const Model& model, int student, std::span<const int> objectives);

// Out of an offering's whole course, and into each other that teaches one of the objectives, in
// their order. Pins that hold the student in the course are lifted.
std::vector<Move> moves_instead_of(Model& model, int student, int offering,
                                   std::span<const int> objectives);

// Into a course for the request at this position among the student's, leaving nothing.
std::vector<Move> moves_toward(Model& model, int student, int request);

// Those that teach anything that the student asks for, in the order of their requests.
std::vector<int> offerings_asked_for(const ProblemData& problem, int student);

}  // namespace courseswarm::curriculum
