// For a student with many goals and few hours, whom branching on goals cannot settle. With a reward
// on each goal, each period is a small knapsack of its own. Tuning the rewards (Lagrangian
// relaxation of the cover) gives a bound, and repacking one period at a time gives good schedules.
#pragma once

#include <span>
#include <vector>

#include "curriculum/pricing/search_state.hpp"

namespace courseswarm::curriculum {

// It holds scratch space, so use one per thread.
class PeriodPacker {
  public:
    // It knows whole courses and plain goals, and gains nothing without a limit that can bind.
    static bool suits(const SearchState& state);

    // No schedule is worth more than `top`, less its costs and `skip_cost` for each open goal that
    // it skips. Returns a tighter bound on that, and offers the state the schedules that it meets.
    double search(SearchState& state, double top, double skip_cost, int node_limit);

  private:
    struct Item {
        int option;
        double profit;
        std::int64_t size;
    };

    void arrange();
    double relax();
    double find_slack(double skip_cost);
    void repack(double reward);
    void offer_packed();
    void cover(std::span<const int> options, int sign);
    double pack(int period);
    void extend(std::size_t next, double profit);
    Load room() const;
    double promise(std::size_t next, const Load& room) const;

    SearchState* state_ = nullptr;
    int size_load_ = 0;                     // the load that gives items their size
    Ragged<int> goals_;                     // open goals, by option
    std::vector<int> by_period_, starts_;   // options in order of period, and where each begins
    std::vector<std::vector<int>> packed_;  // by period
    std::vector<double> rewards_;           // by open goal
    std::vector<int> covered_, slack_;      // likewise

    std::vector<Item> items_;
    std::vector<int> trial_, *packing_ = nullptr;
    double most_profit_ = 0;
    std::int64_t smallest_ = 0;
    int period_ = 0, steps_left_ = 0;
};

}  // namespace courseswarm::curriculum
