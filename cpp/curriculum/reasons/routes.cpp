#include "curriculum/reasons/routes.hpp"

#include <cmath>

namespace courseswarm::curriculum {

constexpr int kMostSteps = 1000;  // also bounds the depth of the recursion

RouteFinder::RouteFinder(const ProblemData& problem, SeatCost seat_cost)
    : problem_(&problem),
      seat_cost_(std::move(seat_cost)),
      useful_(problem),
      unhindered_(problem),
      learning_(problem),
      soonest_end_(problem.offerings.size(), kNever),
      schedule_(problem) {}

void RouteFinder::start(int student, std::span<const int> taken) {
    student_ = student;
    keep(taken);
    for (int offering : usable_) soonest_end_[offering] = kNever;
    usable_ = useful_.find(student, [&](int offering) {
        return contains(taken, offering) ||
               (all_hold<kAdmissionRules>(*problem_, student, offering) &&
                std::isfinite(seat_cost_(student, offering)));
    });
    unhindered_.keep_reachable(student, usable_);
    for (std::size_t i = 0; i < usable_.size(); ++i) {
        soonest_end_[usable_[i]] = unhindered_.study_spans()[i].end;
    }
}

void RouteFinder::keep(std::span<const int> taken) {
    schedule_.start(student_);
    for (int offering : taken) schedule_.push(offering);
    taken_count_ = taken.size();
}

std::optional<Route> RouteFinder::cheapest(int objective,
                                           const std::function<bool(std::span<const int>)>& suits) {
    std::optional<Route> best;
    arrive_ = [&](const Cost& cost) {
        if (!suits(added())) return;
        best = Route{{added().begin(), added().end()}, cost};
        ceiling_ = cost;
    };
    search(objective, kAnyCost);
    return best;
}

void RouteFinder::for_each(int objective, const Cost& ceiling,
                           const std::function<void(std::span<const int>)>& visit) {
    arrive_ = [&](const Cost&) { visit(added()); };
    search(objective, ceiling);
}

void RouteFinder::search(int objective, const Cost& ceiling) {
    if (!unhindered_.knows(objective)) return;
    needs_.assign(1, {objective});
    ceiling_ = ceiling;
    steps_left_ = kMostSteps;
    extend({});
}

void RouteFinder::extend(const Cost& cost) {
    if (needs_.empty()) return arrive_(cost);
    if (--steps_left_ < 0) return;
    const Need need = needs_.back();
    needs_.pop_back();
    if (is_met(need)) {
        extend(cost);
    } else {
        meet(need, cost);
    }
    needs_.push_back(need);
}

// A corequisite is met by a course of the route even before that course has its own needs.
bool RouteFinder::is_met(const Need& need) {
    const auto teaches_in_time = [&](int offering) {
        return contains(problem_->teaches(offering), need.objective) &&
               problem_->offerings[offering].period <= need.last_period;
    };
    if (need.last_period != kUnlimited && std::ranges::any_of(added(), teaches_in_time))
        return true;
    learning_.follow(student_, schedule_.offerings());
    return learning_.known_at(need.objective) <= need.deadline &&
           learning_.knows_in(need.objective, need.last_period);
}

// Calls then(offering, cost) with each of them in the schedule, the cheapest and then the least
// demanding first.
template <class Then>
void RouteFinder::try_each(std::span<const int> offerings, const Need& need, const Cost& cost,
                           Then&& then) {
    std::vector<Step> steps;
    for (int offering : offerings) {
        if (soonest_end_[offering] > need.deadline) continue;
        if (problem_->offerings[offering].period > need.last_period) continue;
        if (const auto total = cost_with(offering, cost); total && *total < ceiling_) {
            steps.push_back({*total, problem_->needs(offering).size(), offering});
        }
    }
    std::sort(steps.begin(), steps.end());
    for (const Step& step : steps) {
        if (!(step.cost < ceiling_) || steps_left_ < 0) return;
        const bool is_new = !contains(schedule_.offerings(), step.offering);
        if (is_new) schedule_.push(step.offering);
        then(step.offering, step.cost);
        if (is_new) schedule_.pop();
    }
}

void RouteFinder::meet(const Need& need, const Cost& cost) {
    const ProblemData& problem = *problem_;
    for (const Need* above = need.parent; above; above = above->parent) {
        if (above->objective == need.objective) return;  // prerequisites in a circle
    }
    std::vector<int> whole, families;
    for (int offering : problem.offerings_teaching(need.objective)) {
        const int family = problem.offerings[offering].family;
        if (family == kNone) whole.push_back(offering);
        if (family != kNone && !contains(families, family)) families.push_back(family);
    }
    try_each(whole, need, cost,
             [&](int offering, const Cost& total) { raise_needs(need, offering, total); });
    for (int family : families) {
        for (int shape : problem.shapes_of(family)) {
            add_sections(need, problem.shape_parts[shape], cost);
        }
    }
}

void RouteFinder::add_sections(const Need& need, std::span<const int> parts, const Cost& cost) {
    if (--steps_left_ < 0) return;
    try_each(problem_->part_sections[parts[0]], need, cost, [&](int section, const Cost& total) {
        if (parts.size() == 1) return raise_needs(need, section, total);
        add_sections(need, parts.subspan(1), total);
    });
}

// `offering` completes a course. That needs what any of its sections requires, by its start.
void RouteFinder::raise_needs(const Need& need, int offering, const Cost& cost) {
    const ProblemData& problem = *problem_;
    const Offering& last = problem.offerings[offering];
    const auto is_in_course = [&](int other) {
        return other == offering ||
               (last.is_section() && problem.offerings[other].family == last.family);
    };
    Instant ready = kNever;
    for (int other : schedule_.offerings()) {
        if (is_in_course(other)) ready = std::min(ready, ready_by(problem, other, need.deadline));
    }
    const std::size_t before = needs_.size();
    for (int other : schedule_.offerings()) {
        if (!is_in_course(other)) continue;
        for (int base : problem.corequisites(other))
            needs_.push_back({base, kNever - 1, last.period});
        for (int base : problem.needs(other)) needs_.push_back({base, ready, kUnlimited, &need});
    }
    extend(cost);
    needs_.resize(before);
}

std::optional<Cost> RouteFinder::cost_with(int index, Cost cost) const {
    const auto taken = schedule_.offerings();
    if (contains(taken, index)) return cost;  // it only lacks its prerequisites or its other parts
    const ProblemData& problem = *problem_;
    for (std::size_t i = 0; i < taken.size(); ++i) {
        const RuleSet failed =
            failing<kPairRules>(problem, problem.offerings[index], problem.offerings[taken[i]]);
        // What the student has may be in the way, but a route does not contradict itself.
        if (failed & (rule("repeat") | rule("parts"))) {
            if (i >= taken_count_) return std::nullopt;
            ++cost.repeats;
            continue;
        }
        for (std::size_t r = 0; r < kPairRules.size(); ++r) {
            cost.pairs[r] += (failed & kPairRules[r].bit) != 0;
        }
    }
    const Load over = schedule_.excess(index);
    for (int i = 0; i < kLoadCount; ++i) cost.excess[i] = std::max(cost.excess[i], over[i]);
    cost.seats += seat_cost_(student_, index);
    return cost;
}

}  // namespace courseswarm::curriculum
