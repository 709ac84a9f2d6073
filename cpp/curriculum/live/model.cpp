// The model's edits. Its answers are in answers.cpp.
#include "curriculum/live/model.hpp"

#include <stdexcept>
#include <string>

namespace courseswarm::curriculum {
namespace {

void require(bool holds, const char* what) {
    if (!holds) throw std::invalid_argument(std::string("invalid ") + what);
}

void require_index(int index, std::size_t count, const char* what) {
    require(index >= 0 && static_cast<std::size_t>(index) < count, what);
}

template <class T>
std::vector<T> copy_of(std::span<const T> items) {
    return {items.begin(), items.end()};
}

// The planner must see what it would see in a cohort read afresh, where equal patterns are one.
int find_or_add_pattern(Times& times, std::span<const Span> meetings, int site) {
    const auto same = [](Span a, Span b) { return a.start == b.start && a.end == b.end; };
    for (int known = 0; known < times.patterns.size(); ++known) {
        if (times.sites[known] == site && std::ranges::equal(times.patterns[known], meetings, same))
            return known;
    }
    times.patterns.push_back(meetings);
    times.sites.push_back(site);
    return times.patterns.size() - 1;
}

}  // namespace

void append_section(Catalogue& catalogue, const edits::AddSection& section) {
    require_index(section.like, catalogue.offerings.size(), "offering");
    const Offering like = catalogue.offerings[section.like];
    const int site = like.pattern == kNone ? kNone : catalogue.times.sites[like.pattern];
    for (const auto& [period, minutes, meetings] : section.periods) {
        Offering& offering = catalogue.offerings.emplace_back(like);
        offering.course = static_cast<int>(catalogue.courses.size());
        offering.period = period, offering.minutes = minutes;
        offering.capacity = section.capacity, offering.minimum = section.minimum;
        offering.pattern =
            meetings.empty() ? kNone : find_or_add_pattern(catalogue.times, meetings, site);
    }
    catalogue.courses.push_back(Course(catalogue.courses[like.course]));
    catalogue.courses.back().pool = kNone;
    catalogue.course_reserves.push_back({});
    for (auto* table : {&catalogue.course_teaches, &catalogue.course_requires,
                        &catalogue.course_corequisites, &catalogue.course_only}) {
        table->push_back(copy_of((*table)[like.course]));
    }
}

Model::Model(ProblemData problem, Plan plan)
    : problem_(std::move(problem)), plan_(std::move(plan)), seats_(problem_) {
    problem_.check(plan_);
    count_afresh();
}

Tally Model::tally() const {
    Tally tally = tally_;
    tally.overfull = count_overfull(row_breaches(problem_, seats_));
    return tally;
}

void Model::apply(Edit edit) {
    undo_.push_back(std::visit([&](auto& one) { return perform(std::move(one)); }, edit));
}

bool Model::undo() {
    if (undo_.empty()) return false;
    std::visit([&](auto& one) { perform(std::move(one)); }, undo_.back());
    undo_.pop_back();
    return true;
}

void Model::check_student(int student) const {
    require_index(student, problem_.students.size(), "student");
}

void Model::count(int student, int sign) {
    tally_.add(scratch_->workspace.judge.judge(student, plan_[student]), sign);
    seats_.add(student, plan_[student], sign);
}

void Model::count_afresh() {
    scratch_.emplace(problem_);
    tally_ = {};
    seats_ = Occupancy(problem_);
    for (int student = 0; student < problem_.student_count(); ++student) count(student, 1);
}

Edit Model::perform(edits::SetSchedule edit) {
    check_student(edit.student);
    problem_.check_schedule(edit.offerings);
    edits::SetSchedule before{edit.student, copy_of(plan_[edit.student])};
    count(edit.student, -1);
    plan_.replace(edit.student, edit.offerings);
    count(edit.student, 1);
    return before;
}

Edit Model::perform(edits::SetPlan edit) {
    problem_.check(edit.plan);
    std::swap(plan_, edit.plan);
    count_afresh();
    return edit;
}

Edit Model::perform(edits::SetStudent edit) {
    check_student(edit.student);
    problem_.check(edit.record);
    edits::SetStudent before{edit.student, problem_.record_of(edit.student)};
    count(edit.student, -1);
    problem_.set_record(edit.student, edit.record);
    count(edit.student, 1);
    return before;
}

Edit Model::perform(edits::AddStudent edit) {
    problem_.check(edit.record);
    problem_.push_student(edit.record);
    plan_.push_back({});
    count(problem_.student_count() - 1, 1);
    return edits::RemoveLastStudent{};
}

Edit Model::perform(edits::RemoveLastStudent) {
    const int last = problem_.student_count() - 1;
    require(last >= 0 && plan_[last].empty(), "student to remove");
    edits::AddStudent before{problem_.record_of(last)};
    count(last, -1);
    problem_.pop_student();
    plan_.pop_back();
    return before;
}

// Only the seats of the rows change, so what the plan puts in them stays as it is.
Edit Model::perform(edits::SetCapacity edit) {
    require_index(edit.course, problem_.courses.size(), "course");
    const bool has_reserves = !problem_.course_reserves[edit.course].empty();
    require(edit.seats >= 0, "seats");
    edits::SetCapacity before = edit;
    for (int offering : problem_.offerings_of(edit.course)) {
        before.seats = std::exchange(problem_.offerings[offering].capacity, edit.seats);
    }
    if (has_reserves) problem_.make_limits();
    return before;
}

Edit Model::perform(edits::SetPoolSeats edit) {
    require_index(edit.pool, problem_.pool_seats.size(), "pool");
    require(edit.seats >= 0, "seats");
    std::swap(problem_.pool_seats[edit.pool], edit.seats);
    problem_.make_limits();
    return edit;
}

Edit Model::perform(edits::SetReserved edit) {
    require_index(edit.course, problem_.courses.size(), "course");
    auto changed = std::make_shared<Catalogue>(problem_);
    changed->course_reserves.replace(edit.course, edit.reserved);
    changed->index();
    return perform(edits::RestoreCatalogue{changed});
}

Edit Model::perform(edits::AddSection edit) {
    auto changed = std::make_shared<Catalogue>(problem_);
    append_section(*changed, edit);
    changed->index();
    return perform(edits::RestoreCatalogue{changed});
}

Edit Model::perform(edits::RestoreCatalogue edit) {
    std::swap(static_cast<Catalogue&>(problem_), *edit.catalogue);
    count_afresh();
    return edit;
}

}  // namespace courseswarm::curriculum
