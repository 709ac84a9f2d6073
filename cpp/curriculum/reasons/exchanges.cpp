#include "curriculum/reasons/exchanges.hpp"

#include <set>

namespace courseswarm::curriculum {
namespace {

// Each costs a search for routes, and a long schedule has very many subsets.
constexpr std::size_t kMostPromising = 32;

// The objective, what the offerings that teach it need, and so on, short of what the student `has`.
template <class Has>
std::vector<int> with_bases(const ProblemData& problem, int objective, Has&& has) {
    std::vector<int> found{objective};
    std::set<int> seen{objective};
    for (std::size_t i = 0; i < found.size(); ++i) {
        for (int source : problem.offerings_teaching(found[i])) {
            for (const auto bases : {problem.needs(source), problem.corequisites(source)}) {
                for (int base : bases) {
                    if (!has(base) && seen.insert(base).second) found.push_back(base);
                }
            }
        }
    }
    return found;
}

void add_taught(const ProblemData& problem, std::span<const int> offerings,
                std::vector<int>& learned) {
    for (int offering : offerings) {
        for (int objective : problem.teaches(offering)) {
            if (!contains(learned, objective)) learned.push_back(objective);
        }
    }
}

}  // namespace

void Exchanges::start(int student, std::span<const int> taken) {
    student_ = student;
    taken_.assign(taken.begin(), taken.end());
    nodes_.clear();
    planned_.follow(student, taken);
    const auto met = counting_.count(student, planned_);
    met_.assign(met.begin(), met.end());
    broken_.clear();
    judge_.broken_as_a_whole(student, taken);
    for (std::size_t i = 0; i < taken.size(); ++i) {
        if (judge_.broken_by(taken, i) != 0) broken_.push_back(taken[i]);
    }
}

const Exchange& Exchanges::usual(int displaced) {
    Node& whole = node_keeping(taken_);
    const auto source = std::ranges::find_if(
        taken_, [&](int offering) { return contains(problem_.teaches(offering), displaced); });
    if (source == taken_.end()) return whole.exchange;
    std::vector<int> rest;
    copy_without(problem_, taken_, *source, rest);
    for (const Node* node : smaller_than(whole)) {
        const auto is_lost = [&](const GoalMet& goal) {
            return goal.objective != displaced && !contains(node->exchange.known, goal.objective);
        };
        if (node->exchange.kept == rest && std::ranges::none_of(met_, is_lost)) {
            return node->exchange;
        }
    }
    return whole.exchange;
}

// Dropping more never makes a gain of a loss, so only promising exchanges are taken further.
std::vector<const Exchange*> Exchanges::promising(int objective) {
    std::vector<int> at_best;
    const auto has = [&](int base) { return planned_.knows(base); };
    for (int sought : with_bases(problem_, objective, has)) {
        add_taught(problem_, problem_.offerings_teaching(sought), at_best);
    }
    std::vector<Node*> nodes{&node_keeping(taken_)};
    std::vector<const Exchange*> found;
    for (std::size_t i = 0; i < nodes.size() && found.size() < kMostPromising; ++i) {
        for (Node* node : smaller_than(*nodes[i])) {
            if (contains(nodes, node) || !is_better(node->exchange, at_best)) continue;
            nodes.push_back(node);
            found.push_back(&node->exchange);
        }
    }
    return found;
}

bool Exchanges::gains(const Exchange& exchange, int objective, std::span<const int> route) {
    std::vector<int> learned{objective};
    add_taught(problem_, route, learned);
    return is_better(exchange, learned);
}

std::vector<int> Exchanges::loose_sections(int objective) const {
    if (broken_.empty()) return {};
    const auto sought =
        with_bases(problem_, objective, [&](int base) { return planned_.knew(base); });
    std::vector<int> loose, held;
    for (std::size_t i = 0; i < taken_.size(); ++i) {
        const int section = taken_[i];
        const auto is_sought = [&](int taught) { return contains(sought, taught); };
        if (planned_.is_whole(i) || std::ranges::none_of(problem_.teaches(section), is_sought)) {
            continue;
        }
        const auto goes_with = [&](int other) {
            return rules::Parts::go_together(problem_, problem_.offerings[section],
                                             problem_.offerings[other]);
        };
        const bool stays = is_pinned(section) && std::ranges::all_of(held, goes_with);
        (stays ? held : loose).push_back(section);
    }
    return loose;
}

Exchanges::Node& Exchanges::node_keeping(const std::vector<int>& kept) {
    const auto [place, is_new] = nodes_.try_emplace(kept);
    if (!is_new) return place->second;
    Exchange& exchange = place->second.exchange;
    exchange.kept = kept;
    for (int offering : taken_) {
        if (!contains(kept, offering)) exchange.dropped.push_back(offering);
    }
    judge_.broken_as_a_whole(student_, kept);
    for (int request : problem_.requests[student_]) {
        for (const Alternative& one : problem_.request_alternatives[request]) {
            if (judge_.learning().knows(one.objective)) exchange.known.push_back(one.objective);
        }
    }
    return place->second;
}

const std::vector<Exchanges::Node*>& Exchanges::smaller_than(Node& node) {
    if (node.smaller) return *node.smaller;
    auto& smaller = node.smaller.emplace();
    for (int offering : node.exchange.kept) {
        const auto rest = without(node.exchange.kept, offering);
        Node* next = rest ? &node_keeping(*rest) : nullptr;
        if (next && !contains(smaller, next)) smaller.push_back(next);
    }
    return smaller;
}

// The rest, once a course and all that builds on it are gone; nothing if a pin holds one of them.
std::optional<std::vector<int>> Exchanges::without(std::span<const int> kept, int offering) {
    std::vector<int> rest(kept.begin(), kept.end()), fewer;
    for (std::vector<int> going{offering}; !going.empty();) {
        for (int one : going) {
            copy_without(problem_, rest, one, fewer);
            rest.swap(fewer);
        }
        going.clear();
        judge_.broken_as_a_whole(student_, rest);
        for (std::size_t i = 0; i < rest.size(); ++i) {
            if (judge_.broken_by(rest, i) != 0 && !contains(broken_, rest[i])) {
                going.push_back(rest[i]);
            }
        }
    }
    const auto breaks_pin = [&](int one) { return is_pinned(one) && !contains(rest, one); };
    if (std::ranges::any_of(kept, breaks_pin)) return std::nullopt;
    return rest;
}

bool Exchanges::is_better(const Exchange& exchange, std::span<const int> learned) {
    known_ = exchange.known;
    known_.insert(known_.end(), learned.begin(), learned.end());
    return merit_of(counting_.count(student_, known_)) > merit_of(met_);
}

bool Exchanges::is_pinned(int offering) const {
    return std::ranges::any_of(problem_.pins[student_], [&](const Pin& pin) {
        return pin.must && pin.names(problem_.offerings[offering]);
    });
}

}  // namespace courseswarm::curriculum
