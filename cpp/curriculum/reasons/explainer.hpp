// The nearest that one student comes to an objective, given a plan.
#pragma once

#include <utility>
#include <vector>

#include "curriculum/model/seats.hpp"
#include "curriculum/reasons/exchanges.hpp"
#include "curriculum/reasons/obstacles.hpp"
#include "curriculum/reasons/routes.hpp"

namespace courseswarm::curriculum {

struct Miss {
    ObstacleId obstacle = curriculum::obstacle("not_taught");
    int offering = kNone;      // it would teach the objective
    std::vector<int> route{};  // all to be added, prerequisites included; from "out_of_order" on
    std::vector<int> stuck{};  // those of the route that meet the obstacle
    // The offerings that they clash with or repeat. For a section without a seat: the parallel ones
    // that go with the rest of the route, if none of them has a seat either.
    std::vector<int> rivals{};
    std::vector<int> dropped{};  // what the route would replace
    bool drops_more = false;     // that is not just the course of the choice that it improves on
    // Beyond the student's limit; or students short of a minimum; or, where it is full, 1 if a
    // seat alone would not do.
    std::int64_t excess = 0;
    std::vector<Span> gaps{};  // meeting time outside the student's windows
    std::vector<std::pair<int, ObstacleId>> lacking{};  // prerequisites, and what is in their way
};

class Explainer {
  public:
    Explainer(const ProblemData& problem, const Plan& plan);

    void start(int student);

    // For both, `displaced` is the objective that this one would put out of the count of their
    // goals, or kNone if it would meet one more. They may give up any courses for a better choice,
    // as long as they gain by it. For one more goal they give up none.
    Miss explain(int objective, int displaced);

    // Calls visit(offering) for full offerings where one freed seat is all that they lack for any
    // gain that the objective is part of.
    void for_each_wanted_seat(int objective, int displaced, const std::function<void(int)>& visit);

  private:
    void suppose(const Exchange& exchange, int objective);
    std::optional<Miss> nearest_with(const Exchange& exchange, int objective);
    void visit_wanted_seats(const Exchange& exchange, int objective,
                            const std::function<void(int)>& visit);
    double seat_cost(int offering) const;
    bool is_needed_where_dropped(std::span<const int> route) const;
    ObstacleId seat_obstacle(int offering, int joining) const;
    ObstacleId first_obstacle(int offering) const;
    std::pair<ObstacleId, int> nearest_teacher(int objective) const;
    std::pair<ObstacleId, int> nearest_among(std::span<const int> offerings) const;
    std::pair<ObstacleId, int> nearest_sections(int shape) const;
    std::pair<std::int64_t, std::int64_t> distance(int offering, ObstacleId obstacle) const;
    bool comes_late(int base, int offering) const;
    Miss out_of_reach(int objective) const;
    Miss along(int objective, const Route& route) const;
    ObstacleId obstacle_of(const Route& route) const;
    bool is_stuck(Miss& miss, std::span<const int> all, std::size_t position) const;
    bool lacks_more_than_seats(const Miss& miss) const;
    void note_full_parallel_sections(Miss& miss) const;

    const ProblemData& problem_;
    const Plan& plan_;
    Occupancy seats_;   // without `dropped_`
    Occupancy vacant_;  // empty between calls
    RouteFinder routes_;
    Exchanges exchanges_;
    mutable PartialSchedule with_route_;
    int student_ = 0;
    std::vector<int> kept_, dropped_;  // of the student's plan
    std::vector<int> loose_;  // of `dropped_`: sections that a route should take again if it can
};

}  // namespace courseswarm::curriculum
