// One student's best schedule in the seats that the others leave free.
#pragma once

#include <optional>

#include "curriculum/master/decomposition.hpp"
#include "curriculum/model/seats.hpp"

namespace courseswarm::curriculum {

// The seats as one student finds them.
struct Vacancies {
    const Problem& problem;
    const Occupancy& seats;
    std::span<const char> cancelled;  // by offering
    int student;
    std::span<const int> held;  // their own seats, which are free to them

    bool has(int offering) const;
};

// Nothing unless it is better than the one held, and with `all_or_nothing` meets every goal. It
// lasts until the workspace's next use.
std::optional<std::span<const int>> best_response(const Decomposition& parts, const Vacancies& free,
                                                  bool all_or_nothing, int node_limit,
                                                  Workspace& workspace);

// The best schedule of an equal student, with sisters in place of the offerings that have since
// filled, if that is just as good. Fewer seats allow nothing better, so it saves a search.
std::optional<std::span<const int>> imitate(std::span<const int> model, const Vacancies& free,
                                            Workspace& workspace);

}  // namespace courseswarm::curriculum
