#include "curriculum/model/counting.hpp"

namespace courseswarm::curriculum {
namespace {

std::int64_t cost_of(const GoalMet& pair) {
    const std::int64_t rank = pair.rank;
    return (rank << 32) + rank * rank;
}

}  // namespace

std::span<const GoalMet> Counting::count(int student, const Learning& learning) {
    return count_if(student, [&](int objective) { return learning.knows(objective); });
}

std::span<const GoalMet> Counting::count(int student, std::span<const int> known) {
    return count_if(student, [&](int objective) { return contains(known, objective); });
}

// Each request takes its best objectives. Only if two take the same is a matching needed.
template <class Knows>
std::span<const GoalMet> Counting::count_if(int student, Knows&& knows) {
    const auto requests = problem_->requests[student];
    counted_.clear();
    bool contested = false;
    for (int position = 0; position < std::ssize(requests); ++position) {
        int left = problem_->request_needs[requests[position]];
        for (const auto& [objective, rank] : problem_->request_alternatives[requests[position]]) {
            if (!knows(objective)) continue;
            contested |= std::exchange(holder_[objective], position) != kNone;
            counted_.push_back({position, objective, rank});
            if (--left == 0) break;
        }
    }
    for (const GoalMet& goal : counted_) holder_[goal.objective] = kNone;
    if (contested) match(requests, knows);
    return counted_;
}

// A matching of greatest size and least cost, by successive shortest paths.
template <class Knows>
void Counting::match(std::span<const int> requests, Knows&& knows) {
    pairs_.clear();
    std::vector<int> room;
    for (int position = 0; position < std::ssize(requests); ++position) {
        room.push_back(problem_->request_needs[requests[position]]);
        for (const auto& [objective, rank] : problem_->request_alternatives[requests[position]]) {
            if (knows(objective)) pairs_.push_back({position, objective, rank});
        }
    }
    while (augment(room)) continue;
    counted_.clear();
    for (int pair = 0; pair < std::ssize(pairs_); ++pair) {
        if (holder_[pairs_[pair].objective] == pair) counted_.push_back(pairs_[pair]);
    }
    for (const GoalMet& goal : counted_) holder_[goal.objective] = kNone;
}

// Bellman-Ford over the requests. A request reaches another by taking over one of its objectives.
bool Counting::augment(std::vector<int>& room) {
    constexpr std::int64_t kUnreached = std::numeric_limits<std::int64_t>::max();
    std::vector<std::int64_t> distance;
    for (int left : room) distance.push_back(left > 0 ? 0 : kUnreached);
    std::vector<int> reached_by(room.size(), kNone);
    std::int64_t least = kUnreached;
    int last = kNone;
    for (bool again = true; std::exchange(again, false);) {
        for (int pair = 0; pair < std::ssize(pairs_); ++pair) {
            const int held = holder_[pairs_[pair].objective];
            if (held == pair || distance[pairs_[pair].request] == kUnreached) continue;
            const std::int64_t cost = distance[pairs_[pair].request] + cost_of(pairs_[pair]);
            if (held == kNone) {
                if (cost < least) least = cost, last = pair;
            } else if (cost - cost_of(pairs_[held]) < distance[pairs_[held].request]) {
                distance[pairs_[held].request] = cost - cost_of(pairs_[held]);
                reached_by[pairs_[held].request] = pair;
                again = true;
            }
        }
    }
    for (int pair = last; pair != kNone;) {
        holder_[pairs_[pair].objective] = pair;
        const int request = pairs_[pair].request;
        pair = reached_by[request];
        if (pair == kNone) --room[request];
    }
    return last != kNone;
}

}  // namespace courseswarm::curriculum
