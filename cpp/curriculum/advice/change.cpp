#include "curriculum/advice/change.hpp"

namespace courseswarm::curriculum::advice {

bool Section::operator==(const Section& other) const {
    const auto same = [](Span a, Span b) { return a.start == b.start && a.end == b.end; };
    return like == other.like && period == other.period &&
           std::ranges::equal(meetings, other.meetings, same);
}

// It delegates, so that the destructor also undoes the edits before one that throws.
Applied::Applied(Model& model, const Change& change) : Applied(model) {
    const ProblemData& problem = model.problem();
    for (const auto& [course, added] : change.course_seats) {
        const int capacity = problem.offerings[problem.offerings_of(course)[0]].capacity;
        apply(edits::SetCapacity{course, capacity + added});
    }
    for (const auto& [pool, added] : change.pool_seats) {
        apply(edits::SetPoolSeats{pool, problem.pool_seats[pool] + added});
    }
    std::map<int, std::vector<Reservation>> kept;  // by course
    for (const auto& [key, released] : change.released) {
        const auto [course, group] = key;
        const auto today = problem.course_reserves[course];
        auto& own = kept.try_emplace(course, today.begin(), today.end()).first->second;
        const auto reservation = std::ranges::find(own, group, &Reservation::group);
        reservation->seats -= released;
        if (reservation->seats == 0) own.erase(reservation);
    }
    for (const auto& [course, reserved] : kept) apply(edits::SetReserved{course, reserved});
    if (!change.section) return;
    const Pin never{static_cast<int>(problem.courses.size()), change.section->period, false};
    apply(change.section->as_edit());
    for (int student : change.section->barred) {
        StudentRecord record = problem.record_of(student);
        record.pins.push_back(never);
        apply(edits::SetStudent{student, std::move(record)});
    }
}

Applied::~Applied() {
    while (edits_-- > 0) model_.undo();
}

void Applied::apply(Edit edit) {
    model_.apply(std::move(edit));
    ++edits_;
}

}  // namespace courseswarm::curriculum::advice
