#include "curriculum/pricing/period_packer.hpp"

#include <bit>
#include <numeric>

#include "curriculum/pricing/packing_bound.hpp"
#include "curriculum/pricing/params.hpp"

namespace courseswarm::curriculum {
namespace {

constexpr int kCourseLoad = place_of("max_courses");

}  // namespace

bool PeriodPacker::suits(const SearchState& state) {
    const Candidates& own = *state.own;
    const Load& limits = state.schedule.limits();
    return own.shapes.empty() && own.requests.empty() && own.teaching.size() > 0 &&
           (size_load(limits) != kCourseLoad || limits[kCourseLoad] < own.teaching.size());
}

double PeriodPacker::search(SearchState& state, double top, double skip_cost, int node_limit) {
    state_ = &state;
    arrange();
    const Candidates& own = *state.own;
    const int open = own.teaching.size();
    const double at_stake = top - std::min(state.best.value, state.pricing->worth[own.known]);
    rewards_.assign(open, std::min(skip_cost / 2, at_stake / open));

    const int rounds =
        std::min(node_limit / params::kNodesPerPackerRound, params::kMostPackerRounds);
    double tightest = kProhibitive, pace = 1;
    for (int round = 0; round < rounds; ++round) {
        const double bound = top - state.finish_cost + relax();
        pace *= bound < tightest ? 1 : 0.8;
        tightest = std::min(tightest, bound);
        if (!state.best.yields_to(tightest)) break;

        const double length = find_slack(skip_cost);
        if (own.pins.empty() && (round % 3 == 2 || length == 0)) {
            repack(std::min(skip_cost, at_stake));
        }
        if (length == 0) break;
        // Aiming a little below the incumbent lets the bound prove that nothing beats it.
        const double step = pace * (bound - state.best.value + 0.01 * at_stake) / length;
        for (int goal = 0; goal < open; ++goal) {
            rewards_[goal] = std::clamp(rewards_[goal] + step * slack_[goal], 0.0, skip_cost);
        }
    }
    return tightest;
}

void PeriodPacker::arrange() {
    const Candidates& own = *state_->own;
    size_load_ = size_load(state_->schedule.limits());
    goals_.clear();
    by_period_.clear();
    for (int option = 0; option < own.option_count(); ++option) {
        trial_.clear();
        for (const Cover& cover : own.covers[option]) {
            for (unsigned mask = cover.mask; mask != 0; mask &= mask - 1) {
                trial_.push_back(own.blocks[cover.block].first_goal + std::countr_zero(mask));
            }
        }
        goals_.push_back(trial_);
        if (state_->banned[option] == 0) by_period_.push_back(option);
    }
    const auto period = [&](int option) { return state_->offering_of(option).period; };
    std::ranges::sort(by_period_, {}, [&](int o) { return std::pair(period(o), o); });
    starts_.clear();
    for (int i = 0; i < std::ssize(by_period_); ++i) {
        if (i == 0 || period(by_period_[i]) != period(by_period_[i - 1])) starts_.push_back(i);
    }
    packed_.resize(starts_.size());
    starts_.push_back(static_cast<int>(by_period_.size()));
    slack_.resize(own.teaching.size());
}

// Packs each period as if it were the only one. Returns their profits less all the rewards.
double PeriodPacker::relax() {
    covered_.assign(rewards_.size(), 0);
    double total = -std::accumulate(rewards_.begin(), rewards_.end(), 0.0);
    for (int period = 0; period < std::ssize(packed_); ++period) {
        items_.clear();
        for (int i = starts_[period]; i < starts_[period + 1]; ++i) {
            double profit = -state_->costs[by_period_[i]];
            for (int goal : goals_[by_period_[i]]) profit += rewards_[goal];
            if (profit > 0) items_.push_back({by_period_[i], profit, 0});
        }
        total += pack(period);
        cover(packed_[period], 1);
    }
    return total;
}

// The subgradient: goals that nothing covers earn more, and those covered twice less. Returns its
// squared length.
double PeriodPacker::find_slack(double skip_cost) {
    double length = 0;
    for (std::size_t goal = 0; goal < slack_.size(); ++goal) {
        slack_[goal] = 1 - covered_[goal];
        if (rewards_[goal] == (slack_[goal] > 0 ? skip_cost : 0)) slack_[goal] = 0;
        length += slack_[goal] * slack_[goal];
    }
    return length;
}

// Packs each period again for the goals that the others leave. Options with needs are left out, as
// are second runs of a course.
void PeriodPacker::repack(double reward) {
    const auto course = [&](int option) { return state_->offering_of(option).course; };
    const auto is_taken = [&](int option) {
        return std::ranges::any_of(packed_, [&](const auto& some) {
            return std::ranges::any_of(some, [&](int o) { return course(o) == course(option); });
        });
    };
    for (int turn = 0; turn < 2 * std::ssize(packed_); ++turn) {
        const int period = turn % static_cast<int>(packed_.size());
        cover(packed_[period], -1);
        packed_[period].clear();
        items_.clear();
        for (int i = starts_[period]; i < starts_[period + 1]; ++i) {
            const int option = by_period_[i];
            double profit = -state_->costs[option];
            for (int goal : goals_[option]) {  // those that are hard to reach break ties
                profit += covered_[goal] > 0 ? 0 : reward + 0.1 * rewards_[goal];
            }
            if (profit > 0 && state_->own->needs_of(option).empty() && !is_taken(option)) {
                items_.push_back({option, profit, 0});
            }
        }
        pack(period);
        cover(packed_[period], 1);
    }
    offer_packed();
}

// A meeting that runs past midnight may clash with the next period's, so all are tested together.
void PeriodPacker::offer_packed() {
    const int met = state_->own->within_reach - static_cast<int>(std::ranges::count(covered_, 0));
    double value = state_->pricing->worth[met];
    bool fits = true;
    for (const auto& some : packed_) {
        for (int option : some) {
            fits &= state_->fits(option);
            state_->schedule.push(state_->own->offerings[option]);
            value -= state_->costs[option];
        }
    }
    if (fits) state_->offer(value, met);
    state_->schedule.start(state_->student);
}

void PeriodPacker::cover(std::span<const int> options, int sign) {
    for (int option : options) {
        for (int goal : goals_[option]) covered_[goal] += sign;
    }
}

// Fills a period with the most profitable `items_` that fit together. Returns a bound on that
// profit.
double PeriodPacker::pack(int period) {
    smallest_ = kNoLimit;
    for (Item& item : items_) {
        item.size = state_->least_load(item.option)[size_load_];
        smallest_ = std::min(smallest_, item.size);
    }
    std::ranges::sort(items_, {}, [](const Item& item) {
        return std::pair(-item.profit / (static_cast<double>(item.size) + 1e-9), item.option);
    });
    period_ = state_->offering_of(by_period_[starts_[period]]).period;
    packing_ = &packed_[period];
    packing_->clear();
    trial_.clear();
    most_profit_ = 0;
    steps_left_ = params::kStepsPerKnapsack;
    extend(0, 0);
    return steps_left_ < 0 ? promise(0, room()) : most_profit_;
}

void PeriodPacker::extend(std::size_t next, double profit) {
    if (profit > most_profit_) {
        most_profit_ = profit;
        *packing_ = trial_;
    }
    const Load left = room();
    if (left[size_load_] < smallest_ || left[kCourseLoad] == 0) return;
    for (std::size_t i = next; i < items_.size(); ++i) {
        if (items_[i].size > left[size_load_]) continue;
        if (profit + promise(i, left) <= most_profit_ || --steps_left_ < 0) return;
        if (!state_->fits(items_[i].option)) continue;
        trial_.push_back(items_[i].option);
        state_->schedule.push(state_->own->offerings[items_[i].option]);
        extend(i + 1, profit + items_[i].profit);
        state_->schedule.pop();
        trial_.pop_back();
    }
}

Load PeriodPacker::room() const {
    Load left = state_->schedule.limits();
    for (int i = 0; i < kLoadCount; ++i) left[i] -= state_->schedule.load(period_)[i];
    return left;
}

// The most that the items from `next` on could add: if they could be cut to fit, or if each were as
// small as the smallest and as profitable as the best.
double PeriodPacker::promise(std::size_t next, const Load& room) const {
    double left = static_cast<double>(room[size_load_]), cut_to_fit = 0, best = 0;
    for (const Item& item : std::span(items_).subspan(next)) {
        if (item.size > room[size_load_]) continue;
        const auto size = static_cast<double>(item.size);
        best = std::max(best, item.profit);
        if (left >= 0) cut_to_fit += size <= left ? item.profit : item.profit * left / size;
        left -= size;
    }
    const std::int64_t courses = smallest_ == 0
                                     ? room[kCourseLoad]
                                     : std::min(room[kCourseLoad], room[size_load_] / smallest_);
    return std::min(cut_to_fit, best * static_cast<double>(courses));
}

}  // namespace courseswarm::curriculum
