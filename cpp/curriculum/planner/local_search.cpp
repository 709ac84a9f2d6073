#include "curriculum/planner/local_search.hpp"

#include <cmath>

namespace courseswarm::curriculum {
namespace {

constexpr float kClosedPrice = 1e9;  // above any gain, yet small enough to add to

}  // namespace

LocalSearch::LocalSearch(const Master& master, std::span<Pool> pools, const Loads& loads)
    : master_(master),
      parts_(*master.parts),
      pools_(pools),
      loads_(loads),
      prices_(loads.rows.size(), parts_.threads),
      mean_duals_(loads.rows.size()),
      listed_(loads.seat_rows) {
    std::ranges::transform(loads.rows, mean_duals_.begin(), &Row::dual);
}

void LocalSearch::run(std::span<const int> group, const Proposal& proposal, const Loads& loads,
                      const Budget& budget, Random random) {
    group_ = group;
    random_ = random;
    penalties_ = budget.penalties;
    begin(proposal, loads);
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
            mean_duals_[row] += (loads_.rows[row].dual - mean_duals_[row]) / (sweep + 1);
        }
    }
    close(budget);
    if (best_gain_ == -kProhibitive) return;
    const auto hold_best = [&](int member, int thread) {
        master_.hold(group[member], pools_[group[member]], best_[member], thread);
    };
    for_each_parallel(best_.size(), parts_.threads, hold_best, kCheapChunk);
}

void LocalSearch::begin(const Proposal& proposal, const Loads& loads) {
    list_wanted();
    for (int row : wanted_) mean_duals_[row] = (loads_.rows[row] = loads.rows[row]).dual;
    std::copy(loads.rows.begin() + loads.first_floor, loads.rows.end(),
              loads_.rows.begin() + loads.first_floor);
    loads_.violation = loads.violation;
    loads_.gain = loads.gain;
    scale_ = master_.seat_scale(loads.rows);
    least_share_ = penalties_.follow_duals ? master_.per_seat(master_.tier) / scale_ : 1;
    wave_ = params::sweep_wave(static_cast<int>(group_.size()));
    turns_.reset(group_.size());
    best_gain_ = -kProhibitive;
    may_remember_ = true;
    remember();
    for (int student : proposal ? group_ : std::span<const int>()) {
        Pool& pool = pools_[student];
        Workspace& workspace = parts_.workspaces[this_thread(parts_.threads)];
        loads_.move(pool, master_.add(student, pool, proposal(student), workspace));
    }
}

void LocalSearch::list_wanted() {
    wanted_.clear();
    const auto list = [&](int row) {
        if (!std::exchange(listed_[row], true)) wanted_.push_back(row);
    };
    for (int student : group_) {
        if (std::ssize(wanted_) == loads_.seat_rows) break;
        for (int offering : parts_.candidates(student).offerings) {
            list(offering);
            for_each_limit(parts_.problem, student, offering, list);
        }
    }
    for (int row : wanted_) listed_[row] = false;
    std::ranges::sort(wanted_);
}

// The openings may ask for more students than there are. It is better to give one up while the
// others can still adapt.
void LocalSearch::cancel_emptiest() {
    if (best_gain_ > -kProhibitive || !parts_.problem.has_minimum()) return;
    const auto lacking = [&](int row) { return loads_.rows[row].lower - loads_.rows[row].load; };
    const auto emptiest = std::ranges::max_element(wanted_, {}, lacking);
    if (emptiest == wanted_.end() || lacking(*emptiest) <= 0) return;
    Row& seats = loads_.rows[*emptiest];
    loads_.violation += seats.load - seats.violation();
    seats.lower = seats.upper = seats.dual = 0;
    turns_.wake_all();
}

// Those in overfull rows look for a way out while the penalty soars.
void LocalSearch::close(const Budget& budget) {
    const auto is_overfull = [&](int row) {
        return row < loads_.seat_rows && loads_.rows[row].load > loads_.rows[row].upper;
    };
    const auto is_in_the_way = [&](int student) {
        return std::ranges::any_of(pools_[student].rows_of(pools_[student].held), is_overfull);
    };
    for (int round = 0; round < params::kClosingSweeps && loads_.violation > 0; ++round) {
        if (has_arrived(budget) || budget.called_off() || parts_.stop.due()) return;
        update_duals(params::kClosingGrowth * std::max(penalty_, params::kAnnealing.stiff * scale_),
                     0);
        price_some(round % params::kClosingTurnsPerPricing, params::kClosingTurnsPerPricing,
                   is_in_the_way);
        turns_.wake_all();
        sweep();
    }
}

