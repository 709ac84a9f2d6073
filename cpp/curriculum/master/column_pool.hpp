// The columns of one student: schedules, with what each gains and uses in one master.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "curriculum/pricing/pricing_problem.hpp"
#include "support/prefetch.hpp"

namespace courseswarm::curriculum {

struct Column {
    int begin;            // of its rows in the column pool
    int offerings, size;  // the first of the rows are its offerings
    double gain;          // in the master's tier, in that tier's units
    double weight = 0;    // how much of the student takes it in the relaxation
};

// The first column is always the empty schedule.
struct ColumnPool {
    std::vector<Column> items;
    // Those of each column in turn. If `has_amounts`, a column's rows are followed by what it adds
    // to each; otherwise that is always 1.
    std::vector<int> rows;
    std::vector<double> uses;  // by column, then by floor
    int floors = 0;
    bool has_amounts = false;
    int held = 0;  // the column that they take in a local search

    Column& operator[](int column) { return items[column]; }
    const Column& operator[](int column) const { return items[column]; }
    int size() const { return static_cast<int>(items.size()); }
    int heaviest() const {
        return static_cast<int>(std::ranges::max_element(items, {}, &Column::weight) -
                                items.begin());
    }
    std::span<const int> rows_of(int column) const {
        return {rows.data() + items[column].begin, std::size_t(items[column].size)};
    }
    // Calls visit(row, amount) for each row of a column. A row may come twice.
    template <class Visit>
    void for_each_row(int column, Visit&& visit) const {
        const auto own = rows_of(column);
        if (!has_amounts) {
            for (int row : own) visit(row, 1);
            return;
        }
        for (std::size_t i = 0; i < own.size(); ++i) visit(own[i], own.data()[own.size() + i]);
    }
    std::span<const int> schedule(int column) const {
        return rows_of(column).first(items[column].offerings);
    }
    std::span<const double> uses_of(int column) const {
        return {uses.data() + column * floors, std::size_t(floors)};
    }

    // The column's gain, less what it uses at these duals. The last of them are the floors'.
    double value(int column, std::span<const double> duals) const {
        double sum = items[column].gain;
        for_each_row(column, [&](int row, int amount) { sum -= amount * duals[row]; });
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
        fetch(items), fetch(rows), fetch(uses);
    }

    // While there are too many, drops the column that `value` rates lowest among those that are
    // neither in use nor the newest.
    template <class Value>
    void trim(int most, Value&& value) {
        while (size() > most) {
            int worst = kNone;
            double least = kProhibitive;
            for (int column = 1; column + 1 < size(); ++column) {
                if (items[column].weight > 0 || column == held) continue;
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
        const Column gone = items[column];
        const auto erase = [](auto& items, int first, int count) {
            items.erase(items.begin() + first, items.begin() + first + count);
        };
        const int length = has_amounts ? 2 * gone.size : gone.size;
        erase(rows, gone.begin, length);
        erase(uses, column * floors, floors);
        erase(items, column, 1);
        for (Column& later : std::span(items).subspan(column)) later.begin -= length;
        held -= held > column;
    }
};

}  // namespace courseswarm::curriculum
