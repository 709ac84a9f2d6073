// The columns of one student: schedules, with what each gains and uses in one master.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "curriculum/pricing/pricing_problem.hpp"
#include "support/prefetch.hpp"

namespace courseswarm::curriculum {

struct Column {
    int begin;            // of its rows in the pool. It uses one unit of each.
    int offerings, size;  // the first of the rows are its offerings
    double gain;          // in the master's tier, in that tier's units
    double weight = 0;    // how much of the student takes it in the relaxation
};

// The first column is always the empty schedule.
struct Pool {
    std::vector<Column> columns;
    std::vector<int> rows;
    std::vector<double> uses;  // by column, then by floor
    int floors = 0;
    int held = 0;  // the column that they take in a local search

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
    std::span<const double> uses_of(int column) const {
        return {uses.data() + column * floors, std::size_t(floors)};
    }

    // The column's gain, less what it uses at these duals. The last of them are the floors'.
    double value(int column, std::span<const double> duals) const {
        double sum = columns[column].gain;
        for (int row : rows_of(column)) sum -= duals[row];
        const auto used = uses_of(column), floor_duals = duals.last(floors);
        for (int f = 0; f < floors; ++f) sum -= used[f] * floor_duals[f];
        return sum;
    }

    void prefetch() const {
        const auto fetch = [](const auto& items) {
            const auto* bytes = reinterpret_cast<const char*>(items.data());
            for (std::size_t at = 0; at < items.size() * sizeof(items[0]); at += 64) {
                courseswarm::prefetch(bytes + at);
            }
        };
        fetch(columns), fetch(rows), fetch(uses);
    }

    // While there are too many, drops the column that `value` rates lowest among those that are
    // neither in use nor the newest.
    template <class Value>
    void trim(int most, Value&& value) {
        while (size() > most) {
            int worst = kNone;
            double least = kProhibitive;
            for (int column = 1; column + 1 < size(); ++column) {
                if (columns[column].weight > 0 || column == held) continue;
                if (const double rating = value(column); rating < least) {
                    least = rating;
                    worst = column;
                }
            }
            if (worst == kNone) return;
            drop(worst);
        }
    }

  private:
    void drop(int column) {
        const Column gone = columns[column];
        const auto erase = [](auto& items, int first, int count) {
            items.erase(items.begin() + first, items.begin() + first + count);
        };
        erase(rows, gone.begin, gone.size);
        erase(uses, column * floors, floors);
        erase(columns, column, 1);
        for (Column& later : std::span(columns).subspan(column)) later.begin -= gone.size;
        held -= held > column;
    }
};

}  // namespace courseswarm::curriculum
