// A cohort as numbers: a catalogue, and the students who choose from it.
#pragma once

#include <cstdint>

#include "curriculum/model/catalogue.hpp"

namespace courseswarm::curriculum {

struct Student {
    int ability;
    int minutes, max_courses, max_credits;  // per period
    int available, prefers;                 // rows of Times::windows, or kNone for any time
    int groups;                             // their row of ProblemData::memberships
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

// One student's item or row of each of the tables in ProblemData.
struct StudentRecord {
    Student student;
    std::vector<int> requests, knows, passed;
    std::vector<Pin> pins;
    std::vector<int> previous;

    bool operator==(const StudentRecord&) const = default;
};

class ProblemData : public Catalogue {
  public:
    Ragged<int> memberships;  // sets of groups

    std::vector<int> request_needs;            // how many of its alternatives each request asks for
    Ragged<Alternative> request_alternatives;  // best first

    // An item or a row per student.
    std::vector<Student> students;
    Ragged<int> requests, knows;
    Ragged<int> passed;  // courses from periods that are over, which they may not repeat
    Ragged<Pin> pins;
    Plan previous;  // their part of an earlier plan, to be changed as little as possible

    // Call it once the fields above and the catalogue's are filled. It checks and indexes them all,
    // and throws std::invalid_argument.
    void finish();

    // Each throws std::invalid_argument unless all that its argument names is there.
    void check(const Plan& plan) const;
    void check_schedule(std::span<const int> offerings) const;
    void check(const StudentRecord& record) const;

    // Without changing anyone else. A record must have passed `check`.
    StudentRecord record_of(int student) const;
    void set_record(int student, const StudentRecord& record);
    void push_student(const StudentRecord& record);
    void pop_student();

    // The same cohort with its students in another order, and each one's lists sorted.
    ProblemData reordered(std::span<const int> order, int threads) const;

    // For each student, the first who is alike in everything, or in everything but their requests.
    // It takes their lists to be sorted.
    std::vector<int> first_alike(int threads = 1, bool in_requests = true) const;

    int student_count() const { return static_cast<int>(students.size()); }
    int goals(int student) const { return goals_[student]; }
    std::span<const int> groups_of(int student) const {
        return memberships[students[student].groups];
    }

    bool is_in_any(int student, std::span<const int> groups) const {
        return std::ranges::any_of(groups,
                                   [&](int group) { return contains(groups_of(student), group); });
    }

  private:
    void validate_students() const;
    int count_goals(int student) const;

    std::vector<int> goals_;
};

}  // namespace courseswarm::curriculum
