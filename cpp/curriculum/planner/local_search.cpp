#include "curriculum/planner/local_search.hpp"

#include <cmath>

namespace courseswarm::curriculum {
namespace {

constexpr float kClosedPrice = 1e9;  // above any gain, yet small enough to add to

}  // namespace

LocalSearch::LocalSearch(const Master& master, std::span<ColumnPool> column_pools,
                         const RowUsage& usage)
    : master_(master),
      decomposition_(*master.decomposition),
      column_pools_(column_pools),
      usage_(usage),
      prices_(usage.rows.size(), decomposition_.threads),
      mean_duals_(usage.rows.size()),
      listed_(usage.seat_rows) {
    std::ranges::transform(usage.rows, mean_duals_.begin(), &Row::dual);
}

void LocalSearch::run(std::span<const int> group, const Proposal& proposal, const RowUsage& usage,
                      const Budget& budget, Random random) {
    group_ = group;
    random_ = random;
    penalties_ = budget.penalties;
    begin(proposal, usage);
    // How soft a start pays best depends on the cohort, so each search draws its own.
    const double softest =
        penalties_.soft * std::pow(params::of(master_.tier).softest, random_.uniform());
    for (int sweep = 1; sweep <= budget.sweeps; ++sweep) {
        if (has_arrived(budget) || budget.deadline.passed() || budget.called_off()) break;
        const double progress =
            std::max(static_cast<double>(sweep) / budget.sweeps, budget.deadline.progress());
        update_duals(scale_ * softest * std::pow(penalties_.stiff / softest, progress),
                     std::min(1.0, (1 - progress) / params::kEnding));
        const int turns = penalties_.turns_per_pricing;
        price_some(sweep % turns, turns, [](int) { return true; });
        this->sweep();
        if (progress > params::kCancellingFrom && sweep % params::kSweepsPerCancelling == 0)
            cancel_emptiest();
        if (progress > 0.5) continue;  // stiff penalties say little of what a seat is worth
        for (int row : wanted_) {
            mean_duals_[row] += (usage_.rows[row].dual - mean_duals_[row]) / (sweep + 1);
        }
    }
    restore_feasibility(budget);
    if (best_gain_ == -kProhibitive) return;
    const auto hold_best = [&](int member, int thread) {
        master_.hold(group[member], column_pools_[group[member]], best_[member], thread);
    };
    for_each_parallel(best_.size(), decomposition_.threads, hold_best, kCheapChunk);
}

void LocalSearch::begin(const Proposal& proposal, const RowUsage& usage) {
    list_wanted();
    for (int row : wanted_) mean_duals_[row] = (usage_.rows[row] = usage.rows[row]).dual;
    std::copy(usage.rows.begin() + usage.first_floor, usage.rows.end(),
              usage_.rows.begin() + usage.first_floor);
    usage_.violation = usage.violation;
    usage_.gain = usage.gain;
    scale_ = master_.seat_scale(usage.rows);
    least_share_ = penalties_.follow_duals ? master_.per_seat(master_.tier) / scale_ : 1;
    wave_ = params::sweep_wave(static_cast<int>(group_.size()));
    turns_.reset(group_.size());
    best_gain_ = -kProhibitive;
    may_remember_ = true;
    remember();
    for (int student : proposal ? group_ : std::span<const int>()) {
        ColumnPool& columns = column_pools_[student];
        Workspace& workspace = decomposition_.workspaces[this_thread(decomposition_.threads)];
        usage_.move(columns, master_.add(student, columns, proposal(student), workspace));
    }
}

void LocalSearch::list_wanted() {
    wanted_.clear();
    const auto list = [&](int row, int) {
        if (!std::exchange(listed_[row], true)) wanted_.push_back(row);
    };
    for (int student : group_) {
        if (std::ssize(wanted_) == usage_.seat_rows) break;
        for (int offering : decomposition_.candidates(student).offerings) {
            for_each_row(decomposition_.problem, student, offering, list);
        }
    }
    for (int row : wanted_) listed_[row] = false;
    std::ranges::sort(wanted_);
}

// The offerings that are open may need more students for their minimums than there are. This closes
// the one that lacks the most, while its students still have time to find other seats.
void LocalSearch::cancel_emptiest() {
    if (best_gain_ > -kProhibitive || !decomposition_.problem.has_minimum()) return;
    const auto lacking = [&](int row) { return usage_.rows[row].lower - usage_.rows[row].usage; };
    const auto emptiest = std::ranges::max_element(wanted_, {}, lacking);
    if (emptiest == wanted_.end() || lacking(*emptiest) <= 0) return;
    Row& seats = usage_.rows[*emptiest];
    usage_.violation += seats.usage - seats.violation();
    seats.lower = seats.upper = seats.dual = 0;
    turns_.wake_all();
}

// Raises the penalty each round, and re-plans the students in overfull rows, until none is
// overfull.
void LocalSearch::restore_feasibility(const Budget& budget) {
    const auto is_overfull = [&](int row) {
        return row < usage_.seat_rows && usage_.rows[row].usage > usage_.rows[row].upper;
    };
    const auto is_in_the_way = [&](int student) {
        return std::ranges::any_of(column_pools_[student].rows_of(column_pools_[student].held),
                                   is_overfull);
    };
    for (int round = 0; round < params::kRestoringSweeps && usage_.violation > 0; ++round) {
        if (has_arrived(budget) || budget.called_off() || decomposition_.stop.due()) return;
        update_duals(
            params::kRestoringGrowth * std::max(penalty_, params::kAnnealing.stiff * scale_), 0);
        price_some(round % params::kRestoringTurnsPerPricing, params::kRestoringTurnsPerPricing,
                   is_in_the_way);
        turns_.wake_all();
        sweep();
    }
}

bool LocalSearch::has_arrived(const Budget& budget) const {
    return best_gain_ >= master_.in_units(budget.target) - RowUsage::kSlightest;
}

// A dual rises where its row is overfull, and falls by the share `easing` where there is room.
// Toward the end `easing` goes to 0, so that nothing draws students back into full rows.
void LocalSearch::update_duals(double penalty, double easing) {
    penalty_ = penalty;
    const auto adjust = [&](Row& row, double step) {
        row.dual =
            row.augmented_dual(params::kDualStep * step * (row.violation() > 0 ? 1 : easing));
    };
    for (Row& floor : std::span(usage_.rows).subspan(usage_.first_floor)) {
        adjust(floor, penalties_.floor * penalty);
    }
    update_floors();
    for (int row : wanted_) {
        adjust(usage_.rows[row], penalty_of(usage_.rows[row]));
        update_price(row);
    }
}

double LocalSearch::penalty_of(const Row& seats) const {
    return penalty_ * std::clamp(std::abs(seats.dual) / scale_, least_share_, 1.0);
}

void LocalSearch::update_price(int row) {
    const Row& seats = usage_.rows[row];
    const double penalty = penalty_of(seats);
    // A limit of 0 closes nothing where some students take away from the row.
    const bool is_closed = seats.upper == 0 && (row < decomposition_.problem.offering_count() ||
                                                !decomposition_.problem.has_signed_limits());
    const auto at = [&](double ahead) {
        return is_closed ? kClosedPrice : float(seats.augmented_dual(penalty, ahead));
    };
    prices_.set(row, {at(0.5), at(-0.5)});
}

void LocalSearch::update_floors() {
    for (int row = usage_.first_floor; row < std::ssize(usage_.rows); ++row) {
        const auto pressure = float(usage_.rows[row].pressure(penalties_.floor * penalty_));
        prices_.set(row, {pressure, pressure});
    }
}

template <class Chosen>
void LocalSearch::price_some(int first, int stride, Chosen&& is_chosen) {
    const int count = (static_cast<int>(group_.size()) - first + stride - 1) / stride;
    const std::uint64_t seed = random_.next();
    const auto step = [&](int index, int thread) {
        const int member = first + index * stride;
        if (!is_chosen(group_[member]) || decomposition_.stop.requested()) return;
        price(group_[member], Random(seed, member), decomposition_.workspaces[thread]);
        turns_.wake(member);
    };
    for_each_parallel(count, decomposition_.threads, step, decomposition_.pricing_chunk(count));
}

// Looks beyond the column pool, and takes in a schedule even if it is only nearly as good as the
// one held.
void LocalSearch::price(int student, Random random, Workspace& workspace) {
    ColumnPool& columns = column_pools_[student];
    const std::span<const Price> prices = prices_.values();
    std::uint64_t filter = 0;  // most rows are seen at a glance not to be the student's own
    for (int row : columns.rows_of(columns.held)) filter |= std::uint64_t{1} << row % 64;
    const auto price_of = [&](int row) {
        const bool is_own =
            (filter >> row % 64 & 1) && contains(columns.rows_of(columns.held), row);
        return is_own ? prices[row].staying : prices[row].joining;
    };
    const double noise = params::kPricingNoise * penalty_ * least_share_;
    double to_beat =
        value(columns, columns.held, price_of) - noise * decomposition_.typical_courses;
    int floor = usage_.first_floor;
    for (double use : columns.uses_of(columns.held))
        to_beat -= use * std::max(0.f, prices[floor++].joining);
    const Priced priced = master_.price(student, price_of, noise, to_beat, params::kUsualNodes / 2,
                                        random, workspace);
    if (!priced.found) return;
    master_.add(student, columns, priced.offerings, workspace);
    columns.trim(params::kSearchPool, [&](int column) { return value(columns, column, price_of); });
}

// Floors are charged for the difference from the column held.
template <class PriceOf>
double LocalSearch::value(const ColumnPool& columns, int column, PriceOf&& price_of) const {
    double total = columns[column].gain;
    columns.for_each_row(column,
                         [&](int row, int amount) { total -= amount * double{price_of(row)}; });
    const auto uses = columns.uses_of(column), held = columns.uses_of(columns.held);
    for (int f = 0; f < columns.floors; ++f) {
        const double more = uses[f] - held[f];
        const double pressure = price_of(usage_.first_floor + f);
        total -= more * std::max(0.0, pressure + penalties_.floor * penalty_ * more / 2);
    }
    return total;
}

void LocalSearch::sweep() {
    turns_.begin_sweep(decomposition_.workspaces[this_thread(decomposition_.threads)]);
    const std::uint64_t seed = random_.next();
    const int count = static_cast<int>(group_.size());
    const auto columns_of = [&](int member) -> const ColumnPool& {
        return column_pools_[group_[member]];
    };
    const auto propose = [&](int member, std::span<Price> prices, int) {
        return turns_.take(member, columns_of) ? choose(member, prices, seed) : std::nullopt;
    };
    prices_.run(count, wave_, propose,
                [&](const Move& move, std::span<Price> prices) { make(move, prices); });
    may_remember_ = true;
    remember();
}

// A student pays the `staying` price for rows that they already use. This swaps those prices in,
// calls look(value_of), where value_of(column) is at them, and swaps them back.
template <class Look>
auto LocalSearch::as_holder(const ColumnPool& columns, std::span<Price> prices, Look&& look) const {
    const auto own = columns.rows_of(columns.held);
    const auto exchange = [&](int row) { std::swap(prices[row].joining, prices[row].staying); };
    // Two of their offerings may share a further row, which must still change only once.
    const auto exchange_all = [&] {
        const int offerings = columns[columns.held].offerings;
        for (int i = 0; i < std::ssize(own); ++i) {
            if (i <= offerings || !contains(own.first(i).subspan(offerings), own[i]))
                exchange(own[i]);
        }
    };
    exchange_all();
    const auto price_of = [&](int row) { return prices[row].joining; };
    const auto result = look([&](int column) { return value(columns, column, price_of); });
    exchange_all();
    return result;
}

// A little noise lets students drift between schedules that are about as good as each other.
std::optional<LocalSearch::Move> LocalSearch::choose(int member, std::span<Price> prices,
                                                     std::uint64_t seed) {
    const ColumnPool& columns = column_pools_[group_[member]];
    return as_holder(columns, prices, [&](auto value_of) -> std::optional<Move> {
        Random random(seed, member);
        const double noise = params::kTurnNoise * penalty_ * least_share_;
        int best = 0;
        double most = -kProhibitive, second = -kProhibitive;
        for (int column = 0; column < columns.size(); ++column) {
            double worth = value_of(column);
            if (worth + noise > most) worth += noise * random.uniform();
            second = std::max(second, std::min(most, worth));
            best = worth > most ? column : best;
            most = std::max(most, worth);
        }
        // With no rival schedule in sight, the duals need a few sweeps to change this choice.
        const double sleep = std::min(params::kLongestSleep, 2 * ((most - second) / penalty_ - 1));
        turns_.sit_out(member, static_cast<int>(sleep));
        return best == columns.held ? std::nullopt : std::optional(Move{group_[member], best});
    });
}

void LocalSearch::make(const Move& move, std::span<Price> prices) {
    ColumnPool& columns = column_pools_[move.student];
    const int before = columns.held;
    const auto gain = [&](auto value_of) { return value_of(move.column) - value_of(before); };
    if (wave_ > 1 &&
        as_holder(columns, prices, gain) < -params::kTurnNoise * penalty_ * least_share_)
        return;
    usage_.move(columns, move.column);
    for (const int column : {before, move.column}) {
        for (int row : columns.rows_of(column)) {
            if (row < usage_.seat_rows) update_price(row);
        }
    }
    update_floors();
    if (wave_ == 1) remember();
}

// Keeps the present state if it is valid and the best so far. A copy costs as much as a sweep, so a
// large group takes at most one in each sweep.
void LocalSearch::remember() {
    if (!may_remember_ || usage_.gain <= best_gain_ + RowUsage::kSlightest || !usage_.is_valid())
        return;
    best_gain_ = usage_.gain;
    best_ = Plan::of(static_cast<int>(group_.size()), decomposition_.threads, [&](int member) {
        const ColumnPool& columns = column_pools_[group_[member]];
        return columns.schedule(columns.held);
    });
    may_remember_ = group_.size() < 100;
}

}  // namespace courseswarm::curriculum
