// When local search gives up on a tier: it weighs what is still being gained against the gap.
#pragma once

#include <cmath>

#include "curriculum/master/master.hpp"
#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {

struct TierTask {
    int tier;
    std::int64_t bound;
    std::int64_t estimate;  // see Relaxation::estimate
    int depth;              // how many of the aim's tiers come before it
    bool saves_time;        // no limit was given, so the time is ours to save
    bool regroups;          // if not, every round restarts: for the ablation

    // In the aim's first tier, no gap is too small to close.
    bool leads() const { return depth <= 0; }
};

class StoppingRule {
  public:
    StoppingRule(const Master& master, const TierTask& task, std::int64_t reached)
        : master_(master), task_(task), reached_(reached) {}

    const TierTask& task() const { return task_; }
    double gap() const { return static_cast<double>(task_.bound - reached_); }
    int idle_rounds() const { return idle_; }

    // A total that ends the search at once.
    std::int64_t target() const {
        return task_.bound -
               (params::of(master_.tier).every_step ? 0 : static_cast<std::int64_t>(negligible()));
    }

    bool goes_on() const {
        const bool is_too_slow = task_.saves_time && slow_work_ > params::kTimeSavingWork &&
                                 slow_ >= time_saving_patience();
        return reached_ < target() && idle_ < patience() && !is_too_slow;
    }

    // What was found or proved elsewhere.
    void learn(std::int64_t reached, std::int64_t bound) {
        reached_ = reached, task_.bound = bound;
    }

    // What the best plan has after a round. Returns the gain, or 0 if it is negligible.
    double note(std::int64_t total, double work) {
        const auto gain = static_cast<double>(total - std::exchange(reached_, total));
        const bool gained = gain > negligible();
        const double slow =
            std::max(task_.depth * params::kSlowGain * seen_gap(), params::kSmallGain * wide_gap());
        const bool is_slow = !gained || (!task_.leads() && gain < slow);
        idle_ = gained ? 0 : idle_ + 1;
        slow_ = is_slow ? slow_ + 1 : 0;
        slow_work_ = is_slow ? slow_work_ + work : 0;
        return gained ? gain : 0;
    }

    // The rounds so far are not held against the search, unless there is little to win.
    void forgive_idle_rounds() {
        idle_ = 0;
        if (is_wide(seen_gap())) slow_ = 0;
    }

  private:
    double share_of_bound(double share) const { return share * std::abs(double(task_.bound)); }
    double negligible() const { return task_.leads() ? 0 : share_of_bound(params::kNegligibleGap); }
    double seen_gap() const {
        return static_cast<double>(std::min(task_.bound, task_.estimate) - reached_);
    }
    double wide_gap() const {
        const double share = params::of(master_.tier).wide_gap;
        return share < 1 ? share_of_bound(share) : 0;
    }
    bool is_wide(double gap) const { return wide_gap() > 0 && gap > wide_gap(); }

    // A sweep of a small cohort costs next to nothing, and one of a huge cohort a great deal.
    double patience_for_size() const {
        return std::clamp(std::sqrt(1000.0 / master_.decomposition->student_count()), 0.3, 4.0);
    }

    double patience() const {
        if (task_.leads()) return params::kLeadingPatience * patience_for_size();
        return (is_wide(gap()) ? params::kWidePatience : params::kPatience) * patience_for_size();
    }

    double time_saving_patience() const {
        if (task_.leads()) return seen_gap() > 0 ? patience() : params::kTimeSavingWidePatience;
        return is_wide(seen_gap()) ? params::kTimeSavingWidePatience * patience_for_size()
                                   : params::kTimeSavingPatience;
    }

    const Master& master_;
    TierTask task_;
    std::int64_t reached_;
    int idle_ = 0, slow_ = 0;  // rounds in a row with no gain, and with little
    double slow_work_ = 0;
};

}  // namespace courseswarm::curriculum
