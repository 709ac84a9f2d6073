#include "curriculum/model/problem.hpp"

#include <array>
#include <bit>

#include "support/random.hpp"

namespace courseswarm::curriculum {
namespace {

using Lists = std::vector<std::vector<int>>;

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

void Problem::finish() {
    validate();
    times.tabulate();
    Lists by_objective(objective_count), by_course(course_teaches.size());
    Lists by_sisters(offerings.size()), by_family(offerings.size());
    for (int o = 0; o < offering_count(); ++o) {
        const Offering& offering = offerings[o];
        for (int objective : teaches(o)) by_objective[objective].push_back(o);
        by_course[offering.course].push_back(o);
        by_sisters[offering.sisters].push_back(o);
        has_minimum_ |= offering.minimum > 0;
        if (offering.timetable == kNone) {
            extents_.push_back(times.periods[offering.period]);
        } else {
            const auto meetings = times.timetables[offering.timetable];
            extents_.push_back({meetings.front().start, meetings.back().end});
        }
    }
    for (int shape = 0; shape < shape_parts.size(); ++shape) {
        by_family[offerings[part_sections[shape_parts[shape][0]][0]].family].push_back(shape);
    }
    teachers_ = Ragged<int>::of(by_objective);
    offerings_of_ = Ragged<int>::of(by_course);
    sisters_ = Ragged<int>::of(by_sisters);
    shapes_of_ = Ragged<int>::of(by_family);
    goals_.resize(students.size());
    for (int student = 0; student < student_count(); ++student) {
        for (int request : requests[student]) goals_[student] += request_needs[request];
    }
}

Problem Problem::reordered(std::span<const int> order, int threads) const {
    Problem moved = *this;
    moved.students = in_order(students, order);
    moved.goals_ = in_order(goals_, order);
    moved.pins = in_order(pins, order, threads);
    for (auto table : {&Problem::requests, &Problem::knows, &Problem::passed, &Problem::previous}) {
        moved.*table = in_order(this->*table, order, threads);
    }
    return moved;
}

std::vector<int> Problem::first_alike(int threads, bool in_requests) const {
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
