#include "curriculum/branching/simplex.hpp"

#include <numeric>

#include "curriculum/branching/params.hpp"

namespace courseswarm::curriculum {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

// For a heap whose top is the nearest. The tolerance favours large pivots among near ties.
constexpr auto kIsFurther = [](const auto& a, const auto& b) {
    return a.step + params::kDualTolerance / a.slope > b.step + params::kDualTolerance / b.slope;
};

}  // namespace

Simplex::Simplex(int groups, std::span<const double> limits) : groups_(groups) {
    for (double limit : limits) rows_.push_back({limit});
}

int Simplex::add(int group, double gain, std::span<const Entry> entries) {
    const int index = static_cast<int>(columns_.size());
    columns_.push_back({.group = group, .gain = gain});
    entries_.push_back(entries);
    for (const Entry& entry : entries) rows_[entry.index].entries.push_back({index, entry.amount});
    groups_[group].columns.push_back(index);
    if (key(group) == kNone) {
        columns_[groups_[group].key = index].state = State::kKey;
        add_group_to_base(group, 1);
    }
    return index;
}

Simplex::Status Simplex::solve(double floor, const std::function<bool()>& must_stop) {
    find_values();
    while (!must_stop()) {
        if (find_weights() > params::kPrimalTolerance / 10) {
            set_duals(duals());  // to shed the rounding errors of many pivots
            find_values();
            find_weights();
        }
        if (objective_ < floor) return Status::kBelow;
        const Infeasibility leaving = worst_infeasibility();
        if (leaving.amount == 0) return Status::kOptimal;
        if (!pivot(leaving, floor)) return Status::kBelow;
    }
    return Status::kStopped;
}

std::vector<double> Simplex::duals() const {
    std::vector<double> all;
    for (const Constraint& row : rows_) all.push_back(std::max(0.0, row.dual));
    return all;
}

// The row or column to put right next: the one that is furthest out for the length of the step that
// it needs, which is the rule of the steepest edge.
Simplex::Infeasibility Simplex::worst_infeasibility() {
    Infeasibility worst;
    double most = 0;
    const auto weigh = [&](Variable variable, double amount, auto&& squared_length) {
        if (std::abs(amount) <= params::kPrimalTolerance) return;
        const double steepness = amount * amount / squared_length();
        if (steepness > most) most = steepness, worst = {variable, amount};
    };
    const auto room_in = [](const Constraint& row) {
        const double room = row.place == kNone ? row.limit - row.usage : 0;
        return row.dual > 0 ? room : std::min(0.0, room);
    };
    for (int p = 0; p < inverse_.size(); ++p) {
        for_each_difference(basic_[p], [&](int index, double amount) {
            Constraint& row = rows_[index];
            if (std::abs(room_in(row)) <= params::kPrimalTolerance) return;
            if (row.in_basis.empty() || row.in_basis.back().index != p)
                row.in_basis.push_back({p, 0});
            row.in_basis.back().amount += amount;
        });
    }
    for (int index = 0; index < std::ssize(rows_); ++index) {
        Constraint& row = rows_[index];
        weigh({.row = index}, room_in(row), [&] { return squared_length(row); });
        row.in_basis.clear();
    }
    for (int p = 0; p < inverse_.size(); ++p) {
        const auto squared_length = [&] {
            const auto row = inverse_[p];
            return 1 + std::transform_reduce(row.begin(), row.end(), row.begin(), 0.0);
        };
        for (int index : {basic_[p], key(columns_[basic_[p]].group)}) {
            const Column& column = columns_[index];
            weigh({index}, column.allowed ? std::min(0.0, column.weight) : column.weight,
                  squared_length);
        }
    }
    return worst;
}

// The squared length of the step that the duals would take to put this row right.
double Simplex::squared_length(const Constraint& row) {
    sum_.assign(inverse_.size(), 0);
    for (const auto& [p, amount] : row.in_basis) {
        if (amount == 0) continue;
        for (int r = 0; r < inverse_.size(); ++r) sum_[r] += amount * inverse_[p][r];
        work_ += inverse_.size();
    }
    return 1 + std::transform_reduce(sum_.begin(), sum_.end(), sum_.begin(), 0.0);
}

