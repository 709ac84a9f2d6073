// Copies NumPy arrays in and out. The core never points into memory that Python could change.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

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

// An argument or a result that Python has as an array: of numbers, or with a row for each Record
// and a column for each of its members. A plain vector would be a list.
template <class Record>
struct Array {
    using Field = std::conditional_t<
        std::is_arithmetic_v<Record>, Record,
        std::conditional_t<std::is_same_v<Record, curriculum::Span>, curriculum::Instant, int>>;
    static constexpr py::ssize_t kColumns = sizeof(Record) / sizeof(Field);

    std::vector<Record> items;

    static std::vector<Record> read(const py::handle& source) {
        static_assert(std::is_arithmetic_v<Record> ||
                      std::has_unique_object_representations_v<Record>);
        const auto array = py::array_t<Field, py::array::c_style>::ensure(source);
        if (!array) throw std::invalid_argument("an array has the wrong type");
        const bool shaped =
            kColumns == 1 ? array.ndim() == 1 : array.ndim() == 2 && array.shape(1) == kColumns;
        if (!shaped || array.shape(0) > curriculum::kUnlimited) {
            throw std::invalid_argument("an array has the wrong shape");
        }
        std::vector<Record> records(array.shape(0));
        if (!records.empty())
            std::memcpy(static_cast<void*>(records.data()), array.data(), array.nbytes());
        return records;
    }

    static py::array_t<Field> write(std::span<const Record> records) {
        const auto* first = reinterpret_cast<const Field*>(records.data());
        if constexpr (kColumns == 1) return py::array_t<Field>(std::ssize(records), first);
        return py::array_t<Field>({std::ssize(records), kColumns}, first);
    }
};

template <class Range>
auto to_array(const Range& records) {
    return Array<std::ranges::range_value_t<Range>>::write(records);
}

inline const curriculum::Plan& checked(const curriculum::ProblemData& problem,
                                       const curriculum::Plan& plan) {
    problem.check(plan);
    return plan;
}

// Every student, once.
inline std::span<const int> checked_order(const curriculum::ProblemData& problem,
                                          const Array<int>& order) {
    std::vector<int> sorted = order.items, all(problem.students.size());
    std::ranges::sort(sorted);
    std::iota(all.begin(), all.end(), 0);
    if (sorted != all) throw std::invalid_argument("invalid order of students");
    return order.items;
}

}  // namespace courseswarm::bindings

namespace pybind11::detail {

template <class Record>
struct type_caster<courseswarm::bindings::Array<Record>> {
    using Array = courseswarm::bindings::Array<Record>;
    PYBIND11_TYPE_CASTER(Array, const_name("numpy.ndarray"));

    bool load(handle source, bool) {
        value.items = Array::read(source);
        return true;
    }
    static handle cast(const Array& array, return_value_policy, handle) {
        return Array::write(array.items).release();
    }
};

// Python has a pair of arrays: where each row starts, with the total at the end, and all the items.
template <class Record>
struct type_caster<courseswarm::Ragged<Record>> {
    using Ragged = courseswarm::Ragged<Record>;
    using Starts = courseswarm::bindings::Array<std::int64_t>;
    using Items = courseswarm::bindings::Array<Record>;
    PYBIND11_TYPE_CASTER(Ragged, const_name("tuple[numpy.ndarray, numpy.ndarray]"));

    bool load(handle source, bool) {
        if (!isinstance<tuple>(source) || len(source) != 2) return false;
        const auto pair = reinterpret_borrow<tuple>(source);
        const auto starts = Starts::read(pair[0]);
        const auto items = Items::read(pair[1]);
        if (starts.empty() || starts.front() != 0 || starts.back() != std::ssize(items) ||
            !std::ranges::is_sorted(starts)) {
            throw std::invalid_argument("a ragged array's starts do not match its items");
        }
        value.reserve(static_cast<int>(starts.size()) - 1, items.size());
        for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
            value.push_back({items.begin() + starts[row], items.begin() + starts[row + 1]});
        }
        return true;
    }
    static handle cast(const Ragged& rows, return_value_policy, handle) {
        std::vector<std::int64_t> starts(rows.size() + 1);
        for (int row = 0; row <= rows.size(); ++row) starts[row] = rows.start(row);
        return make_tuple(Starts::write(starts), Items::write(rows.items())).release();
    }
};

}  // namespace pybind11::detail
