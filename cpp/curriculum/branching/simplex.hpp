// A linear program in which each group splits a weight of one among its columns, for the most gain
// within an upper limit on each row. It is solved by the dual simplex method with generalised upper
// bounds (Dantzig and Van Slyke, 1967): one basic column of each group is its key, and the others
// count as differences from that, so the basis is only as large as the rows that are tight.
// A row outside the basis may keep a dual, which lets the method start from any duals.
//
// Nothing rests on its accuracy: bounds are worked out again from its duals, and plans are checked.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "curriculum/branching/basis_inverse.hpp"
#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

class Simplex {
  public:
    struct Entry {
        int index;  // of a row, in a column; and of a column, in a row
        double amount;
    };
    enum class Status { kOptimal, kBelow, kStopped };

    Simplex(int groups, std::span<const double> limits);

    // Forgets the basis, and goes on from these.
    void set_duals(std::span<const double> duals);

    // Returns its index. Columns may come, and be allowed or not, between solves. Each group must
    // have one that is allowed.
    int add(int group, double gain, std::span<const Entry> entries);
    void allow(int column, bool allowed) { columns_[column].allowed = allowed; }

    // Goes on from the last basis. kBelow means that the duals show the optimum to be under
    // `floor`.
    Status solve(double floor, const std::function<bool()>& must_stop);

    double objective() const { return objective_; }
    std::vector<double> duals() const;  // none is negative
    double limit(int row) const { return rows_[row].limit; }

    std::span<const int> columns_of(int group) const { return groups_[group].columns; }
    std::span<const Entry> entries(int column) const { return entries_[column]; }
    bool is_allowed(int column) const { return columns_[column].allowed; }
    bool is_split(int group) const { return groups_[group].basics > 0; }
    int key(int group) const { return groups_[group].key; }
    double weight(int column) const { return columns_[column].weight; }

    // Roughly the arithmetic so far, which stands in for time where runs must repeat.
    double work() const { return work_; }

  private:
    // A column that the duals come to favour waits at a weight of one, so that they stay feasible.
    enum class State : char { kAtZero, kAtOne, kBasic, kKey };
    struct Column {
        int group;
        State state = State::kAtZero;
        bool allowed = true;
        double gain, weight = 0;
        double value = 0, drift = 0;  // its gain less the duals, and how a dual step moves that
    };
    struct Group {
        std::vector<int> columns;
        int key = kNone, basics = 0;  // other than the key
        bool drifts = false;
    };
    struct Constraint {
        double limit, usage = 0, dual = 0;
        double base = 0;    // the usage if no basic column but the keys had weight
        int place = kNone;  // in `tight_`
        std::vector<Entry> entries{};
        std::vector<Entry> in_basis{};  // by position, as differences; only while it is weighed
    };
    // A column, or else the slack of a row.
    struct Variable {
        int column = kNone, row = kNone;
    };
    struct Infeasibility {
        Variable variable;
        double amount = 0;  // negative if it is below its range
    };
    struct Breakpoint {
        double step, slope;
        Variable variable;
    };

    // In simplex_basis.cpp.
    template <class Visit>
    void for_each_difference(int column, Visit&& visit) const {
        for (const Entry& e : entries_[column]) visit(e.index, e.amount);
        for (const Entry& e : entries_[key(columns_[column].group)]) visit(e.index, -e.amount);
    }
    void add_to_base(int column, double weight);
    void add_group_to_base(int group, double sign);
    void set_state(int column, State state);
    void set_key(int group, int column);
    void choose_key(int group);
    int bring_into_basis(Variable variable);
    int tighten(int row);
    void loosen(int position, int row);
    void exchange(int position, Variable entering);
    std::vector<double> image_of(Variable variable) const;
    void release(int position);
    void find_values();
    double find_weights();

    // In simplex.cpp.
    Infeasibility worst_infeasibility();
    double squared_length(const Constraint& row);
    bool pivot(const Infeasibility& leaving, double floor);
    void find_drifts(std::span<const double> direction);
    void push_breakpoint(int group);
    void move_duals(std::span<const double> direction, double step);

    std::vector<Column> columns_;
    Ragged<Entry> entries_;
    std::vector<Group> groups_;
    std::vector<Constraint> rows_;
    std::vector<int> tight_, basic_;  // the rows and the columns of the basis
    BasisInverse inverse_;
    double base_gain_ = 0, objective_ = 0, work_ = 0;

    std::vector<double> sum_;
    std::vector<int> drifting_;  // groups
    std::vector<Breakpoint> breakpoints_;
};

}  // namespace courseswarm::curriculum
