// One student's best schedule at given costs. Rows are the only tie between students, so with a
// dual on each row this is all that the planner needs to know of the rules.
#pragma once

#include <span>

#include "curriculum/pricing/params.hpp"
#include "curriculum/pricing/period_packer.hpp"
#include "curriculum/pricing/sequencing/sequencer.hpp"
#include "curriculum/pricing/tree_search.hpp"

namespace courseswarm::curriculum {

struct Priced {
    bool found = false;              // a schedule that beats `to_beat`; it keeps every rule and pin
    std::span<const int> offerings;  // in order; they last until the next call
    int goals_met = 0;
    double value = 0;                 // `to_beat` if none was found
    bool needed_multipliers = false;  // on the loads, so the limits on a period are tight
    double bound = 0;  // no schedule is worth more; `value`, unless the nodes ran out

    bool exact() const { return bound <= value; }
};

// It holds scratch space, so use one per thread.
class Pricer {
  public:
    explicit Pricer(const ProblemData& problem) : state_(problem) {}

    // Only a value above `to_beat` is of interest.
    Priced best(int student, const Candidates& own, const PricingProblem& pricing, double to_beat,
                int node_limit);

    // In units of about a nanosecond. Unlike a clock, it is the same in every run.
    std::int64_t work = 0;

  private:
    double search(bool skips);
    double search_with_restarts(double bound);
    Multipliers tune_multipliers();
    bool in_doubt(double bound) const { return state_.best.yields_to(bound); }

    SearchState state_;
    TreeSearch tree_;
    PeriodPacker packer_;
    Sequencer sequencer_;
    int node_limit_ = 0;
    bool needed_multipliers_ = false;
};

}  // namespace courseswarm::curriculum
