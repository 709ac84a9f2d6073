// What the swarm does in its next generation, and when it gives up.
#pragma once

#include <cmath>

#include "curriculum/master/master.hpp"
#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {

struct SwarmTask {
    int tier;
    std::int64_t bound;
    bool leads;   // the aim's first tier, where no gap is too small to close
    bool breeds;  // if not, every offspring starts afresh: for the ablation
};

// Generations are of two kinds. Restarting from the draft is the quickest way to the bound when it
// works; breeding gains less at a time, but seldom fails. Each kind goes on while it gains,
// but breeding gives way once it gains less than a restart can be expected to.
class Strategy {
  public:
    Strategy(const Master& master, const SwarmTask& task, std::int64_t reached)
        : master_(master),
          task_(task),
          negligible_(task.leads ? 0 : params::kNegligibleGap * std::abs(double(task.bound))),
          reached_(reached) {}

    const SwarmTask& task() const { return task_; }
    std::int64_t target() const {
        const bool exact = master_.tier.tuning.every_step;
        return task_.bound - (exact ? 0 : static_cast<std::int64_t>(negligible_));
    }
    bool goes_on() const { return idle_ < patience() && reached_ < target(); }
    bool restarts() const { return restarts_; }
    void learn(std::int64_t reached, std::int64_t bound) {
        reached_ = reached, task_.bound = bound;
    }
    int sweeps() const { return static_cast<int>(sweeps_); }

    // Whether it is time for branching to have a turn.
    bool is_idle() const { return !is_opening() && idle_ > 0; }

    // What the best plan has after a generation.
    void note(std::int64_t total, bool kept_floors) {
        const auto gain = static_cast<double>(total - std::exchange(reached_, total));
        if (restarts_) odds_ /= 2;
        if (gain > negligible_) {
            idle_ = 0;
            restarts_ |= gain < odds_ * static_cast<double>(task_.bound - reached_);
        } else {
            ++idle_;
            sweeps_ = std::min(sweeps_ * params::kSweepGrowth, params::kMostSweeps);
            restarts_ = !restarts_ || !task_.breeds;
        }
        if (!is_opening()) return;
        opening_ = kept_floors ? 0 : opening_ - 1;
        restarts_ = is_opening() || !task_.breeds;
        sweeps_ = params::kFewestSweeps;
    }

  private:
    // Until a restart has kept the floors, or a few have not, there is nothing to breed from.
    bool is_opening() const { return opening_ > 0; }

    double patience() const {
        const double wide_gap = master_.tier.tuning.wide_gap;
        const bool wide = wide_gap < 1 &&
                          double(task_.bound - reached_) > wide_gap * std::abs(double(task_.bound));
        // A sweep of a small cohort costs next to nothing, and one of a huge cohort a great deal.
        const double cheapness =
            std::clamp(std::sqrt(1000.0 / master_.parts->student_count()), 0.5, 4.0);
        if (task_.leads) return params::kLeadingPatience * cheapness;
        return (wide ? params::kWidePatience : params::kPatience) * cheapness;
    }

    const Master& master_;
    SwarmTask task_;
    const double negligible_;
    std::int64_t reached_;
    double sweeps_ = params::kFewestSweeps;
    double odds_ = 1;  // that a restart closes the gap; each one that is tried halves them
    int idle_ = 0, opening_ = params::kOpeningRestarts;
    bool restarts_ = true;
};

}  // namespace courseswarm::curriculum
