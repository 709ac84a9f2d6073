// Who wins where students are alike. The planner sees the students only in the order of their
// lots, so the order of their rows cannot matter.
#pragma once

#include <cstdint>

#include "curriculum/master/decomposition.hpp"

namespace courseswarm::curriculum {

// The students in the order of their lots. `tickets` has a hash of each one's id.
std::vector<int> draw_lots(std::span<const std::uint64_t> tickets, std::uint64_t seed);

// Hands the schedules of each kind of student out again, the best to the first. No figure changes.
Plan award_by_lot(const Decomposition& parts, const Plan& plan);

}  // namespace courseswarm::curriculum
