// Which of a student's objectives count toward which request. Each counts once; of the ways to
// count them, the one with the most goals met is taken, then the least sum of ranks, then the
// least sum of their squares.
#pragma once

#include <vector>

#include "curriculum/model/learning.hpp"

namespace courseswarm::curriculum {

struct GoalMet {
    int request;  // its position among the student's
    int objective, rank;
};

// It holds scratch space, so use one per thread.
class Counting {
  public:
    explicit Counting(const Problem& problem)
        : problem_(&problem), holder_(problem.objective_count, kNone) {}

    // By request, and then best first. The list lasts until the next call.
    std::span<const GoalMet> count(int student, const Learning& learning);
    std::span<const GoalMet> counted() const { return counted_; }

  private:
    void match(std::span<const int> requests, const Learning& learning);
    bool augment(std::vector<int>& room);

    const Problem* problem_;
    std::vector<GoalMet> counted_, pairs_;
    std::vector<int> holder_;  // by objective: the pair that counts it. kNone between calls.
};

}  // namespace courseswarm::curriculum
