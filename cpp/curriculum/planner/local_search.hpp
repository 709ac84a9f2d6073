// Turns duals into whole plans, by penalty-based local search. Students take turns at choosing the
// column that suits them best; an overfull offering grows dearer until someone leaves it, and one
// with empty seats grows cheaper until someone comes. So ejection chains of any length form by
// themselves.
#pragma once

#include <functional>

#include "curriculum/master/deadline.hpp"
#include "curriculum/master/master.hpp"
#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {

struct Budget {
    int sweeps;
    std::int64_t target;  // a total in the master's tier that is good enough
    Deadline deadline;
    std::function<bool()> called_off;
    params::Penalties penalties = params::kUsualPenalties;
};

class LocalSearch {
  public:
    // `start` may pass limits. The master must have its openings decided; its loads and pools are
    // used up.
    LocalSearch(Master& master, const Plan& start, Random& random, Workspace& workspace);

    // The students of `group` take up their schedules in `proposal` and move, while the others keep
    // theirs. The penalty grows from sweep to sweep, until passing a limit no longer pays. They end
    // in the best state met, the first included, that is valid and keeps the floors; or in the
    // last if there was none. Returns the mean duals, and leaves the master's as they were.
    std::vector<double> run(std::span<const int> group, const Plan& proposal, const Budget& budget);

    bool is_over(const Budget& budget) const;
    Plan plan() const;

  private:
    void begin(std::span<const int> group, const Plan& proposal);
    void close(const Budget& budget);
    bool has_arrived(const Budget& budget) const;
    void list_wanted();
    void update_duals(double penalty, double easing);
    void take_turn(int student, bool prices);
    void price(int student);
    double value(int student, int column) const;
    void look_ahead(int student, double ahead);
    double price_of(int row, double ahead) const;
    void hold(int student, int column, int sign);
    void assign(int student, std::span<const int> offerings);
    std::span<const int> rows_held(int student) const {
        return master_.pools[student].rows_of(held_[student]);
    }
    std::span<const int> schedule(int student) const {
        return master_.pools[student].schedule(held_[student]);
    }
    bool is_valid() const;
    void remember();

    Master& master_;
    const std::span<Row> floors_;
    const int seat_rows_;
    Random& random_;
    Workspace& workspace_;
    const double scale_;
    std::vector<int> held_, asleep_;  // by student: their column, and turns that they sit out
    std::vector<double> prices_;      // by row: what one more unit of it costs
    double penalty_ = 0;
    params::Penalties penalties_{};
    double violation_ = 0;  // seats beyond the limits
    double gain_ = 0;

    std::span<const int> group_;
    std::vector<int> wanted_;  // the rows that the group could use
    Plan best_;                // a row for each of the group
    double best_gain_ = -kProhibitive;
    bool may_remember_ = true;
};

}  // namespace courseswarm::curriculum
