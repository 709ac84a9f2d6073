// A lower bound on the cost of a student's open requests: for each, its cheapest alternatives
// that still fit the schedule, as if they never got in each other's way.
#pragma once

#include <vector>

#include "curriculum/pricing/search_state.hpp"

namespace courseswarm::curriculum {

class RequestBound {
  public:
    struct Estimate {
        double cost = 0;  // with the cost of skipping for each goal that is dearer than that
        int lost = 0;     // goals that can no longer be met
        // Where to branch: an alternative, and its part of `cost`. kNone if none is left.
        int request = kNone, alternative = kNone;
        double term = 0;
    };

    // Forgets which requests have caused trouble.
    void forget(const Candidates& own) { failures_.assign(own.requests.size(), 0); }

    // For an empty schedule, at the state's charges.
    void reset(const SearchState& state, double skip_cost);

    Estimate estimate();

    // The last estimate closed a branch. The request that has grown dearest goes earlier next time.
    void blame();

    // Each is undone with a `sign` of -1.
    void take(int option, int sign) {
        for (int target : own_->targets[option]) taught_[target] += sign;
    }
    void count(int request, int alternative, int sign) {
        needs_[request] -= sign;
        counted_[own_->alternatives[alternative].target] += sign;
    }
    void exclude(int alternative, int sign) { excluded_[alternative] += sign; }

    bool is_taught(int target) const { return taught_[target] > 0; }
    double rank_cost(int alternative) const {
        return state_->pricing->per_rank * (own_->alternatives[alternative].rank - 1);
    }

    // Options, the least charge first, and the share of its charge that a target bears.
    std::span<const int> teaching(int target) const { return teaching_[target]; }
    double borne(int option) const { return own_->shares[option] * state_->charges[option]; }

  private:
    struct Priced {
        double cost;
        int alternative;
        auto operator<=>(const Priced&) const = default;
    };

    double target_cost(int target) const;
    void find_cheapest(int request);

    const SearchState* state_ = nullptr;
    const Candidates* own_ = nullptr;
    double skip_cost_ = 0;
    Ragged<int> teaching_;
    std::vector<Priced> by_cost_;        // each request's alternatives, by their cost at the root
    std::vector<Priced> cheapest_;       // of one request
    std::vector<int> needs_, failures_;  // by request
    std::vector<double> rises_;          // likewise: over its cost at the root, last time
    std::vector<int> taught_, counted_;  // by target
    std::vector<int> excluded_;          // by alternative
};

}  // namespace courseswarm::curriculum
