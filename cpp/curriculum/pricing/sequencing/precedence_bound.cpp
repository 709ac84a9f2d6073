#include "curriculum/pricing/sequencing/precedence_bound.hpp"

#include "curriculum/pricing/pricing_problem.hpp"

namespace courseswarm::curriculum {

void PrecedenceBound::reset(const Network& net, double fine) {
    net_ = &net;
    fine_ = fine;
    held_.assign(net.modes.items().size(), 0);
    messages_.assign(net.message_count, 0);
    modes_.resize(net.activity_count());
    cuts_.resize(net.activity_count());
    arcs_.resize(net.precedences.size());
}

void PrecedenceBound::sweep_forward() {
    for (int activity = 0; activity < net_->activity_count(); ++activity) {
        for (int p : net_->inputs[activity]) pull_to_activity(net_->precedences[p]);
        push(activity, true);
    }
}

double PrecedenceBound::sweep_backward(std::span<const double> lean) {
    for (int a = 0; a < net_->activity_count(); ++a) cuts_[a] = net_->mode_count(a);
    for (int activity = net_->activity_count(); activity-- > 0;) {
        choose_mode(activity, lean[activity]);
        for (int a : net_->outputs[activity]) pull_to_supplier(net_->arcs[a]);
        push(activity, false);
    }
    // A pull leaves a precedence's least at zero. Only around a cycle has a push come last.
    for (const Precedence& precedence : net_->precedences) {
        const auto is_later = [&](const Arc& arc) { return arc.supplier > precedence.activity; };
        if (std::ranges::all_of(net_->arcs_of(precedence), is_later)) pull_to_activity(precedence);
    }
    double bound = 0;
    for (int a = 0; a < net_->activity_count(); ++a) bound += std::ranges::min(held(a));
    return bound;
}

double PrecedenceBound::slack() {
    double total = 0;
    for (int a = 0; a < net_->activity_count(); ++a) {
        total += held(a)[modes_[a]] - std::ranges::min(held(a));
    }
    for (const Precedence& p : net_->precedences) {
        total += messages_[p.first_message + modes_[p.activity]];
    }
    for (const Arc& arc : net_->arcs) total += messages_[arc.first_message + modes_[arc.supplier]];
    return total;
}

void PrecedenceBound::look_ahead(int activity, std::vector<double>& costs) {
    const auto own = held(activity);
    costs.assign(own.begin(), own.end());
    for (int p : net_->inputs[activity]) {
        const double* message = &messages_[net_->precedences[p].first_message];
        for (std::size_t m = 0; m < own.size(); ++m) costs[m] += message[m];
    }
}

// A pull gives each mode the least that the precedence holds with that mode.
void PrecedenceBound::pull_to_activity(const Precedence& precedence) {
    const double least = find_delays(precedence, nullptr);
    const auto own = held(precedence.activity);
    double* message = &messages_[precedence.first_message];
    for (std::size_t m = 0; m < own.size(); ++m) {
        own[m] += message[m] + least + delays_[m];
        message[m] = -least - delays_[m];
    }
}

void PrecedenceBound::pull_to_supplier(const Arc& arc) {
    const Precedence& precedence = net_->precedences[arc.precedence];
    const double others = find_delays(precedence, &arc);
    const double* needing = &messages_[precedence.first_message];
    const int* cuts = net_->cuts_of(arc);
    const auto own = held(arc.supplier);
    double least = kProhibitive;  // without this supplier, and then with each sooner mode of it
    minima_.assign(own.size() + 1, kProhibitive);
    for (std::size_t m = 0; m < delays_.size(); ++m) {
        least = std::min(least, needing[m] + delays_[m]);
        minima_[cuts[m]] = std::min(minima_[cuts[m]], needing[m]);
    }
    double* message = &messages_[arc.first_message];
    for (auto m = own.size(); m-- > 0;) {
        least = std::min(least, minima_[m + 1]);
        own[m] += message[m] + others + least;
        message[m] = -others - least;
    }
}

// Returns the least that the suppliers hold, and fills `delays_`: for each mode of the activity,
// how much more it takes to have one of them in time.
double PrecedenceBound::find_delays(const Precedence& precedence, const Arc* except) {
    delays_.assign(net_->mode_count(precedence.activity), fine_);
    double total = 0;
    for (const Arc& arc : net_->arcs_of(precedence)) {
        if (&arc == except) continue;
        const double least = find_prefix_minima(arc);
        const int* cuts = net_->cuts_of(arc);
        for (std::size_t m = 0; m < delays_.size(); ++m) {
            delays_[m] = std::min(delays_[m], minima_[cuts[m]] - least);
        }
        total += least;
    }
    return total;
}

double PrecedenceBound::find_prefix_minima(const Arc& arc) {
    const double* message = &messages_[arc.first_message];
    const int count = net_->mode_count(arc.supplier);
    minima_.resize(count + 1);
    double least = minima_[0] = kProhibitive;
    for (int m = 0; m < count; ++m) minima_[m + 1] = least = std::min(least, message[m]);
    return least;
}

// Shares what an activity holds among the precedences that the sweep comes to next.
void PrecedenceBound::push(int activity, bool forward) {
    const auto inputs = net_->inputs[activity], outputs = net_->outputs[activity];
    const auto next = forward ? outputs : inputs;
    if (next.empty()) return;
    const double share = 1.0 / static_cast<double>(std::max(inputs.size(), outputs.size()));
    const auto own = held(activity);
    for (int index : next) {
        double* message = &messages_[forward ? net_->arcs[index].first_message
                                             : net_->precedences[index].first_message];
        for (std::size_t m = 0; m < own.size(); ++m) message[m] += share * own[m];
    }
    for (double& cost : own) cost *= 1 - share * static_cast<double>(next.size());
}

// What comes after is chosen, and sets a deadline; what comes before speaks through its messages.
void PrecedenceBound::choose_mode(int activity, double lean) {
    const auto own = held(activity);
    costs_.assign(own.begin(), own.end());
    for (int a : net_->outputs[activity]) {
        const double* message = &messages_[net_->arcs[a].first_message];
        for (std::size_t m = 0; m < own.size(); ++m) costs_[m] += message[m];
    }
    costs_.back() += lean;
    int mode = cuts_[activity] - 1;
    for (int m = mode; m-- > 0;) mode = costs_[m] < costs_[mode] - kTolerance ? m : mode;
    modes_[activity] = mode;
    for (int p : net_->inputs[activity]) choose_arc(p, mode);
}

// A supplier that is due already costs only what it takes to have it sooner.
void PrecedenceBound::choose_arc(int index, int mode) {
    const Precedence& precedence = net_->precedences[index];
    arcs_[index] = kNone;
    double least = kProhibitive;
    for (int a = precedence.first_arc; a < precedence.end_arc; ++a) {
        const Arc& arc = net_->arcs[a];
        const int cut = net_->cuts_of(arc)[mode], due = cuts_[arc.supplier];
        if (cut == 0 || cut == net_->mode_count(arc.supplier)) continue;
        double extra = 0;
        if (net_->arcs_of(precedence).size() > 1) {
            find_prefix_minima(arc);
            extra = minima_[std::min(cut, due)] - minima_[due] + kTolerance * (due > cut);
        }
        if (extra < least) least = extra, arcs_[index] = a;
    }
    if (arcs_[index] == kNone) return;
    const Arc& arc = net_->arcs[arcs_[index]];
    cuts_[arc.supplier] = std::min(cuts_[arc.supplier], net_->cuts_of(arc)[mode]);
}

}  // namespace courseswarm::curriculum
