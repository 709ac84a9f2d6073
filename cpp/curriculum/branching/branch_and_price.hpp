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

    BranchAndPrice(const Master& master, Proof& proof, const Plan& start, std::uint64_t seed,
                   Offer offer);

    // Looks for a total above `reached`, until it has done this much work in all. It can go on
    // later.
    void search(std::int64_t reached, double work, const Deadline& deadline);

    int dives() const { return dives_; }

  private:
    struct Node {
        int in_proof = Proof::kRoot;
        double bound = kProhibitive;     // the least that prices have shown, before rounding
        double estimate = kProhibitive;  // the objective of its parent

        bool operator<(const Node& other) const { return estimate < other.estimate; }
    };
    enum class Verdict { kOpen, kClosed, kStopped };  // closed: beaten, or given up

    void dive(Node node);
    Verdict solve(Node& node, bool thorough);
    static Decision choose(std::span<const NodeProblem::Split> splits);
    bool must_stop() const;
    bool is_beaten(const Node& node) const { return proof_.bound(node.in_proof) <= reached_; }
    void put_back(Node node);

    const Master& master_;
    Proof& proof_;
    NodeProblem problem_;
    Offer offer_;
    std::vector<Node> open_;  // a heap
    std::int64_t reached_ = std::numeric_limits<std::int64_t>::min();
    double work_ = 0;
    const Deadline* deadline_ = nullptr;
    bool called_off_ = false;
    int dives_ = 0;
};

}  // namespace courseswarm::curriculum
