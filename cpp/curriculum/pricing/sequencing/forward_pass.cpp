#include "curriculum/pricing/sequencing/forward_pass.hpp"

#include "curriculum/pricing/params.hpp"

namespace courseswarm::curriculum {

void ForwardPass::reset(SearchState& state, PrecedenceBound& bound, std::span<const char> allowed) {
    state_ = &state;
    bound_ = &bound;
    net_ = state.own->network.get();
    allowed_ = allowed;
    haste_.assign(net_->activity_count(), 0);
}

void ForwardPass::run(const Ragged<Network::Way>& ways) {
    depths_.assign(net_->activity_count(), kNone);
    is_placed_.assign(net_->activity_count(), false);
    is_used_.assign(net_->activity_count(), false);
    supplies_.assign(state_->own->suppliers.size(), {});
    positions_.clear();
    placed_.clear();
    list_by_urgency();
    for (const auto& [urgency, activity] : urgent_) visit(activity);
    for (const auto& [urgency, activity] : urgent_) {
        if (!is_placed_[activity]) ++haste_[activity];
    }
    count_goals(ways);
    drop_unused();
    state_->offer_unchecked();
    state_->schedule.start(state_->student);
}

// Among courses that are due in the same period, the large ones go first, as in packing bins.
void ForwardPass::list_by_urgency() {
    urgent_.clear();
    for (int activity = 0; activity < net_->activity_count(); ++activity) {
        const int option = net_->modes[activity][bound_->mode(activity)];
        if (option == kNone) continue;
        const Load load = state_->least_load(option), &limits = state_->schedule.limits();
        double size = 0;
        for (int i = 0; i < kLoadCount; ++i) size += double(load[i]) / double(limits[i] + 1);
        const double due = state_->offering_of(option).period - haste_[activity];
        urgent_.emplace_back(due - size / kLoadCount, activity);
    }
    std::ranges::sort(urgent_);
}

// Places an activity after its suppliers. Corequisites of each other are placed together, as a
// strongly connected component (Tarjan). Returns the least depth that it waits for.
int ForwardPass::visit(int activity) {
    if (depths_[activity] != kNone) return depths_[activity];
    const int depth = depths_[activity] = static_cast<int>(stack_.size());
    stack_.push_back(activity);
    int least = depth;
    for (int precedence : net_->inputs[activity]) {
        const int arc = bound_->arc(precedence);
        if (arc != kNone) least = std::min(least, visit(net_->arcs[arc].supplier));
    }
    if (least < depth) return least;
    const auto group = std::span(stack_).subspan(depth);
    std::ranges::reverse(group);
    steps_left_ = params::kStepsPerPlacing;
    const bool fits = place(group, 0);
    for (int member : group) depths_[member] = kUnlimited, is_placed_[member] = fits;
    stack_.resize(depth);
    return kUnlimited;
}

bool ForwardPass::place(std::span<const int> group, std::size_t next) {
    if (next == group.size()) return has_corequisites(placed_.size() - group.size());
    const std::size_t base = choices_.size();
    list_choices(group[next]);
    bool fits = false;
    while (!fits && choices_.size() > base && steps_left_ > 0) {
        auto best = choices_.begin() + base;  // the soonest among equals
        for (auto choice = best + 1; choice != choices_.end(); ++choice) {
            if (choice->cost < best->cost - kTolerance) best = choice;
        }
        const int option = net_->modes[group[next]][best->mode];
        choices_.erase(best);
        if (option >= state_->own->whole) {
            fits = take_sections(group, next, option, state_->own->shape(option).first_part);
        } else if (state_->fits(option)) {
            state_->schedule.push(state_->own->offerings[option]);
            positions_.push_back(option);
            fits = take(group, next, option, static_cast<int>(positions_.size()) - 1);
            if (!fits) positions_.pop_back(), state_->schedule.pop();
        }
    }
    choices_.resize(base);
    return fits;
}

void ForwardPass::list_choices(int activity) {
    bound_->look_ahead(activity, costs_);
    // The messages suppose that another supplier could stand in, but this one was chosen.
    int cut = net_->omitted(activity);
    for (int a : net_->outputs[activity]) {
        const Network::Arc& arc = net_->arcs[a];
        const Network::Precedence& precedence = net_->precedences[arc.precedence];
        if (bound_->arc(arc.precedence) != a || net_->arcs_of(precedence).size() == 1) continue;
        cut = std::min(cut, net_->cuts_of(arc)[bound_->mode(precedence.activity)]);
    }
    for (int mode = 0; mode < net_->omitted(activity); ++mode) {
        const int option = net_->modes[activity][mode];
        if (!allowed_[net_->modes.start(activity) + mode] || !state_->has_room(option)) continue;
        if (option < state_->own->whole &&
            study_span(*state_->problem, state_->own->offerings[option], ready_for(option)).end ==
                kNever) {
            continue;
        }
        choices_.push_back({mode < cut ? costs_[mode] : kProhibitive, mode});
    }
}

bool ForwardPass::take_sections(std::span<const int> group, std::size_t next, int option,
                                int part) {
    const Shape& shape = state_->own->shape(option);
    if (part == shape.end_part) {
        const int first = static_cast<int>(positions_.size()) - (part - shape.first_part);
        return take(group, next, option, first);
    }
    for (int position : state_->sections(part)) {
        const int offering = state_->own->offerings[position];
        if (state_->pricing->costs[position] >= kProhibitive || steps_left_ <= 0) break;
        if (ready_for(position) > state_->problem->extent(offering).start ||
            !state_->schedule.fits(offering)) {
            continue;
        }
        state_->schedule.push(offering);
        positions_.push_back(position);
        if (take_sections(group, next, option, part + 1)) return true;
        --steps_left_;
        positions_.pop_back();
        state_->schedule.pop();
    }
    return false;
}

// The option's offerings are the last of `positions_`, from `first`.
bool ForwardPass::take(std::span<const int> group, std::size_t next, int option, int first) {
    const auto positions = std::span(positions_).subspan(first);
    if (is_pinned_out(option, positions)) return false;
    Instant ready = -kNever, end = -kNever;
    for (int position : positions) ready = std::max(ready, ready_for(position));
    for (int p : positions) {
        end = std::max(end, study_span(*state_->problem, state_->own->offerings[p], ready).end);
    }
    if (end == kNever) return false;

    const auto supplied = net_->supplies[option];
    const int period = state_->offering_of(option).period;
    for (int need : supplied) {
        Supply& supply = supplies_[need];
        undo_.push_back(supply);
        supply = {std::min(supply.at, end), std::min(supply.period, period)};
    }
    placed_.push_back({group[next], option, first, static_cast<int>(positions_.size())});
    const bool fits = place(group, next + 1);
    for (auto need = supplied.rbegin(); need != supplied.rend(); ++need, undo_.pop_back()) {
        if (!fits) supplies_[*need] = undo_.back();
    }
    if (!fits) placed_.pop_back(), steps_left_ -= group.size() > 1;
    return fits;
}

// Whether a pin on the option's activity names none of these offerings.
bool ForwardPass::is_pinned_out(int option, std::span<const int> positions) const {
    const Candidates& own = *state_->own;
    for (int pin = 0; pin < std::ssize(own.pins); ++pin) {
        if (own.suppliers[pin].empty() ||
            net_->activity_of[own.suppliers[pin][0]] != net_->activity_of[option]) {
            continue;
        }
        const auto is_named = [&](int position) {
            return own.pins[pin].names(state_->problem->offerings[own.offerings[position]]);
        };
        if (std::ranges::none_of(positions, is_named)) return true;
    }
    return false;
}

Instant ForwardPass::ready_for(int position) const {
    Instant ready = -kNever;
    for (const Need& need : state_->own->needs[position]) {
        if (!need.concurrent) ready = std::max(ready, supplies_[need.index].at);
    }
    return ready;
}

// Whether each course that was placed from `first` on has its corequisites.
bool ForwardPass::has_corequisites(std::size_t first) const {
    for (int position : std::span(positions_).subspan(placed_[first].first)) {
        const int period = state_->problem->offerings[state_->own->offerings[position]].period;
        for (const Need& need : state_->own->needs[position]) {
            if (need.concurrent && supplies_[need.index].period > period) return false;
        }
    }
    return true;
}

// A request whose chosen ways found no place tries its others.
void ForwardPass::count_goals(const Ragged<Network::Way>& ways) {
    flags_.assign(net_->target_count, false);
    for (int request = 0; request < ways.size(); ++request) {
        int left = net_->wanted[request];
        for (const auto& [activity, rank, target] : ways[request]) {
            if (left == 0 || flags_[target]) continue;
            if (activity != kNone) {
                visit(activity);
                if (!is_placed_[activity]) continue;
                is_used_[activity] = true;
            }
            flags_[target] = true;
            --left;
        }
    }
}

// Keeps what counts toward a request or is pinned, and all that supplies those.
void ForwardPass::drop_unused() {
    const Candidates& own = *state_->own;
    flags_.assign(own.suppliers.size(), false);
    std::fill_n(flags_.begin(), own.pins.size(), true);
    const auto is_needed = [&](int need) { return flags_[need] != 0; };
    for (bool again = true; std::exchange(again, false);) {
        for (auto one = placed_.rbegin(); one != placed_.rend(); ++one) {
            is_used_[one->activity] |= std::ranges::any_of(net_->supplies[one->option], is_needed);
            for (int i = one->first; is_used_[one->activity] && i < one->end; ++i) {
                for (const Need& need : own.needs[positions_[i]]) {
                    again |= !std::exchange(flags_[need.index], true);
                }
            }
        }
    }
    state_->schedule.start(state_->student);
    for (const Placed& one : placed_) {
        for (int i = one.first; is_used_[one.activity] && i < one.end; ++i) {
            state_->schedule.push(own.offerings[positions_[i]]);
        }
    }
}

}  // namespace courseswarm::curriculum
