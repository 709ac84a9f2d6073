// What the swarm does in its next generation.
#pragma once

#include <algorithm>

#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {

// Generations are of two kinds. Restarting from the draft is the quickest way to the bound when it
// works; breeding gains less at a time, but seldom fails. Each kind goes on while it gains, but
// breeding gives way once it gains less than a restart can be expected to. Otherwise they share the
// generations in proportion to how often each has gained.
class Strategy {
  public:
    explicit Strategy(bool breeds) : breeds_(breeds) {}

    bool restarts() const { return restarts_ || !breeds_; }
    int sweeps() const { return static_cast<int>(sweeps_); }

    // Until a restart has kept the floors, or a few have not, there is nothing to breed from.
    bool is_opening() const { return opening_ > 0; }

    // What a generation gained, the gap that it left, and whether any offspring kept the floors.
    void note(double gain, double gap, bool kept_floors) {
        if (restarts()) odds_ /= 2;
        if (is_opening()) {
            opening_ = kept_floors ? 0 : opening_ - 1;
            restarts_ = is_opening();
            return;
        }
        Record& record = restarts() ? restarting_ : breeding_;
        ++record.tries;
        if (gain > 0) {
            ++record.gains;
            restarts_ |= gain < odds_ * gap;
        } else {
            sweeps_ = std::min(sweeps_ * params::kSweepGrowth, params::kMostSweeps);
            restarts_ = restarting_.rate() >= breeding_.rate();
        }
    }

  private:
    struct Record {
        double gains = 1, tries = 1;

        double rate() const { return gains / tries; }
    };

    const bool breeds_;
    Record restarting_, breeding_;
    double sweeps_ = params::kFewestSweeps;
    double odds_ = 1;  // that a restart closes the gap; each one that is tried halves them
    int opening_ = params::kOpeningRestarts;
    bool restarts_ = true;
};

}  // namespace courseswarm::curriculum
