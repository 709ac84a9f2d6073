// Runs HPSO-GA on one tier's master, until it reaches its target or makes no more progress.
#pragma once

#include <functional>

#include "curriculum/master/deadline.hpp"
#include "curriculum/master/master.hpp"

namespace courseswarm::curriculum {

struct SwarmTask {
    int tier;
    std::int64_t bound;
    bool leads;                // the aim's first tier, where no gap is too small to close
    std::int64_t generations;  // at most
    bool breeds;               // if not, every offspring starts afresh: for the ablation
    std::uint64_t seed;
};

struct SwarmEffort {
    std::int64_t generations = 0, evaluations = 0;
};

// `best` keeps the master's floors. Each better plan goes to `offer`.
SwarmEffort search_by_swarm(const Master& master, const Plan& draft, const ScoredPlan& best,
                            const SwarmTask& task, const Deadline& deadline,
                            const std::function<void(const ScoredPlan&)>& offer);

}  // namespace courseswarm::curriculum
