// The arithmetic of `auto`, a register at a time. Rows are padded, and every sum is taken in the
// same order at every level.
#pragma once

#include <cstdint>

#include "vector/level.hpp"

namespace courseswarm::optimize {

// Draws standard normal numbers: `count`, rounded up to twice the widest register.
template <vector::Level>
void draw_normals_at(double* out, int count, std::uint64_t seed);

// out = keep * out + left * right. Only `left` may lie in any order, so it can be a transpose.
struct Product {
    enum class Triangle { none, right, out };

    double* out;
    const double *left, *right;
    int rows, depth, columns;  // `columns` fills whole registers
    int stride;                // between the rows of `out`, and of `right`
    int left_row_step = 0, left_column_step = 1;
    double keep = 0;
    // Saves half of the work if `right` is upper triangular, or only that part of `out` is wanted.
    Triangle upper = Triangle::none;
};

template <vector::Level>
void multiply_at(const Product& product);

template <vector::Level>
double dot_at(const double* a, const double* b, int length);

struct Limits {
    const double *lower, *upper;
    int length;
};

struct Spread {
    const double *mean, *scale, *per_deviation;
};

// x = mean + scale * step, stopped at the bounds. Gives the square of what was cut off, in
// deviations.
template <vector::Level>
double place_at(double* x, const double* step, const Spread& spread, const Limits& limits);

// DE/current-to-pbest/1 with binomial crossover. A coordinate that would leave the box goes halfway
// from the parent's to the bound.
struct Mutation {
    const double *parent, *elite, *plus, *minus;
    double weight, crossover_rate;
    int certain;  // the coordinate that always crosses
};

template <vector::Level>
void mutate_at(double* trial, const Mutation& mutation, const Limits& limits, std::uint64_t seed);

// The same, at the current level.

inline void draw_normals(double* out, int count, std::uint64_t seed) {
    vector::dispatch([&]<vector::Level level>() { draw_normals_at<level>(out, count, seed); });
}

inline void multiply(const Product& product) {
    vector::dispatch([&]<vector::Level level>() { multiply_at<level>(product); });
}

inline double dot(const double* a, const double* b, int length) {
    double sum = 0;
    vector::dispatch([&]<vector::Level level>() { sum = dot_at<level>(a, b, length); });
    return sum;
}

}  // namespace courseswarm::optimize
