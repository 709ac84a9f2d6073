// Real-valued particles in a box, and the operators on them.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "optimize/flight.hpp"
#include "support/random.hpp"
#include "swarm/operators.hpp"
#include "vector/row.hpp"

namespace courseswarm::optimize {

// The value of a point that is not yet evaluated, or whose value is not a finite number.
inline constexpr double kWorst = std::numeric_limits<double>::infinity();

struct Particle {
    vector::Row x, v;
    double value = kWorst;
};

// It is also a swarm::Space. No operator leaves the box.
class Box {
  public:
    using Genome = Particle;

    Box(std::span<const double> lower, std::span<const double> upper, std::vector<bool> whole = {})
        : dimension_(static_cast<int>(lower.size())),
          lower_(vector::padded_row(lower.size())),
          upper_(lower_),
          whole_(std::move(whole)) {
        whole_.resize(dimension_);
        std::copy(lower.begin(), lower.end(), lower_.begin());
        std::copy(upper.begin(), upper.end(), upper_.begin());
    }

    int dimension() const { return dimension_; }
    const vector::Row& lower() const { return lower_; }
    const vector::Row& upper() const { return upper_; }
    bool whole(int i) const { return whole_[i]; }  // whether the caller will round it
    double range(int i) const { return upper_[i] - lower_[i]; }
    double inside(int i, double x) const { return std::clamp(x, lower_[i], upper_[i]); }

    double random_coordinate(int i, Random& random) const {
        return inside(i, lower_[i] + random.uniform() * range(i));
    }

    // At rest.
    Particle random_particle(Random& random) const {
        Particle particle{vector::padded_row(dimension_), vector::padded_row(dimension_)};
        for (int i = 0; i < dimension_; ++i) particle.x[i] = random_coordinate(i, random);
        return particle;
    }

    void fly(Particle& particle, const Flight& flight, Random& random) const {
        const FlightRows rows{particle.x.data(), particle.v.data(), lower_.data(), upper_.data(),
                              dimension_};
        vector::dispatch(
            [&]<vector::Level level>() { fly_at<level>(flight, rows, random.next()); });
    }

    double distance2(const Particle& a, const Particle& b) const {
        double result = 0;
        vector::dispatch([&]<vector::Level level>() {
            result = distance2_at<level>(a.x.data(), b.x.data(), dimension_);
        });
        return result;
    }

    double fitness(const Particle& particle) const { return particle.value; }

    void cross(Particle& offspring, const Particle& loser, const Particle& winner,
               const Particle& own_best, Random& random, int /*thread*/ = 0) const {
        offspring = loser;
        for (const Particle* donor : {&winner, &own_best}) {
            const auto [begin, end] = swarm::random_segment(dimension_, random);
            std::copy_n(donor->x.begin() + begin, end - begin, offspring.x.begin() + begin);
        }
    }

    void move(Particle& particle, const Particle& winner, Random& random,
              int /*thread*/ = 0) const {
        fly(particle, {.random_inertia = true, .pulls = {{winner.x.data()}}}, random);
    }

    void mutate(Particle& particle, Random& random, int /*thread*/ = 0) const {
        const int i = random.below(dimension_);
        const double step = swarm::polynomial_step(random) * range(i);
        particle.x[i] = inside(i, particle.x[i] + step);
    }

  private:
    int dimension_;
    vector::Row lower_, upper_;
    std::vector<bool> whole_;
};

}  // namespace courseswarm::optimize
