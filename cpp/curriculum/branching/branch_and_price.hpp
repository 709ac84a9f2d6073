// Closes the gap between a plan and its bound by branching on the relaxation. It takes the most
// promising open node, and dives from there until the relaxation falls short of a better plan.
#pragma once

#include <functional>
#include <optional>

#include "curriculum/branching/node_problem.hpp"
#include "curriculum/master/deadline.hpp"

namespace courseswarm::curriculum {

class BranchAndPrice {
  public:
    // Is given plans that may be better. Returns the best total so far, or nothing to end the
    // search.
    using Offer = std::function<std::optional<std::int64_t>(const Plan&)>;

    // Whether the master is small enough for the simplex method.
    static bool suits(const Master& master);

    BranchAndPrice(const Master& master, const Plan& start, std::uint64_t seed, Offer offer);

    // Looks for a total above `reached`, until it has done this much work in all. It can go on
    // later.
    void search(std::int64_t reached, double work, const Deadline& deadline);

    // No plan that keeps the floors has a greater total.
    std::int64_t bound() const;

    int dives() const { return dives_; }

  private:
    struct Node {
        std::vector<Decision> decisions;
        double bound = kProhibitive;     // proved, in the tier's units
        double estimate = kProhibitive;  // the objective of its parent

        bool operator<(const Node& other) const { return estimate < other.estimate; }
    };
    enum class Verdict { kOpen, kPruned, kUndecided, kStopped };

    void dive(Node node);
    Verdict solve(Node& node, bool thorough);
    Decision choose(std::span<const NodeProblem::Split> splits) const;
    bool must_stop() const;
    bool is_beaten(double bound) const { return master_.round_down(bound) <= reached_; }
    void put_back(Node node);

    const Master& master_;
    NodeProblem problem_;
    Offer offer_;
    std::vector<Node> open_;            // a heap
    double undecided_ = -kProhibitive;  // the bound of the nodes that were given up
    std::int64_t reached_ = std::numeric_limits<std::int64_t>::min();
    double work_ = 0;
    const Deadline* deadline_ = nullptr;
    bool called_off_ = false;
    int dives_ = 0;
};

}  // namespace courseswarm::curriculum
