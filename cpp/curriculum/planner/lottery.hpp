// Who wins where no figure decides. The planner sees the students only in the order of their lots,
// so the order of their rows cannot matter.
#pragma once

#include <cstdint>

#include "curriculum/master/decomposition.hpp"

namespace courseswarm::curriculum {

// The students in the order of their lots. `tickets` has a hash of each one's id.
std::vector<int> draw_lots(std::span<const std::uint64_t> tickets, std::uint64_t seed);

// A search may favour one of two students for a reason that should not count, such as a fallback
// that neither gets. So where two differ only in their requests, and each one's schedule would mean
// just the same to the other, the earlier lot gets the better schedule. No figure changes.
Plan award_by_lot(const Decomposition& decomposition, const Plan& plan);

}  // namespace courseswarm::curriculum
