// What a whole plan, with one column for each student, puts on a master's rows.
#pragma once

#include <vector>

#include "curriculum/master/master.hpp"

namespace courseswarm::curriculum {

// The rows must have their openings decided. The linking rows then say nothing more, and are left
// out.
class RowUsage {
  public:
    // Each student holds their schedule in `plan`, which may pass limits.
    RowUsage(const Master& master, std::vector<Row> rows, std::span<ColumnPool> column_pools,
             const Plan& plan)
        : rows(std::move(rows)),
          seat_rows(seat_row_count(master.decomposition->problem)),
          first_floor(master.first_floor()) {
        for (Row& row : this->rows) row.usage = 0;
        for (Row& seats : std::span(this->rows).first(seat_rows)) {
            violation += seats.violation();
            if (seats.lower <= 0) seats.dual = std::max(0.0, seats.dual);
        }
        const auto hold = [&](int student, int thread) {
            master.hold(student, column_pools[student], plan[student], thread);
        };
        for_each_parallel(plan.size(), master.decomposition->threads, hold, kCheapChunk);
        for (const ColumnPool& columns : column_pools) add(columns, columns.held, 1);
    }

    void add(const ColumnPool& columns, int column, int sign) {
        gain += sign * columns[column].gain;
        columns.for_each_row(column, [&](int row, int amount) {
            if (row >= seat_rows) return;
            violation -= rows[row].violation();
            rows[row].usage += sign * amount;
            violation += rows[row].violation();
        });
        int floor = first_floor;
        for (double use : columns.uses_of(column)) rows[floor++].usage += sign * use;
    }

    void move(ColumnPool& columns, int column) {
        add(columns, columns.held, -1);
        add(columns, columns.held = column, 1);
    }

    bool is_valid() const {
        const auto holds = [](const Row& floor) { return floor.violation() <= kSlightest; };
        return violation == 0 && std::ranges::all_of(std::span(rows).subspan(first_floor), holds);
    }

    static constexpr double kSlightest = 1e-7;  // of a gain or a violation that is not rounding

    std::vector<Row> rows;
    int seat_rows, first_floor;
    double violation = 0;  // seats beyond the limits
    double gain = 0;
};

inline Plan held_plan(std::span<const ColumnPool> column_pools, int threads) {
    return Plan::of(static_cast<int>(column_pools.size()), threads, [&](int student) {
        return column_pools[student].schedule(column_pools[student].held);
    });
}

}  // namespace courseswarm::curriculum
