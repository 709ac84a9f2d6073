// What has been proved about one tier. It is a tree of cases, and the root is every valid plan that
// holds the earlier tiers. A search can only propose prices for a case, or divide a case in two, so
// it can neither state a bound of its own nor lose a branch.
#pragma once

#include "curriculum/master/bound.hpp"

namespace courseswarm::curriculum {

class Proof {
  public:
    static constexpr int kRoot = 0;

    // `held` has a total for each earlier tier. Prices are kept only `with_evidence`.
    Proof(const Decomposition& decomposition, const Tier& tier, Totals held, bool with_evidence);

    // Lowers the bound of a case to what these prices prove, and returns that before rounding.
    double propose(int node, Prices prices, const PricingHints& hints);

    // Returns the case in which the decision holds. The opposite case is the one after it.
    int divide(int node, Decision decision);

    // Narrows the proof to the plans that have these higher totals. Its bounds still hold.
    void raise_held(const Totals& totals);

    std::int64_t bound() const { return nodes_[kRoot].bound; }
    std::int64_t bound(int node) const;
    std::vector<Decision> decisions(int node) const;

    // Whether the proof speaks of a plan with these totals, and so of all that are as good.
    bool covers(const Totals& totals) const;

    // The cases that prove the bound. A case whose own prices are enough is not divided further.
    Evidence evidence() const;

  private:
    struct Node {
        int parent = kNone;
        Decision decision{};  // what sets it apart within its parent
        int first_child = kNone;
        std::int64_t priced = kNoLimit;  // what its own prices prove
        std::int64_t bound = kNoLimit;   // that, or less if both its children have less
        Prices prices{};
    };

    const Decomposition& decomposition_;
    const Tier tier_;
    Totals held_;
    const bool with_evidence_;
    std::vector<Node> nodes_;
};

}  // namespace courseswarm::curriculum
