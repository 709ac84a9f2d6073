// A lower bound on the cost of a network's activities, by sequential message passing (Kolmogorov,
// 2015). Costs move between activities and their precedences, which changes no schedule's total.
// The sum of the least that each then holds is the bound.
//
// It takes one mode of each activity. Where no cost is negative and nothing is pinned, that loses
// nothing: of two courses that teach the same, the later can be dropped.
#pragma once

#include <span>
#include <vector>

#include "curriculum/pricing/sequencing/network.hpp"

namespace courseswarm::curriculum {

class PrecedenceBound {
  public:
    // All costs are zero, and breaking a precedence costs `fine`.
    void reset(const Network& net, double fine);

    // What each of an activity's modes holds. Add to it to change its cost.
    std::span<double> held(int activity) {
        return {held_.data() + net_->modes.start(activity), net_->modes[activity].size()};
    }

    void sweep_forward();

    // Also chooses modes that keep the precedences, each as late as costs no more. Omitting an
    // activity costs `lean[activity]` more in that choice. Returns the bound.
    double sweep_backward(std::span<const double> lean);

    // The rest is about the last backward sweep.
    int mode(int activity) const { return modes_[activity]; }
    // The arc that supplies a precedence, or kNone if the mode chosen needs none.
    int arc(int precedence) const { return arcs_[precedence]; }
    // How far the cost of the chosen modes is above the bound.
    double slack();
    // Each mode's cost, with what it means for the activities that come after.
    void look_ahead(int activity, std::vector<double>& costs);

  private:
    using Precedence = Network::Precedence;
    using Arc = Network::Arc;

    void pull_to_activity(const Precedence& precedence);
    void pull_to_supplier(const Arc& arc);
    double find_delays(const Precedence& precedence, const Arc* except);
    double find_prefix_minima(const Arc& arc);
    void push(int activity, bool forward);
    void choose_mode(int activity, double lean);
    void choose_arc(int precedence, int mode);

    const Network* net_ = nullptr;
    double fine_ = 0;
    std::vector<double> held_;       // by mode
    std::vector<double> messages_;   // what the precedences hold
    std::vector<int> modes_, cuts_;  // by activity: its mode, and how many are in time
    std::vector<int> arcs_;          // by precedence
    std::vector<double> delays_, minima_, costs_;
};

}  // namespace courseswarm::curriculum
