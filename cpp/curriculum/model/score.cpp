#include "curriculum/model/score.hpp"

#include "curriculum/model/seats.hpp"

namespace courseswarm::curriculum {

Satisfaction Tally::satisfaction(const Problem& problem) const {
    const auto percent = [](int failing, int all) {
        return all == 0 ? 100.0 : 100 * (1 - static_cast<double>(failing) / all);
    };
    const int students = problem.student_count();
    return {.time_total = percent(over_time, students),
            .time_slots = percent(misplaced, students),
            .seats = percent(overfull, problem.offering_count()),
            .difficulty = percent(overtaxed, students),
            .goals = percent(students - served, students)};
}

Tally score(const Problem& problem, const Plan& plan) {
    Tally tally;
    Judge judge(problem);
    for (int student = 0; student < problem.student_count(); ++student) {
        tally.add(judge.judge(student, plan[student]));
    }
    const Occupancy seats(problem, plan);
    for (int row = 0; row < seat_row_count(problem); ++row) {
        tally.overfull += seats.free_seats(row) < 0 && !is_reservation(problem, row);
    }
    for (int offering = 0; offering < problem.offering_count(); ++offering) {
        tally.too_small += seats.is_too_small(offering);
        tally.in_reserved_seats +=
            std::ranges::any_of(problem.offering_limits[offering], [&](int limit) {
                const int row = problem.offering_count() + limit;
                return seats.free_seats(row) < 0 && is_reservation(problem, row);
            });
    }
    return tally;
}

}  // namespace courseswarm::curriculum
