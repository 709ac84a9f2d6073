// Runs one of the paper's four methods on its own aim, overall satisfaction.
#pragma once

#include <cstdint>
#include <functional>

#include "curriculum/model/score.hpp"
#include "support/stop.hpp"

namespace courseswarm::curriculum::paper {

enum class Method { kHpsoGa, kGa, kSwarmRw, kSwarmRwRnd };

struct Settings {
    Method method;
    int swarm_size;
    double crossover_rate;
    double mutation_rate;  // HPSO-GA's Mu_max, or the GA's rate for each slot
    bool blind;            // see Coding
    std::int64_t iterations, evaluations;
    std::uint64_t seed;
    int threads;  // 0 for as many as pay
};

// The best plan so far. Both scores were kept up to date change by change, never from scratch.
struct Best {
    Tally tally;
    double overall = 0;  // as the swarm's fitness has it
};

struct Outcome {
    Plan plan;
    Best best;
    std::int64_t iterations = 0, evaluations = 0;
};

// Calls `improved` for the best of the first swarm, and then for each better plan. Ends at a limit,
// at `stop`, or at a satisfaction of 100. Throws TooLarge and std::invalid_argument.
Outcome search(const ProblemData& problem, const Settings& settings, const Stop& stop,
               const std::function<void(const Best&)>& improved);

}  // namespace courseswarm::curriculum::paper
