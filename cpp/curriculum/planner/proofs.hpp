// Every proof of a search. A better plan may be worse in a later tier than a proof assumed, so the
// bounds are always those of the proofs that cover the plan in hand.
#pragma once

#include <deque>

#include "curriculum/master/proof.hpp"

namespace courseswarm::curriculum {

inline bool counts_heads(const Tier& tier) { return tier.if_served != 0 && !tier.weighted; }

class Proofs {
  public:
    Proofs(const Decomposition& decomposition, bool with_evidence);

    // A new proof for a tier, about the plans that have at least these totals in the earlier ones.
    Proof& begin(int tier, const Totals& totals);

    // The tightest for a tier, among those that cover a plan with these totals.
    const Proof& best(int tier, const Totals& totals) const;
    Totals bounds(const Totals& totals) const;

    // The proof about students served that covers every valid plan. Under an aim that starts with
    // that figure, it is also the proof of that tier.
    Proof& head_count() { return head_count_; }

  private:
    const Decomposition& decomposition_;
    const bool with_evidence_;
    std::vector<std::deque<Proof>> by_tier_;  // the first of each covers every plan
    Proof head_count_;
    int head_count_tier_ = kNone;
};

}  // namespace courseswarm::curriculum
