// Which open goal to branch on next. A goal that cannot be met cheaply fails again under every
// choice for the goals before it, so those that have failed go first.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "curriculum/pricing/candidates.hpp"

namespace courseswarm::curriculum {

class GoalOrder {
  public:
    struct Goal {
        int block = kNone, bit = 0;
    };

    void reset(const Candidates& own) {
        last_ = {};
        fixed_ = false;
        failures_.assign(own.blocks.size() * kBlockBits, 0);
    }

    // Until the next reset, goals come in their own order.
    void fix() { fixed_ = true; }

    // `open` has a mask for each block, and `first` is the first that is not empty.
    Goal next(std::span<const std::uint8_t> open, int first) {
        if (fixed_) return {first, std::countr_zero(open[first])};
        // If the last goal is open again, the search has backed out of it: it is the one to blame.
        if (last_.block != kNone && (open[last_.block] >> last_.bit & 1) != 0) {
            ++failures(last_);
            return last_;
        }
        last_ = {first, std::countr_zero(open[first])};
        for (int block = first; block < std::ssize(open); ++block) {
            for (unsigned left = open[block]; left != 0; left &= left - 1) {
                const Goal goal{block, std::countr_zero(left)};
                if (failures(goal) > failures(last_)) last_ = goal;
            }
        }
        return last_;
    }

  private:
    int& failures(Goal goal) { return failures_[goal.block * kBlockBits + goal.bit]; }

    Goal last_;
    bool fixed_ = false;
    std::vector<int> failures_;
};

}  // namespace courseswarm::curriculum
