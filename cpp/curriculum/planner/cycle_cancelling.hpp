// Improves a plan by cancelling negative cycles, as in a min-cost flow. The nodes are the
// full rows, and an arc is a student's change to another column of their column pool that joins at
// most one of those. Where each student takes one course, a plan without such a cycle is the best
// that the column pools hold. The local search finds most cycles sooner, but can miss long ones
// that gain little.
#pragma once

#include <optional>

#include "curriculum/master/deadline.hpp"
#include "curriculum/master/master.hpp"

namespace courseswarm::curriculum {

// `plan` must keep the seats. It may miss a floor, which cycles then mend first. Gives nothing if
// there was no cycle.
std::optional<Plan> cancel_cycles(const Master& master, std::span<ColumnPool> column_pools,
                                  const Plan& plan, const Deadline& deadline);

}  // namespace courseswarm::curriculum
