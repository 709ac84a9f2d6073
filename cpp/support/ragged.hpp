// A list of lists in two flat arrays.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace courseswarm {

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

    void push_back(std::span<const T> row) {
        if (starts_.empty()) starts_.push_back(0);
        items_.insert(items_.end(), row.begin(), row.end());
        starts_.push_back(items_.size());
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

    static Ragged of(const std::vector<std::vector<T>>& rows) {
        Ragged flat;
        for (const auto& row : rows) flat.push_back(row);
        return flat;
    }

  private:
    std::vector<std::size_t> starts_;  // empty without rows, so that an unused table costs nothing
    std::vector<T> items_;
};

// The same pairs, listed by the second of each.
inline Ragged<int> transposed(const Ragged<int>& rows, int columns) {
    std::vector<std::vector<int>> lists(columns);
    for (int row = 0; row < rows.size(); ++row) {
        for (int column : rows[row]) lists[column].push_back(row);
    }
    return Ragged<int>::of(lists);
}

}  // namespace courseswarm
