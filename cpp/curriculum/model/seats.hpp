// The limits that students share. Each is a row: first each offering's own seats, under its index,
// and then the pools and the limits that reserved seats set.
#pragma once

#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

inline int seat_row_count(const Problem& problem) {
    return problem.offering_count() + static_cast<int>(problem.limit_seats.size());
}

inline int seats_in(const Problem& problem, int row) {
    const int limit = row - problem.offering_count();
    return limit < 0 ? problem.offerings[row].capacity : problem.limit_seats[limit];
}

inline bool is_reservation(const Problem& problem, int row) {
    const int limit = row - problem.offering_count();
    return limit >= 0 && !problem.limit_exempts[limit].empty();
}

// Calls visit(row) for each row, other than the offering's own, that the student would use in it.
template <class Visit>
void for_each_limit(const Problem& problem, int student, int offering, Visit&& visit) {
    if (problem.limit_seats.empty()) return;
    for (int limit : problem.offering_limits[offering]) {
        if (!problem.is_in_any(student, problem.limit_exempts[limit])) {
            visit(problem.offering_count() + limit);
        }
    }
}

// The seats that a plan takes in each row.
class Occupancy {
  public:
    explicit Occupancy(const Problem& problem)
        : problem_(&problem), seated_(seat_row_count(problem)) {}
    Occupancy(const Problem& problem, const Plan& plan) : Occupancy(problem) {
        for (int student = 0; student < plan.size(); ++student) add(student, plan[student]);
    }

    void add(int student, int offering, int sign = 1) {
        seated_[offering] += sign;
        for_each_limit(*problem_, student, offering, [&](int row) { seated_[row] += sign; });
    }
    void add(int student, std::span<const int> offerings, int sign = 1) {
        for (int offering : offerings) add(student, offering, sign);
    }

    int seated(int row) const { return seated_[row]; }
    int free_seats(int row) const { return seats_in(*problem_, row) - seated_[row]; }

    // The first of the student's rows in an offering that has fewer free seats than this, or kNone.
    int row_short_of(int seats, int student, int offering) const {
        int found = free_seats(offering) < seats ? offering : kNone;
        for_each_limit(*problem_, student, offering, [&](int row) {
            if (found == kNone && free_seats(row) < seats) found = row;
        });
        return found;
    }
    bool has_seat(int student, int offering) const {
        return row_short_of(1, student, offering) == kNone;
    }
    bool is_overfull(int student, int offering) const {
        return row_short_of(0, student, offering) != kNone;
    }

    // Whether an offering would break its minimum with this many more students.
    bool is_too_small(int offering, int more = 0) const {
        const int students = seated_[offering] + more;
        return 0 < students && students < problem_->offerings[offering].minimum;
    }

  private:
    const Problem* problem_;
    std::vector<int> seated_;
};

}  // namespace courseswarm::curriculum
