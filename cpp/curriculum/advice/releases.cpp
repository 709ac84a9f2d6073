// Which reserved seats to open to everyone.
#include "curriculum/advice/advice.hpp"
#include "curriculum/model/shared_rules.hpp"

namespace courseswarm::curriculum::advice {
namespace {

int seats_released(const Change& change) {
    int total = 0;
    for (const auto& [key, seats] : change.released) total += seats;
    return total;
}

Change releasing_all(const Catalogue& today) {
    Change change;
    for (int course = 0; course < today.course_reserves.size(); ++course) {
        for (const auto& [group, seats] : today.course_reserves[course])
            change.released[{course, group}] = seats;
    }
    return change;
}

// Keeps as many seats reserved as fit beside the plan's other students, when an offering has
// size_of(offering, seated) seats. Each row of a reservation counts the students outside some of
// the groups, so what they leave is the most that those groups can keep between them.
template <class SizeOf>
Change releasing_to_fit(const ProblemData& today, const Plan& plan, SizeOf&& size_of) {
    const Occupancy seats(today, plan);
    std::map<int, std::map<int, int>> spare;  // by course and row
    for (int row = today.offering_count(); row < seat_row_count(today); ++row) {
        const Limit& limit = limit_in(today, row);
        if (kSharedRules[limit.rule].name != Reservations::kName) continue;
        const Offering& offering = today.offerings[limit.offerings[0]];
        const int size = size_of(offering, seats.seated(limit.offerings[0]));
        spare[offering.course][row] = size - seats.seated(row);
    }
    Change change;
    for (auto& [course, rows] : spare) {
        for (const Reservation& reserved : today.course_reserves[course]) {
            const auto names_group = [&](int row) {
                return limit_in(today, row).amount_for({&reserved.group, 1}) == 0;
            };
            int kept = reserved.seats;
            for (const auto& [row, left] : rows) {
                if (names_group(row)) kept = std::min(kept, left);
            }
            for (auto& [row, left] : rows) {
                if (names_group(row)) left -= kept;
            }
            if (kept < reserved.seats)
                change.released[{course, reserved.group}] = reserved.seats - kept;
        }
    }
    return change;
}

// The reserved seats that their groups leave empty.
Change releasing_empty(const ProblemData& today, const Trial& trial) {
    return releasing_to_fit(today, trial.needed,
                            [](const Offering&, int seated) { return seated; });
}

// The reserved seats that other students took.
Change releasing_taken(const ProblemData& today, const Trial& trial) {
    return releasing_to_fit(today, trial.needed, [](const Offering& o, int) { return o.capacity; });
}

}  // namespace

std::optional<Trial> release_seats(Trials& trials, const Trial& today) {
    const ProblemData& problem = trials.problem();
    std::vector<Change> changes;
    for (const Change& change : {releasing_empty(problem, today), releasing_all(problem)}) {
        if (change != today.change && !contains(changes, change)) changes.push_back(change);
    }
    Trial best = today;
    Change lean;
    for (Trial& offer : trials.run(changes)) {
        const Change taken = releasing_taken(problem, offer);
        const bool is_as_good_for_less =
            offer.score == best.score && seats_released(taken) < seats_released(lean);
        if (offer.score > best.score || is_as_good_for_less) best = std::move(offer), lean = taken;
    }
    return trials.confirm(today, std::move(best), lean);
}

}  // namespace courseswarm::curriculum::advice
