#include "curriculum/pricing/sequencing/time_windows.hpp"

namespace courseswarm::curriculum {

void find_time_windows(const SearchState& state, bool all_goals, std::vector<char>& allowed) {
    const Network& net = *state.own->network;
    const auto modes_of = [&](int activity) {
        return std::span(allowed).subspan(net.modes.start(activity), net.mode_count(activity));
    };
    allowed.clear();
    for (int option : net.modes.items())
        allowed.push_back(option == kNone || !state.banned[option]);

    std::vector<char> in_time;
    for (const Network::Precedence& precedence : net.precedences) {
        const auto own = modes_of(precedence.activity);
        in_time.assign(own.size(), false);
        for (const Network::Arc& arc : net.arcs_of(precedence)) {
            const auto supplier = modes_of(arc.supplier);
            const auto soonest = std::ranges::find(supplier, true) - supplier.begin();
            for (std::size_t m = 0; m < own.size(); ++m)
                in_time[m] |= soonest < net.cuts_of(arc)[m];
        }
        for (std::size_t m = 0; m < own.size(); ++m) own[m] &= in_time[m];
    }
    if (!all_goals) return;

    for (int request = 0; request < net.ways.size(); ++request) {
        if (std::ssize(net.ways[request]) > net.wanted[request]) continue;
        for (const Network::Way& way : net.ways[request]) {
            if (way.activity != kNone) modes_of(way.activity).back() = false;
        }
    }
    for (auto p = net.precedences.rbegin(); p != net.precedences.rend(); ++p) {
        if (net.arcs_of(*p).size() > 1) continue;
        const Network::Arc& arc = net.arcs[p->first_arc];
        const auto own = modes_of(p->activity);
        int cut = 0;
        for (std::size_t m = 0; m < own.size(); ++m) {
            if (own[m]) cut = std::max(cut, net.cuts_of(arc)[m]);
        }
        std::ranges::fill(modes_of(arc.supplier).subspan(cut), false);
    }
}

}  // namespace courseswarm::curriculum
