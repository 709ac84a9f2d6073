// Maximises the master's augmented Lagrangian a student at a time (Gauss-Seidel): each moves weight
// among their columns, and the augmented duals follow at once.
#pragma once

#include <vector>

#include "curriculum/master/deadline.hpp"
#include "curriculum/master/master.hpp"
#include "curriculum/master/turns.hpp"
#include "support/waves.hpp"

namespace courseswarm::curriculum {

class CoordinateAscent {
  public:
    // Each student starts with all their weight on their schedule in `start`.
    CoordinateAscent(Master& master, const Plan& start);

    // Adds to each of the master's duals this penalty for each unit by which its row is overfull.
    // The functions below all work at those augmented duals.
    void augment(double penalty);

    // Students move among the columns in their column pools.
    void sweep();

    // A sweep in which each student is first priced, and gains their best schedule as a column.
    // Returns how many students the usual nodes did not settle.
    int generate_columns(std::uint64_t seed, const Deadline& deadline);

    // Adds what the pricer found, if anything, to the student's column pool.
    void take_in(int student, const Priced& priced, std::span<const double> duals, int thread);

    // What students would gain by moving all their weight to the best columns in their column
    // pools.
    double regret() const;

  private:
    // A move of weight from the worst column that a student uses to their best one.
    struct Shift {
        int student, from, to;
    };
    using Duals = std::span<const double>;

    std::optional<Shift> propose(int student, Duals duals) const;
    template <class Propose>
    void run(int wave, Propose&& propose);
    void shift(const Shift& shift);
    void carry(ColumnPool& columns, int column, double weight);

    Master& master_;
    const Decomposition& decomposition_;
    double penalty_ = 0;
    Waves<double, Shift> duals_;  // augmented
    Turns turns_;
    std::vector<std::int8_t> rests_;  // by student: how many sweeps they last sat out
};

}  // namespace courseswarm::curriculum
