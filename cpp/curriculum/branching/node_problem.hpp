// The linear relaxation of a master under some branching decisions, solved exactly by column
// generation. Each student is a group of the simplex method, and so is each offering with a
// minimum, whose two columns are closed and open.
#pragma once

#include <vector>

#include "curriculum/branching/simplex.hpp"
#include "curriculum/master/master.hpp"
#include "curriculum/master/proof.hpp"

namespace courseswarm::curriculum {

class NodeProblem {
  public:
    // It starts from the master's duals and columns, and prefers the columns of `start` in a tie.
    NodeProblem(const Master& master, const Plan& start, std::uint64_t seed);

    void restrict_to(std::span<const Decision> decisions);

    // Over the columns so far.
    Simplex::Status solve(double floor, const std::function<bool()>& must_stop) {
        return simplex_.solve(floor, must_stop);
    }
    double objective() const { return simplex_.objective(); }

    struct Pricing {
        double bound;  // what these prices proved, before rounding
        int added;     // columns
        int hard;      // students whom the nodes did not settle
    };
    // Proposes the duals of the last solve as prices for the proof's case that has these decisions,
    // and takes in the schedules that are found on the way.
    Pricing price(Proof& proof, int node, int node_limit);

    // After an optimal solve: the offerings that only part of a group takes. If there are none,
    // rounding loses nothing.
    struct Split {
        Question question;
        double weight;
    };
    std::vector<Split> splits() const;
    Plan rounded() const;

    double work() const { return simplex_.work() + pricing_work_; }

  private:
    bool is_opening(int group) const { return group >= start_.size(); }
    void add_opening(int group, const LinkingRows::Range& range);
    void add_new_columns(int student);
    std::span<const int> offerings_of(int column) const;
    void update_allowed(int group);
    std::vector<double> master_duals() const;
    double best_value(int student, std::span<const double> duals) const;

    Master master_;
    const Plan start_;
    Random random_;
    std::vector<int> minimum_rows_, opening_groups_;  // by offering; kNone if it has no minimum
    Simplex simplex_;
    std::vector<std::pair<int, int>> sources_;      // by column: its group, and its place there
    std::vector<std::vector<Decision>> decisions_;  // by group
    double pricing_work_ = 0;
};

}  // namespace courseswarm::curriculum
