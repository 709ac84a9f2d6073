// The restricted master problem of one tier. Its rows are the seats, and a floor under each earlier
// tier at what that has reached. Its columns are each student's column pool of schedules.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "curriculum/master/column_pool.hpp"
#include "curriculum/master/decomposition.hpp"
#include "curriculum/master/row.hpp"
#include "curriculum/model/evidence.hpp"
#include "support/random.hpp"

namespace courseswarm::curriculum {

// The row that keeps an earlier tier at the total that it has reached.
struct Floor {
    int tier;
    std::int64_t total;
    std::vector<double> support{};  // by row: the duals at which that tier was settled
};

class Master {
  public:
    // The master of one of the aim's tiers, with a floor under each earlier tier at its total in
    // `reached`. It takes over the duals and the columns of the `earlier` master, if there was one.
    Master(const Decomposition& decomposition, int tier, const Totals& reached,
           std::unique_ptr<Master> earlier);

    // A master that starts from nothing: no duals, and only the empty schedule as a column.
    Master(const Decomposition& decomposition, const Tier& tier, std::vector<Floor> floors = {});

    ColumnPool empty_column_pool() const;

    // Adds a schedule to a student's column pool unless it is there, and returns its column.
    int add(int student, ColumnPool& columns, std::span<const int> offerings,
            Workspace& workspace) const;

    // Adds the schedule if need be, and makes it the one that the student holds in a local search.
    void hold(int student, ColumnPool& columns, std::span<const int> offerings, int thread) const {
        columns.held = add(student, columns, offerings, decomposition->workspaces[thread]);
    }

    // Fills the workspace's pricing problem from dual_of(row). Each offering's cost is raised at
    // random by up to `noise`.
    template <class DualOf>
    void pose(int student, DualOf&& dual_of, double noise, Random& random,
              Workspace& workspace) const;

    // The student's best schedule at these duals, whether in their column pool or not.
    template <class DualOf>
    Priced price(int student, DualOf&& dual_of, double noise, double to_beat, int node_limit,
                 Random& random, Workspace& workspace) const {
        pose(student, dual_of, noise, random, workspace);
        return workspace.pricer.best(student, decomposition->candidates(student), workspace.pricing,
                                     to_beat, node_limit);
    }

    std::vector<double> duals() const;

    // What to add to the duals so that a floor weighs more, by this share of a seat's worth.
    // Raising its own dual is not enough: the seats that the floor depends on must grow dearer with
    // it.
    std::vector<double> emphasis(int floor, double share) const;

    // Whether a plan's totals are at or above every floor, and whether they are exactly at them.
    bool keeps_floors(const Totals& totals) const {
        return std::ranges::all_of(floors,
                                   [&](const Floor& f) { return totals[f.tier] >= f.total; });
    }
    bool matches_floors(const Totals& totals) const {
        return std::ranges::all_of(floors,
                                   [&](const Floor& f) { return totals[f.tier] == f.total; });
    }

    void raise_floors(const Totals& totals);

    int first_floor() const { return decomposition->linking_rows.end_row(); }

    // What a seat is typically worth, which sets the scale of every step.
    double seat_scale(std::span<const Row> at) const;
    double per_seat(const Tier& of) const;
    double seat_scale() const { return seat_scale(rows); }

    // Rounds duals, one for each row, in place, and returns the whole prices that they then equal.
    Prices round_to_prices(std::span<double> duals) const;

    // What the best of a student's columns gains at these duals, among those that are `allowed`.
    template <class Allowed>
    double best_value(int student, std::span<const double> duals, Allowed&& allowed) const {
        const ColumnPool& columns = column_pools[student];
        double best = -kProhibitive;
        for (int column = 0; column < columns.size(); ++column) {
            const auto can_run = [&](int o) {
                return decomposition->problem.offerings[o].can_run();
            };
            if (allowed(column) &&
                (all_can_run_ || std::ranges::all_of(columns.schedule(column), can_run)))
                best = std::max(best, columns.value(column, duals));
        }
        return best;
    }
    double best_value(int student, std::span<const double> duals) const {
        return best_value(student, duals, [](int) { return true; });
    }

    // The searches measure a tier in its `unit`. These convert between that and whole totals.
    std::int64_t round_down(double value) const;
    double in_units(std::int64_t total) const { return static_cast<double>(total) / tier.unit; }

    const Decomposition* decomposition;
    Tier tier;
    std::vector<Floor> floors;
    std::vector<Row> rows;  // the seats, the linking rows and then the floors
    std::vector<ColumnPool> column_pools;

  private:
    void limit_floors();
    void inherit(Master& earlier);
    void find_supports(const Master* earlier);
    void guess_duals(const Master* earlier);

    bool all_can_run_;   // of the offerings
    int index_ = kNone;  // of the tier
};

template <class DualOf>
void Master::pose(int student, DualOf&& dual_of, double noise, Random& random,
                  Workspace& workspace) const {
    const Candidates& own = decomposition->candidates(student);
    PricingProblem& pricing = workspace.pricing;
    pricing.reset(own);
    for (std::size_t p = 0; p < own.offerings.size(); ++p) {
        pricing.costs[p] = dual_of(own.offerings[p]) + (noise > 0 ? noise * random.uniform() : 0);
    }
    for (std::size_t p = 0; decomposition->has_further_rows() && p < own.offerings.size(); ++p) {
        decomposition->for_each_further_row(student, own.offerings[p], [&](int row, int amount) {
            pricing.costs[p] += amount * dual_of(row);
        });
    }
    ByMeasure<double> per{};
    add_tier(pricing, per, tier, decomposition->subject(student), 1 / tier.unit);
    for (int f = 0; f < std::ssize(floors); ++f) {
        const Tier& earlier = decomposition->tiers[floors[f].tier];
        const double dual = dual_of(first_floor() + f);
        if (dual > 0)
            add_tier(pricing, per, earlier, decomposition->subject(student), dual / earlier.unit);
    }
    add_measures(pricing, per, decomposition->problem, student, own);
}

}  // namespace courseswarm::curriculum
