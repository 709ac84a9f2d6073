// Turns the modes that a PrecedenceBound chose into a schedule that keeps every rule: a serial
// schedule generation scheme. The activities that must end soonest go first, each after its
// suppliers, in the cheapest mode that fits.
#pragma once

#include <vector>

#include "curriculum/pricing/search_state.hpp"
#include "curriculum/pricing/sequencing/precedence_bound.hpp"

namespace courseswarm::curriculum {

class ForwardPass {
  public:
    // Forgets which activities found no place.
    void reset(SearchState& state, PrecedenceBound& bound, std::span<const char> allowed);

    // Offers the state a schedule. `ways` has each request's that are worth taking, best first.
    void run(const Ragged<Network::Way>& ways);

  private:
    struct Choice {
        double cost;
        int mode;
    };
    // An activity that is placed, as a range of `positions_`.
    struct Placed {
        int activity, option, first, end;
    };
    struct Supply {
        Instant at = kNever;
        int period = kUnlimited;
    };

    void list_by_urgency();
    int visit(int activity);
    bool place(std::span<const int> group, std::size_t next);
    void list_choices(int activity);
    bool take_sections(std::span<const int> group, std::size_t next, int option, int part);
    bool take(std::span<const int> group, std::size_t next, int option, int first);
    bool is_pinned_out(int option, std::span<const int> positions) const;
    Instant ready_for(int position) const;
    bool has_corequisites(std::size_t first) const;
    void count_goals(const Ragged<Network::Way>& ways);
    void drop_unused();

    SearchState* state_ = nullptr;
    PrecedenceBound* bound_ = nullptr;
    const Network* net_ = nullptr;
    std::span<const char> allowed_;
    int steps_left_ = 0;

    // By activity.
    std::vector<double> haste_;  // in periods: how much sooner it goes for having failed
    std::vector<int> depths_;    // on `stack_`; kNone before its visit, and kUnlimited after
    std::vector<char> is_placed_, is_used_;

    std::vector<std::pair<double, int>> urgent_;
    std::vector<int> stack_, positions_;
    std::vector<Placed> placed_;
    std::vector<Supply> supplies_, undo_;  // by need, and earlier values
    std::vector<char> flags_;
    std::vector<Choice> choices_;  // a stack
    std::vector<double> costs_;
};

}  // namespace courseswarm::curriculum
