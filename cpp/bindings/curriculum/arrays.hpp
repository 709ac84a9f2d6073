// Copies NumPy arrays in and out. The core never points into memory that Python could change.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::bindings {

namespace py = pybind11;

// Reads an array with a row for each Record and a column for each of its Field-typed members.
template <class Record, class Field = int>
std::vector<Record> to_records(const py::handle& source) {
    static_assert(std::has_unique_object_representations_v<Record>);
    constexpr py::ssize_t columns = sizeof(Record) / sizeof(Field);
    const auto array = py::array_t<Field, py::array::c_style>::ensure(source);
    if (!array) throw std::invalid_argument("an array has the wrong type");
    const bool shaped =
        columns == 1 ? array.ndim() == 1 : array.ndim() == 2 && array.shape(1) == columns;
    if (!shaped || array.shape(0) > curriculum::kUnlimited) {
        throw std::invalid_argument("an array has the wrong shape");
    }
    std::vector<Record> records(array.shape(0));
    if (!records.empty()) std::memcpy(records.data(), array.data(), array.nbytes());
    return records;
}

// Reads a pair of arrays: where each row starts, with the total at the end, and all the items.
template <class Record, class Field = int>
Ragged<Record> to_ragged(const py::handle& source) {
    const py::tuple pair = py::reinterpret_borrow<py::object>(source);
    if (pair.size() != 2) throw std::invalid_argument("a ragged array is a pair of arrays");
    const auto starts = to_records<std::int64_t, std::int64_t>(pair[0]);
    const auto items = to_records<Record, Field>(pair[1]);
    if (starts.empty() || starts.front() != 0 || starts.back() != std::ssize(items) ||
        !std::is_sorted(starts.begin(), starts.end())) {
        throw std::invalid_argument("a ragged array's starts do not match its items");
    }
    Ragged<Record> ragged;
    for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
        ragged.push_back({items.begin() + starts[row], items.begin() + starts[row + 1]});
    }
    return ragged;
}

inline curriculum::Plan to_plan(const curriculum::Problem& problem, const py::handle& source) {
    auto plan = to_ragged<int>(source);
    problem.check(plan);
    return plan;
}

// Every student, once.
inline std::vector<int> to_order(const curriculum::Problem& problem, const py::handle& source) {
    auto order = to_records<int>(source), sorted = order;
    std::ranges::sort(sorted);
    std::vector<int> all(problem.students.size());
    std::iota(all.begin(), all.end(), 0);
    if (sorted != all) {
        throw std::invalid_argument("invalid order of students");
    }
    return order;
}

template <class T>
py::array_t<T> to_array(const std::vector<T>& values) {
    return py::array_t<T>(std::ssize(values), values.data());
}

template <class T>
py::tuple to_arrays(const Ragged<T>& ragged) {
    std::vector<std::int64_t> starts(ragged.size() + 1);
    for (int row = 0; row <= ragged.size(); ++row) starts[row] = ragged.start(row);
    const auto items = ragged.items();
    return py::make_tuple(to_array(starts), py::array_t<T>(std::ssize(items), items.data()));
}

}  // namespace courseswarm::bindings
