// The rows that students share: first each offering's own seats, under its index, and then the
// catalogue's limits.
#pragma once

#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

inline int seat_row_count(const Catalogue& catalogue) {
    return catalogue.offering_count() + static_cast<int>(catalogue.limits().size());
}

// For a row that is not an offering's own.
inline const Limit& limit_in(const Catalogue& catalogue, int row) {
    return catalogue.limits()[row - catalogue.offering_count()];
}

inline int seats_in(const Catalogue& catalogue, int row) {
    return row < catalogue.offering_count() ? catalogue.offerings[row].capacity
                                            : limit_in(catalogue, row).seats;
}

// Calls visit(row, amount) for each limit that the student would add to by taking the offering.
template <class Visit>
void for_each_limit(const ProblemData& problem, int student, int offering, Visit&& visit) {
    if (problem.limits().empty()) return;
    for (int limit : problem.limits_on(offering)) {
        const int amount = problem.limits()[limit].amount_for(problem.groups_of(student));
        if (amount != 0) visit(problem.offering_count() + limit, amount);
    }
}

// The same, and first for the offering's own row.
template <class Visit>
void for_each_row(const ProblemData& problem, int student, int offering, Visit&& visit) {
    visit(offering, 1);
    for_each_limit(problem, student, offering, visit);
}

// What a plan puts in each row.
class Occupancy {
  public:
    explicit Occupancy(const ProblemData& problem)
        : problem_(&problem), seated_(seat_row_count(problem)) {}
    Occupancy(const ProblemData& problem, const Plan& plan) : Occupancy(problem) {
        for (int student = 0; student < plan.size(); ++student) add(student, plan[student]);
    }

    void add(int student, int offering, int sign = 1) {
        for_each_row(*problem_, student, offering,
                     [&](int row, int amount) { seated_[row] += sign * amount; });
    }
    void add(int student, std::span<const int> offerings, int sign = 1) {
        for (int offering : offerings) add(student, offering, sign);
    }

    std::span<const int> seated() const { return seated_; }
    int seated(int row) const { return seated_[row]; }
    int free_seats(int row) const { return seats_in(*problem_, row) - seated_[row]; }

    // The first row that would be overfull, with the student adding to it, if they took so many
    // more places in the offering; or kNone.
    int row_short_of(int places, int student, int offering) const {
        int found = kNone;
        for_each_row(*problem_, student, offering, [&](int row, int amount) {
            if (found == kNone && amount > 0 && free_seats(row) < places * amount) found = row;
        });
        return found;
    }
    bool has_seat(int student, int offering) const {
        return row_short_of(1, student, offering) == kNone;
    }
    bool is_overfull(int student, int offering) const {
        return row_short_of(0, student, offering) != kNone;
    }

    // After the student has left an offering: whether a limit that they eased is now overfull.
    bool misses(int student, int offering) const {
        bool is_missed = false;
        for_each_limit(*problem_, student, offering, [&](int row, int amount) {
            is_missed |= amount < 0 && free_seats(row) < 0;
        });
        return is_missed;
    }

    // Whether an offering would break its minimum with this many more students.
    bool is_too_small(int offering, int more = 0) const {
        const int students = seated_[offering] + more;
        return 0 < students && students < problem_->offerings[offering].minimum;
    }

    // How far a row is above its seats or below its minimum.
    int violation(int row) const {
        const bool lacks = row < problem_->offering_count() && is_too_small(row);
        return std::max(0, -free_seats(row)) +
               (lacks ? problem_->offerings[row].minimum - seated_[row] : 0);
    }

  private:
    const ProblemData* problem_;
    std::vector<int> seated_;
};

}  // namespace courseswarm::curriculum
