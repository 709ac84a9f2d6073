#include "curriculum/model/problem.hpp"

#include <array>
#include <bit>

#include "support/random.hpp"

namespace courseswarm::curriculum {
namespace {

template <class T>
std::vector<T> in_order(const std::vector<T>& items, std::span<const int> order) {
    std::vector<T> moved;
    moved.reserve(order.size());
    for (int index : order) moved.push_back(items[index]);
    return moved;
}

template <class T>
Ragged<T> in_order(const Ragged<T>& rows, std::span<const int> order, int threads) {
    if (rows.items().empty()) return rows;
    auto moved = Ragged<T>::of(rows.size(), threads, [&](int row) { return rows[order[row]]; });
    const auto sort = [&](int row, int) { std::ranges::sort(moved.edit(row)); };
    for_each_parallel(rows.size(), threads, sort, kCheapChunk);
    return moved;
}

}  // namespace

void ProblemData::finish() {
    index();
    validate_students();
    goals_.clear();
    for (int student = 0; student < student_count(); ++student)
        goals_.push_back(count_goals(student));
}

int ProblemData::count_goals(int student) const {
    int goals = 0;
    for (int request : requests[student]) goals += request_needs[request];
    return goals;
}

StudentRecord ProblemData::record_of(int student) const {
    const auto row = [&](const auto& table) {
        return std::vector(table[student].begin(), table[student].end());
    };
    return {students[student], row(requests), row(knows), row(passed), row(pins), row(previous)};
}

void ProblemData::set_record(int student, const StudentRecord& record) {
    students[student] = record.student;
    requests.replace(student, record.requests);
    knows.replace(student, record.knows);
    passed.replace(student, record.passed);
    pins.replace(student, record.pins);
    previous.replace(student, record.previous);
    goals_[student] = count_goals(student);
}

void ProblemData::push_student(const StudentRecord& record) {
    students.emplace_back(), goals_.emplace_back(), pins.push_back({});
    for (auto* table : {&requests, &knows, &passed, &previous}) table->push_back({});
    set_record(student_count() - 1, record);
}

void ProblemData::pop_student() {
    students.pop_back(), goals_.pop_back(), pins.pop_back();
    for (auto* table : {&requests, &knows, &passed, &previous}) table->pop_back();
}

ProblemData ProblemData::reordered(std::span<const int> order, int threads) const {
    ProblemData moved = *this;
    moved.students = in_order(students, order);
    moved.goals_ = in_order(goals_, order);
    moved.pins = in_order(pins, order, threads);
    for (auto table : {&ProblemData::requests, &ProblemData::knows, &ProblemData::passed,
                       &ProblemData::previous}) {
        moved.*table = in_order(this->*table, order, threads);
    }
    return moved;
}

std::vector<int> ProblemData::first_alike(int threads, bool in_requests) const {
    std::vector<std::uint64_t> hashes(students.size());
    const auto are_alike = [&](int a, int b) {
        const auto same = [&](const auto& table) { return std::ranges::equal(table[a], table[b]); };
        return hashes[a] == hashes[b] && students[a] == students[b] &&
               (!in_requests || same(requests)) && same(knows) && same(passed) && same(pins) &&
               same(previous);
    };
    const auto hash = [&](int student, int) {
        std::uint64_t sum = 0;
        const auto add = [&](const auto& items) {
            for (int item : items) sum = mix(sum + item + 1);
        };
        add(std::bit_cast<std::array<int, sizeof(Student) / sizeof(int)>>(students[student]));
        if (in_requests) add(requests[student]);
        for (const auto* table : {&knows, &passed, &previous}) add((*table)[student]);
        for (const Pin& pin : pins[student]) add(std::array{pin.course, pin.period});
        hashes[student] = sum;
    };
    for_each_parallel(student_count(), threads, hash, kCheapChunk);
    // Open addressing: a node for each of a million students would cost more than the search.
    std::vector<int> slots(std::bit_ceil(2 * students.size() + 1), kNone), first(students.size());
    for (int student = 0; student < student_count(); ++student) {
        std::size_t slot = hashes[student] & (slots.size() - 1);
        while (slots[slot] != kNone && !are_alike(slots[slot], student)) {
            slot = (slot + 1) & (slots.size() - 1);
        }
        if (slots[slot] == kNone) slots[slot] = student;
        first[student] = slots[slot];
    }
    return first;
}

}  // namespace courseswarm::curriculum
