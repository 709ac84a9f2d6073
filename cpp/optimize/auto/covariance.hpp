// The covariance matrix of CMA-ES. A Cholesky factor stands in for its eigenvectors (Krause,
// Arbonès and Igel, 2016). With many variables only its diagonal is kept (Ros and Hansen, 2008).
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "optimize/auto/kernels.hpp"
#include "optimize/auto/params.hpp"
#include "vector/row.hpp"

namespace courseswarm::optimize {

// C = U'U. Only their upper triangles count. If they are diagonal, each is a single row.
class Covariance {
  public:
    Covariance(int n, int stride)
        : n_(n), stride_(stride), matrix_(diagonal() ? stride : n * stride) {
        for (int i = 0; i < n; ++i) matrix_[on_diagonal(i)] = 1;
        factor_ = matrix_;
    }

    bool diagonal() const { return n_ > params::kMostCorrelated; }
    double variance(int i) const { return matrix_[on_diagonal(i)]; }

    // The geometric mean over its axes.
    double mean_deviation() const { return mean_deviation_; }

    // Gives `count` rows of standard normal numbers this covariance.
    void shape(const vector::Row& normals, int count, vector::Row& steps) const {
        if (!diagonal()) {
            return multiply({.out = steps.data(),
                             .left = normals.data(),
                             .right = factor_.data(),
                             .rows = count,
                             .depth = n_,
                             .columns = stride_,
                             .stride = stride_,
                             .left_row_step = stride_,
                             .upper = Product::Triangle::right});
        }
        for (int row = 0; row < count * stride_; row += stride_) {
            for (int i = 0; i < n_; ++i) steps[row + i] = normals[row + i] * factor_[i];
        }
    }

    // C = decay C + the weighted sum of each row's outer product with itself.
    void learn(double decay, const vector::Row& steps, std::span<const double> weights) {
        const int count = static_cast<int>(weights.size());
        weighted_.resize(kBlock * stride_);
        for (int first = 0; first < count; first += kBlock, decay = 1) {
            const int depth = std::min(kBlock, count - first);
            const double* block = &steps[first * stride_];
            for (int k = 0; k < depth; ++k) {
                const double weight = weights[first + k];
                for (int i = k * stride_; i < (k + 1) * stride_; ++i)
                    weighted_[i] = weight * block[i];
            }
            add_products(decay, block, depth);
        }
    }

    // Brings U up to date. Fails once rounding has left C singular.
    bool factorise() {
        double logarithms = 0;
        for (int i = 0; i < n_; ++i) {
            const double pivot = diagonal() ? variance(i) : eliminate(i);
            if (!(pivot > std::max(0.0, 1e-15 * variance(i)))) return false;
            const double root = std::sqrt(pivot), inverse = 1 / root;
            double* row = &factor_[on_diagonal(i)];
            row[0] = root;
            for (int j = 1; !diagonal() && j < n_ - i; ++j) row[j] *= inverse;
            logarithms += std::log(root);
        }
        mean_deviation_ = std::exp(logarithms / n_);
        return true;
    }

  private:
    static constexpr int kBlock = 32;  // rows that stay in the nearest cache

    int on_diagonal(int i) const { return diagonal() ? i : i * stride_ + i; }

    void add_products(double decay, const double* block, int depth) {
        if (!diagonal()) {
            return multiply({.out = matrix_.data(),
                             .left = weighted_.data(),
                             .right = block,
                             .rows = n_,
                             .depth = depth,
                             .columns = stride_,
                             .stride = stride_,
                             .left_row_step = 1,
                             .left_column_step = stride_,
                             .keep = decay,
                             .upper = Product::Triangle::out});
        }
        for (double& entry : matrix_) entry *= decay;
        for (int row = 0; row < depth * stride_; row += stride_) {
            for (int i = 0; i < n_; ++i) matrix_[i] += weighted_[row + i] * block[row + i];
        }
    }

    // Sets row i of U to that of C, less what the rows above account for. Gives its first entry.
    double eliminate(int i) {
        const int first = i / vector::kWidestLanes * vector::kWidestLanes;
        double* row = &factor_[i * stride_];
        multiply({.out = row + first,
                  .left = &factor_[i],
                  .right = &factor_[first],
                  .rows = 1,
                  .depth = i,
                  .columns = stride_ - first,
                  .stride = stride_,
                  .left_column_step = stride_});
        std::fill(row + first, row + i, 0.0);
        for (int j = i; j < n_; ++j) row[j] = matrix_[i * stride_ + j] - row[j];
        return row[i];
    }

    int n_, stride_;
    vector::Row matrix_, factor_, weighted_;
    double mean_deviation_ = 1;
};

}  // namespace courseswarm::optimize
