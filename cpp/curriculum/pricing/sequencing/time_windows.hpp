// The critical path method on a network: which modes could be part of a schedule at all.
#pragma once

#include <vector>

#include "curriculum/pricing/search_state.hpp"

namespace courseswarm::curriculum {

// Fills `allowed`, by mode. A mode is ruled out if it is banned or too soon for what it needs. If
// `all_goals` are to be met, so is one that is too late for them, or the omitting of what they
// need.
void find_time_windows(const SearchState& state, bool all_goals, std::vector<char>& allowed);

}  // namespace courseswarm::curriculum
