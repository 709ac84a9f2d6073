#include "curriculum/pricing/request_bound.hpp"

namespace courseswarm::curriculum {

void RequestBound::reset(const SearchState& state, double skip_cost) {
    state_ = &state;
    own_ = state.own;
    skip_cost_ = skip_cost;
    teaching_.assign(own_->target_teaching);
    taught_.clear();
    for (int target = 0; target < teaching_.size(); ++target) {
        std::ranges::sort(teaching_.edit(target), {},
                          [&](int option) { return std::pair(borne(option), option); });
        taught_.push_back(teaching_[target].empty());
    }
    counted_.assign(taught_.size(), 0);
    excluded_.assign(own_->alternatives.size(), 0);
    by_cost_.clear();
    for (int a = 0; a < std::ssize(own_->alternatives); ++a) {
        const int target = own_->alternatives[a].target;
        const double cost = is_taught(target) ? 0 : borne(teaching_[target][0]);
        // A course that is taken for another purpose gives its target for nothing.
        const bool may_be_free = own_->entangled || !state.rebates.empty();
        by_cost_.push_back({rank_cost(a) + (may_be_free ? std::min(cost, 0.0) : cost), a});
    }
    needs_.clear();
    for (const OpenRequest& request : own_->requests) {
        std::sort(by_cost_.begin() + request.first, by_cost_.begin() + request.end);
        needs_.push_back(request.need);
    }
    rises_.resize(needs_.size());
}

// Requests that are worth meeting are branched on first, and among them those that fail most.
RequestBound::Estimate RequestBound::estimate() {
    Estimate estimate;
    std::pair<bool, int> most_urgent;
    for (int request = 0; request < std::ssize(needs_); ++request) {
        rises_[request] = 0;
        if (needs_[request] == 0) continue;
        find_cheapest(request);
        const int lost = needs_[request] - static_cast<int>(cheapest_.size());
        estimate.lost += lost;
        if (cheapest_.empty()) {
            rises_[request] = skip_cost_;
            continue;
        }
        for (const Priced& one : cheapest_) estimate.cost += std::min(one.cost, skip_cost_);
        const double term = std::min(cheapest_[0].cost, skip_cost_);
        rises_[request] =
            lost > 0 ? skip_cost_ : term - by_cost_[own_->requests[request].first].cost;
        const std::pair urgency(cheapest_[0].cost <= skip_cost_, failures_[request]);
        if (estimate.request == kNone || urgency > most_urgent) {
            most_urgent = urgency;
            estimate.request = request;
            estimate.alternative = cheapest_[0].alternative;
            estimate.term = term;
        }
    }
    return estimate;
}

void RequestBound::blame() {
    const auto dearest = std::ranges::max_element(rises_);
    if (*dearest > kTolerance) ++failures_[dearest - rises_.begin()];
}

// Fills `cheapest_`, in order, with as many alternatives as the request still needs.
void RequestBound::find_cheapest(int request) {
    const std::size_t need = needs_[request];
    cheapest_.clear();
    for (int i = own_->requests[request].first; i < own_->requests[request].end; ++i) {
        const auto [least, alternative] = by_cost_[i];
        if (cheapest_.size() == need && least >= cheapest_.back().cost) break;
        const int target = own_->alternatives[alternative].target;
        if (excluded_[alternative] > 0 || counted_[target] > 0) continue;
        const Priced priced{rank_cost(alternative) + target_cost(target), alternative};
        if (priced.cost >= kProhibitive) continue;
        cheapest_.insert(std::ranges::upper_bound(cheapest_, priced), priced);
        if (cheapest_.size() > need) cheapest_.pop_back();
    }
}

double RequestBound::target_cost(int target) const {
    if (is_taught(target)) return 0;
    double least = kProhibitive;
    for (int option : teaching_[target]) {
        if (borne(option) >= least) break;
        const double extra = state_->surcharge(option);
        if (extra < kProhibitive / 2) {
            least = std::min(least, borne(option) + own_->shares[option] * extra);
        }
    }
    return least;
}

}  // namespace courseswarm::curriculum
