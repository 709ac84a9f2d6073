// Cohorts for the tests: written out by hand, or drawn from a seed.
#pragma once

#include "curriculum/model/problem.hpp"
#include "support/random.hpp"

namespace courseswarm::curriculum::tests {

using Schedule = std::vector<int>;

struct CourseRow {
    std::vector<int> teaches;
    std::vector<int> prerequisites{};
    int capacity = 1000, minimum = 0;
    std::vector<int> periods{0};
    int slot = kNone;  // the hour at which it meets; it overlaps the slots on either side
    int part = kNone;
    int minutes = 60, credits = 100;
};

struct StudentRow {
    std::vector<int> requests;
    int group = 0;
    int max_courses = kUnlimited, minutes = kUnlimited;
};

// Numbers everything in the order in which it is added.
class CohortMaker {
  public:
    static constexpr int kGroups = 4;

    explicit CohortMaker(int objectives, int periods = 1);

    void add_course(const CourseRow& row);
    int add_request(const std::vector<int>& best_first, int need = 1);
    void add_students(int count, const StudentRow& row);
    ProblemData finish();

  private:
    ProblemData problem_;
};

// So many students want one course.
ProblemData one_course(int students, int capacity, int minimum = 0);

// One student with up to 12 offerings to choose from, among which are prerequisites, parts, clashes
// and courses that teach two things. The requests are plain, ranked or "two of".
ProblemData random_student(Random& random);

// Four to six students, often twins, who compete for four offerings. Groups 0 and 1 are ordinary.
// The first student is alone in group 2, and the second in group 3.
ProblemData random_tiny_cohort(Random& random, bool with_minimums);

// Students with a plain goal and two ranked requests each, and too few seats for them.
ProblemData random_campus(Random& random, int students, int courses, bool with_minimums);

// From 0 to `count` - 1.
std::vector<int> first_numbers(int count);

}  // namespace courseswarm::curriculum::tests
