#include "curriculum/pricing/sequencing/sequencer.hpp"

#include "curriculum/pricing/params.hpp"
#include "curriculum/pricing/sequencing/time_windows.hpp"

namespace courseswarm::curriculum {

double Sequencer::search(SearchState& state, double top, double skip_cost, int node_limit) {
    state_ = &state;
    net_ = state.own->network.get();
    top += state.rebates_from[0] + state.subsidy - state.finish_cost;
    const auto& worth = state.pricing->worth;
    fine_ = params::kFine * std::max(top - state.best.value, worth.back() - worth[0]);
    skip_cost_ = std::min(skip_cost, fine_);
    find_time_windows(state, skip_cost >= kProhibitive, allowed_);
    if (!set_costs()) return -kProhibitive;
    pass_.reset(state, bound_, allowed_);

    const int rounds =
        std::min(1 + node_limit / params::kNodesPerSequencerRound, params::kMostSequencerRounds);
    double tightest = kProhibitive, least_chosen = kProhibitive, pace = 1;
    for (int round = 0; round < rounds; ++round) {
        const double bound = top - sweep();
        const double chosen = bound - bound_.slack();  // what the bound would come to in the end
        tightest = std::min(tightest, bound);
        if (is_near(tightest)) break;
        const bool may_gain = round == 0 || state.best.yields_to(chosen);
        if (may_gain) pass_.run(best_ways_);
        if (is_near(tightest) || (!may_gain && node_limit <= params::kUsualNodes)) break;

        const double gap = std::min(chosen, tightest) - state.best.value;
        const double length = find_excess();
        if (length == 0 || gap <= kTolerance) continue;
        pace *= chosen < least_chosen ? 1 : 0.8;
        least_chosen = std::min(least_chosen, chosen);
        move_multipliers(pace * gap / length);
    }
    return tightest;
}

bool Sequencer::is_near(double bound, double factor) const {
    return !state_->best.yields_to(bound - factor * params::kNearEnough * fine_);
}

// Returns a lower bound on the cost.
double Sequencer::sweep() {
    bound_.sweep_forward();
    double cost = reward_requests();
    cost += bound_.sweep_backward(lean_);
    for (const Multipliers& period : multipliers_) {
        for (double multiplier : period) cost -= multiplier;
    }
    return cost;
}

// What a negative cost could gain is in the top already. Returns whether each activity has a mode.
bool Sequencer::set_costs() {
    bound_.reset(*net_, fine_);
    auto allowed = allowed_.begin();
    for (int activity = 0; activity < net_->activity_count(); ++activity) {
        const auto costs = bound_.held(activity);
        if (!contains(std::span(allowed, costs.size()), true)) return false;
        for (int mode = 0; mode < std::ssize(costs); ++mode, ++allowed) {
            const int option = net_->modes[activity][mode];
            const double cost = option == kNone ? 0 : state_->costs[option];
            costs[mode] = *allowed ? std::clamp(cost, 0.0, fine_) : fine_;
        }
    }
    multipliers_.assign(state_->problem->period_count(), {});
    rewards_.assign(net_->ways.items().size(), 0);
    return true;
}

// Returns what the requests add to the cost.
double Sequencer::reward_requests() {
    lean_.assign(net_->activity_count(), 0);
    counted_.assign(net_->target_count, false);
    best_ways_.clear();
    double cost = 0;
    for (int request = 0; request < net_->ways.size(); ++request) {
        cost += reward_ways(request);
        lean_to_best_ways(request);
    }
    for (int pin = 0; pin < std::ssize(state_->own->pins); ++pin) {
        const auto named = state_->own->suppliers[pin];
        if (!named.empty()) lean_[net_->activity_of[named[0]]] += fine_;
    }
    return cost;
}

// Each goal of a request is charged a multiplier, which every way that is taken earns back, less
// its rank. The tightest lies between the prices of the last way that is wanted and the next.
double Sequencer::reward_ways(int request) {
    const auto ways = net_->ways[request];
    const auto rewards = std::span(rewards_).subspan(net_->ways.start(request), ways.size());
    prices_.clear();
    for (int w = 0; w < std::ssize(ways); ++w) {
        double price = rank_cost(ways[w]);
        if (ways[w].activity != kNone) {
            const auto held = bound_.held(ways[w].activity);
            price += std::ranges::min(held.first(held.size() - 1)) - held.back() + rewards[w];
        }
        prices_.emplace_back(price, w);
    }
    std::ranges::sort(prices_);
    const int wanted = net_->wanted[request];
    double multiplier = skip_cost_;
    if (wanted < std::ssize(ways)) {
        const double between = (prices_[wanted - 1].first + prices_[wanted].first) / 2;
        multiplier = std::clamp(between, 0.0, skip_cost_);
    }
    double cost = wanted * multiplier;
    for (int w = 0; w < std::ssize(ways); ++w) {
        const double reward = std::max(0.0, multiplier - rank_cost(ways[w]));
        if (ways[w].activity != kNone) bound_.held(ways[w].activity).back() += reward - rewards[w];
        cost -= rewards[w] = reward;
    }
    return cost;
}

// At that multiplier ways often tie, so the choice of modes is told which to take.
void Sequencer::lean_to_best_ways(int request) {
    int left = net_->wanted[request];
    row_.clear();
    for (const auto& [price, w] : prices_) {
        const Way& way = net_->ways[request][w];
        const bool counts = left > 0 && !counted_[way.target];
        if (counts) counted_[way.target] = true, --left;
        if (counts || price < skip_cost_) row_.push_back(way);
        if (way.activity == kNone) continue;
        lean_[way.activity] +=
            (counts ? skip_cost_ - rank_cost(way) : 0) - rewards_[net_->ways.start(request) + w];
    }
    best_ways_.push_back(row_);
}

// The subgradient of the multipliers. Returns its squared length.
double Sequencer::find_excess() {
    const Load& limits = state_->schedule.limits();
    excess_.assign(multipliers_.size(), {});
    for (int activity = 0; activity < net_->activity_count(); ++activity) {
        const int option = net_->modes[activity][bound_.mode(activity)];
        if (option == kNone) continue;
        const Load load = state_->least_load(option);
        for (int i = 0; i < kLoadCount; ++i) {
            if (load[i] == 0) continue;
            excess_[state_->offering_of(option).period][i] += double(load[i]) / double(limits[i]);
        }
    }
    double length = 0;
    for (std::size_t period = 0; period < excess_.size(); ++period) {
        for (int i = 0; i < kLoadCount; ++i) {
            double& excess = excess_[period][i];
            excess = multipliers_[period][i] > 0 ? excess - 1 : std::max(0.0, excess - 1);
            length += excess * excess;
        }
    }
    return length > kTolerance ? length : 0;
}

void Sequencer::move_multipliers(double step) {
    const Load& limits = state_->schedule.limits();
    auto& rises = excess_;  // for a unit of load
    for (std::size_t period = 0; period < rises.size(); ++period) {
        for (int i = 0; i < kLoadCount; ++i) {
            const double rise = std::max(step * excess_[period][i], -multipliers_[period][i]);
            multipliers_[period][i] += rise;
            rises[period][i] = rise == 0 ? 0 : rise / static_cast<double>(limits[i]);
        }
    }
    for (int activity = 0; activity < net_->activity_count(); ++activity) {
        for (int mode = 0; mode < net_->omitted(activity); ++mode) {
            const int option = net_->modes[activity][mode];
            const Load load = state_->least_load(option);
            const Multipliers& rise = rises[state_->offering_of(option).period];
            double& cost = bound_.held(activity)[mode];
            for (int i = 0; i < kLoadCount; ++i) cost += rise[i] * static_cast<double>(load[i]);
        }
    }
}

}  // namespace courseswarm::curriculum
