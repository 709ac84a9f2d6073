#include "curriculum/master/coordinate_ascent.hpp"

#include <map>

namespace courseswarm::curriculum {
namespace {

// Between what two columns add to the rows, the floors aside. It is at least 1.
double squared_distance(const ColumnPool& columns, int a, int b) {
    double sum = 0;
    if (columns.has_amounts) {
        std::map<int, double> differences;
        columns.for_each_row(a, [&](int row, int amount) { differences[row] += amount; });
        columns.for_each_row(b, [&](int row, int amount) { differences[row] -= amount; });
        for (const auto& [row, difference] : differences) sum += difference * difference;
    } else {
        sum = columns[a].size + columns[b].size;
        for (int row : columns.rows_of(a)) sum -= 2 * contains(columns.rows_of(b), row);
    }
    return std::max(1.0, sum);
}

}  // namespace

CoordinateAscent::CoordinateAscent(Master& master, const Plan& start)
    : master_(master),
      decomposition_(*master.decomposition),
      duals_(master.rows.size(), decomposition_.threads),
      rests_(start.size()) {
    const auto begin = [&](int student, int thread) {
        master.hold(student, master.column_pools[student], start[student], thread);
    };
    turns_.reset(start.size());
    for_each_parallel(start.size(), decomposition_.threads, begin, kCheapChunk);
    for (ColumnPool& columns : master.column_pools)
        carry(columns, std::exchange(columns.held, 0), 1);
}

void CoordinateAscent::augment(double penalty) {
    penalty_ = penalty;
    for (int row = 0; row < std::ssize(master_.rows); ++row) {
        duals_.set(row, master_.rows[row].augmented_dual(penalty));
    }
}

template <class Propose>
void CoordinateAscent::run(int wave, Propose&& propose) {
    duals_.run(decomposition_.student_count(), wave, propose,
               [&](const Shift& s, Duals) { shift(s); });
}

// Most students are content most of the time, so each idle turn doubles the wait for the next.
void CoordinateAscent::sweep() {
    const int students = decomposition_.student_count();
    turns_.begin_sweep(decomposition_.workspaces[0]);
    const auto columns_of = [&](int student) -> const ColumnPool& {
        return master_.column_pools[student];
    };
    run(params::sweep_wave(students), [&](int student, Duals duals, int) -> std::optional<Shift> {
        if (!turns_.take(student, columns_of)) return std::nullopt;
        const auto shift = propose(student, duals);
        const int rest = shift ? 0 : std::min(2 * rests_[student] + 1, params::kLongestRest);
        rests_[student] = static_cast<std::int8_t>(rest);
        turns_.sit_out(student, rest);
        return shift;
    });
}

int CoordinateAscent::generate_columns(std::uint64_t seed, const Deadline& deadline) {
    std::atomic<int> hard = 0;
    const auto step = [&](int student, Duals duals, int thread) -> std::optional<Shift> {
        if (deadline.passed()) return std::nullopt;
        const double noise = params::kTieBreak * penalty_;
        Random random(seed, student);
        const Priced priced = master_.price(
            student, [&](int row) { return duals[row]; }, noise, master_.best_value(student, duals),
            params::kUsualNodes, random, decomposition_.workspaces[thread]);
        take_in(student, priced, duals, thread);
        if (!priced.exact()) ++hard;
        return propose(student, duals);
    };
    run(params::pricing_wave(decomposition_.student_count()), step);
    return hard;
}

double CoordinateAscent::regret() const {
    const auto of_student = [&](int student, int) {
        const ColumnPool& columns = master_.column_pools[student];
        double sum = master_.best_value(student, duals_.values());
        for (int column = 0; column < columns.size(); ++column) {
            const double weight = columns[column].weight;
            if (weight > 0) sum -= weight * columns.value(column, duals_.values());
        }
        return sum;
    };
    return sum_parallel(decomposition_.student_count(), decomposition_.threads, of_student,
                        kCheapChunk);
}

void CoordinateAscent::take_in(int student, const Priced& priced, Duals duals, int thread) {
    if (!priced.found) return;
    ColumnPool& columns = master_.column_pools[student];
    master_.add(student, columns, priced.offerings, decomposition_.workspaces[thread]);
    columns.trim(params::kRelaxationPool, [&](int column) { return columns.value(column, duals); });
}

std::optional<CoordinateAscent::Shift> CoordinateAscent::propose(int student, Duals duals) const {
    const ColumnPool& columns = master_.column_pools[student];
    Shift shift{student, 0, 0};
    double most = -kProhibitive, least = kProhibitive;
    for (int column = 0; column < columns.size(); ++column) {
        const double worth = columns.value(column, duals);
        if (worth > most) {
            most = worth;
            shift.to = column;
        }
        if (worth < least && columns[column].weight > 0) {
            least = worth;
            shift.from = column;
        }
    }
    return most - least < kTolerance ? std::nullopt : std::optional(shift);
}

// Moves just so much weight that the two columns are then worth the same, or all there is.
void CoordinateAscent::shift(const Shift& shift) {
    ColumnPool& columns = master_.column_pools[shift.student];
    const double gain =
        columns.value(shift.to, duals_.values()) - columns.value(shift.from, duals_.values());
    if (gain <= 0) return;
    double distance = squared_distance(columns, shift.to, shift.from);
    const auto to = columns.uses_of(shift.to), from = columns.uses_of(shift.from);
    for (std::size_t f = 0; f < to.size(); ++f) distance += (to[f] - from[f]) * (to[f] - from[f]);
    const double weight = std::min(columns[shift.from].weight, gain / (penalty_ * distance));
    carry(columns, shift.from, -weight);
    carry(columns, shift.to, weight);
}

void CoordinateAscent::carry(ColumnPool& columns, int column, double weight) {
    const auto add_usage = [&](int index, double amount) {
        Row& row = master_.rows[index];
        row.usage += amount;
        duals_.set(index, row.augmented_dual(penalty_));
    };
    columns[column].weight += weight;
    columns.for_each_row(column, [&](int row, int amount) { add_usage(row, weight * amount); });
    int row = master_.first_floor();
    for (double use : columns.uses_of(column)) add_usage(row++, weight * use);
}

}  // namespace courseswarm::curriculum
