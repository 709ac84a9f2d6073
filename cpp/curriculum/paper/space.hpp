// How integer genomes start, cross, move and mutate: the same for all four of the paper's methods.
// The paper does not say, so this is our reading.
#pragma once

#include <cstdint>
#include <vector>

#include "curriculum/model/judge.hpp"
#include "curriculum/paper/genome.hpp"

namespace courseswarm::curriculum::paper {

// How far a gene moves along the student's candidates.
enum class Step { kPolynomial, kUniform };

// A swarm::Space. Every operator leaves the genome scored.
class Space {
  public:
    using Genome = paper::Genome;

    // Both references must outlive it.
    Space(const ProblemData& problem, const Coding& coding, double crossover_rate, int threads);

    // 100 less Eq. 10's overall satisfaction, scaled to a whole number so that ties are exact.
    std::int64_t fitness(const Genome& genome) const {
        return genome.failures() * offerings_ + genome.overfull() * students_;
    }
    double overall(const Genome& genome) const;

    // Each student takes a random candidate for each goal not yet covered, and for what those
    // candidates require.
    Genome start(Random& random, int thread);

    // Eq. 3. Cuts fall between students, so nobody needs scoring again.
    void cross(Genome& offspring, const Genome& loser, const Genome& winner, const Genome& own_best,
               Random& random, int thread) const;

    // With the crossover rate as its chance, takes a random segment of `source`.
    void take_segment(Genome& genome, const Genome& source, Random& random) const;

    // The particle update. Offerings have no distance, so winner - x is 1 wherever they differ,
    // and the velocity is the chance of closing that gap.
    void move(Genome& genome, const Genome& winner, Random& random, int thread) const;

    // Changes one gene of one student: a filled slot, or their first empty one.
    void mutate(Genome& genome, Random& random, int thread, Step step = Step::kPolynomial);

    // The offerings of a student. The list lasts until the thread's next call.
    std::span<const int> taken(const Genome& genome, int student, int thread);
    Plan plan(const Genome& genome);

    const Coding& coding() const { return coding_; }

  private:
    struct alignas(64) Scratch {  // a cache line apart, as threads write to them
        Judge judge;
        std::vector<Gene> genes{}, choices{};
        std::vector<int> taken{}, wanted{};
    };

    void choose_start(int student, Random& random, Scratch& scratch) const;
    void decode(int student, Scratch& scratch) const;
    void score_and_set(Genome& genome, int student, Scratch& scratch) const;

    const ProblemData& problem_;
    const Coding& coding_;
    double crossover_rate_;
    std::int64_t students_, offerings_;  // at least one of each
    std::vector<Scratch> scratch_;
};

}  // namespace courseswarm::curriculum::paper
