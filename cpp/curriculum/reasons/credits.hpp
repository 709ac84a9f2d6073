// The credits of rows of a plan that the Judge does not see, or that a report lists one by one.
#pragma once

#include <span>
#include <vector>

#include "curriculum/model/rules.hpp"

namespace courseswarm::curriculum {

// What each row counts for. Rows with the same number in `courses`, which is below the number of
// rows, are one student's sections of one course. The first with the most credits counts for all.
inline std::vector<int> counted_credits(std::span<const int> courses,
                                        std::span<const int> credits) {
    static_assert(!rules::MaxCredits::kAddsSections);
    std::vector<int> largest(courses.size(), kNone);  // a row, by course
    for (int row = 0; row < std::ssize(courses); ++row) {
        int& best = largest[courses[row]];
        if (best == kNone || credits[row] > credits[best]) best = row;
    }
    std::vector<int> counted(courses.size());
    for (int row : largest) {
        if (row != kNone) counted[row] = credits[row];
    }
    return counted;
}

}  // namespace courseswarm::curriculum
