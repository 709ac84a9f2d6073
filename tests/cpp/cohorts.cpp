#include "cohorts.hpp"

#include <numeric>

namespace courseswarm::curriculum::tests {
namespace {

constexpr Instant kPeriodMinutes = 10'000;

// Different numbers below `limit`, in any order.
std::vector<int> sample(Random& random, int count, int limit) {
    std::vector<int> all = first_numbers(limit);
    random.shuffle(all);
    all.resize(count);
    return all;
}

int between(Random& random, int least, int most) { return least + random.below(most - least + 1); }

}  // namespace

std::vector<int> first_numbers(int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

CohortMaker::CohortMaker(int objectives, int periods) {
    problem_.objective_count = objectives;
    for (int period = 0; period < periods; ++period) {
        problem_.times.periods.push_back({period * kPeriodMinutes, (period + 1) * kPeriodMinutes});
    }
    for (int group = 0; group < kGroups; ++group) problem_.memberships.push_back({&group, 1});
}

void CohortMaker::add_course(const CourseRow& row) {
    const int course = static_cast<int>(problem_.courses.size());
    int subject = 0;
    while (subject < course &&
           !std::ranges::is_permutation(problem_.course_teaches[subject], row.teaches)) {
        ++subject;
    }
    problem_.courses.push_back({subject, row.part, kNone, kNone, kNone});
    problem_.course_teaches.push_back(row.teaches);
    problem_.course_requires.push_back(row.prerequisites);
    problem_.course_corequisites.push_back({});
    problem_.course_only.push_back({});
    problem_.course_reserves.push_back({});
    Times& times = problem_.times;
    for (int period : row.periods) {
        int pattern = kNone;
        if (row.slot != kNone) {
            const Instant start = period * kPeriodMinutes + 60 * row.slot;
            pattern = times.patterns.size();
            times.patterns.push_back(std::vector{Span{start, start + 90}});
            times.sites.push_back(kNone);
        }
        problem_.offerings.push_back({course, period, /*difficulty=*/1, row.minutes, row.credits,
                                      row.capacity, row.minimum, pattern, /*self_paced=*/false});
    }
}

int CohortMaker::add_request(const std::vector<int>& best_first, int need) {
    std::vector<Alternative> alternatives;
    for (int objective : best_first) {
        alternatives.push_back({objective, static_cast<int>(alternatives.size()) + 1});
    }
    problem_.request_needs.push_back(need);
    problem_.request_alternatives.push_back(alternatives);
    return problem_.request_alternatives.size() - 1;
}

void CohortMaker::add_students(int count, const StudentRow& row) {
    const Student student{.ability = 5,
                          .minutes = row.minutes,
                          .max_courses = row.max_courses,
                          .max_credits = kUnlimited,
                          .available = kNone,
                          .prefers = kNone,
                          .groups = row.group,
                          .priority = 1,
                          .last_period = 0};
    for (int i = 0; i < count; ++i) problem_.push_student({student, row.requests, {}, {}, {}, {}});
}

ProblemData CohortMaker::finish() {
    problem_.finish();
    return problem_;
}

ProblemData one_course(int students, int capacity, int minimum) {
    CohortMaker maker(1);
    maker.add_course({.teaches = {0}, .capacity = capacity, .minimum = minimum});
    maker.add_students(students, {{maker.add_request({0})}});
    return maker.finish();
}

ProblemData random_student(Random& random) {
    constexpr int kObjectives = 6;
    CohortMaker maker(kObjectives, /*periods=*/2);
    const int in_parts = random.chance(0.6) ? random.below(kObjectives) : kNone;
    const bool with_minimums = random.chance(0.5);
    for (int objective = 0; objective < kObjectives; ++objective) {
        CourseRow row{.teaches = {objective}, .minimum = with_minimums ? 2 : 0};
        if (objective > 0 && random.chance(0.4)) row.prerequisites = {random.below(objective)};
        row.periods = {random.below(2)};
        row.minutes = 60 * between(random, 1, 3);
        row.credits = 100 * between(random, 1, 3);
        if (objective == in_parts) {
            for (int part : {0, 1, 1}) {
                row.part = part;
                row.slot = random.below(8);
                maker.add_course(row);
            }
            continue;
        }
        if (objective + 1 < kObjectives && random.chance(0.2)) row.teaches.push_back(objective + 1);
        if (objective > 1 && random.chance(0.6)) row.periods = {0, 1};
        if (random.chance(0.8)) row.slot = random.below(8);
        maker.add_course(row);
    }
    StudentRow student{.requests = {},
                       .max_courses = between(random, 1, 4),
                       .minutes = 60 * between(random, 3, 9)};
    for (int count = between(random, 2, 4); count > 0; --count) {
        const int listed = between(random, 1, 3);
        const int need = listed == 3 ? between(random, 1, 2) : 1;
        student.requests.push_back(maker.add_request(sample(random, listed, kObjectives), need));
    }
    maker.add_students(1, student);
    return maker.finish();
}

ProblemData random_tiny_cohort(Random& random, bool with_minimums) {
    constexpr int kObjectives = 3;
    CohortMaker maker(kObjectives);
    for (int objective : {0, 1, 2, random.below(kObjectives)}) {
        const int capacity = between(random, 1, 4);
        const bool has_minimum = with_minimums && capacity > 1 && random.chance(0.6);
        maker.add_course({.teaches = {objective},
                          .capacity = capacity,
                          .minimum = has_minimum ? between(random, 2, capacity) : 0,
                          .slot = random.below(8)});
    }
    StudentRow row;
    for (int student = 0, count = between(random, 4, 6); student < count; ++student) {
        if (student == 0 || random.chance(0.6)) {
            row = {.requests = {}, .group = random.below(2), .max_courses = 1};
            const std::vector<int> wanted = sample(random, between(random, 1, 3), kObjectives);
            if (wanted.size() > 1 && random.chance(0.4)) {
                row.requests = {maker.add_request({wanted[0]}),
                                maker.add_request({wanted.begin() + 1, wanted.end()})};
                row.max_courses = 2;
            } else {
                row.requests = {maker.add_request(wanted)};
            }
        }
        StudentRow own = row;
        if (student < 2) own.group = 2 + student;
        maker.add_students(1, own);
    }
    return maker.finish();
}

ProblemData random_campus(Random& random, int students, int courses, bool with_minimums) {
    CohortMaker maker(courses);
    const int seats = 3 * students / courses;
    for (int objective = 0; objective < courses; ++objective) {
        const int capacity = between(random, seats / 2, seats + seats / 4);
        maker.add_course({.teaches = {objective},
                          .capacity = capacity,
                          .minimum = with_minimums ? capacity - random.below(2) : 0,
                          .slot = random.below(16),
                          .minutes = 60 * between(random, 1, 2)});
    }
    for (int student = 0; student < students; ++student) {
        const std::vector<int> wanted = sample(random, 5, courses);
        maker.add_students(
            1, {{maker.add_request({wanted[0]}), maker.add_request({wanted[1], wanted[2]}),
                 maker.add_request({wanted[3], wanted[4]})}});
    }
    return maker.finish();
}

}  // namespace courseswarm::curriculum::tests
