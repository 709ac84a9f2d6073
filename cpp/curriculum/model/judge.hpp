// What a finished schedule comes to for its student, and which rules it breaks.
#pragma once

#include "curriculum/model/counting.hpp"
#include "curriculum/model/partial_schedule.hpp"

namespace courseswarm::curriculum {

// What an aim may want less of.
enum Measure {
    kUnpinned,    // 1 if a course that is pinned as a must is lacking
    kChanges,     // enrolments added to or dropped from the previous plan
    kRankExcess,  // the sum of ranks, less one for each goal met
    kFinish,      // the last period, from 1
    kOutside,     // enrolments with a meeting outside the preferred windows
    kCredits,
    kMinutes,
    kMeasureCount
};

template <class T>
using ByMeasure = std::array<T, kMeasureCount>;

// What taking an offering adds to one of the measures that are sums over offerings.
inline constexpr std::array kMeasuresOfOfferings{kChanges, kOutside, kMinutes};
inline int amount_of(Measure measure, const Problem& problem, int student, int offering) {
    const Offering& o = problem.offerings[offering];
    if (measure == kChanges) return contains(problem.previous[student], offering) ? -1 : 1;
    if (measure == kMinutes) return o.minutes;
    return !problem.times.inside(o.timetable, problem.students[student].prefers);
}

struct Outcome {
    int goals_met = 0;
    int worst_rank = 1;
    ByMeasure<std::int64_t> measures{};

    bool operator==(const Outcome&) const = default;
};

struct Verdict {
    Outcome outcome;
    bool served = false;
    RuleSet broken = 0;
};

// It holds scratch space, so use one per thread.
class Judge {
  public:
    explicit Judge(const Problem& problem)
        : problem_(&problem), schedule_(problem), learning_(problem), counting_(problem) {}

    Verdict judge(int student, std::span<const int> taken);

    // For a schedule that is known to be valid.
    Outcome outcome(int student, std::span<const int> taken);

    // The course that teaches nothing of use to a student whose schedule is otherwise valid, as
    // one of its offerings; kNone if there is none, or if no course has a minimum size.
    int needless(int student, std::span<const int> taken);

    // Of the rules on parts, order and pins.
    RuleSet broken_as_a_whole(int student, std::span<const int> taken);

    // About the last call.
    RuleSet broken_by(std::span<const int> taken, std::size_t position) const;
    const Learning& learning() const { return learning_; }
    std::span<const GoalMet> goals_met() const { return counting_.counted(); }

  private:
    Outcome measure(int student, std::span<const int> taken);
    bool holds_pins(int student, std::span<const int> taken) const;

    const Problem* problem_;
    PartialSchedule schedule_;
    Learning learning_;
    Counting counting_;
    std::vector<int> fewer_;
};

// A schedule without one of its courses, which is named by any of its offerings.
void copy_without(const Problem& problem, std::span<const int> taken, int offering,
                  std::vector<int>& fewer);

}  // namespace courseswarm::curriculum
