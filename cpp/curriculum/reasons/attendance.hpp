// Which courses nobody could attend, whatever the plan. Reading a cohort warns of these.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

// About one row of the table of courses. The work is bounded: a course that there is no time to
// examine is taken to be sound.
struct Attendance {
    bool is_offered = false;  // in any period

    // The rules that keep every student out of it in every period, even as their only course.
    std::vector<std::string_view> barring_rules;
    bool outlasts_period = false;           // it is self-paced, and none of its periods is enough
    bool has_able_and_free_student = true;  // in a period in which someone has the hours

    // It is a section of a course in parts, and in some period one section of each part goes with
    // all the others.
    bool can_be_taken_whole = false;
};

// `unusable` are sections that cannot help to make a course whole.
std::vector<Attendance> find_attendance(const ProblemData& problem, std::span<const int> unusable);

}  // namespace courseswarm::curriculum
