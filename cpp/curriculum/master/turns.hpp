// A sweep visits every student once. Most have no reason to move, so they may sit out some sweeps.
// Threads may take the turns of different students side by side.
#pragma once

#include <algorithm>
#include <vector>

#include "curriculum/master/decomposition.hpp"
#include "curriculum/master/params.hpp"

namespace courseswarm::curriculum {

class Turns {
  public:
    void reset(std::size_t students) {
        next_.assign(students, sweep_ = 0);
        due_.resize(students);
    }

    void sit_out(int student, int sweeps) { next_[student] = sweep_ + 1 + sweeps; }
    void wake(int student) { next_[student] = 0; }
    void wake_all() { std::ranges::fill(next_, 0); }

    void begin_sweep(Workspace& workspace) {
        workspace.pricer.work += params::kTurnWork * std::ssize(next_);
        const int sweep = ++sweep_;
        std::ranges::transform(next_, due_.begin(), [sweep](int next) { return next <= sweep; });
    }

    // Whether the student takes a turn in this sweep. It also fetches a later student's column
    // pool.
    template <class PoolOf>
    bool take(int student, PoolOf&& columns_of) const {
        const int count = static_cast<int>(due_.size()), ahead = student + params::kPrefetched;
        if (count >= params::kUncachedStudents && ahead < count && due_[ahead]) {
            columns_of(ahead).prefetch();
        }
        return due_[student];
    }

  private:
    std::vector<int> next_;  // the sweep of each student's next turn
    std::vector<char> due_;  // fixed during a sweep, so that any thread may read it
    int sweep_ = 0;
};

}  // namespace courseswarm::curriculum
