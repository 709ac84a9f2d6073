// What a Problem must be for no search to read outside its arrays.
#include <functional>
#include <stdexcept>
#include <string>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {
namespace {

constexpr int kMostObjectives = 50'000'000, kMostPriority = 1'000'000;
constexpr int kMostAlternatives = 10'000;  // of one request

void require(bool holds, const char* what) {
    if (!holds) throw std::invalid_argument(std::string("invalid ") + what);
}

bool within(int index, int count) { return 0 <= index && index < count; }
bool none_or_within(int index, int count) { return index == kNone || within(index, count); }

void require_indices(const Ragged<int>& table, int rows, int count, const char* what) {
    require(table.size() == rows, what);
    for (int index : table.items()) require(within(index, count), what);
}

template <class T, class Index = std::identity>
void require_sets(const Ragged<T>& table, int rows, int count, const char* what, Index of = {}) {
    require(table.size() == rows, what);
    std::vector<int> last_row(count, kNone);
    for (int row = 0; row < rows; ++row) {
        for (const T& item : table[row]) {
            const int index = std::invoke(of, item);
            require(within(index, count) && last_row[index] != row, what);
            last_row[index] = row;
        }
    }
}

void require_ordered(std::span<const Span> spans, const char* what) {
    Instant reached = -kNever / 2;
    for (const Span& span : spans) {
        require(reached <= span.start && span.start <= span.end && span.end < kNever / 2, what);
        reached = span.end;
    }
}

void validate_times(const Times& times) {
    require_ordered(times.periods, "periods");
    require(std::ssize(times.sites) == times.timetables.size() && times.travel >= 0, "sites");
    for (int row = 0; row < times.timetables.size(); ++row) {
        const auto meetings = times.timetables[row];
        require(!meetings.empty(), "timetables");
        require_ordered(meetings, "timetables");
        for (const Span& span : meetings) require(span.start < span.end, "timetables");
    }
    for (int row = 0; row < times.windows.size(); ++row) {
        require_ordered(times.windows[row], "windows");
    }
}

void validate_catalogue(const Problem& p) {
    const int courses = p.course_teaches.size(), offerings = p.offering_count();
    require_sets(p.course_teaches, courses, p.objective_count, "objectives");
    require_sets(p.course_requires, courses, p.objective_count, "prerequisites");
    require_sets(p.course_corequisites, courses, p.objective_count, "corequisites");
    require(p.course_only.size() == courses, "groups");
    for (const Offering& o : p.offerings) {
        require(within(o.course, courses) && within(o.period, p.period_count()) && o.minutes >= 0 &&
                    o.credits >= 0 && o.capacity >= 0 && o.minimum >= 0 &&
                    none_or_within(o.timetable, p.times.timetables.size()) &&
                    within(o.sisters, offerings) && none_or_within(o.family, offerings) &&
                    none_or_within(o.parent, offerings) &&
                    !(o.self_paced && (o.is_section() || o.timetable != kNone)),
                "offerings");
    }
    const int limits = static_cast<int>(p.limit_seats.size());
    require(p.limit_exempts.size() == limits, "limits");
    for (int seats : p.limit_seats) require(seats >= 0, "limits");
    require_sets(p.offering_limits, offerings, limits, "limits");
}

void validate_shapes(const Problem& p) {
    require_sets(p.part_sections, p.part_sections.size(), p.offering_count(), "parts");
    require_sets(p.shape_parts, p.shape_parts.size(), p.part_sections.size(), "shapes");
    for (int shape = 0; shape < p.shape_parts.size(); ++shape) {
        const auto parts = p.shape_parts[shape];
        require(!parts.empty(), "shapes");
        for (int part : parts) require(!p.part_sections[part].empty(), "parts");
        const Offering& first = p.offerings[p.part_sections[parts[0]][0]];
        for (int part : parts) {
            for (int section : p.part_sections[part]) {
                const Offering& o = p.offerings[section];
                require(o.is_section() && o.family == first.family && o.period == first.period,
                        "parts");
            }
        }
    }
}

void validate_students(const Problem& p) {
    const int students = p.student_count(), courses = p.course_teaches.size();
    const int requests = static_cast<int>(p.request_needs.size()), windows = p.times.windows.size();
    require_sets(p.request_alternatives, requests, p.objective_count, "requests",
                 &Alternative::objective);
    for (int request = 0; request < requests; ++request) {
        const auto listed = p.request_alternatives[request];
        require(within(p.request_needs[request] - 1, kMostAlternatives) && !listed.empty() &&
                    listed[0].rank == 1 && listed.back().rank <= kMostAlternatives &&
                    std::ranges::is_sorted(listed, {}, &Alternative::rank),
                "requests");
    }
    for (const Student& s : p.students) {
        require(s.minutes >= 0 && s.max_courses >= 0 && s.max_credits >= 0 &&
                    within(s.priority - 1, kMostPriority) && none_or_within(s.available, windows) &&
                    none_or_within(s.prefers, windows) && within(s.groups, p.memberships.size()) &&
                    within(s.last_period, p.period_count() + 1),
                "students");
    }
    require_sets(p.requests, students, requests, "goals");
    require_indices(p.knows, students, p.objective_count, "known objectives");
    require_indices(p.passed, students, courses, "passed courses");
    require_sets(p.previous, students, p.offering_count(), "previous plan");
    require(p.pins.size() == students, "pins");
    for (const Pin& pin : p.pins.items()) {
        require(within(pin.course, courses) && none_or_within(pin.period, p.period_count()),
                "pins");
    }
}

}  // namespace

void Problem::validate() const {
    require(within(objective_count, kMostObjectives), "count of objectives");
    validate_times(times);
    validate_catalogue(*this);
    validate_shapes(*this);
    validate_students(*this);
}

void Problem::check(const Plan& plan) const {
    require_indices(plan, student_count(), offering_count(), "plan");
}

}  // namespace courseswarm::curriculum
