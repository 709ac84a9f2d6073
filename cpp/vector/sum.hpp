// A sum over a padded row. For kernels only.
#pragma once

#include "vector/pack.hpp"
#include "vector/row.hpp"

namespace courseswarm::vector {
inline namespace COURSESWARM_LEVEL {

// add(i, sum) adds the terms from i on to a pack. There are eight running sums at every level, so
// that all levels add in the same order.
inline double sum_of_row(int length, auto add) {
    constexpr int kPacks = kWidestLanes / kLanes;
    Pack sums[kPacks] = {};
    for (int i = 0; i < length; i += kWidestLanes) {
        for (int k = 0; k < kPacks; ++k) sums[k] = add(i + k * kLanes, sums[k]);
    }
    double s[kWidestLanes];
    std::memcpy(s, sums, sizeof s);
    return ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
}

}  // namespace COURSESWARM_LEVEL
}  // namespace courseswarm::vector
