// How the basis changes, and the weights and duals that follow from it.
#include <numeric>

#include "curriculum/branching/params.hpp"
#include "curriculum/branching/simplex.hpp"

namespace courseswarm::curriculum {

void Simplex::add_to_base(int column, double weight) {
    base_gain_ += weight * columns_[column].gain;
    for (const Entry& entry : entries_[column]) rows_[entry.index].base += weight * entry.amount;
}

void Simplex::add_group_to_base(int group, double sign) {
    double left = 1;
    for (int column : groups_[group].columns) {
        columns_[column].weight = columns_[column].state == State::kAtOne;
        if (columns_[column].state == State::kAtOne) add_to_base(column, sign), --left;
    }
    add_to_base(key(group), sign * left);
    columns_[key(group)].weight = left;
}

void Simplex::set_state(int column, State state) {
    const int group = columns_[column].group;
    add_group_to_base(group, -1);
    groups_[group].basics += (state == State::kBasic) - (columns_[column].state == State::kBasic);
    columns_[column].state = state;
    add_group_to_base(group, 1);
}

// The old key takes the state that the new one had.
void Simplex::set_key(int group, int column) {
    add_group_to_base(group, -1);
    std::swap(columns_[column].state, columns_[key(group)].state);
    groups_[group].key = column;
    add_group_to_base(group, 1);
}

// A group that is not split simply takes its best column.
void Simplex::choose_key(int group) {
    int best = key(group);
    add_group_to_base(group, -1);
    for (int index : groups_[group].columns) {
        Column& column = columns_[index];
        column.state = State::kAtZero;
        const bool is_better = column.value > columns_[best].value + params::kDualTolerance;
        if (column.allowed && (is_better || !columns_[best].allowed)) best = index;
    }
    columns_[groups_[group].key = best].state = State::kKey;
    add_group_to_base(group, 1);
}

// Returns its position. A key trades places with another basic column of its group.
int Simplex::bring_into_basis(Variable variable) {
    if (variable.column == kNone) return tighten(variable.row);
    const int group = columns_[variable.column].group;
    std::vector<int> positions;
    for (int p = 0; p < std::ssize(basic_); ++p) {
        if (basic_[p] == variable.column) return p;
        if (columns_[basic_[p]].group == group) positions.push_back(p);
    }
    inverse_.reflect(positions[0], std::span(positions).subspan(1));
    set_key(group, std::exchange(basic_[positions[0]], variable.column));
    return positions[0];
}

// The row joins the basis with its slack, whose position is returned.
int Simplex::tighten(int row) {
    std::vector<double> amounts(basic_.size());
    for (std::size_t p = 0; p < basic_.size(); ++p) {
        if (basic_[p] == kNone) continue;
        for_each_difference(basic_[p], [&](int r, double a) { amounts[p] += r == row ? a : 0; });
    }
    inverse_.extend(amounts);
    tight_.push_back(row);
    basic_.push_back(kNone);
    return rows_[row].place = inverse_.size() - 1;
}

// The converse.
void Simplex::loosen(int position, int row) {
    const int place = rows_[row].place;
    inverse_.shrink(position, place);
    basic_[position] = basic_.back();
    basic_.pop_back();
    rows_[tight_[place] = tight_.back()].place = place;
    tight_.pop_back();
    rows_[row].place = kNone;
}

void Simplex::exchange(int position, Variable entering) {
    inverse_.replace(position, image_of(entering));
    const int leaving = std::exchange(basic_[position], entering.column);
    if (entering.column == kNone) {
        loosen(position, entering.row);
    } else {
        set_state(entering.column, State::kBasic);
    }
    if (leaving == kNone) return;
    set_state(leaving, State::kAtZero);
    if (const int group = columns_[leaving].group; !is_split(group)) choose_key(group);
}

std::vector<double> Simplex::image_of(Variable variable) const {
    std::vector<double> image(basic_.size());
    const auto add = [&](int row, double amount) {
        const int place = rows_[row].place;
        for (int p = 0; place != kNone && p < inverse_.size(); ++p) {
            image[p] += amount * inverse_[p][place];
        }
    };
    variable.column == kNone ? add(variable.row, 1) : for_each_difference(variable.column, add);
    return image;
}

// What is at this position leaves the basis together with a row, which keeps its dual.
void Simplex::release(int position) {
    const auto row = inverse_[position];
    const auto largest = std::ranges::max_element(row, {}, [](double a) { return std::abs(a); });
    exchange(position, {.row = tight_[largest - row.begin()]});
}

void Simplex::set_duals(std::span<const double> duals) {
    for (int row : std::exchange(tight_, {})) rows_[row].place = kNone;
    for (int column : std::exchange(basic_, {})) set_state(column, State::kAtZero);
    inverse_.clear();
    for (std::size_t row = 0; row < rows_.size(); ++row) rows_[row].dual = duals[row];
}

// Also puts each column outside the basis at the end of its range that the duals favour.
void Simplex::find_values() {
    for (Column& column : columns_) column.value = column.gain;
    for (const Constraint& row : rows_) {
        if (row.dual == 0) continue;
        for (const Entry& e : row.entries) columns_[e.index].value -= row.dual * e.amount;
    }
    work_ += static_cast<double>(entries_.items().size() + 10 * columns_.size());
    for (int group = 0; group < std::ssize(groups_); ++group) {
        if (!is_split(group)) choose_key(group);
        for (int index : is_split(group) ? columns_of(group) : std::span<const int>()) {
            const Column& column = columns_[index];
            if (column.state > State::kAtOne) continue;
            const double lead = column.value - columns_[key(group)].value;
            const double margin = column.state == State::kAtOne ? -1 : 1;
            const bool at_one = column.allowed && lead > margin * params::kDualTolerance;
            const State state = at_one ? State::kAtOne : State::kAtZero;
            if (state != column.state) set_state(index, state);
        }
    }
}

// Also finds the usage and the objective. Returns how far a tight row is from its limit.
double Simplex::find_weights() {
    std::vector<double> room;
    for (int row : tight_) room.push_back(rows_[row].limit - rows_[row].base);
    for (Constraint& row : rows_) row.usage = row.base;
    objective_ = base_gain_;
    for (int index : basic_) {
        const Group& group = groups_[columns_[index].group];
        const auto is_at_one = [&](int c) { return columns_[c].state == State::kAtOne; };
        columns_[group.key].weight =
            1 - static_cast<double>(std::ranges::count_if(group.columns, is_at_one));
    }
    for (int p = 0; p < inverse_.size(); ++p) {
        Column &column = columns_[basic_[p]], &its_key = columns_[key(column.group)];
        column.weight = std::transform_reduce(room.begin(), room.end(), inverse_[p].begin(), 0.0);
        its_key.weight -= column.weight;
        objective_ += column.weight * (column.gain - its_key.gain);
        for_each_difference(basic_[p],
                            [&](int r, double a) { rows_[r].usage += column.weight * a; });
    }
    work_ += 2 * std::pow(inverse_.size(), 2) + 200 * inverse_.size() + 4 * std::ssize(rows_);
    for (const Constraint& row : rows_) objective_ += row.dual * (row.limit - row.usage);
    double error = 0;
    for (int row : tight_) error = std::max(error, std::abs(rows_[row].usage - rows_[row].limit));
    return error;
}

}  // namespace courseswarm::curriculum
