// What a finished schedule comes to for its student, and which rules it breaks.
#pragma once

#include "curriculum/model/counting.hpp"
#include "curriculum/model/figures.hpp"
#include "curriculum/model/partial_schedule.hpp"

namespace courseswarm::curriculum {

struct Verdict {
    Outcome outcome;
    bool served = false;
    RuleSet broken = 0;
};

// It holds scratch space, so use one per thread.
class Judge {
  public:
    explicit Judge(const ProblemData& problem)
        : problem_(&problem), schedule_(problem), learning_(problem), counting_(problem) {}

    Verdict judge(int student, std::span<const int> taken);

    // For a schedule that is known to be valid.
    Outcome outcome(int student, std::span<const int> taken);

    // The course that teaches nothing of use to a student whose schedule is otherwise valid, as
    // one of its offerings; kNone if there is none, or if the cohort does not ban fillers.
    int needless(int student, std::span<const int> taken);

    // The rules that only a finished schedule can break: those on parts, order and pins.
    RuleSet broken_as_a_whole(int student, std::span<const int> taken);

    // These three are about the schedule of the last call above.
    RuleSet broken_by(std::span<const int> taken, std::size_t position) const;
    const Learning& learning() const { return learning_; }
    std::span<const GoalMet> goals_met() const { return counting_.counted(); }

  private:
    Outcome measure(int student, std::span<const int> taken);

    const ProblemData* problem_;
    PartialSchedule schedule_;
    Learning learning_;
    Counting counting_;
    std::vector<int> fewer_;
};

// A schedule without one of its courses, which is named by any of its offerings.
void copy_without(const ProblemData& problem, std::span<const int> taken, int offering,
                  std::vector<int>& fewer);

}  // namespace courseswarm::curriculum
