// A list of lists in two flat arrays.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <stdexcept>
#include <vector>

#include "support/parallel.hpp"

namespace courseswarm {

using RowStart = std::uint32_t;

// To a Ragged what a span is to a vector.
template <class T>
class RaggedView {
  public:
    RaggedView() = default;
    RaggedView(int rows, const RowStart* starts, const T* items)
        : starts_(starts), items_(items), rows_(rows) {}

    int size() const { return rows_; }
    std::span<const T> operator[](int row) const {
        return {items_ + starts_[row], starts_[row + 1] - starts_[row]};
    }
    std::span<const T> items() const { return {items_, rows_ == 0 ? 0 : starts_[rows_]}; }
    std::span<const RowStart> starts() const {
        return {starts_, static_cast<std::size_t>(rows_ == 0 ? 0 : rows_ + 1)};
    }

  private:
    const RowStart* starts_ = nullptr;
    const T* items_ = nullptr;
    int rows_ = 0;
};

template <class T>
class Ragged {
  public:
    int size() const { return starts_.empty() ? 0 : static_cast<int>(starts_.size()) - 1; }

    std::span<const T> operator[](int row) const {
        return {items_.data() + starts_[row], starts_[row + 1] - starts_[row]};
    }

    // Every item of every row, and where a row begins among them.
    std::span<const T> items() const { return items_; }
    std::size_t start(int row) const { return row == 0 ? 0 : starts_[row]; }

    operator RaggedView<T>() const { return {size(), starts_.data(), items_.data()}; }

    void assign(RaggedView<T> rows) {
        starts_.assign(rows.starts().begin(), rows.starts().end());
        items_.assign(rows.items().begin(), rows.items().end());
    }

    void push_back(std::span<const T> row) {
        if (starts_.empty()) starts_.push_back(0);
        starts_.push_back(checked(items_.size() + row.size()));
        items_.insert(items_.end(), row.begin(), row.end());
    }

    void pop_back() {
        starts_.pop_back();
        items_.resize(starts_.back());
    }

    // The later rows move along, which takes some tens of microseconds for 40,000 rows.
    void replace(int row, std::span<const T> items) {
        const auto growth = std::ssize(items) - std::ssize((*this)[row]);
        checked(items_.size() + growth);
        const auto first = items_.begin() + starts_[row];
        if (growth > 0) items_.insert(first, growth, T{});
        if (growth < 0) items_.erase(first, first - growth);
        for (std::size_t later = row + 1; growth != 0 && later < starts_.size(); ++later) {
            starts_[later] += static_cast<RowStart>(growth);
        }
        std::ranges::copy(items, edit(row).begin());
    }

    void clear() {
        items_.clear();
        starts_.clear();
    }

    void reserve(int rows, std::size_t items) {
        starts_.reserve(rows + 1);
        items_.reserve(items);
    }

    // For putting a row in another order.
    std::span<T> edit(int row) {
        return {items_.data() + starts_[row], starts_[row + 1] - starts_[row]};
    }

    // Each row is a copy of row_of(index).
    template <class RowOf>
    static Ragged of(int rows, int threads, RowOf&& row_of) {
        Ragged flat;
        if (rows == 0) return flat;
        flat.starts_.resize(rows + 1);
        const auto measure = [&](int row, int) {
            flat.starts_[row + 1] = checked(row_of(row).size());
        };
        for_each_parallel(rows, threads, measure, kCheapChunk);
        std::size_t total = 0;
        for (RowStart& start : flat.starts_) start = checked(total += start);
        flat.items_.resize(total);
        const auto copy = [&](int row, int) {
            std::ranges::copy(row_of(row), flat.edit(row).begin());
        };
        for_each_parallel(rows, threads, copy, kCheapChunk);
        return flat;
    }

    static Ragged of(const std::vector<std::vector<T>>& rows) {
        return of(static_cast<int>(rows.size()), 1, [&](int row) { return std::span(rows[row]); });
    }

    // Becomes the items that list(add) passes to add(row, item), in that order within each row.
    // `list` is called twice.
    template <class List>
    void group(int rows, List&& list) {
        starts_.assign(rows + 2, 0);
        std::size_t total = 0;
        list([&](int row, const T&) { ++starts_[row + 2], ++total; });
        items_.resize(checked(total));
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        list([&](int row, const T& item) { items_[starts_[row + 1]++] = item; });
        starts_.pop_back();
    }

  private:
    static RowStart checked(std::size_t count) {
        if (count > std::numeric_limits<RowStart>::max()) throw std::length_error("too many items");
        return static_cast<RowStart>(count);
    }

    std::vector<RowStart> starts_;  // empty without rows, so that an unused table costs nothing
    std::vector<T> items_;
};

// The same pairs, listed by the second of each.
inline Ragged<int> transposed(RaggedView<int> rows, int columns) {
    Ragged<int> lists;
    lists.group(columns, [&](auto add) {
        for (int row = 0; row < rows.size(); ++row) {
            for (int column : rows[row]) add(column, row);
        }
    });
    return lists;
}

}  // namespace courseswarm
