#include "curriculum/model/score.hpp"

#include "curriculum/model/shared_rules.hpp"

namespace courseswarm::curriculum {

Satisfaction Tally::satisfaction(const ProblemData& problem) const {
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

void find_row_breaches(const ProblemData& problem, const Occupancy& seats, int row,
                       std::vector<RowBreach>& found) {
    const bool is_offering = row < problem.offering_count();
    if (seats.free_seats(row) < 0) {
        const auto rule = is_offering ? "seats" : kSharedRules[limit_in(problem, row).rule].name;
        found.push_back({rule, row, seats.seated(row)});
    }
    if (is_offering && seats.is_too_small(row))
        found.push_back({"minimum", row, seats.seated(row)});
}

std::vector<RowBreach> row_breaches(const ProblemData& problem, const Occupancy& seats) {
    std::vector<RowBreach> found;
    for (int row = 0; row < seat_row_count(problem); ++row) {
        if (!found.empty() && found.back().row >= problem.offering_count()) {
            const Limit &last = limit_in(problem, found.back().row), &next = limit_in(problem, row);
            if (last.rule == next.rule && last.offerings == next.offerings) continue;
        }
        find_row_breaches(problem, seats, row, found);
    }
    return found;
}

int count_overfull(std::span<const RowBreach> breaches) {
    return static_cast<int>(std::ranges::count(breaches, "seats", &RowBreach::rule));
}

Tally score(const ProblemData& problem, const Plan& plan) {
    Tally tally;
    Judge judge(problem);
    for (int student = 0; student < problem.student_count(); ++student) {
        tally.add(judge.judge(student, plan[student]));
    }
    tally.overfull = count_overfull(row_breaches(problem, Occupancy(problem, plan)));
    return tally;
}

}  // namespace courseswarm::curriculum
