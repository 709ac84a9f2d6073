#include "curriculum/master/block.hpp"

namespace courseswarm::curriculum {
namespace {

int count_unshared(std::span<const int> a, std::span<const int> b) {
    int shared = 0;
    for (int row : a) shared += contains(b, row);
    return std::max(1, static_cast<int>(a.size() + b.size()) - 2 * shared);
}

}  // namespace

void Block::open(double penalty) {
    const auto& rows = master_->rows;
    rows_.resize(rows.size());
    duals_.resize(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        rows_[i] = {0, rows[i].pressure(penalty), penalty * (rows[i].upper - rows[i].lower)};
        duals_[i] = Row::shrink(rows_[i].pressure, rows_[i].width);
    }
    penalty_ = block_count_ * penalty;
    total = 0;
}

void Block::close() {
    for (std::size_t i = 0; i < rows_.size(); ++i) master_->rows[i].load += rows_[i].moved;
}

double Block::value(int student, int column) const {
    const Pool& pool = master_->pools[student];
    double sum = pool.columns[column].gain;
    for (int row : pool.rows_of(column)) sum -= duals_[row];
    const auto uses = master_->uses(student, column);
    const auto floors = std::span(duals_).last(uses.size());
    for (std::size_t f = 0; f < uses.size(); ++f) sum -= uses[f] * floors[f];
    return sum;
}

double Block::best_value(int student) const {
    double best = -kProhibitive;
    for (int column = 0; column < master_->pools[student].size(); ++column) {
        best = std::max(best, value(student, column));
    }
    return best;
}

double Block::regret(int student) const {
    const Pool& pool = master_->pools[student];
    double sum = best_value(student);
    for (int column = 0; column < pool.size(); ++column) {
        const double weight = pool.columns[column].weight;
        if (weight > 0) sum -= weight * value(student, column);
    }
    return sum;
}

Priced Block::price(int student, int node_limit, double noise, Random& random,
                    Workspace& workspace) {
    const Priced priced =
        master_->price(student, duals_, noise, best_value(student), node_limit, random, workspace);
    if (priced.found) {
        master_->add(student, priced.offerings, workspace);
        master_->trim(student, params::kRelaxationPool, [&](int c) { return value(student, c); });
    }
    return priced;
}

bool Block::shift(int student) {
    const Pool& pool = master_->pools[student];
    int best = 0, worst = 0;
    double most = -kProhibitive, least = kProhibitive;
    for (int column = 0; column < pool.size(); ++column) {
        const double worth = value(student, column);
        if (worth > most) {
            most = worth;
            best = column;
        }
        if (worth < least && pool.columns[column].weight > 0) {
            least = worth;
            worst = column;
        }
    }
    if (most - least < kTolerance) return false;
    double distance = count_unshared(pool.rows_of(best), pool.rows_of(worst));
    const auto to = master_->uses(student, best), from = master_->uses(student, worst);
    for (std::size_t f = 0; f < to.size(); ++f) distance += (to[f] - from[f]) * (to[f] - from[f]);
    const double weight =
        std::min(pool.columns[worst].weight, (most - least) / (penalty_ * distance));
    carry(student, worst, -weight);
    carry(student, best, weight);
    return true;
}

// Most students are content most of the time, so each idle turn doubles the wait for the next.
void Block::sweep() {
    rests_.resize(students.size());
    for (std::size_t i = 0; i < students.size(); ++i) {
        Rest& rest = rests_[i];
        if (rest.left-- > 0) continue;
        rest.length = shift(students[i]) ? 0 : std::min(2 * rest.length + 1, params::kLongestRest);
        rest.left = rest.length;
    }
}

void Block::carry(int student, int column, double weight) {
    Pool& pool = master_->pools[student];
    pool.columns[column].weight += weight;
    for (int row : pool.rows_of(column)) add_load(row, weight);
    int row = master_->first_floor();
    for (double use : master_->uses(student, column)) add_load(row++, weight * use);
}

}  // namespace courseswarm::curriculum
