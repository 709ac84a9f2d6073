// HPSO-GA (Peng, Sun and He, 2022) over any genome. A seed gives the same result on any number of
// threads, because each operator call draws from a stream of its own.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "support/parallel.hpp"
#include "support/random.hpp"

namespace courseswarm::swarm {

// What HPSO-GA needs to know of a problem. A genome carries its own fitness and, if it has one,
// its velocity; it should be cheap to swap. The three operators run side by side on different
// genomes, and `thread` picks their scratch space.
template <class S>
concept Space = std::copyable<typename S::Genome> &&
                requires(S& space, typename S::Genome& offspring, const typename S::Genome& loser,
                         const typename S::Genome& winner, const typename S::Genome& own_best,
                         Random& random, int thread) {
                    // Lower is better.
                    { space.fitness(loser) } -> std::totally_ordered;
                    // Overwrites `offspring`, a spent genome whose buffers can be reused, with the
                    // loser plus a segment of the winner, then one of the loser's own best (Eq. 3).
                    // `own_best` may be `loser`.
                    space.cross(offspring, loser, winner, own_best, random, thread);
                    // The particle update.
                    space.move(offspring, winner, random, thread);
                    space.mutate(offspring, random, thread);
                };

struct HpsoGaSettings {
    bool crossover = true;
    bool update = true;
    bool mutation = true;
    double max_mutation = 0.05;  // Mu_max of Eq. 4
    // Never exceeded. Each first particle, each offspring and each mutant counts as one.
    std::int64_t evaluations = std::numeric_limits<std::int64_t>::max();
    std::uint64_t seed = 0;
    int threads = 1;
};

template <Space S>
class HpsoGa {
  public:
    using Genome = typename S::Genome;

    // `first` holds at least one genome, already scored. `space` must outlive the swarm.
    HpsoGa(S& space, std::vector<Genome> first, const HpsoGaSettings& settings)
        : space_(space),
          settings_(settings),
          random_(settings.seed),
          evaluations_(std::ssize(first)),
          order_(first.size()),
          offspring_(first) {
        std::iota(order_.begin(), order_.end(), 0);
        for (Genome& genome : first) particles_.push_back({genome, std::move(genome)});
    }

    // One generation. `evaluate` scores a span of genomes.
    template <class Evaluate>
    void advance(Evaluate&& evaluate) {
        evaluate(breed());
        keep_elite();
        evaluate(mutate());
        keep_mutants();
    }

    // One generation, for operators that keep the fitness up to date themselves.
    void advance() {
        advance([](std::span<Genome>) {});
    }

    // The four steps of `advance` are public for callers that must return between them.

    // Pairs compete, and each loser breeds an offspring with its winner.
    std::span<Genome> breed() {
        ++generation_;
        compete();
        return make_offspring([&](Genome& offspring, int pair, Random& random, int thread) {
            const Particle& loser = particles_[parents_[pair]];
            const Genome& winner = particles_[order_[2 * pair]].now;
            if (settings_.crossover) {
                space_.cross(offspring, loser.now, winner, loser.best(), random, thread);  // Eq. 3
            } else {
                offspring = loser.now;
            }
            if (settings_.update) space_.move(offspring, winner, random, thread);
        });
    }

    // The elite rule: a better offspring replaces its parent, and any other does half of the time.
    void keep_elite() {
        for (std::size_t i = 0; i < parents_.size(); ++i) {
            Particle& loser = particles_[parents_[i]];
            const bool lucky = random_.chance(0.5);
            if (better(offspring_[i], loser.now) || lucky) {
                replace(loser, offspring_[i]);
                ++loser.counter;
            }
        }
    }

    // Adaptive mutation: the more often a particle was replaced, the likelier it mutates (Eq. 4).
    std::span<Genome> mutate() {
        parents_.clear();
        const double rate = settings_.max_mutation / static_cast<double>(generation_);
        for (int i = 0; settings_.mutation && i < size(); ++i) {
            if (random_.chance(rate * particles_[i].counter)) parents_.push_back(i);
        }
        return make_offspring([&](Genome& mutant, int i, Random& random, int thread) {
            mutant = particles_[parents_[i]].now;
            space_.mutate(mutant, random, thread);
        });
    }

    void keep_mutants() {
        for (std::size_t i = 0; i < parents_.size(); ++i) {
            replace(particles_[parents_[i]], offspring_[i]);
        }
    }

    // The best genome so far. The reference lasts until the next step.
    const Genome& best() const {
        const Genome* found = &particles_[0].best();
        for (const Particle& particle : particles_) {
            if (better(particle.best(), *found)) found = &particle.best();
        }
        return *found;
    }

    const Genome& particle(int index) const { return particles_[index].now; }

    int size() const { return static_cast<int>(particles_.size()); }
    std::int64_t generation() const { return generation_; }
    std::int64_t evaluations() const { return evaluations_; }
    bool spent() const { return evaluations_ >= settings_.evaluations || size() < 2; }

  private:
    struct Particle {
        Genome now;
        Genome earlier;  // its own best, unless `now` is: so keeping it never takes a copy
        bool at_best = true;
        double counter = 0;

        const Genome& best() const { return at_best ? now : earlier; }
    };

    bool better(const Genome& a, const Genome& b) const {
        return space_.fitness(a) < space_.fitness(b);
    }

    // Leaves each pair side by side in `order_`, winner first, and the losers in `parents_`.
    void compete() {
        random_.shuffle(order_);
        parents_.clear();
        for (int i = 0; i + 1 < size(); i += 2) {
            const int a = order_[i], b = order_[i + 1];
            const bool upset = better(particles_[b].now, particles_[a].now);
            order_[i] = upset ? b : a;
            order_[i + 1] = upset ? a : b;
            parents_.push_back(order_[i + 1]);
        }
    }

    // One offspring for each parent that the budget allows.
    template <class Make>
    std::span<Genome> make_offspring(Make&& make) {
        const auto count = static_cast<int>(std::clamp<std::int64_t>(
            settings_.evaluations - evaluations_, 0, std::ssize(parents_)));
        parents_.resize(count);
        evaluations_ += count;
        const std::uint64_t seed = random_.next();
        for_each_parallel(count, settings_.threads, [&](int i, int thread) {
            Random random(seed, i);
            make(offspring_[i], i, random, thread);
        });
        return std::span(offspring_).first(count);
    }

    // Leaves a spent genome in `next`.
    void replace(Particle& particle, Genome& next) {
        using std::swap;
        const bool worse = better(particle.best(), next);
        if (worse && particle.at_best) swap(particle.earlier, particle.now);
        swap(particle.now, next);
        particle.at_best = !worse;
    }

    S& space_;
    HpsoGaSettings settings_;
    Random random_;
    std::int64_t generation_ = 0;
    std::int64_t evaluations_;
    std::vector<Particle> particles_;
    std::vector<int> order_;
    std::vector<int> parents_;  // the particle that each offspring comes from
    std::vector<Genome> offspring_;
};

}  // namespace courseswarm::swarm
