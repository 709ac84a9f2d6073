#include "curriculum/pricing/tree_search.hpp"

#include "curriculum/pricing/params.hpp"

namespace courseswarm::curriculum {
namespace {

constexpr int kSkip = -1;
constexpr double kRounding = 1e-6;  // in a count of goals

}  // namespace

// The bounds charge each skipped goal alike, and `top_` gives that back in exchange for its true
// worth, so they hold whatever the shape of `worth`.
void TreeSearch::prepare(SearchState& state, bool skips) {
    state_ = &state;
    own_ = state.own;
    const auto& worth = state.pricing->worth;
    const int reach = own_->within_reach, known = own_->known, open = reach - known;
    const int most = std::min(own_->ceiling, reach - skips);
    skip_cost_ = skips ? (worth[most] - worth[known]) / std::max(1, most - known) : kProhibitive;
    top_.assign(open + 2, -kProhibitive);
    if (!skips) top_[0] = worth[reach];
    for (int skipped = open; skips && skipped >= 0; --skipped) {
        const double as_is = reach - skipped <= most ? worth[reach - skipped] : -kProhibitive;
        top_[skipped] = std::max(as_is, top_[skipped + 1] + skip_cost_);
    }
    order_.reset(*own_);
    requests_.forget(*own_);
    ends_.assign(own_->option_count(), kNever);
    open_.clear();
    for (const GoalBlock& block : own_->blocks) {
        open_.push_back(static_cast<std::uint8_t>((1u << block.width) - 1));
    }
    obligations_.clear();
    for (int pin = 0; pin < std::ssize(own_->pins); ++pin) obligations_.push_back({pin});
}

double TreeSearch::relax(const Multipliers& multipliers) {
    root_ = {.cost = state_->finish_cost, .outlook = -state_->charge(multipliers)};
    if (own_->packing) root_.shortfall = own_->packing->shortfall;
    if (!own_->blocks.empty()) {
        table_.reset(*own_, state_->charges, skip_cost_);
        root_.outlook += table_.cost_of_all();
    }
    if (!own_->requests.empty()) {
        requests_.reset(*state_, skip_cost_);
        const auto estimate = requests_.estimate();
        root_.requests = estimate.cost;
        root_.lost = estimate.lost;
    }
    return root_.outlook + root_.requests;
}

bool TreeSearch::explore(int node_limit) {
    nodes_left_ = node_limit;
    descend(root_);
    nodes_spent += node_limit - nodes_left_;
    return nodes_left_ >= 0;
}

double TreeSearch::loose_bound(const Node& node) const {
    return top_[node.skipped + node.lost] - node.outlook - node.requests - node.cost +
           state_->rebates_from[node.rebate];
}

// A student's ceiling can say more than their costs do.
double TreeSearch::bound(const Node& node) const {
    int most = own_->within_reach - node.skipped - node.lost;
    if (node.shortfall > kRounding) {
        if (skip_cost_ == kProhibitive) return -kProhibitive;
        most = std::max(0, most - 1 - static_cast<int>(node.shortfall - kRounding));
    }
    most = std::min(most, own_->ceiling);
    const double gains = state_->subsidy + state_->rebates_from[node.rebate];
    return std::min(loose_bound(node), state_->pricing->worth[most] - node.cost + gains);
}

void TreeSearch::descend(Node node) {
    RequestBound::Estimate estimate;
    if (!promises(bound(node)) || !still_promises(node, estimate)) return;
    if (own_->packing) at_stake_ = std::min(bound(node) - state_->best.value, 1e9);
    if (node.shape != kNone) return choose_section(node);
    if (node.obligation < std::ssize(obligations_)) return meet_obligation(node);
    if (node.rebate < std::ssize(state_->rebates)) return decide_rebate(node);
    while (node.block < std::ssize(open_) && open_[node.block] == 0) ++node.block;
    if (node.block < std::ssize(open_)) return meet_goal(node);
    meet_requests(node, estimate);
}

// Spends a node, and brings the bound on the requests up to date.
bool TreeSearch::still_promises(Node& node, RequestBound::Estimate& estimate) {
    if (--nodes_left_ < 0) return false;
    if (own_->requests.empty()) return true;
    estimate = requests_.estimate();
    node.requests = estimate.cost;
    node.lost = estimate.lost;
    if (promises(bound(node))) return true;
    requests_.blame();
    return false;
}

void TreeSearch::choose_section(Node node) {
    const ProblemData& problem = *state_->problem;
    const int part = node.part++;
    const auto sections = state_->sections(part);
    const auto offering_at = [&](int position) { return own_->offerings[position]; };
    const auto is_pinned = [&](int position) {
        const int need = node.cause == kNone ? kUnlimited : obligations_[node.cause].need;
        return need < std::ssize(own_->pins) &&
               own_->pins[need].names(problem.offerings[offering_at(position)]);
    };
    const bool has_pin = std::ranges::any_of(sections, is_pinned);
    for (int position : sections) {
        Node child = node;
        child.cost += state_->extra_cost(part, position);
        if (!promises(bound(child)) || nodes_left_ < 0) return;
        if (problem.extent(offering_at(position)).end > deadline_of(node.cause) ||
            (has_pin && !is_pinned(position)) || !state_->schedule.fits(offering_at(position))) {
            continue;
        }
        state_->schedule.push(offering_at(position));
        positions_.push_back(position);
        child.part < own_->shape(node.shape).end_part ? descend(child) : close_shape(child);
        positions_.pop_back();
        state_->schedule.pop();
    }
}

// Now that its sections are known, so are its credits, its end and when it needs what they require.
void TreeSearch::close_shape(Node node) {
    const ProblemData& problem = *state_->problem;
    const int option = std::exchange(node.shape, kNone);
    const Shape& shape = own_->shape(option);
    const auto chosen = std::span(positions_).last(shape.end_part - shape.first_part);
    Span span{kNever, -kNever};
    int credits = 0;
    for (int position : chosen) {
        const Span extent = problem.extent(own_->offerings[position]);
        span = {std::min(span.start, extent.start), std::max(span.end, extent.end)};
        credits = std::max(credits, problem.offerings[own_->offerings[position]].credits);
    }
    node.cost += state_->pricing->per_credit *
                 static_cast<double>(credits - shape.least_load[place_of("max_credits")]);
    ends_[option] = span.end;
    const std::size_t before = obligations_.size();
    for (int position : chosen) push_needs(position, span.start, option, node.cause);
    descend(node);
    obligations_.resize(before);
}

void TreeSearch::decide_rebate(Node node) {
    const int option = state_->rebates[node.rebate++];
    if (ends_[option] != kNever) return descend(node);
    if (state_->fits(option)) take(after_taking(node, option), option, kNone);
    ++state_->banned[option];
    descend(node);
    --state_->banned[option];
}

void TreeSearch::meet_obligation(Node node) {
    const int index = node.obligation++;
    const Obligation obligation = obligations_[index];
    const std::size_t base = children_.size();
    for (int option : own_->suppliers[obligation.need]) {
        if (!is_in_time(option, index)) continue;
        if (ends_[option] == kNever) {
            if (state_->has_room(option)) push_child(after_taking(node, option), option);
        } else if (is_met_by(option, obligation)) {
            children_.resize(base);
            return descend(node);
        } else if (option < own_->whole) {
            push_child(node, option);
        }
    }
    while (const auto option = next_child(base)) {
        if (ends_[*option] != kNever) {
            raise_needs(node, *option, index);  // it is self-paced, and must now end sooner
        } else if (state_->fits(*option)) {
            take(after_taking(node, *option), *option, index);
        }
    }
}

bool TreeSearch::is_in_time(int option, int index) const {
    const Obligation& obligation = obligations_[index];
    if (state_->offering_of(option).period > obligation.last_period) return false;
    if (option < own_->whole &&
        ready_by(*state_->problem, own_->offerings[option], obligation.deadline) == -kNever) {
        return false;
    }
    if (ends_[option] == kNever) return true;
    for (int link = index; link != kNone; link = obligations_[link].parent) {
        if (obligations_[link].raised_by == option) return false;  // it would teach itself
    }
    return true;
}

// For an option that is chosen already, and could be in time.
bool TreeSearch::is_met_by(int option, const Obligation& obligation) const {
    if (option < own_->whole) {
        return obligation.deadline == kNever || !state_->offering_of(option).self_paced ||
               own_->needs_of(option).empty();
    }
    if (obligation.need >= std::ssize(own_->pins)) return ends_[option] <= obligation.deadline;
    return std::ranges::any_of(state_->schedule.offerings(), [&](int offering) {
        return own_->pins[obligation.need].names(state_->problem->offerings[offering]);
    });
}

// Every schedule with a given option for this goal lies under that option's branch, so later
// branches ban it.
void TreeSearch::meet_goal(const Node& node) {
    const auto goal = order_.next(open_, node.block);
    const GoalBlock& block = own_->blocks[goal.block];
    const unsigned open = open_[goal.block], others = open & ~(1u << goal.bit);
    const auto teaching = own_->teaching[block.first_goal + goal.bit];
    const std::size_t base = children_.size(), first_ban = bans_.size();
    for (int option : teaching) {
        if (state_->has_room(option)) push_child(after_taking(node, option), option);
    }
    Node skipping = node;
    if (skip_cost_ < kProhibitive) {
        ++skipping.skipped;
        skipping.outlook += table_.cost(block, others) - table_.cost(block, open);
        if (const PackingBound* packing = own_->packing.get()) {
            skipping.shortfall += packing->cover(block, others) - packing->cover(block, open);
        }
        push_child(skipping, kSkip);
    }
    while (const auto option = next_child(base)) {
        if (*option == kSkip) {
            for (int source : teaching) ++state_->banned[source];
            open_[goal.block] = static_cast<std::uint8_t>(others);
            descend(skipping);
            open_[goal.block] = static_cast<std::uint8_t>(open);
            for (int source : teaching) --state_->banned[source];
        } else if (state_->fits(*option)) {
            take(after_taking(node, *option), *option, kNone);
            ban(*option);
        }
    }
    lift_bans(first_ban);
}

// An alternative either counts toward its request or does not. With none left, this is a leaf.
void TreeSearch::meet_requests(Node node, RequestBound::Estimate estimate) {
    const std::size_t first = exclusions_.size();
    do {
        if (estimate.request == kNone) {
            const int met = own_->within_reach - node.skipped - node.lost;
            state_->offer(state_->pricing->worth[met] - node.cost + state_->finish_cost, met);
            break;
        }
        count_alternative(node, estimate);
        requests_.exclude(estimate.alternative, 1);
        exclusions_.push_back(estimate.alternative);
    } while (promises(bound(node)) && still_promises(node, estimate));
    for (; exclusions_.size() > first; exclusions_.pop_back()) {
        requests_.exclude(exclusions_.back(), -1);
    }
}

void TreeSearch::count_alternative(const Node& node, const RequestBound::Estimate& estimate) {
    const PricingProblem& pricing = *state_->pricing;
    const auto [target, rank] = own_->alternatives[estimate.alternative];
    Node counted = node;
    counted.worst_rank = std::max(node.worst_rank, rank);
    counted.cost += requests_.rank_cost(estimate.alternative) +
                    pricing.worst_rank_cost(counted.worst_rank) -
                    pricing.worst_rank_cost(node.worst_rank);
    counted.requests -= estimate.term;
    requests_.count(estimate.request, estimate.alternative, 1);
    const std::size_t first_ban = bans_.size();
    if (requests_.is_taught(target)) {
        descend(counted);
    } else {
        for (int option : requests_.teaching(target)) {
            if (!promises(loose_bound(counted) - requests_.borne(option)) || nodes_left_ < 0) break;
            if (!state_->fits(option)) continue;
            take(after_taking(counted, option), option, kNone);
            ban(option);
        }
    }
    lift_bans(first_ban);
    requests_.count(estimate.request, estimate.alternative, -1);
}

// While much is at stake, finding any schedule counts for more than finding a cheap one. In a tie,
// skipping comes last.
void TreeSearch::push_child(const Node& node, int option) {
    const double limit = bound(node);
    if (!promises(limit)) return;
    const double room_worth = params::kRoomWorth * at_stake_;
    const double merit =
        limit - room_worth * (node.shortfall + node.skipped) * (own_->packing != nullptr);
    children_.push_back({limit, merit - (option == kSkip ? kTolerance / 2 : 0), option});
}

// Takes the child of most merit above `base` off the stack, while any still promises enough.
std::optional<int> TreeSearch::next_child(std::size_t base) {
    while (children_.size() > base && nodes_left_ >= 0) {
        const auto best =
            std::ranges::max_element(children_.begin() + base, children_.end(), {}, &Child::merit);
        const Child child = std::exchange(*best, children_.back());
        children_.pop_back();
        if (promises(child.bound)) return child.option;
        const auto is_beaten = [&](const Child& other) { return !promises(other.bound); };
        children_.erase(std::remove_if(children_.begin() + base, children_.end(), is_beaten),
                        children_.end());
    }
    children_.resize(base);
    return std::nullopt;
}

TreeSearch::Node TreeSearch::after_taking(Node node, int option) {
    node.cost += state_->costs[option];
    node.outlook += state_->load_price(option);
    for (const Cover& cover : own_->covers[option]) {
        const GoalBlock& block = own_->blocks[cover.block];
        const unsigned open = open_[cover.block];
        node.outlook += table_.cost(block, open & ~cover.mask) - table_.cost(block, open);
    }
    if (const PackingBound* packing = own_->packing.get()) {
        for (const Cover& cover : own_->covers[option]) {
            const GoalBlock& block = own_->blocks[cover.block];
            const unsigned open = open_[cover.block];
            node.shortfall +=
                packing->cover(block, open & ~cover.mask) - packing->cover(block, open);
        }
        const Offering& offering = state_->offering_of(option);
        const std::int64_t room = state_->schedule.limits()[packing->load] -
                                  state_->schedule.load(offering.period)[packing->load];
        node.shortfall +=
            packing->capacity(offering.period, room) -
            packing->capacity(offering.period, room - load_of(offering)[packing->load]);
    }
    // Where it may also make other alternatives free, their bound no longer holds.
    const bool teaches_targets = !own_->requests.empty() && !own_->targets[option].empty();
    if (teaches_targets && (own_->entangled || state_->is_rebate(option))) {
        node.requests = -state_->subsidy * static_cast<double>(own_->requests.size());
    }
    return node;
}

// Explores `node`, which already counts the option's cost, with the option chosen.
void TreeSearch::take(Node node, int option, int cause) {
    const auto covers = own_->covers[option];
    for (const Cover& cover : covers) {
        undo_.push_back(open_[cover.block]);
        open_[cover.block] &= static_cast<std::uint8_t>(~cover.mask);
    }
    if (!own_->requests.empty()) requests_.take(option, 1);
    if (option < own_->whole) {
        state_->schedule.push(own_->offerings[option]);
        ends_[option] = state_->problem->extent(own_->offerings[option]).end;
        raise_needs(node, option, cause);
        state_->schedule.pop();
    } else {
        node.shape = option;
        node.part = own_->shape(option).first_part;
        node.cause = cause;
        choose_section(node);
    }
    ends_[option] = kNever;
    if (!own_->requests.empty()) requests_.take(option, -1);
    for (auto cover = covers.rbegin(); cover != covers.rend(); ++cover, undo_.pop_back()) {
        open_[cover->block] = undo_.back();
    }
}

void TreeSearch::raise_needs(const Node& node, int option, int cause) {
    const std::size_t before = obligations_.size();
    if (!own_->needs_of(option).empty()) {
        const Instant ready =
            ready_by(*state_->problem, own_->offerings[option], deadline_of(cause));
        push_needs(option, ready, option, cause);
    }
    descend(node);
    obligations_.resize(before);
}

void TreeSearch::push_needs(int position, Instant ready, int option, int cause) {
    for (const Need& need : own_->needs_of(position)) {
        if (need.concurrent) {
            obligations_.push_back({need.index, kNever, state_->offering_of(option).period});
        } else {
            obligations_.push_back({need.index, ready, kUnlimited, option, cause});
        }
    }
}

void TreeSearch::ban(int option) {
    ++state_->banned[option];
    bans_.push_back(option);
}

void TreeSearch::lift_bans(std::size_t first) {
    for (; bans_.size() > first; bans_.pop_back()) --state_->banned[bans_.back()];
}

}  // namespace courseswarm::curriculum
