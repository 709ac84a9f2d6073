#include "curriculum/pricing/search_state.hpp"

namespace courseswarm::curriculum {

constexpr int kCreditLoad = place_of("max_credits");  // the loads come first among the rules

void SearchState::start(int next, const Candidates& candidates, const PricingProblem& asked,
                        double to_beat) {
    student = next;
    own = &candidates;
    pricing = &asked;
    schedule.start(student);
    best.found = false;
    best.value = to_beat;
    best.offerings.clear();

    costs.assign(asked.costs.begin(), asked.costs.begin() + own->whole);
    if (!own->shapes.empty()) {
        sections_.assign(own->sections);
        for (int part = 0; part < sections_.size(); ++part) {
            std::ranges::sort(sections_.edit(part), {},
                              [&](int p) { return std::pair(asked.costs[p], p); });
        }
        for (const Shape& shape : own->shapes) costs.push_back(shape_cost(shape));
    }
    for (int option = 0; asked.per_credit > 0 && option < own->option_count(); ++option) {
        costs[option] += asked.per_credit * static_cast<double>(least_load(option)[kCreditLoad]);
    }
}

double SearchState::shape_cost(const Shape& shape) const {
    double cost = 0;
    for (int part = shape.first_part; part < shape.end_part; ++part) {
        cost += pricing->costs[sections_[part][0]];
    }
    return std::min(cost, kProhibitive);
}

void SearchState::end_by(int last_period) {
    finish_cost = pricing->per_period * last_period;
    knows_usable_ = false;
    banned.resize(costs.size());
    rebates.clear();
    subsidy = 0;
    const bool ends_early = last_period < problem->period_count();
    for (int option = 0; option < std::ssize(costs); ++option) {
        banned[option] = costs[option] >= kProhibitive ||
                         (ends_early && offering_of(option).period >= last_period);
        if (costs[option] >= 0 || banned[option]) continue;
        if (is_rebate(option)) {
            rebates.push_back(option);
        } else {
            subsidy -= costs[option];
        }
    }
    rebates_from.assign(rebates.size() + 1, 0);
    for (auto i = std::ssize(rebates); i-- > 0;) {
        rebates_from[i] = rebates_from[i + 1] - costs[rebates[i]];
    }
}

double SearchState::charge(const Multipliers& multipliers) {
    charges.resize(costs.size());
    for (int option = 0; option < std::ssize(costs); ++option) {
        charges[option] = banned[option] ? kProhibitive : costs[option];
    }
    for (int option : rebates) charges[option] = 0;
    if (multipliers == Multipliers{}) return 0;
    const auto price_of = [&](const Load& load) {
        double price = 0;
        for (int i = 0; i < kLoadCount; ++i) price += multipliers[i] * static_cast<double>(load[i]);
        return price;
    };
    for (int option = 0; option < std::ssize(costs); ++option) {
        charges[option] += price_of(least_load(option));
    }
    return price_of(usable_load());
}

// In each period, the student's limit or all that is on offer, whichever is less.
const Load& SearchState::usable_load() {
    if (std::exchange(knows_usable_, true)) return usable_;
    for (int option = 0; option < std::ssize(costs); ++option) {
        if (banned[option]) continue;
        const Load load = least_load(option);
        for (int i = 0; i < kLoadCount; ++i) totals_[offering_of(option).period][i] += load[i];
    }
    usable_ = {};
    for (int option = 0; option < std::ssize(costs); ++option) {
        const Load total = std::exchange(totals_[offering_of(option).period], {});
        for (int i = 0; i < kLoadCount; ++i) usable_[i] += std::min(total[i], schedule.limits()[i]);
    }
    return usable_;
}

double SearchState::surcharge(int option) const {
    if (!fits(option)) return kProhibitive;
    if (option < own->whole) return 0;
    double extra = 0;
    for (int part = own->shape(option).first_part; part < own->shape(option).end_part; ++part) {
        const auto fitting = std::ranges::find_if(
            sections_[part], [&](int position) { return schedule.fits(own->offerings[position]); });
        if (fitting == sections_[part].end()) return kProhibitive;
        extra += extra_cost(part, *fitting);
    }
    return extra;
}

void SearchState::offer(double value, int goals_met) {
    const auto taken = schedule.offerings();
    if (pricing->per_period > 0) {
        int last = problem->students[student].last_period;
        for (int offering : taken) last = std::max(last, problem->offerings[offering].period + 1);
        value -= pricing->per_period * last;
    }
    if (!best.yields_to(value)) return;
    // A course that is taken for its rebate may meet a request too, or be needless.
    const bool may_have_extras =
        !rebates.empty() && (!own->requests.empty() || problem->bans_fillers());
    if (own->entangled || may_have_extras) value = judged_value(goals_met);
    keep_if_better(value, goals_met);
}

void SearchState::offer_unchecked() {
    if (judge_.broken_as_a_whole(student, schedule.offerings()) != 0) return;
    int goals_met = 0;
    const double value = judged_value(goals_met);
    keep_if_better(value, goals_met);
}

void SearchState::keep_if_better(double value, int goals_met) {
    if (!best.yields_to(value)) return;
    const auto taken = schedule.offerings();
    best.found = true;
    best.value = value;
    best.goals_met = goals_met;
    best.offerings.assign(taken.begin(), taken.end());
}

double SearchState::judged_value(int& goals_met) {
    const auto taken = schedule.offerings();
    if (judge_.needless(student, taken) != kNone) return -kProhibitive;
    const Outcome outcome = judge_.outcome(student, taken);
    goals_met = outcome.goals_met;
    double value = pricing->value_before_prices(outcome);
    for (int offering : taken) value -= pricing->costs[own->position_of(*problem, offering)];
    return value;
}

}  // namespace courseswarm::curriculum
