// What the parts of the pricer share while they answer one pricing problem.
#pragma once

#include <vector>

#include "curriculum/pricing/pricing_problem.hpp"

namespace courseswarm::curriculum {

// Lagrange multipliers of the student's limits on a period. They make the bounds heed those.
using Multipliers = std::array<double, kLoadCount>;

// The best schedule so far.
struct Incumbent {
    bool found = false;
    double value = 0;
    int goals_met = 0;
    std::vector<int> offerings;

    bool yields_to(double other) const { return other > value + kTolerance; }
};

class SearchState {
  public:
    explicit SearchState(const ProblemData& problem)
        : problem(&problem), schedule(problem), judge_(problem), totals_(problem.period_count()) {}

    void start(int student, const Candidates& own, const PricingProblem& pricing, double to_beat);

    // From here on, only schedules that end with this period (from 1) need be searched.
    void end_by(int last_period);

    // Sets `charges`, and returns what the student's limits are worth at these multipliers.
    double charge(const Multipliers& multipliers);

    // Takes `schedule` as the incumbent if it is better. `value` leaves out the cost of its last
    // period. Where courses are entangled it is only what the search has counted, and the Judge
    // has the last word.
    void offer(double value, int goals_met);

    // Offers a schedule of which only the rules on pairs and loads are known to hold. The Judge
    // checks the rest, and works out its value.
    void offer_unchecked();

    const Offering& offering_of(int option) const {
        return problem->offerings[own->offering_of(option)];
    }
    Load least_load(int option) const {
        return option < own->whole ? load_of(offering_of(option)) : own->shape(option).least_load;
    }

    // A shape passes both of these; its sections are tested as they are chosen.
    bool has_room(int option) const {
        return banned[option] == 0 &&
               (option >= own->whole || schedule.has_room(own->offerings[option]));
    }
    bool fits(int option) const {
        return banned[option] == 0 &&
               (option >= own->whole || schedule.fits(own->offerings[option]));
    }

    // What an option would at least cost beyond `costs`, given the schedule; or kProhibitive.
    double surcharge(int option) const;

    bool is_rebate(int option) const {
        return costs[option] < 0 && (own->single_purpose.empty() || !own->single_purpose[option]);
    }

    // The part of its charge that the multipliers make.
    double load_price(int option) const {
        return charges[option] - (is_rebate(option) ? 0 : costs[option]);
    }

    // Positions, the cheapest first.
    std::span<const int> sections(int part) const { return sections_[part]; }
    double extra_cost(int part, int position) const {
        return pricing->costs[position] - pricing->costs[sections_[part][0]];
    }

    const ProblemData* problem;
    int student = 0;
    const Candidates* own = nullptr;
    const PricingProblem* pricing = nullptr;
    PartialSchedule schedule;
    Incumbent best;

    // By option.
    std::vector<double> costs;    // with its cheapest sections
    std::vector<double> charges;  // that, or 0 for a rebate, and the price of its load
    std::vector<int> banned;      // by how many open branches

    // Options of negative cost, which may be worth taking even if they add no goal.
    std::vector<int> rebates;
    std::vector<double> rebates_from;  // their sum from each one on, as a gain
    // What the other options of negative cost would gain in all. The rule `needless` lets those be
    // taken only for the one objective that they teach, so they count in its bound instead.
    double subsidy = 0;
    double finish_cost = 0;  // of the last period given to `end_by`

  private:
    double shape_cost(const Shape& shape) const;
    void keep_if_better(double value, int goals_met);
    double judged_value(int& goals_met);
    const Load& usable_load();

    Judge judge_;
    Ragged<int> sections_;
    std::vector<Load> totals_;  // by period; zero between calls
    Load usable_{};
    bool knows_usable_ = false;
};

}  // namespace courseswarm::curriculum
