#include "curriculum/live/pin_conflicts.hpp"

namespace courseswarm::curriculum {
namespace {

// If the student had all the seats to themselves. A search that gives up counts as a yes.
bool can_hold(Model& model, int student, const std::vector<Pin>& pins) {
    StudentRecord record = model.problem().record_of(student);
    record.pins = pins;
    record.requests.clear();  // any schedule will do, so the search need not look for a good one
    model.apply(edits::SetStudent{student, record});
    const BestSchedule best = model.best_for(student, Aim("served"), /*ignoring_seats=*/true);
    model.undo();
    return best.offerings || !best.is_proved;
}

// Leaves out each pin that the conflict does not need.
std::vector<Pin> smallest_conflict(Model& model, int student, std::vector<Pin> pins) {
    for (std::size_t next = 0; next < pins.size();) {
        std::vector<Pin> fewer = pins;
        fewer.erase(fewer.begin() + next);
        if (can_hold(model, student, fewer)) {
            ++next;
        } else {
            pins = std::move(fewer);
        }
    }
    return pins;
}

bool is_below_minimum(const Model& model, const Pin& pin) {
    const auto offerings = model.problem().offerings_of(pin.course);
    return pin.must && !offerings.empty() && std::ranges::all_of(offerings, [&](int offering) {
               return model.seats().seated(offering) == 0 &&
                      model.seats().is_too_small(offering, 1);
           });
}

std::vector<int> rivals_for_seats(const Model& model, int student) {
    const ProblemData& problem = model.problem();
    Arena arena;
    const Candidates own = CandidatesBuilder(problem).build(student, arena);
    std::vector<bool> is_contested(problem.offerings.size());
    for (int offering : own.offerings) {
        for_each_row(problem, student, offering, [&](int row, int amount) {
            if (model.seats().free_seats(row) >= amount) return;
            is_contested[offering] = true;
            if (row == offering) return;
            for (int sharing : limit_in(problem, row).offerings) is_contested[sharing] = true;
        });
    }
    std::vector<int> rivals;
    const auto contests = [&](int offering) -> bool { return is_contested[offering]; };
    for (int other = 0; other < problem.student_count(); ++other) {
        if (other != student && std::ranges::any_of(model.plan()[other], contests))
            rivals.push_back(other);
    }
    return rivals;
}

}  // namespace

PinConflict find_pin_conflict(Model& model, int student) {
    PinConflict conflict;
    const std::vector<Pin> pins = model.problem().record_of(student).pins;
    if (!can_hold(model, student, pins)) {
        conflict.impossible = smallest_conflict(model, student, pins);
        return conflict;
    }
    for (const Pin& pin : pins) {
        if (is_below_minimum(model, pin)) conflict.below_minimum.push_back(pin);
    }
    if (conflict.below_minimum.empty()) conflict.rivals = rivals_for_seats(model, student);
    return conflict;
}

}  // namespace courseswarm::curriculum
