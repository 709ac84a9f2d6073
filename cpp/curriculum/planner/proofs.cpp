#include "curriculum/planner/proofs.hpp"

namespace courseswarm::curriculum {

Proofs::Proofs(const Decomposition& decomposition, bool with_evidence)
    : decomposition_(decomposition),
      with_evidence_(with_evidence),
      by_tier_(decomposition.tiers.size()),
      head_count_(decomposition, kHeadCount, Totals(first_of_aim(decomposition.tiers)),
                  with_evidence) {
    for (std::size_t t = 0; t < by_tier_.size(); ++t) {
        by_tier_[t].emplace_back(decomposition, decomposition.tiers[t], Totals(), with_evidence);
    }
    const int first = first_of_aim(decomposition.tiers);
    if (counts_heads(decomposition.tiers[first])) head_count_tier_ = first;
}

Proof& Proofs::begin(int tier, const Totals& totals) {
    if (tier == head_count_tier_) return head_count_;
    const Totals held(totals.begin(), totals.begin() + tier);
    return by_tier_[tier].emplace_back(decomposition_, decomposition_.tiers[tier], held,
                                       with_evidence_);
}

// Nobody reaches a level of share without the one before it, so that level's proofs serve too.
const Proof& Proofs::best(int tier, const Totals& totals) const {
    if (tier == head_count_tier_) return head_count_;
    const Proof* tightest = &by_tier_[tier].front();
    for (int t = tier; t == tier || follows_share(decomposition_.tiers, t + 1); --t) {
        for (const Proof& proof : by_tier_[t]) {
            if (proof.bound() < tightest->bound() && proof.covers(totals)) tightest = &proof;
        }
    }
    return *tightest;
}

Totals Proofs::bounds(const Totals& totals) const {
    Totals all;
    for (int t = 0; t < std::ssize(totals); ++t) all.push_back(best(t, totals).bound());
    return all;
}

}  // namespace courseswarm::curriculum
