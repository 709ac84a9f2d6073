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

// The goals met, and their sum of ranks as a loss. The greater is the better.
inline std::pair<int, int> merit_of(std::span<const GoalMet> goals) {
    int ranks = 0;
    for (const GoalMet& goal : goals) ranks += goal.rank;
    return {static_cast<int>(goals.size()), -ranks};
}

// It holds scratch space, so use one per thread.
class Counting {
  public:
    explicit Counting(const ProblemData& problem)
        : problem_(&problem), holder_(problem.objective_count, kNone) {}

    // The goals met, by request and then best first. The list lasts until the next call.
    std::span<const GoalMet> count(int student, const Learning& learning);
    std::span<const GoalMet> count(int student, std::span<const int> known);
    std::span<const GoalMet> counted() const { return counted_; }

  private:
    template <class Knows>
    std::span<const GoalMet> count_if(int student, Knows&& knows);
    template <class Knows>
    void match(std::span<const int> requests, Knows&& knows);
    bool augment(std::vector<int>& room);

    const ProblemData* problem_;
    std::vector<GoalMet> counted_, pairs_;
    std::vector<int> holder_;  // by objective: the pair that counts it. kNone between calls.
};

}  // namespace courseswarm::curriculum
