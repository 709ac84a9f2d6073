// How a rule explains itself. The core knows no names, so a sentence has fields in braces, which
// planning/violations.py and planning/reasons/obstacles.py fill in.
#pragma once

#include <string_view>

namespace courseswarm::curriculum {

// Why a student cannot have a course that they asked for.
struct Obstacle {
    std::string_view name;
    std::string_view reason{};    // the code in unmet.csv
    std::string_view sentence{};  // what is in the way, and what would help
    std::string_view quotes{};    // the student's field that the sentence quotes as {limit}
    // Ends the sentence "It requires Algebra, ...", where the obstacle bars a prerequisite.
    std::string_view of_prerequisite = "which they cannot learn that early";
};

}  // namespace courseswarm::curriculum
