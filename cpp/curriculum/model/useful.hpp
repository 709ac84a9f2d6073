// The offerings that could be of use to a student. They never change during a search.
#pragma once

#include <utility>
#include <vector>

#include "curriculum/model/partial_schedule.hpp"

namespace courseswarm::curriculum {

// It holds scratch space, so use one per thread.
class UsefulOfferings {
  public:
    explicit UsefulOfferings(const ProblemData& problem)
        : problem_(&problem),
          objective_seen_(problem.objective_count),
          offering_seen_(problem.offerings.size()) {}

    // In order, the offerings that `admits` and that are pinned, teach a goal, or teach what
    // another of them requires. The list lasts until the next call.
    template <class Admits>
    std::vector<int>& find(int student, Admits&& admits) {
        const ProblemData& problem = *problem_;
        ++visit_;
        found_.clear();
        const auto consider = [&](int offering) {
            if (first_visit(offering_seen_[offering]) && admits(offering)) {
                found_.push_back(offering);
            }
        };
        const auto want = [&](int objective) {
            if (!first_visit(objective_seen_[objective])) return;
            for (int offering : problem.offerings_teaching(objective)) consider(offering);
        };
        for (int objective : problem.knows[student]) objective_seen_[objective] = visit_;
        for (int request : problem.requests[student]) {
            for (const auto& alternative : problem.request_alternatives[request]) {
                want(alternative.objective);
            }
        }
        for (const Pin& pin : problem.pins[student]) {
            for (int offering : problem.offerings_of(pin.course)) {
                if (pin.must && pin.names(problem.offerings[offering])) {
                    for_each_in_course(offering, consider);
                }
            }
        }
        for (std::size_t i = 0; i < found_.size(); ++i) {
            for (int base : problem.needs(found_[i])) want(base);
            for (int base : problem.corequisites(found_[i])) want(base);
        }
        std::sort(found_.begin(), found_.end());
        return found_;
    }

  private:
    template <class Visit>
    void for_each_in_course(int offering, Visit&& visit) const {
        const int family = problem_->offerings[offering].family;
        if (family == kNone) return visit(offering);
        for (int shape : problem_->shapes_of(family)) {
            for (int part : problem_->shape_parts[shape]) {
                for (int section : problem_->part_sections[part]) visit(section);
            }
        }
    }

    bool first_visit(std::int64_t& seen) const { return std::exchange(seen, visit_) != visit_; }

    const ProblemData* problem_;
    std::vector<std::int64_t> objective_seen_, offering_seen_;
    std::vector<int> found_;
    std::int64_t visit_ = 0;
};

}  // namespace courseswarm::curriculum
