// What a cohort must be for no search to read outside its arrays.
#include <functional>
#include <map>
#include <stdexcept>
#include <string>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {
namespace {

constexpr int kMostObjectives = 50'000'000, kMostPriority = 1'000'000;
constexpr int kMostAlternatives = 10'000;  // of one request
constexpr int kMostReservations = 16;      // of one course; each set of them makes a row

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
    require(std::ssize(times.sites) == times.patterns.size() && times.travel >= 0, "sites");
    for (int row = 0; row < times.patterns.size(); ++row) {
        const auto meetings = times.patterns[row];
        require(!meetings.empty(), "patterns");
        require_ordered(meetings, "patterns");
        for (const Span& span : meetings) require(span.start < span.end, "patterns");
    }
    for (int row = 0; row < times.windows.size(); ++row) {
        require_ordered(times.windows[row], "windows");
    }
}

void validate_courses(const Catalogue& c) {
    const int courses = static_cast<int>(c.courses.size());
    require_sets(c.course_teaches, courses, c.objective_count, "objectives");
    require_sets(c.course_requires, courses, c.objective_count, "prerequisites");
    require_sets(c.course_corequisites, courses, c.objective_count, "corequisites");
    require(c.course_only.size() == courses && c.course_reserves.size() == courses, "groups");
    for (int seats : c.pool_seats) require(seats >= 0, "pools");
    std::map<int, int> first_of;  // by subject
    for (int index = 0; index < courses; ++index) {
        const Course& course = c.courses[index];
        require(none_or_within(course.parent, courses) &&
                    none_or_within(course.pool, static_cast<int>(c.pool_seats.size())),
                "courses");
        const int first = first_of.try_emplace(course.subject, index).first->second;
        require(std::ranges::is_permutation(c.course_teaches[first], c.course_teaches[index]),
                "subjects");
        require(c.course_reserves[index].size() <= kMostReservations, "reserved seats");
    }
    for (const Reservation& one : c.course_reserves.items())
        require(one.seats > 0, "reserved seats");
}

void validate_student(const ProblemData& p, const Student& s) {
    const int windows = p.times.windows.size();
    require(s.minutes >= 0 && s.max_courses >= 0 && s.max_credits >= 0 && s.priority >= 1 &&
                s.priority <= kMostPriority && none_or_within(s.available, windows) &&
                none_or_within(s.prefers, windows) && within(s.groups, p.memberships.size()) &&
                within(s.last_period, p.period_count() + 1),
            "students");
}

// The tables have a row for each of so many students.
void validate_lists(const ProblemData& p, int students, const Ragged<int>& requests,
                    const Ragged<int>& knows, const Ragged<int>& passed, const Ragged<Pin>& pins,
                    const Plan& previous) {
    const int courses = static_cast<int>(p.courses.size());
    require_sets(requests, students, p.request_alternatives.size(), "goals");
    require_indices(knows, students, p.objective_count, "known objectives");
    require_indices(passed, students, courses, "passed courses");
    require_sets(previous, students, p.offering_count(), "previous plan");
    require(pins.size() == students, "pins");
    for (const Pin& pin : pins.items()) {
        require(within(pin.course, courses) && none_or_within(pin.period, p.period_count()),
                "pins");
    }
}

template <class T>
Ragged<T> one_row(const std::vector<T>& items) {
    Ragged<T> table;
    table.push_back(items);
    return table;
}

}  // namespace

void Catalogue::validate() const {
    require(within(objective_count, kMostObjectives), "count of objectives");
    validate_times(times);
    validate_courses(*this);
    for (const Offering& o : offerings) {
        require(within(o.course, static_cast<int>(courses.size())) &&
                    within(o.period, period_count()) && o.minutes >= 0 && o.credits >= 0 &&
                    o.capacity >= 0 && o.minimum >= 0 &&
                    none_or_within(o.pattern, times.patterns.size()) &&
                    !(o.self_paced && (courses[o.course].part != kNone || o.pattern != kNone)),
                "offerings");
    }
}

void ProblemData::validate_students() const {
    const int count = static_cast<int>(request_needs.size());
    require_sets(request_alternatives, count, objective_count, "requests", &Alternative::objective);
    for (int request = 0; request < count; ++request) {
        const auto listed = request_alternatives[request];
        require(request_needs[request] >= 1 && request_needs[request] <= kMostAlternatives &&
                    !listed.empty() && listed[0].rank == 1 &&
                    listed.back().rank <= kMostAlternatives &&
                    std::ranges::is_sorted(listed, {}, &Alternative::rank),
                "requests");
    }
    for (const Student& student : students) validate_student(*this, student);
    validate_lists(*this, student_count(), requests, knows, passed, pins, previous);
}

void ProblemData::check(const Plan& plan) const {
    require_indices(plan, student_count(), offering_count(), "plan");
}

void ProblemData::check_schedule(std::span<const int> taken) const {
    for (int offering : taken) require(within(offering, offering_count()), "schedule");
}

void ProblemData::check(const StudentRecord& record) const {
    validate_student(*this, record.student);
    validate_lists(*this, 1, one_row(record.requests), one_row(record.knows),
                   one_row(record.passed), one_row(record.pins), one_row(record.previous));
}

}  // namespace courseswarm::curriculum
