// Turns duals into whole plans, by penalty-based local search. Students take turns at choosing the
// column that suits them best; an overfull offering grows dearer until someone leaves it, and one
// with empty seats grows cheaper until someone comes. So ejection chains of any length form by
// themselves.
#pragma once

#include <functional>

#include "curriculum/master/deadline.hpp"
#include "curriculum/master/turns.hpp"
#include "curriculum/planner/params.hpp"
#include "curriculum/planner/row_usage.hpp"
#include "support/waves.hpp"

namespace courseswarm::curriculum {

struct Budget {
    int sweeps;
    std::int64_t target;  // a total in the master's tier that is good enough
    Deadline deadline;
    std::function<bool()> called_off;
    params::Penalties penalties = params::kAnnealing;
};

// Schedules by student.
using Proposal = std::function<std::span<const int>(int)>;

// It holds scratch space. Several may run at once on the same column pools, if no student is in
// two.
class alignas(128) LocalSearch {
  public:
    LocalSearch(const Master& master, std::span<ColumnPool> column_pools, const RowUsage& usage);

    // From `usage`, the students of `group` take up their schedules in `proposal`, if any, and
    // move, while the others keep theirs. The penalty grows from sweep to sweep, until passing a
    // limit no longer pays. They end up holding the best state met, the first included, that is
    // valid and keeps the floors; or the last if there was none.
    void run(std::span<const int> group, const Proposal& proposal, const RowUsage& usage,
             const Budget& budget, Random random);

    // The mean of each dual over the first half of the last run. Rows that its group could not use
    // keep their duals from before.
    std::span<const double> mean_duals() const { return mean_duals_; }

  private:
    // What a unit of a row costs a student who would join it, and one who is in it. A floor has
    // only the first, which is its pressure.
    struct Price {
        float joining, staying;
    };
    struct Move {
        int student, column;
    };

    void begin(const Proposal& proposal, const RowUsage& usage);
    void list_wanted();
    void cancel_emptiest();
    void restore_feasibility(const Budget& budget);
    bool has_arrived(const Budget& budget) const;
    void update_duals(double penalty, double easing);
    double penalty_of(const Row& seats) const;
    void update_price(int row);
    void update_floors();
    template <class Chosen>
    void price_some(int first, int stride, Chosen&& is_chosen);
    void price(int student, Random random, Workspace& workspace);
    void sweep();
    std::optional<Move> choose(int member, std::span<Price> prices, std::uint64_t seed);
    void make(const Move& move, std::span<Price> prices);
    template <class PriceOf>
    double value(const ColumnPool& columns, int column, PriceOf&& price_of) const;
    template <class Look>
    auto as_holder(const ColumnPool& columns, std::span<Price> prices, Look&& look) const;
    void remember();

    const Master& master_;
    const Decomposition& decomposition_;
    const std::span<ColumnPool> column_pools_;
    RowUsage usage_;
    Waves<Price, Move> prices_;  // by row
    std::vector<double> mean_duals_;
    Random random_{0};
    double scale_ = 0, penalty_ = 0, least_share_ = 1;
    params::Penalties penalties_{};

    std::span<const int> group_;
    int wave_ = 1;
    Turns turns_;               // by place in `group_`
    std::vector<int> wanted_;   // the rows that the group could use
    std::vector<char> listed_;  // by row; false between calls
    Plan best_;                 // a row for each of the group
    double best_gain_ = -kProhibitive;
    bool may_remember_ = true;
};

}  // namespace courseswarm::curriculum