bool LocalSearch::has_arrived(const Budget& budget) const {
    return best_gain_ >= master_.in_units(budget.target) - Loads::kSlightest;
}

// Toward the end `easing` fades, so that duals only move against violations and drive them out.
void LocalSearch::update_duals(double penalty, double easing) {
    penalty_ = penalty;
    const auto adjust = [&](Row& row, double step) {
        row.dual =
            row.augmented_dual(params::kDualStep * step * (row.violation() > 0 ? 1 : easing));
    };
    for (Row& floor : std::span(loads_.rows).subspan(loads_.first_floor)) {
        adjust(floor, penalties_.floor * penalty);
    }
    update_floors();
    for (int row : wanted_) {
        adjust(loads_.rows[row], penalty_of(loads_.rows[row]));
        update_price(row);
    }
}

double LocalSearch::penalty_of(const Row& seats) const {
    return penalty_ * std::clamp(std::abs(seats.dual) / scale_, least_share_, 1.0);
}

void LocalSearch::update_price(int row) {
    const Row& seats = loads_.rows[row];
    const double penalty = penalty_of(seats);
    const auto at = [&](double ahead) {
        return seats.upper == 0 ? kClosedPrice : float(seats.augmented_dual(penalty, ahead));
    };
    prices_.set(row, {at(0.5), at(-0.5)});
}

void LocalSearch::update_floors() {
    for (int row = loads_.first_floor; row < std::ssize(loads_.rows); ++row) {
        const auto pressure = float(loads_.rows[row].pressure(penalties_.floor * penalty_));
        prices_.set(row, {pressure, pressure});
    }
}

template <class Chosen>
void LocalSearch::price_some(int first, int stride, Chosen&& is_chosen) {
    const int count = (static_cast<int>(group_.size()) - first + stride - 1) / stride;
    const std::uint64_t seed = random_.next();
    const auto step = [&](int index, int thread) {
        const int member = first + index * stride;
        if (!is_chosen(group_[member]) || parts_.stop.requested()) return;
        price(group_[member], Random(seed, member), parts_.workspaces[thread]);
        turns_.wake(member);
    };
    for_each_parallel(count, parts_.threads, step, parts_.pricing_chunk(count));
}

// Looks beyond the pool, and takes in a schedule even if it is only nearly as good as the one held.
void LocalSearch::price(int student, Random random, Workspace& workspace) {
    Pool& pool = pools_[student];
    const std::span<const Price> prices = prices_.values();
    std::uint64_t filter = 0;  // most rows are seen at a glance not to be the student's own
    for (int row : pool.rows_of(pool.held)) filter |= std::uint64_t{1} << row % 64;
    const auto price_of = [&](int row) {
        const bool is_own = (filter >> row % 64 & 1) && contains(pool.rows_of(pool.held), row);
        return is_own ? prices[row].staying : prices[row].joining;
    };
    const double noise = params::kPricingNoise * penalty_ * least_share_;
    double to_beat = value(pool, pool.held, price_of) - noise * parts_.typical_courses;
    int floor = loads_.first_floor;
    for (double use : pool.uses_of(pool.held))
        to_beat -= use * std::max(0.f, prices[floor++].joining);
    const Priced priced = master_.price(student, price_of, noise, to_beat, params::kUsualNodes / 2,
                                        random, workspace);
    if (!priced.found) return;
    master_.add(student, pool, priced.offerings, workspace);
    pool.trim(params::kSearchPool, [&](int column) { return value(pool, column, price_of); });
}

