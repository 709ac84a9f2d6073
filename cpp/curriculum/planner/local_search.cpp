#include "curriculum/planner/local_search.hpp"

#include <cmath>

namespace courseswarm::curriculum {
namespace {

constexpr double kTiny = 1e-7;
constexpr double kClosedPrice = 1e9;  // above any gain, yet small enough to add to

}  // namespace

// With the openings decided the links say nothing more, so they are left out.
LocalSearch::LocalSearch(Master& master, const Plan& start, Random& random, Workspace& workspace)
    : master_(master),
      floors_(std::span(master.rows).subspan(master.first_floor())),
      seat_rows_(seat_row_count(master.parts->problem)),
      random_(random),
      workspace_(workspace),
      scale_(master.seat_scale()),
      held_(master.pools.size()),
      asleep_(master.pools.size()),
      prices_(master.rows.size()) {
    for (Row& row : master.rows) row.load = 0;
    for (int row = 0; row < seat_rows_; ++row) {
        Row& seats = master.rows[row];
        violation_ += seats.violation();
        if (seats.lower <= 0) seats.dual = std::max(0.0, seats.dual);
    }
    for (int student = 0; student < start.size(); ++student) {
        for (Column& column : master.pools[student].columns) column.weight = 0;
        hold(student, 0, 1);
        assign(student, start[student]);
    }
}

std::vector<double> LocalSearch::run(std::span<const int> group, const Plan& proposal,
                                     const Budget& budget) {
    penalties_ = budget.penalties;
    begin(group, proposal);
    // How soft a start pays best depends on the cohort, so each search draws its own.
    const double softest =
        params::kSoftPenalty * std::pow(master_.tier.tuning.softest, random_.uniform());
    const std::vector<double> first_duals = master_.duals();
    std::vector<double> mean = first_duals;
    for (int sweep = 1; sweep <= budget.sweeps && !is_over(budget); ++sweep) {
        const double progress =
            std::max(static_cast<double>(sweep) / budget.sweeps, budget.deadline.progress());
        update_duals(scale_ * softest * std::pow(penalties_.stiff / softest, progress),
                     std::min(1.0, (1 - progress) / params::kEnding));
        int turn = sweep;
        for (int student : group) take_turn(student, turn++ % params::kTurnsPerPricing == 0);
        may_remember_ = true;
        remember();
        if (progress > 0.5) continue;  // stiff penalties say little of what a seat is worth
        for (int row : wanted_) mean[row] += (master_.rows[row].dual - mean[row]) / (sweep + 1);
    }
    close(budget);
    for (int i = 0; best_gain_ > -kProhibitive && i < best_.size(); ++i) assign(group[i], best_[i]);
    master_.set_duals(first_duals);
    return mean;
}

void LocalSearch::begin(std::span<const int> group, const Plan& proposal) {
    group_ = group;
    list_wanted();
    best_gain_ = -kProhibitive;
    may_remember_ = true;
    remember();
    for (int student : group) {
        assign(student, proposal[student]);
        asleep_[student] = 0;
    }
}

// Those in overfull rows look for a way out while the penalty soars.
void LocalSearch::close(const Budget& budget) {
    const auto is_overfull = [&](int row) {
        return row < seat_rows_ && master_.rows[row].load > master_.rows[row].upper;
    };
    for (int sweep = 0; sweep < params::kClosingSweeps && violation_ > 0; ++sweep) {
        if (has_arrived(budget) || budget.called_off() || master_.parts->stop.due()) return;
        update_duals(
            params::kClosingGrowth * std::max(penalty_, params::kUsualPenalties.stiff * scale_), 0);
        int turn = sweep;
        for (int student : group_) {
            asleep_[student] = 0;
            take_turn(student,
                      turn++ % 4 == 0 && std::ranges::any_of(rows_held(student), is_overfull));
        }
        may_remember_ = true;
        remember();
    }
}

bool LocalSearch::has_arrived(const Budget& budget) const {
    return best_gain_ >= master_.in_units(budget.target) - kTiny;
}

bool LocalSearch::is_over(const Budget& budget) const {
    return has_arrived(budget) || budget.deadline.passed() || budget.called_off();
}

void LocalSearch::list_wanted() {
    const Decomposition& parts = *master_.parts;
    std::vector<bool> listed(seat_rows_);
    wanted_.clear();
    const auto list = [&](int row) {
        if (!listed[row]) wanted_.push_back(row);
        listed[row] = true;
    };
    for (int student : group_) {
        for (int offering : parts.candidates(student).offerings) {
            list(offering);
            for_each_limit(parts.problem, student, offering, list);
        }
    }
}

// Toward the end `easing` fades, so that duals only move against violations and drive them out.
void LocalSearch::update_duals(double penalty, double easing) {
    penalty_ = penalty;
    const auto adjust = [&](Row& row, double step) {
        row.dual =
            row.augmented_dual(params::kDualStep * step * (row.violation() > 0 ? 1 : easing));
    };
    for (Row& floor : floors_) adjust(floor, penalties_.floor * penalty);
    for (int row : wanted_) {
        adjust(master_.rows[row], penalty);
        prices_[row] = price_of(row, 0.5);
    }
}

// A little noise lets students drift between schedules that are about as good as each other.
void LocalSearch::take_turn(int student, bool prices) {
    if (!prices && asleep_[student]-- > 0) return;
    look_ahead(student, -0.5);  // their own seats, as if they had given them up
    if (prices) price(student);

    const int before = held_[student];
    const double noise = params::kTurnNoise * penalty_;
    int best = 0;
    double most = -kProhibitive, second = -kProhibitive;
    for (int column = 0; column < master_.pools[student].size(); ++column) {
        double worth = value(student, column);
        if (worth + noise > most) worth += noise * random_.uniform();
        second = std::max(second, std::min(most, worth));
        best = worth > most ? column : best;
        most = std::max(most, worth);
    }
    // With no rival schedule in sight, the duals need a few sweeps to change this choice.
    asleep_[student] =
        static_cast<int>(std::min(params::kLongestSleep, 2 * ((most - second) / penalty_ - 1)));
    if (best == before) return look_ahead(student, 0.5);
    hold(student, before, -1);
    hold(student, held_[student] = best, 1);
    remember();
}

// Looks beyond the pool, and takes in a schedule even if it is only nearly as good as the one held.
void LocalSearch::price(int student) {
    if (master_.parts->stop.requested()) return;
    const double noise = params::kPricingNoise * penalty_;
    double to_beat = value(student, held_[student]) - noise * master_.parts->typical_courses;
    const auto uses = master_.uses(student, held_[student]);
    for (std::size_t f = 0; f < uses.size(); ++f) {
        const double dual = floors_[f].augmented_dual(penalties_.floor * penalty_);
        prices_[master_.first_floor() + f] = dual;
        to_beat -= uses[f] * dual;
    }
    const Priced priced = master_.price(student, prices_, noise, to_beat, params::kUsualNodes / 2,
                                        random_, workspace_);
    if (!priced.found) return;
    master_.add(student, priced.offerings, workspace_);
    master_.trim(student, params::kSearchPool, [&](int column) { return value(student, column); });
    held_[student] = master_.pools[student].heaviest();
}

// Floors are charged for the difference from the column held.
double LocalSearch::value(int student, int column) const {
    const Pool& pool = master_.pools[student];
    double total = pool.columns[column].gain;
    for (int row : pool.rows_of(column)) total -= prices_[row];
    const auto uses = master_.uses(student, column), held = master_.uses(student, held_[student]);
    for (std::size_t f = 0; f < uses.size(); ++f) {
        const double more = uses[f] - held[f];
        total -= more * std::max(0.0, floors_[f].pressure(penalties_.floor * penalty_, more / 2));
    }
    return total;
}

void LocalSearch::look_ahead(int student, double ahead) {
    for (int row : rows_held(student)) {
        if (row < seat_rows_) prices_[row] = price_of(row, ahead);
    }
}

double LocalSearch::price_of(int row, double ahead) const {
    const Row& seats = master_.rows[row];
    return seats.upper == 0 ? kClosedPrice : seats.augmented_dual(penalty_, ahead);
}

void LocalSearch::hold(int student, int column, int sign) {
    Pool& pool = master_.pools[student];
    pool.columns[column].weight = sign > 0;
    gain_ += sign * pool.columns[column].gain;
    for (int row : pool.rows_of(column)) {
        if (row >= seat_rows_) continue;
        Row& seats = master_.rows[row];
        violation_ -= seats.violation();
        seats.load += sign;
        violation_ += seats.violation();
        prices_[row] = price_of(row, 0.5);
    }
    const auto uses = master_.uses(student, column);
    for (std::size_t f = 0; f < uses.size(); ++f) floors_[f].load += sign * uses[f];
}

void LocalSearch::assign(int student, std::span<const int> offerings) {
    if (std::ranges::equal(offerings, schedule(student))) return;
    const int column = master_.add(student, offerings, workspace_);
    hold(student, held_[student], -1);
    hold(student, held_[student] = column, 1);
}

bool LocalSearch::is_valid() const {
    const auto holds = [](const Row& floor) { return floor.violation() <= kTiny; };
    return violation_ == 0 && std::ranges::all_of(floors_, holds);
}

// A copy costs as much as a sweep, so a large group takes only one in the course of each.
void LocalSearch::remember() {
    if (!may_remember_ || gain_ <= best_gain_ + kTiny || !is_valid()) return;
    best_gain_ = gain_;
    best_.clear();
    for (int student : group_) best_.push_back(schedule(student));
    may_remember_ = group_.size() < 100;
}

Plan LocalSearch::plan() const {
    Plan plan;
    for (int student = 0; student < std::ssize(held_); ++student) plan.push_back(schedule(student));
    return plan;
}

}  // namespace courseswarm::curriculum
