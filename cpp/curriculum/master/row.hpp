// A limit that students share, as the method of multipliers treats it.
#pragma once

#include <algorithm>

#include "curriculum/pricing/pricing_problem.hpp"

namespace courseswarm::curriculum {

// Using more of a row costs its dual, and the further the usage passes a limit, the more on top.
// The dual is negative only where a lower limit binds.
struct Row {
    double lower = -kProhibitive, upper = 0;
    double usage = 0, dual = 0;

    // The dual plus the penalty on passing the upper limit, had the usage grown by `ahead`. It goes
    // below zero where there is room; `augmented_dual` is the price that follows from it.
    double pressure(double penalty, double ahead = 0) const {
        return dual + penalty * (usage + ahead - upper);
    }
    double augmented_dual(double penalty, double ahead = 0) const {
        return shrink(pressure(penalty, ahead), penalty * (upper - lower));
    }

    // A price is positive above the upper limit, negative below the lower one, and zero across the
    // `width` between them.
    static double shrink(double pressure, double width) {
        return std::max(0.0, pressure) + std::min(0.0, pressure + width);
    }

    double violation() const { return std::max({0.0, usage - upper, lower - usage}); }

    // The most that any usage within the limits is worth at the dual.
    double worth() const { return dual * (dual < 0 ? lower : upper); }
};

}  // namespace courseswarm::curriculum
