// The dense inverse of a small square matrix that gains and loses rows and columns.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace courseswarm::curriculum {

// Row p of the inverse belongs to column p of the matrix, and its entry r to row r.
class BasisInverse {
  public:
    int size() const { return static_cast<int>(rows_.size()); }
    std::span<const double> operator[](int p) const { return rows_[p]; }
    void clear() { rows_.clear(); }

    // The matrix gains a last row, with these entries, and a last column that is 1 only there.
    void extend(std::span<const double> entries) {
        std::vector<double> last(size() + 1);
        last.back() = 1;
        for (int p = 0; p < size(); ++p) {
            rows_[p].push_back(0);
            subtract(last, entries[p], rows_[p]);
        }
        rows_.push_back(std::move(last));
    }

    // The converse, for a column p that is 1 only in row r. The last of each takes their place.
    void shrink(int p, int r) {
        std::swap(rows_[p], rows_.back());
        rows_.pop_back();
        for (auto& row : rows_) {
            row[r] = row.back();
            row.pop_back();
        }
    }

    // Column p is replaced by one that the inverse maps to `image`.
    void replace(int p, std::span<const double> image) {
        for (double& entry : rows_[p]) entry /= image[p];
        for (int q = 0; q < size(); ++q) {
            if (q != p) subtract(rows_[q], image[q], rows_[p]);
        }
    }

    // Column p is taken from each of the `others`, and then changes its sign.
    void reflect(int p, std::span<const int> others) {
        for (double& entry : rows_[p]) entry = -entry;
        for (int q : others) subtract(rows_[p], 1, rows_[q]);
    }

  private:
    static void subtract(std::span<double> from, double factor, std::span<const double> row) {
        if (std::abs(factor) < 1e-13) return;
        for (std::size_t i = 0; i < row.size(); ++i) from[i] -= factor * row[i];
    }

    std::vector<std::vector<double>> rows_;
};

}  // namespace courseswarm::curriculum
