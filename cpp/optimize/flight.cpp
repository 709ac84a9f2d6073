// Compiled once per vector level.
#include "optimize/flight.hpp"

#include <cfloat>

#include "vector/sum.hpp"
#include "vector/uniforms.hpp"

namespace courseswarm::optimize {

using namespace vector::COURSESWARM_LEVEL;

namespace {

// The shape of the update is fixed at compile time, so that the loop is straight code.
template <int Pulls, bool RandomInertia>
void fly(const Flight flight, const FlightRows rows, std::uint64_t seed) {
    if constexpr (Pulls < kMaxPulls) {
        if (flight.pulls[Pulls].toward) return fly<Pulls + 1, RandomInertia>(flight, rows, seed);
    }
    for (int i = 0; i < rows.length; i += kLanes) {
        Uniforms random(seed, i);
        const Pack x = load(rows.x + i), lower = load(rows.lower + i), upper = load(rows.upper + i);
        Pack v = load(rows.v + i) * flight.inertia;
        if (RandomInertia) v *= random.next();
        for (int k = 0; k < Pulls; ++k) {
            const Pull& pull = flight.pulls[k];
            v = fma(random.next() * pull.weight, load(pull.toward + i) - x, v);
        }
        if (flight.restart_speed > 0) {
            const Pack kick = fma(random.next(), 2.0, -1.0) * flight.restart_speed;
            v = v == 0.0 ? kick * (upper - lower) : v;
        }
        if (flight.speed_limit > 0) {
            const Pack limit = (upper - lower) * flight.speed_limit;
            v = clamp(v, -limit, limit);
        }
        const Pack aim = x + v, reached = clamp(aim, lower, upper);
        if (flight.rebound) v = reached == aim ? v : -0.5 * v;
        // A dying velocity could stay subnormal for ever, and such arithmetic is very slow.
        store(abs(v) >= DBL_MIN ? v : Pack{}, rows.v + i);
        store(reached, rows.x + i);
    }
}

}  // namespace

template <vector::Level>
void fly_at(const Flight& flight, const FlightRows& rows, std::uint64_t seed) {
    flight.random_inertia ? fly<0, true>(flight, rows, seed) : fly<0, false>(flight, rows, seed);
}

template <vector::Level>
double distance2_at(const double* a, const double* b, int length) {
    return sum_of_row(length, [&](int i, Pack sum) {
        const Pack gap = load(a + i) - load(b + i);
        return fma(gap, gap, sum);
    });
}

template void fly_at<kLevel>(const Flight&, const FlightRows&, std::uint64_t);
template double distance2_at<kLevel>(const double*, const double*, int);

}  // namespace courseswarm::optimize
