// For a student with many courses in chains, whose problem is one of scheduling and not of
// covering. It relaxes their limits on each period and their choices among ways, with a multiplier
// for each. What is left is the precedences. Each round bounds those, and follows the bound's
// advice to a schedule.
#pragma once

#include <vector>

#include "curriculum/pricing/sequencing/forward_pass.hpp"

namespace courseswarm::curriculum {

// It holds scratch space, so use one per thread.
class Sequencer {
  public:
    // No schedule is worth more than `top`, less its costs and `skip_cost` for each open goal that
    // it skips. Returns a tighter bound on that, and offers the state the schedules that it meets.
    double search(SearchState& state, double top, double skip_cost, int node_limit);

    // The bound of the last search nears its limit without reaching it. Whether it is within this
    // many times the distance at which the search stops.
    bool is_near(double bound, double factor = 1) const;

  private:
    using Way = Network::Way;

    double sweep();
    bool set_costs();
    double reward_requests();
    double reward_ways(int request);
    void lean_to_best_ways(int request);
    double find_excess();
    void move_multipliers(double step);
    double rank_cost(const Way& way) const { return state_->pricing->per_rank * (way.rank - 1); }

    SearchState* state_ = nullptr;
    const Network* net_ = nullptr;
    double skip_cost_ = 0, fine_ = 0;
    PrecedenceBound bound_;
    ForwardPass pass_;
    std::vector<char> allowed_;  // by mode

    // By period, for a whole limit: what it is worth, and how far the chosen modes pass it.
    std::vector<Multipliers> multipliers_, excess_;

    std::vector<double> rewards_;                 // by way
    std::vector<double> lean_;                    // by activity
    std::vector<char> counted_;                   // by target
    std::vector<std::pair<double, int>> prices_;  // of one request's ways
    std::vector<Way> row_;
    Ragged<Way> best_ways_;  // by request
};

}  // namespace courseswarm::curriculum
