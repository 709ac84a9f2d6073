// Whether the next round restarts or regroups (see attempts.hpp).
#pragma once

#include <algorithm>

#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {

// Each kind of round goes on while it gains, but regrouping gives way once it gains less than a
// restart can be expected to. Otherwise they share the rounds in proportion to how often each has
// gained.
class Strategy {
  public:
    explicit Strategy(bool regroups) : regroups_(regroups) {}

    bool restarts() const { return restarts_ || !regroups_; }
    int sweeps() const { return static_cast<int>(sweeps_); }

    // Until a restart has kept the floors, or a few have not, there is nothing to regroup.
    bool is_opening() const { return opening_ > 0; }

    // What a round gained, the gap that it left, and whether any attempt kept the floors.
    void note(double gain, double gap, bool kept_floors) {
        if (restarts()) odds_ /= 2;
        if (is_opening()) {
            opening_ = kept_floors ? 0 : opening_ - 1;
            restarts_ = is_opening();
            return;
        }
        Record& record = restarts() ? restarting_ : regrouping_;
        ++record.tries;
        if (gain > 0) {
            ++record.gains;
            restarts_ |= gain < odds_ * gap;
        } else {
            sweeps_ = std::min(sweeps_ * params::kSweepGrowth, params::kMostSweeps);
            restarts_ = restarting_.rate() >= regrouping_.rate();
        }
    }

  private:
    struct Record {
        double gains = 1, tries = 1;

        double rate() const { return gains / tries; }
    };

    const bool regroups_;
    Record restarting_, regrouping_;
    double sweeps_ = params::kFewestSweeps;
    double odds_ = 1;  // that a restart closes the gap; each one that is tried halves them
    int opening_ = params::kOpeningRestarts;
    bool restarts_ = true;
};

}  // namespace courseswarm::curriculum
