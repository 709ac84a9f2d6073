// Compiled once per vector level.
#include "optimize/auto/kernels.hpp"

#include "vector/maths.hpp"
#include "vector/sum.hpp"
#include "vector/uniforms.hpp"

namespace courseswarm::optimize {

using namespace vector::COURSESWARM_LEVEL;

namespace {

// A block of the product that stays in registers.
template <int Rows, int Packs>
void multiply_block(const Product& p, int row, int column, int depth) {
    Pack sums[Rows][Packs] = {};
    const double* left = p.left + row * p.left_row_step;
    const double* right = p.right + column;
    for (int k = 0; k < depth; ++k, left += p.left_column_step, right += p.stride) {
#pragma GCC unroll 4
        for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 4
            for (int j = 0; j < Packs; ++j) {
                sums[i][j] = fma(left[i * p.left_row_step], load(right + j * kLanes), sums[i][j]);
            }
        }
    }
#pragma GCC unroll 4
    for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 4
        for (int j = 0; j < Packs; ++j) {
            double* out = p.out + (row + i) * p.stride + column + j * kLanes;
            store(p.keep == 0 ? sums[i][j] : fma(load(out), p.keep, sums[i][j]), out);
        }
    }
}

template <int Packs>
void multiply_columns(const Product& p, int column) {
    const int end = column + Packs * kLanes;
    const int depth = p.upper == Product::Triangle::right && end < p.depth ? end : p.depth;
    const int rows = p.upper == Product::Triangle::out && end < p.rows ? end : p.rows;
    int row = 0;
    for (; row + 4 <= rows; row += 4) multiply_block<4, Packs>(p, row, column, depth);
    for (; row < rows; ++row) multiply_block<1, Packs>(p, row, column, depth);
}

}  // namespace

// The method of Box and Muller.
template <vector::Level>
void draw_normals_at(double* out, int count, std::uint64_t seed) {
    const int half =
        (count - 1) / (2 * vector::kWidestLanes) * vector::kWidestLanes + vector::kWidestLanes;
    for (int i = 0; i < half; i += kLanes) {
        Uniforms random(seed, i);
        const Pack radius = sqrt(abs(log2(1.0 - random.next()) * (2 * std::numbers::ln2)));
        const Pack turns = random.next();
        store(radius * cos_turns(turns), out + i);
        store(radius * cos_turns(turns - 0.25), out + half + i);
    }
}

template <vector::Level>
void multiply_at(const Product& product) {
    const Product p = product;  // a copy, which no store can change
    // The narrow block comes first, where a triangle is shortest.
    const int spare = p.columns / kLanes % 3;
    if (spare == 1) multiply_columns<1>(p, 0);
    if (spare == 2) multiply_columns<2>(p, 0);
    for (int column = spare * kLanes; column < p.columns; column += 3 * kLanes)
        multiply_columns<3>(p, column);
}

template <vector::Level>
double dot_at(const double* a, const double* b, int length) {
    return sum_of_row(length, [&](int i, Pack sum) { return fma(load(a + i), load(b + i), sum); });
}

template <vector::Level>
double place_at(double* x, const double* step, const Spread& spread, const Limits& limits) {
    return sum_of_row(limits.length, [=](int i, Pack sum) {
        const Pack aim = fma(load(spread.scale + i), load(step + i), load(spread.mean + i));
        const Pack nearest = clamp(aim, load(limits.lower + i), load(limits.upper + i));
        store(nearest, x + i);
        const Pack excess = (aim - nearest) * load(spread.per_deviation + i);
        return fma(excess, excess, sum);
    });
}

template <vector::Level>
void mutate_at(double* trial, const Mutation& mutation, const Limits& limits, std::uint64_t seed) {
    static constexpr double kLaneNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const Mutation m = mutation;
    for (int i = 0; i < limits.length; i += kLanes) {
        const Pack x = load(m.parent + i);
        Pack aim = fma(load(m.elite + i) - x, m.weight, x);
        aim = fma(load(m.plus + i) - load(m.minus + i), m.weight, aim);
        const Pack nearest = clamp(aim, load(limits.lower + i), load(limits.upper + i));
        const Pack mutant = nearest == aim ? aim : 0.5 * (x + nearest);
        const Pack crossed = Uniforms(seed, i).next() < m.crossover_rate ? mutant : x;
        store(load(kLaneNumbers) == static_cast<double>(m.certain - i) ? mutant : crossed,
              trial + i);
    }
}

template void draw_normals_at<kLevel>(double*, int, std::uint64_t);
template void multiply_at<kLevel>(const Product&);
template double dot_at<kLevel>(const double*, const double*, int);
template double place_at<kLevel>(double*, const double*, const Spread&, const Limits&);
template void mutate_at<kLevel>(double*, const Mutation&, const Limits&, std::uint64_t);

}  // namespace courseswarm::optimize
