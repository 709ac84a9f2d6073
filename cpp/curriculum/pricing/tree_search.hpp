// Depth-first branch and bound over one student's options. It branches on what is still wanted: a
// section of the course in hand, a prerequisite, a rebate, a goal or an alternative.
#pragma once

#include <optional>
#include <vector>

#include "curriculum/pricing/cover_table.hpp"
#include "curriculum/pricing/goal_order.hpp"
#include "curriculum/pricing/packing_bound.hpp"
#include "curriculum/pricing/request_bound.hpp"

namespace courseswarm::curriculum {

class TreeSearch {
  public:
    // Turns to the schedules that meet every goal within reach, or to those that `skip` some.
    void prepare(SearchState& state, bool skips);

    // Sets up the root, and returns what the bound takes off there for the open goals.
    double relax(const Multipliers& multipliers);
    double root_bound() const { return bound(root_); }

    // Searches from the root. Returns whether it saw everything within the limit.
    bool explore(int node_limit);

    int nodes_spent = 0;  // until the caller resets it

    // Until the next `prepare`, goals come in their own order.
    void fix_order() { order_.fix(); }

    // No schedule is worth more than this, less its costs and `skip_cost` for each goal it skips.
    double top() const { return top_[0]; }
    double skip_cost() const { return skip_cost_; }

  private:
    // Something that must be taught in time, for the sake of the option `raised_by`.
    struct Obligation {
        int need = kNone;
        Instant deadline = kNever;
        int last_period = kUnlimited;
        int raised_by = kNone, parent = kNone;
    };
    // Where a branch stands. It is passed by value, so that backing out is free.
    struct Node {
        double cost = 0;       // of the options and ranks chosen
        double outlook = 0;    // the cover of the open goals, less the worth of the unused load
        double requests = 0;   // the bound on the open requests
        double shortfall = 0;  // the packing bound
        int skipped = 0;       // goals of the table that were given up
        int lost = 0;          // goals of the requests that cannot be met
        int worst_rank = 1;
        int block = 0;       // blocks before this one are settled
        int obligation = 0;  // and so are obligations
        int rebate = 0;      // and rebates
        // The shape whose sections are being chosen, its next part, and the obligation it meets.
        int shape = kNone, part = 0, cause = kNone;
    };
    struct Child {
        double bound, merit;
        int option;
    };

    double loose_bound(const Node& node) const;
    double bound(const Node& node) const;
    bool promises(double bound) const { return state_->best.yields_to(bound); }

    void descend(Node node);
    bool still_promises(Node& node, RequestBound::Estimate& estimate);
    void choose_section(Node node);
    void close_shape(Node node);
    void decide_rebate(Node node);
    void meet_obligation(Node node);
    bool is_in_time(int option, int obligation) const;
    bool is_met_by(int option, const Obligation& obligation) const;
    void meet_goal(const Node& node);
    void meet_requests(Node node, RequestBound::Estimate estimate);
    void count_alternative(const Node& node, const RequestBound::Estimate& estimate);
    void push_child(const Node& node, int option);
    std::optional<int> next_child(std::size_t base);
    Node after_taking(Node node, int option);
    void take(Node node, int option, int cause);
    void raise_needs(const Node& node, int option, int cause);
    void push_needs(int position, Instant ready, int option, int cause);
    void ban(int option);
    void lift_bans(std::size_t first);
    Instant deadline_of(int cause) const {
        return cause == kNone ? kNever : obligations_[cause].deadline;
    }

    SearchState* state_ = nullptr;
    const Candidates* own_ = nullptr;
    int nodes_left_ = 0;
    Node root_;
    double at_stake_ = 0;  // at the node in hand

    double skip_cost_ = 0;
    std::vector<double> top_;  // by goals skipped: the most that worth and skipping can add
    CoverTable table_;
    GoalOrder order_;
    RequestBound requests_;

    std::vector<Instant> ends_;              // by option: when it ends if it is chosen, else kNever
    std::vector<int> positions_;             // of the sections chosen
    std::vector<std::uint8_t> open_, undo_;  // goal masks by block, and earlier values of them
    std::vector<Obligation> obligations_;
    std::vector<int> bans_, exclusions_;  // stacks of options and of alternatives
    std::vector<Child> children_;         // a stack
};

}  // namespace courseswarm::curriculum