// Moves the duals against the infeasibility for as long as the objective falls. On the way, groups
// that are not split change their keys. Returns false if it falls for ever; the duals are then left
// where it is under the floor.
bool Simplex::pivot(const Infeasibility& leaving, double floor) {
    const int position = bring_into_basis(leaving.variable);
    std::vector<double> direction(inverse_[position].begin(), inverse_[position].end());
    for (double& rise : direction) rise = leaving.amount < 0 ? rise : -rise;
    find_drifts(direction);
    breakpoints_.clear();
    for (int r = 0; r < std::ssize(tight_); ++r) {
        if (direction[r] > -params::kSmallestPivot) continue;
        breakpoints_.push_back(
            {rows_[tight_[r]].dual / -direction[r], -direction[r], {.row = tight_[r]}});
    }
    std::ranges::make_heap(breakpoints_, kIsFurther);
    for (int group : drifting_) push_breakpoint(group);

    double slope = std::abs(leaving.amount), step = 0;
    while (!breakpoints_.empty()) {
        std::ranges::pop_heap(breakpoints_, kIsFurther);
        const Breakpoint next = breakpoints_.back();
        breakpoints_.pop_back();
        objective_ -= slope * std::max(0.0, next.step - step);
        step = std::max(step, next.step);
        const int group =
            next.variable.column == kNone ? kNone : columns_[next.variable.column].group;
        if (group == kNone || is_split(group) || slope - next.slope <= params::kPrimalTolerance) {
            move_duals(direction, step);
            if (group == kNone) rows_[next.variable.row].dual = 0;
            exchange(position, next.variable);
            return true;
        }
        slope -= next.slope;
        set_key(group, next.variable.column);
        push_breakpoint(group);
    }
    move_duals(direction, step + std::max(0.0, objective_ - floor) / slope);
    release(position);
    return false;
}

void Simplex::find_drifts(std::span<const double> direction) {
    for (int r = 0; r < std::ssize(tight_); ++r) {
        if (std::abs(direction[r]) < 1e-12) continue;
        work_ += 4 * static_cast<double>(rows_[tight_[r]].entries.size());
        for (const Entry& entry : rows_[tight_[r]].entries) {
            Column& column = columns_[entry.index];
            column.drift -= direction[r] * entry.amount;
            if (!std::exchange(groups_[column.group].drifts, true))
                drifting_.push_back(column.group);
        }
    }
}

// The first step at which another of the group's columns draws level with its key.
void Simplex::push_breakpoint(int group) {
    const Column& its_key = columns_[key(group)];
    Breakpoint first{kEndless, 1, {}};
    work_ += 10 * static_cast<double>(columns_of(group).size());
    for (int index : columns_of(group)) {
        const Column& column = columns_[index];
        const double sign = column.state == State::kAtOne ? -1 : 1;
        const double slope = sign * (column.drift - its_key.drift);
        if (slope < params::kSmallestPivot || column.state > State::kAtOne || !column.allowed)
            continue;
        const Breakpoint own{sign * (its_key.value - column.value) / slope, slope, {index}};
        if (kIsFurther(first, own)) first = own;
    }
    if (first.step == kEndless) return;
    breakpoints_.push_back(first);
    std::ranges::push_heap(breakpoints_, kIsFurther);
}

void Simplex::move_duals(std::span<const double> direction, double step) {
    for (int r = 0; r < std::ssize(tight_); ++r) rows_[tight_[r]].dual += step * direction[r];
    for (int group : drifting_) {
        groups_[group].drifts = false;
        for (int index : columns_of(group)) {
            columns_[index].value += step * std::exchange(columns_[index].drift, 0);
        }
    }
    drifting_.clear();
}

}  // namespace courseswarm::curriculum
