// What a student could give up to make room for an objective, and still be better off.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "curriculum/model/judge.hpp"

namespace courseswarm::curriculum {

// A student's schedule in two. Nothing that is kept builds on what is dropped.
struct Exchange {
    std::vector<int> kept, dropped;
    std::vector<int> known;  // the objectives of their requests that they still have
};

// It holds scratch space, so use one per thread. Its exchanges last until the next `start`.
class Exchanges {
  public:
    explicit Exchanges(const ProblemData& problem)
        : problem_(problem), judge_(problem), planned_(problem), counting_(problem) {}

    void start(int student, std::span<const int> taken);

    // Drops the course that teaches `displaced`, if it gives nothing else and nothing builds on it.
    // Otherwise, and for kNone, it drops nothing.
    const Exchange& usual(int displaced);

    // Those that drop something and that a route to the objective might pay for, smallest first.
    std::vector<const Exchange*> promising(int objective);

    // Whether a route to the objective gives more goals than today, or as many at better ranks.
    bool gains(const Exchange& exchange, int objective, std::span<const int> route);

    // In a plan that was edited, the sections that make no whole course, such as two labs without
    // their lecture, and whose course leads to the objective. A route may keep or drop each of
    // them, so one that a pin holds in place is not listed.
    std::vector<int> loose_sections(int objective) const;

  private:
    struct Node {
        Exchange exchange;
        std::optional<std::vector<Node*>> smaller;  // with one more course dropped
    };

    Node& node_keeping(const std::vector<int>& kept);
    const std::vector<Node*>& smaller_than(Node& node);
    std::optional<std::vector<int>> without(std::span<const int> kept, int offering);
    bool is_better(const Exchange& exchange, std::span<const int> learned);
    bool is_pinned(int offering) const;

    const ProblemData& problem_;
    Judge judge_;
    Learning planned_;  // follows `taken_`
    Counting counting_;
    int student_ = 0;
    std::vector<int> taken_, known_;
    std::vector<int> broken_;  // of `taken_`: those that break a rule on parts or order already
    std::vector<GoalMet> met_;
    std::map<std::vector<int>, Node> nodes_;  // by what they keep
};

}  // namespace courseswarm::curriculum
