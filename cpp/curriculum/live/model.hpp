// A cohort and a plan that stay in memory. The model takes edits and undoes them, keeps the plan's
// figures up to date, and answers questions about one student without looking at the others.
#pragma once

#include <optional>

#include "curriculum/live/edits.hpp"
#include "curriculum/master/decomposition.hpp"
#include "curriculum/planner/planner.hpp"
#include "curriculum/reasons/breaches.hpp"

namespace courseswarm::curriculum {

// What a schedule would come to, in place of the student's own.
struct Evaluation {
    Verdict verdict;
    std::vector<GoalMet> goals_met;
    std::vector<Breach> breaches;         // of the student's own rules
    std::vector<RowBreach> row_breaches;  // only those that the change would cause or make worse
};

struct BestSchedule {
    std::optional<std::vector<int>> offerings;  // none if no valid schedule was found
    bool is_proved;                             // else the search gave up, and may have missed one
};

// Use it from one thread at a time. A call that throws std::invalid_argument has changed nothing.
class Model {
  public:
    // `problem` must be finished.
    Model(ProblemData problem, Plan plan);
    Model(const Model& other) : Model(other.problem_, other.plan_) {}  // with nothing to undo
    Model& operator=(const Model&) = delete;

    const ProblemData& problem() const { return problem_; }
    const Plan& plan() const { return plan_; }
    const Occupancy& seats() const { return seats_; }
    Tally tally() const;

    void apply(Edit edit);
    // Takes back the last edit that still stands, if there is one.
    bool undo();
    // Keeps all the edits so far for good.
    void forget_undo() { undo_.clear(); }

    Evaluation evaluate(int student, std::span<const int> schedule);

    // The student's best schedule under the aim, in the seats that the others leave them. It makes
    // no row worse. With `ignoring_seats`, it is as if seats were unlimited and had no minimum.
    BestSchedule best_for(int student, const Aim& aim, bool ignoring_seats = false);

    // Plans the whole cohort afresh. Apply the result with SetPlan, if it is wanted.
    Planned optimise(std::span<const int> lots, const PlannerOptions& options,
                     const Stop& stop) const {
        return curriculum::plan(problem_, lots, options, stop, [](const Milestone&) {});
    }

  private:
    // Its size follows the catalogue's.
    struct Scratch {
        explicit Scratch(const ProblemData& problem) : workspace(problem), builder(problem) {}

        Workspace workspace;
        CandidatesBuilder builder;
    };

    // Each returns the edit that undoes it.
    Edit perform(edits::SetSchedule edit);
    Edit perform(edits::SetPlan edit);
    Edit perform(edits::SetStudent edit);
    Edit perform(edits::AddStudent edit);
    Edit perform(edits::RemoveLastStudent);
    Edit perform(edits::SetCapacity edit);
    Edit perform(edits::SetPoolSeats edit);
    Edit perform(edits::SetReserved edit);
    Edit perform(edits::AddSection edit);
    Edit perform(edits::RestoreCatalogue edit);

    void check_student(int student) const;
    void count(int student, int sign);  // their part of the tally and the seats
    void count_afresh();
    std::vector<RowBreach> rows_made_worse(int student, std::span<const int> schedule);

    ProblemData problem_;
    Plan plan_;
    Occupancy seats_;
    Tally tally_;  // but for the rows that are overfull
    std::optional<Scratch> scratch_;
    std::vector<Edit> undo_;
};

}  // namespace courseswarm::curriculum
