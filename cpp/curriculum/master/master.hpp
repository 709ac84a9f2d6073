// The restricted master problem of one tier. Its rows are the seats, and a floor under each earlier
// tier at what that has reached. Its columns are each student's pool of schedules.
#pragma once

#include <algorithm>
#include <vector>

#include "curriculum/master/decomposition.hpp"
#include "curriculum/master/row.hpp"
#include "support/random.hpp"

namespace courseswarm::curriculum {

struct Floor {
    int tier;
    std::int64_t total;
    std::vector<double> support{};  // by row: the duals at which that tier alone was settled
};

struct Column {
    int begin;            // of its rows in the pool. It uses one unit of each.
    int offerings, size;  // the first of the rows are its offerings
    double gain;          // in the master's tier, in that tier's units
    double weight = 0;    // how much of the student takes it
};

// The first column is always the empty schedule.
struct Pool {
    std::vector<Column> columns;
    std::vector<int> rows;
    std::vector<double> uses;  // by column, then by floor

    int size() const { return static_cast<int>(columns.size()); }
    int heaviest() const {
        return static_cast<int>(std::ranges::max_element(columns, {}, &Column::weight) -
                                columns.begin());
    }
    std::span<const int> rows_of(int column) const {
        return {rows.data() + columns[column].begin, std::size_t(columns[column].size)};
    }
    std::span<const int> schedule(int column) const {
        return rows_of(column).first(columns[column].offerings);
    }
};

class Master {
  public:
    // With a floor under each earlier tier at what `reached` has. It takes over the duals and the
    // columns of the `earlier` master, if there was one.
    Master(const Decomposition& parts, int tier, const Totals& reached, const Master* earlier);

    // Of a tier on its own.
    Master(const Decomposition& parts, const Tier& tier, std::vector<Floor> floors = {});

    // Adds a schedule to a student's pool unless it is there, and returns its column.
    int add(int student, std::span<const int> offerings, Workspace& workspace);

    // Drops the columns without weight that `value` rates lowest, if the pool has grown too large.
    template <class Value>
    void trim(int student, int most, Value&& value);

    // Fills the workspace's pricing problem from a dual for each row. Each offering's cost is
    // raised at random by up to `noise`.
    void pose(int student, std::span<const double> duals, double noise, Random& random,
              Workspace& workspace) const;

    // The student's best schedule at these duals, whether in their pool or not.
    Priced price(int student, std::span<const double> duals, double noise, double to_beat,
                 int node_limit, Random& random, Workspace& workspace) const {
        pose(student, duals, noise, random, workspace);
        return workspace.pricer.best(student, parts->candidates(student), workspace.pricing,
                                     to_beat, node_limit);
    }

    std::vector<double> duals() const;
    void set_duals(std::span<const double> duals);

    // The duals that weigh a floor more, by this share of a seat's worth. Its own dual would not do
    // alone: the seats that the floor depends on must grow dearer with it.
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

    int first_floor() const { return parts->links.end_row(); }
    std::span<const double> uses(int student, int column) const {
        return std::span(pools[student].uses).subspan(column * floors.size(), floors.size());
    }

    // What a seat is typically worth, which sets the scale of every step.
    double seat_scale() const;

    // The most that a Lagrangian bound can be out, where its terms add up to this magnitude.
    double rounding_error(double magnitude) const {
        return 1e-8 * static_cast<double>(pools.size()) + 1e-11 * magnitude;
    }

    // The greatest total that is at most a bound in the tier's units, and the converse.
    std::int64_t round_down(double bound) const;
    double in_units(std::int64_t total) const { return static_cast<double>(total) / tier.unit; }

    const Decomposition* parts;
    Tier tier;
    std::vector<Floor> floors;
    std::vector<Row> rows;  // the seats, the links and then the floors
    std::vector<Pool> pools;

  private:
    void inherit(const Master& earlier);
    void find_supports(const Master* earlier);
    double per_seat(const Tier& of) const;
    void guess_duals(const Master* earlier);
    void drop(int student, int column);

    int index_ = kNone;  // of the tier
};

// An order of visits. Runs of neighbours stay together, which is kinder to the cache.
std::vector<int> shuffled_in_runs(int students, Random& random);

template <class Value>
void Master::trim(int student, int most, Value&& value) {
    const auto& columns = pools[student].columns;
    while (std::ssize(columns) > most) {
        int worst = kNone;
        double least = kProhibitive;
        for (int column = 1; column + 1 < std::ssize(columns); ++column) {
            if (columns[column].weight > 0) continue;
            if (const double rating = value(column); rating < least) {
                least = rating;
                worst = column;
            }
        }
        if (worst == kNone) return;
        drop(student, worst);
    }
}

}  // namespace courseswarm::curriculum
