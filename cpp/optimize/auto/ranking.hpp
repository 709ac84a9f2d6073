// The order of a population.
#pragma once

#include <algorithm>
#include <vector>

#include "optimize/box.hpp"

namespace courseswarm::optimize {

// A value and its particle's index. The index breaks ties, so every library sorts alike.
using Ranking = std::vector<std::pair<double, int>>;

// Puts the `best` few first and in order.
inline void rank(const std::vector<Particle>& particles, int best, Ranking& ranking) {
    ranking.clear();
    for (const Particle& particle : particles) ranking.emplace_back(particle.value, ranking.size());
    if (best < std::ssize(ranking)) {
        std::nth_element(ranking.begin(), ranking.begin() + best, ranking.end());
    }
    std::sort(ranking.begin(), ranking.begin() + best);
}

}  // namespace courseswarm::optimize
