// The problem split by student: what every part of the planner reads and none changes, and each
// thread's scratch space.
//
// A student's candidates are the offerings that could be of use to them. Their ceiling is the most
// goals that they could meet if seats were unlimited. A student is hard if the pricer cannot settle
// their best schedule in its usual number of nodes.
#pragma once

#include <vector>

#include "curriculum/master/deadline.hpp"
#include "curriculum/master/linking_rows.hpp"
#include "curriculum/master/objective.hpp"
#include "curriculum/master/params.hpp"
#include "curriculum/model/aim.hpp"
#include "curriculum/model/score.hpp"
#include "curriculum/pricing/pricer.hpp"
#include "support/stop.hpp"

namespace courseswarm::curriculum {

// Aligned so that two threads never write to one cache line.
struct alignas(128) Workspace {
    explicit Workspace(const ProblemData& problem) : pricer(problem), judge(problem) {}

    Pricer pricer;
    Judge judge;
    PricingProblem pricing;
    std::vector<int> schedule;
};

// A plan that keeps every rule, pins aside.
struct ScoredPlan {
    Plan plan;
    Totals totals;
    Tally tally;
};

class Decomposition {
  public:
    // Students who are alike share their candidates, so `problem` should have its lists sorted.
    Decomposition(const ProblemData& problem, const Aim& aim, int threads, const Stop& stop);

    int student_count() const { return problem.student_count(); }
    int kind_of(int student) const { return kind_of_[student]; }
    const Candidates& candidates(int student) const { return candidates_[kind_of_[student]]; }
    Subject subject(int student) const { return {problem, student, candidates(student).ceiling}; }

    // No schedule of the student has a greater value in the tier.
    std::int64_t best_conceivable(const Tier& tier, int student) const {
        return tier.best_conceivable(cut_short ? Subject{problem, student, problem.goals(student)}
                                               : subject(student));
    }

    // The schedule that reached the student's ceiling, if finding it took more than the usual
    // nodes. The later searches might not find it again.
    std::span<const int> ceiling_schedule(int student) const {
        return ceiling_schedule_.empty() ? std::span<const int>()
                                         : ceiling_schedule_[kind_of_[student]];
    }

    // How many students a thread should take at a time, in a loop that prices this many.
    int pricing_chunk(int students) const {
        return std::clamp(students / 256, is_hard ? 1 : params::kFewestPriced, params::kMostPriced);
    }

    // The pricer's work on all threads so far. It stands in for time, so that a seed repeats.
    double work() const {
        std::int64_t total = 0;
        for (const Workspace& workspace : workspaces) total += workspace.pricer.work;
        return static_cast<double>(total);
    }

    ScoredPlan scored(Plan plan) const;

    // Calls visit(row, amount) for each row, other than the offering's own, that the student uses
    // in it.
    template <class Visit>
    void for_each_further_row(int student, int offering, Visit&& visit) const {
        for_each_limit(problem, student, offering, visit);
        if (const int row = linking_rows.row(kind_of(student), offering); row != kNone)
            visit(row, 1);
    }
    bool has_further_rows() const { return linking_rows.end_row() > problem.offering_count(); }

    const ProblemData& problem;
    const int threads;
    const Stop& stop;
    mutable std::vector<Workspace> workspaces;  // by thread
    std::vector<Kind> kinds;
    std::vector<Tier> tiers;
    LinkingRows linking_rows;
    std::vector<int> easiest_first;  // the students
    bool cut_short = false;          // it was interrupted, so some students lack their candidates
    bool was_hurried = false;        // time ran short, so some ceilings were not searched for
    bool knows_ceilings = false;     // each is proved, and not only a limit
    bool is_hard = false;            // the usual nodes leave some students unsettled
    double typical_courses = 1;  // in the schedule of a student who has the cohort to themselves

  private:
    std::vector<int> build_candidates(const Aim& aim, const Deadline& deadline);
    void order_by_ease();
    int count_first_choices(int student) const;
    void tighten_ceilings(std::span<const int> hard, bool exactly, const Deadline& deadline);
    Priced find_ceiling(int kind, int least, int node_limit, Workspace& workspace);

    std::vector<int> kind_of_;            // by student
    std::vector<Arena> arenas_;           // by thread
    std::vector<Candidates> candidates_;  // by kind
    std::vector<char> is_reached_;        // by kind: whether a schedule was found at its ceiling
    std::vector<std::vector<int>> ceiling_schedule_;
};

}  // namespace courseswarm::curriculum
