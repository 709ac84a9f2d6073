// A cohort as numbers. Students, courses, offerings, periods and objectives are indices from 0.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "curriculum/model/times.hpp"
#include "support/ragged.hpp"

namespace courseswarm::curriculum {

inline constexpr int kUnlimited = std::numeric_limits<int>::max();

template <class Range, class T>
bool contains(const Range& range, const T& item) {
    return std::find(range.begin(), range.end(), item) != range.end();
}

// One row of the catalogue in one period: a whole course, or a section of a course in parts.
struct Offering {
    int course, period, difficulty, minutes;
    int credits;  // in hundredths
    int capacity, minimum;
    int timetable;   // kNone if it has no meetings
    int self_paced;  // else, without meetings, it lasts its period
    int sisters;     // the same for offerings of equal objectives, part and period
    int family;      // the same for the sections of one course in parts and period; else kNone
    int link;        // or kNone
    int parent;      // the offering that must be taken with it, or kNone

    bool is_section() const { return family != kNone; }
};

struct Student {
    int ability;
    int minutes, max_courses, max_credits;  // per period
    int available, prefers;                 // rows of Times::windows, or kNone for any time
    int groups;                             // their row of Problem::memberships
    int priority;
    int last_period;  // from 1, among the periods that are over; 0 if they took nothing there

    bool operator==(const Student&) const = default;
};

// One way to meet a request.
struct Alternative {
    int objective, rank;
};

struct Pin {
    int course;
    int period;  // or kNone for any
    int must;    // 1 for must, 0 for never

    bool names(const Offering& offering) const {
        return offering.course == course && (period == kNone || offering.period == period);
    }
    auto operator<=>(const Pin&) const = default;
};

// The offerings that each student takes.
using Plan = Ragged<int>;

struct Problem {
    int objective_count = 0;
    Times times;

    // By course. An "or" among prerequisites is an objective that each alternative teaches.
    Ragged<int> course_teaches, course_requires, course_corequisites;
    Ragged<int> course_only;  // the groups that it admits; none means all
    std::vector<Offering> offerings;

    // A shape is what one link of a course in parts offers in one period: a section of each part.
    Ragged<int> shape_parts, part_sections;

    // Limits that students share, beyond each offering's capacity: pools, and the seats that are
    // left to those outside some groups.
    std::vector<int> limit_seats;
    Ragged<int> limit_exempts;    // groups, by limit; none for a pool
    Ragged<int> offering_limits;  // by offering
    Ragged<int> memberships;      // sets of groups

    std::vector<int> request_needs;            // how many of its alternatives each request asks for
    Ragged<Alternative> request_alternatives;  // best first

    // An item or a row per student.
    std::vector<Student> students;
    Ragged<int> requests, knows;
    Ragged<int> passed;  // courses from periods that are over, which they may not repeat
    Ragged<Pin> pins;
    Plan previous;  // their part of an earlier plan, to be changed as little as possible

    // Checks every index and order, so that no input can crash a search, then builds the look-up
    // tables. Call it once the fields above are filled. Throws std::invalid_argument.
    void finish();

    // Throws std::invalid_argument unless `plan` has a row of real offerings for each student.
    void check(const Plan& plan) const;

    // The same cohort with its students in another order, and each one's lists sorted.
    Problem reordered(std::span<const int> order, int threads) const;

    // For each student, the first who is alike in everything, or in everything but their requests.
    // It takes their lists to be sorted.
    std::vector<int> first_alike(int threads = 1, bool in_requests = true) const;

    int student_count() const { return static_cast<int>(students.size()); }
    int offering_count() const { return static_cast<int>(offerings.size()); }
    int period_count() const { return static_cast<int>(times.periods.size()); }
    int goals(int student) const { return goals_[student]; }
    bool has_minimum() const { return has_minimum_; }
    bool has_corequisites() const { return !course_corequisites.items().empty(); }

    std::span<const int> teaches(int o) const { return course_teaches[offerings[o].course]; }
    std::span<const int> needs(int o) const { return course_requires[offerings[o].course]; }
    std::span<const int> corequisites(int o) const {
        return course_corequisites[offerings[o].course];
    }
    std::span<const int> teachers(int objective) const { return teachers_[objective]; }
    std::span<const int> offerings_of(int course) const { return offerings_of_[course]; }
    std::span<const int> sisters_of(int o) const { return sisters_[offerings[o].sisters]; }
    std::span<const int> shapes_of(int family) const { return shapes_of_[family]; }

    bool is_in_any(int student, std::span<const int> groups) const {
        const auto own = memberships[students[student].groups];
        return std::ranges::any_of(groups, [&](int group) { return contains(own, group); });
    }

    // From the first meeting to the last; without meetings, the whole period.
    Span extent(int offering) const { return extents_[offering]; }

  private:
    void validate() const;

    Ragged<int> teachers_, offerings_of_, sisters_, shapes_of_;
    std::vector<Span> extents_;
    std::vector<int> goals_;
    bool has_minimum_ = false;
};

}  // namespace courseswarm::curriculum
