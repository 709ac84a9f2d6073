// One block of the relaxation's Jacobi step: a fixed group of students, who move one after another.
// Blocks run side by side, and each sees the others' moves only between passes. To be safe, a block
// supposes that all the others move as it does. The blocks depend on the cohort alone, so threads
// don't change the result.
#pragma once

#include <vector>

#include "curriculum/master/master.hpp"

namespace courseswarm::curriculum {

class alignas(128) Block {
  public:
    Block(Master& master, int block_count) : master_(&master), block_count_(block_count) {}

    // Reads the master's loads and duals.
    void open(double penalty);
    // Adds this block's moves to the master's loads.
    void close();

    // Adds the student's best schedule at the augmented duals to their pool.
    Priced price(int student, int node_limit, double noise, Random& random, Workspace& workspace);

    // Moves weight from the student's worst column in use to their best, until the two are level.
    // Returns whether any moved.
    bool shift(int student);
    void sweep();

    // What the student would gain by moving all their weight to the best column in their pool.
    double regret(int student) const;

    void carry(int student, int column, double weight);

    std::vector<int> students;
    double total = 0;  // whatever the current pass sums

  private:
    struct RowView {
        double moved, pressure, width;
    };
    struct Rest {
        int length = 0, left = 0;
    };

    double value(int student, int column) const;
    double best_value(int student) const;
    void add_load(int row, double amount) {
        RowView& view = rows_[row];
        view.moved += amount;
        duals_[row] = Row::shrink(view.pressure += penalty_ * amount, view.width);
    }

    Master* master_;
    int block_count_;
    double penalty_ = 0;
    std::vector<RowView> rows_;
    std::vector<double> duals_;  // augmented, as this block sees them
    std::vector<Rest> rests_;    // beside `students`
};

}  // namespace courseswarm::curriculum
