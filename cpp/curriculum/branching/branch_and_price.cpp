#include "curriculum/branching/branch_and_price.hpp"

#include "curriculum/branching/params.hpp"

namespace courseswarm::curriculum {

BranchAndPrice::BranchAndPrice(const Master& master, Proof& proof, const Plan& start,
                               std::uint64_t seed, Offer offer)
    : master_(master),
      proof_(proof),
      problem_(master, start, seed),
      offer_(std::move(offer)),
      open_(1) {}

bool BranchAndPrice::suits(const Master& master) {
    return master.decomposition->student_count() <= params::kMostBranchedStudents &&
           std::ssize(master.rows) <= params::kMostBranchedRows;
}

void BranchAndPrice::search(std::int64_t reached, double work, const Deadline& deadline) {
    reached_ = std::max(reached_, reached);  // nodes have been pruned against it
    work_ = work;
    deadline_ = &deadline;
    while (!open_.empty() && !must_stop()) {
        std::pop_heap(open_.begin(), open_.end());
        Node node = std::move(open_.back());
        open_.pop_back();
        if (!is_beaten(node)) dive(std::move(node));
    }
}

bool BranchAndPrice::must_stop() const {
    return called_off_ || problem_.work() > work_ || deadline_->passed();
}

void BranchAndPrice::put_back(Node node) {
    open_.push_back(std::move(node));
    std::push_heap(open_.begin(), open_.end());
}

void BranchAndPrice::dive(Node node) {
    ++dives_;
    for (bool is_first = true;; is_first = false) {
        const Verdict verdict = solve(node, is_first);
        if (verdict == Verdict::kStopped) return put_back(std::move(node));
        if (verdict != Verdict::kOpen) return;

        node.estimate = problem_.objective();
        const auto splits = problem_.splits();
        if (splits.empty()) {
            const auto total = offer_(problem_.rounded());
            called_off_ = !total;
            if (total && *total <= reached_) return;
            reached_ = total.value_or(reached_);
            return put_back(std::move(node));  // more columns may make it better still
        }
        node.in_proof = proof_.divide(node.in_proof, choose(splits));
        Node other = node;
        ++other.in_proof;
        put_back(std::move(other));
    }
}

// More columns only raise the objective, so unless `thorough` they are sought only once it is too
// low to go on.
BranchAndPrice::Verdict BranchAndPrice::solve(Node& node, bool thorough) {
    problem_.restrict_to(proof_.decisions(node.in_proof));
    const double step = master_.in_units(master_.tier.step);
    const double wanted = master_.in_units(reached_) + step - params::kPrimalTolerance;
    for (int node_limit = params::kUsualNodes;;) {
        const auto status =
            problem_.solve(wanted - params::kCutoffMargin, [&] { return must_stop(); });
        if (status == Simplex::Status::kStopped) return Verdict::kStopped;
        const bool is_open = status == Simplex::Status::kOptimal && problem_.objective() >= wanted;
        if (is_open && !thorough) return Verdict::kOpen;
        const auto [bound, added, hard] = problem_.price(proof_, node.in_proof, node_limit);
        node.bound = std::min(node.bound, bound);
        if (is_beaten(node)) return Verdict::kClosed;
        thorough &= !is_open || node.bound > problem_.objective() + params::kTailingOff * step;
        if (added > 0) continue;
        if (is_open) return Verdict::kOpen;
        if (node_limit > params::kUsualNodes) return Verdict::kClosed;
        node_limit = params::shared_nodes(params::kDecidingNodes, hard) + 1;
    }
}

// Openings come first, as they bear on many students; then whatever is most in doubt. A student
// takes the offering first, which says more than that they do not.
Decision BranchAndPrice::choose(std::span<const NodeProblem::Split> splits) {
    const auto best = std::ranges::max(splits, {}, [&](const NodeProblem::Split& split) {
        return std::pair(split.question.is_about_running(),
                         std::min(split.weight, 1 - split.weight));
    });
    return {best.question, !best.question.is_about_running() || best.weight >= 0.5};
}

}  // namespace courseswarm::curriculum
