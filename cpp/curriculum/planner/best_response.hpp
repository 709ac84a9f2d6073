// One student's best schedule in the seats that the others leave free.
#pragma once

#include <functional>
#include <optional>

#include "curriculum/master/decomposition.hpp"
#include "curriculum/model/seats.hpp"

namespace courseswarm::curriculum {

// The seats as one student finds them.
struct Vacancies {
    const ProblemData& problem;
    const Occupancy& seats;
    std::span<const char> cancelled;  // by offering, unless none is
    int student;
    std::span<const int> held;  // their own seats, which are free to them

    bool has(int offering) const;
};

// Poses the student's problem so that values order their schedules as the tiers do. Returns a value
// that every schedule beats.
double pose_alone(const Subject& who, const Candidates& own, std::span<const Tier> tiers,
                  PricingProblem& pricing);

// The schedule held must be valid, and among their candidates `own`.
// Nothing unless it is better than the one held, and with `all_or_nothing` meets every goal. It
// lasts until the workspace's next use.
std::optional<std::span<const int>> best_response(const Subject& who, const Candidates& own,
                                                  std::span<const Tier> tiers,
                                                  const Vacancies& free, bool all_or_nothing,
                                                  int node_limit, Workspace& workspace);

// The best schedule of an equal student, with parallel sections in place of the offerings that have
// since filled, if that is just as good. Fewer seats allow nothing better, so it saves a search.
std::optional<std::span<const int>> imitate(std::span<const int> model, const Vacancies& free,
                                            Workspace& workspace);

}  // namespace courseswarm::curriculum
