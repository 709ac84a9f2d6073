#include "curriculum/master/proof.hpp"

namespace courseswarm::curriculum {

Proof::Proof(const Decomposition& decomposition, const Tier& tier, Totals held, bool with_evidence)
    : decomposition_(decomposition),
      tier_(tier),
      held_(std::move(held)),
      with_evidence_(with_evidence),
      nodes_(1) {
    nodes_[kRoot].priced = nodes_[kRoot].bound = bound_without_prices(decomposition, tier);
}

double Proof::propose(int node, Prices prices, const PricingHints& hints) {
    const auto found = bound_at(decomposition_, tier_, held_, prices, decisions(node), hints);
    if (!found) return kProhibitive;
    if (found->total >= nodes_[node].priced) return found->unrounded;
    nodes_[node].priced = found->total;
    if (with_evidence_) nodes_[node].prices = std::move(prices);
    for (; node != kNone; node = nodes_[node].parent) {
        Node& own = nodes_[node];
        own.bound = own.priced;
        if (const int child = own.first_child; child != kNone) {
            own.bound = std::min(own.bound, std::max(nodes_[child].bound, nodes_[child + 1].bound));
        }
    }
    return found->unrounded;
}

int Proof::divide(int node, Decision decision) {
    if (nodes_[node].first_child != kNone) throw std::logic_error("a case is divided twice");
    nodes_[node].first_child = static_cast<int>(nodes_.size());
    nodes_.push_back({node, decision});
    decision.answer = !decision.answer;
    nodes_.push_back({node, decision});
    return nodes_[node].first_child;
}

void Proof::raise_held(const Totals& totals) {
    for (std::size_t t = 0; t < held_.size(); ++t) held_[t] = std::max(held_[t], totals[t]);
}

std::int64_t Proof::bound(int node) const {
    std::int64_t least = kNoLimit;
    for (; node != kNone; node = nodes_[node].parent) least = std::min(least, nodes_[node].bound);
    return least;
}

std::vector<Decision> Proof::decisions(int node) const {
    std::vector<Decision> path;
    for (; node != kRoot; node = nodes_[node].parent) path.push_back(nodes_[node].decision);
    return path;
}

bool Proof::covers(const Totals& totals) const {
    return std::ranges::equal(held_, std::span(totals).first(held_.size()), std::less_equal{});
}

Evidence Proof::evidence() const {
    Evidence evidence{bound(), held_, {}};
    std::vector<int> listed{kRoot};
    for (std::size_t next = 0; next < listed.size(); ++next) {
        const Node& node = nodes_[listed[next]];
        if (node.priced <= bound()) {
            evidence.cases.push_back({node.prices});
            continue;
        }
        const Decision& first = nodes_[node.first_child].decision;
        const int place = static_cast<int>(listed.size());
        evidence.cases.push_back({.question = first, .yes = place, .no = place + 1});
        listed.push_back(node.first_child + !first.answer);
        listed.push_back(node.first_child + first.answer);
    }
    return evidence;
}

}  // namespace courseswarm::curriculum
