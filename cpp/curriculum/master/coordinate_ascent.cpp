#include "curriculum/master/coordinate_ascent.hpp"

namespace courseswarm::curriculum {
namespace {

int count_unshared(std::span<const int> a, std::span<const int> b) {
    int shared = 0;
    for (int row : a) shared += contains(b, row);
    return std::max(1, static_cast<int>(a.size() + b.size()) - 2 * shared);
}

}  // namespace

CoordinateAscent::CoordinateAscent(Master& master, const Plan& start)
    : master_(master),
      parts_(*master.parts),
      duals_(master.rows.size(), parts_.threads),
      rests_(start.size()) {
    const auto begin = [&](int student, int thread) {
        master.hold(student, master.pools[student], start[student], thread);
    };
    turns_.reset(start.size());
    for_each_parallel(start.size(), parts_.threads, begin, kCheapChunk);
    for (Pool& pool : master.pools) carry(pool, std::exchange(pool.held, 0), 1);
}

void CoordinateAscent::augment(double penalty) {
    penalty_ = penalty;
    for (int row = 0; row < std::ssize(master_.rows); ++row) {
        duals_.set(row, master_.rows[row].augmented_dual(penalty));
    }
}

template <class Propose>
void CoordinateAscent::run(int wave, Propose&& propose) {
    duals_.run(parts_.student_count(), wave, propose, [&](const Shift& s, Duals) { shift(s); });
}

// Most students are content most of the time, so each idle turn doubles the wait for the next.
void CoordinateAscent::sweep() {
    const int students = parts_.student_count();
    turns_.begin_sweep(parts_.workspaces[0]);
    const auto pool_of = [&](int student) -> const Pool& { return master_.pools[student]; };
    run(params::sweep_wave(students), [&](int student, Duals duals, int) -> std::optional<Shift> {
        if (!turns_.take(student, pool_of)) return std::nullopt;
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
            params::kUsualNodes, random, parts_.workspaces[thread]);
        take_in(student, priced, duals, thread);
        if (!priced.exact()) ++hard;
        return propose(student, duals);
    };
    run(params::pricing_wave(parts_.student_count()), step);
    return hard;
}

double CoordinateAscent::regret() const {
    const auto of_student = [&](int student, int) {
        const Pool& pool = master_.pools[student];
        double sum = master_.best_value(student, duals_.values());
        for (int column = 0; column < pool.size(); ++column) {
            const double weight = pool.columns[column].weight;
            if (weight > 0) sum -= weight * pool.value(column, duals_.values());
        }
        return sum;
    };
    return sum_parallel(parts_.student_count(), parts_.threads, of_student, kCheapChunk);
}

void CoordinateAscent::take_in(int student, const Priced& priced, Duals duals, int thread) {
    if (!priced.found) return;
    Pool& pool = master_.pools[student];
    master_.add(student, pool, priced.offerings, parts_.workspaces[thread]);
    pool.trim(params::kRelaxationPool, [&](int column) { return pool.value(column, duals); });
}

std::optional<CoordinateAscent::Shift> CoordinateAscent::propose(int student, Duals duals) const {
    const Pool& pool = master_.pools[student];
    Shift shift{student, 0, 0};
    double most = -kProhibitive, least = kProhibitive;
    for (int column = 0; column < pool.size(); ++column) {
        const double worth = pool.value(column, duals);
        if (worth > most) {
            most = worth;
            shift.to = column;
        }
        if (worth < least && pool.columns[column].weight > 0) {
            least = worth;
            shift.from = column;
        }
    }
    return most - least < kTolerance ? std::nullopt : std::optional(shift);
}

// As far as makes the two columns level.
void CoordinateAscent::shift(const Shift& shift) {
    Pool& pool = master_.pools[shift.student];
    const double gain =
        pool.value(shift.to, duals_.values()) - pool.value(shift.from, duals_.values());
    if (gain <= 0) return;
    double distance = count_unshared(pool.rows_of(shift.to), pool.rows_of(shift.from));
    const auto to = pool.uses_of(shift.to), from = pool.uses_of(shift.from);
    for (std::size_t f = 0; f < to.size(); ++f) distance += (to[f] - from[f]) * (to[f] - from[f]);
    const double weight = std::min(pool.columns[shift.from].weight, gain / (penalty_ * distance));
    carry(pool, shift.from, -weight);
    carry(pool, shift.to, weight);
}

void CoordinateAscent::carry(Pool& pool, int column, double weight) {
    const auto add_load = [&](int index, double amount) {
        Row& row = master_.rows[index];
        row.load += amount;
        duals_.set(index, row.augmented_dual(penalty_));
    };
    pool.columns[column].weight += weight;
    for (int row : pool.rows_of(column)) add_load(row, weight);
    int row = master_.first_floor();
    for (double use : pool.uses_of(column)) add_load(row++, weight * use);
}

}  // namespace courseswarm::curriculum