// Floors are charged for the difference from the column held.
template <class PriceOf>
double LocalSearch::value(const Pool& pool, int column, PriceOf&& price_of) const {
    double total = pool.columns[column].gain;
    for (int row : pool.rows_of(column)) total -= price_of(row);
    const auto uses = pool.uses_of(column), held = pool.uses_of(pool.held);
    for (int f = 0; f < pool.floors; ++f) {
        const double more = uses[f] - held[f];
        const double pressure = price_of(loads_.first_floor + f);
        total -= more * std::max(0.0, pressure + penalties_.floor * penalty_ * more / 2);
    }
    return total;
}

void LocalSearch::sweep() {
    turns_.begin_sweep(parts_.workspaces[this_thread(parts_.threads)]);
    const std::uint64_t seed = random_.next();
    const int count = static_cast<int>(group_.size());
    const auto pool_of = [&](int member) -> const Pool& { return pools_[group_[member]]; };
    const auto propose = [&](int member, std::span<Price> prices, int) {
        return turns_.take(member, pool_of) ? choose(member, prices, seed) : std::nullopt;
    };
    prices_.run(count, wave_, propose,
                [&](const Move& move, std::span<Price> prices) { make(move, prices); });
    may_remember_ = true;
    remember();
}

// Returns look(value_of), where value_of(column) is at the prices that the pool's student faces.
template <class Look>
auto LocalSearch::as_holder(const Pool& pool, std::span<Price> prices, Look&& look) const {
    const auto own = pool.rows_of(pool.held);
    const auto exchange = [&](int row) { std::swap(prices[row].joining, prices[row].staying); };
    // Two of their offerings may share a further row, which must still change only once.
    const auto exchange_all = [&] {
        const int offerings = pool.columns[pool.held].offerings;
        for (int i = 0; i < std::ssize(own); ++i) {
            if (i <= offerings || !contains(own.first(i).subspan(offerings), own[i]))
                exchange(own[i]);
        }
    };
    exchange_all();
    const auto price_of = [&](int row) { return prices[row].joining; };
    const auto result = look([&](int column) { return value(pool, column, price_of); });
    exchange_all();
    return result;
}

// A little noise lets students drift between schedules that are about as good as each other.
std::optional<LocalSearch::Move> LocalSearch::choose(int member, std::span<Price> prices,
                                                     std::uint64_t seed) {
    const Pool& pool = pools_[group_[member]];
    return as_holder(pool, prices, [&](auto value_of) -> std::optional<Move> {
        Random random(seed, member);
        const double noise = params::kTurnNoise * penalty_ * least_share_;
        int best = 0;
        double most = -kProhibitive, second = -kProhibitive;
        for (int column = 0; column < pool.size(); ++column) {
            double worth = value_of(column);
            if (worth + noise > most) worth += noise * random.uniform();
            second = std::max(second, std::min(most, worth));
            best = worth > most ? column : best;
            most = std::max(most, worth);
        }
        // With no rival schedule in sight, the duals need a few sweeps to change this choice.
        const double sleep = std::min(params::kLongestSleep, 2 * ((most - second) / penalty_ - 1));
        turns_.sit_out(member, static_cast<int>(sleep));
        return best == pool.held ? std::nullopt : std::optional(Move{group_[member], best});
    });
}

void LocalSearch::make(const Move& move, std::span<Price> prices) {
    Pool& pool = pools_[move.student];
    const int before = pool.held;
    const auto gain = [&](auto value_of) { return value_of(move.column) - value_of(before); };
    if (wave_ > 1 && as_holder(pool, prices, gain) < -params::kTurnNoise * penalty_ * least_share_)
        return;
    loads_.move(pool, move.column);
    for (const int column : {before, move.column}) {
        for (int row : pool.rows_of(column)) {
            if (row < loads_.seat_rows) update_price(row);
        }
    }
    update_floors();
    if (wave_ == 1) remember();
}

// A copy costs as much as a sweep, so a large group takes only one in the course of each.
void LocalSearch::remember() {
    if (!may_remember_ || loads_.gain <= best_gain_ + Loads::kSlightest || !loads_.is_valid())
        return;
    best_gain_ = loads_.gain;
    best_ = Plan::of(static_cast<int>(group_.size()), parts_.threads, [&](int member) {
        const Pool& pool = pools_[group_[member]];
        return pool.schedule(pool.held);
    });
    may_remember_ = group_.size() < 100;
}

}  // namespace courseswarm::curriculum
