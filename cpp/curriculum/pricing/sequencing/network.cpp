#include "curriculum/pricing/sequencing/network.hpp"

#include <map>

#include "curriculum/pricing/candidates.hpp"
#include "curriculum/pricing/params.hpp"

namespace courseswarm::curriculum {
namespace {

using Lists = std::vector<std::vector<int>>;

// The most that can be said of an option before its sections are chosen. All of it is hopeful.
struct Timing {
    int period;
    Instant ready, end;  // by when it needs its prerequisites, and when it teaches
    std::vector<Need> needs{};
};

Timing timing_of(const ProblemData& problem, const Candidates& own, int option) {
    const int first = own.offering_of(option);
    Timing timing{problem.offerings[first].period, kNever, -kNever};
    if (option < own.whole) {
        timing.ready = ready_by(problem, first, kNever);
        timing.end = study_span(problem, first, -kNever).end;
        timing.needs.assign(own.needs[option].begin(), own.needs[option].end());
        return timing;
    }
    for (int part = own.shape(option).first_part; part < own.shape(option).end_part; ++part) {
        const auto sections = own.sections[part];
        Span best{-kNever, kNever};
        for (int position : sections) {
            const Span extent = problem.extent(own.offerings[position]);
            best = {std::max(best.start, extent.start), std::min(best.end, extent.end)};
        }
        timing.ready = std::min(timing.ready, best.start);
        timing.end = std::max(timing.end, best.end);
        for (const Need& need : own.needs[sections[0]]) {
            const auto has_it = [&](int position) { return contains(own.needs[position], need); };
            if (std::ranges::all_of(sections, has_it)) timing.needs.push_back(need);
        }
    }
    return timing;
}

class Builder {
  public:
    Builder(const ProblemData& problem, const Candidates& own)
        : problem_(problem), own_(own), period_ends_(problem.period_count(), -kNever) {
        for (int option = 0; option < own.option_count(); ++option) {
            timings_.push_back(timing_of(problem, own, option));
        }
        for (int offering : own.offerings) {
            Instant& end = period_ends_[problem.offerings[offering].period];
            end = std::max(end, problem.extent(offering).end);
        }
        for (std::size_t p = 1; p < period_ends_.size(); ++p) {
            period_ends_[p] = std::max(period_ends_[p], period_ends_[p - 1]);
        }
    }

    Network build() {
        add_activities();
        if (overlap_ > params::kMostOverlap * net_.activity_count()) return {};
        for (int need = 0; need < own_.suppliers.size(); ++need) {
            suppliers_.push_back(activities_of(own_.suppliers[need]));
        }
        Lists inputs(net_.activity_count()), outputs(net_.activity_count());
        for (int activity = 0; activity < net_.activity_count(); ++activity) {
            for (int need : needs_of(net_.modes[activity].first(net_.omitted(activity)))) {
                add_precedence(activity, need);
                if (work_ > params::kMostNetworkWork) return {};
            }
        }
        for (int p = 0; p < std::ssize(net_.precedences); ++p) {
            inputs[net_.precedences[p].activity].push_back(p);
        }
        for (int a = 0; a < std::ssize(net_.arcs); ++a) outputs[net_.arcs[a].supplier].push_back(a);
        net_.inputs = Ragged<int>::of(inputs);
        net_.outputs = Ragged<int>::of(outputs);
        net_.supplies = transposed(own_.suppliers, own_.option_count());
        add_requests();
        return std::move(net_);
    }

  private:
    void add_activities() {
        std::map<std::vector<int>, int> by_objectives;
        std::vector<int> objectives;
        for (int option = 0; option < own_.option_count(); ++option) {
            const auto taught = problem_.teaches(own_.offering_of(option));
            objectives.assign(taught.begin(), taught.end());
            const auto [found, is_new] = by_objectives.try_emplace(objectives, groups_.size());
            if (is_new) groups_.emplace_back();
            groups_[found->second].push_back(option);
            group_of_.push_back(found->second);
        }
        std::map<int, int> teaching;
        for (const auto& [taught, group] : by_objectives) {
            for (int objective : taught) ++teaching[objective];
        }
        for (const auto& [taught, group] : by_objectives) {
            overlap_ += std::ranges::any_of(taught, [&](int o) { return teaching[o] > 1; });
        }
        net_.activity_of.resize(own_.option_count());
        for (int group = 0; group < std::ssize(groups_); ++group) add_after_suppliers(group);
    }

    void add_after_suppliers(int group) {
        std::vector<int> modes = std::exchange(groups_[group], {});
        if (modes.empty()) return;
        for (int need : needs_of(modes)) {
            for (int option : own_.suppliers[need]) {
                if (!groups_[group_of_[option]].empty()) add_after_suppliers(group_of_[option]);
            }
        }
        std::ranges::stable_sort(modes, {}, [&](int option) { return timings_[option].end; });
        for (int option : modes) net_.activity_of[option] = net_.activity_count();
        modes.push_back(kNone);
        net_.modes.push_back(modes);
    }

    void add_precedence(int activity, int need) {
        const bool supplies_itself = contains(suppliers_[need], activity);
        const auto count = static_cast<int>(suppliers_[need].size()) - supplies_itself;
        if (count == 0) return;
        const int index = static_cast<int>(net_.precedences.size());
        const int first = static_cast<int>(net_.arcs.size());
        net_.precedences.push_back({activity, first, first + count, add_messages(activity)});
        for (int supplier : suppliers_[need]) {
            if (supplier == activity) continue;
            net_.arcs.push_back(
                {index, supplier, add_messages(supplier), static_cast<int>(net_.cuts.size())});
            for (int option : net_.modes[activity]) {
                net_.cuts.push_back(cut(supplier, deadline(option, need, supplies_itself)));
            }
            work_ += count * (net_.mode_count(activity) + net_.mode_count(supplier));
        }
    }

    // kNever if the option has no such need.
    Instant deadline(int option, int need, bool supplies_itself) const {
        if (option == kNone) return kNever;
        const Timing& timing = timings_[option];
        if (contains(timing.needs, Need{need, false})) return timing.ready;
        const bool concurrent = !supplies_itself && contains(timing.needs, Need{need, true});
        return concurrent ? period_ends_[timing.period] : kNever;
    }

    int cut(int supplier, Instant deadline) const {
        const auto modes = net_.modes[supplier];
        const auto end = [&](int o) { return o == kNone ? kNever : timings_[o].end; };
        return static_cast<int>(std::ranges::upper_bound(modes, deadline, {}, end) - modes.begin());
    }

    int add_messages(int activity) {
        return std::exchange(net_.message_count, net_.message_count + net_.mode_count(activity));
    }

    void add_requests() {
        std::vector<Network::Way> ways;
        const auto add_ways = [&](std::span<const int> teaching, int rank, int target) {
            if (teaching.empty()) ways.push_back({kNone, rank, target});
            for (int activity : activities_of(teaching)) ways.push_back({activity, rank, target});
        };
        const auto add_request = [&](int wanted) {
            net_.ways.push_back(std::exchange(ways, {}));
            net_.wanted.push_back(wanted);
        };
        net_.target_count = own_.target_teaching.size();
        for (int goal = 0; goal < own_.teaching.size(); ++goal) {
            add_ways(own_.teaching[goal], 1, net_.target_count++);
            add_request(1);
        }
        for (const OpenRequest& request : own_.requests) {
            for (int a = request.first; a < request.end; ++a) {
                const auto [target, rank] = own_.alternatives[a];
                add_ways(own_.target_teaching[target], rank, target);
            }
            add_request(request.need);
        }
    }

    std::vector<int> needs_of(std::span<const int> options) const {
        std::vector<int> needs;
        for (int option : options) {
            for (const Need& need : timings_[option].needs) {
                if (!contains(needs, need.index)) needs.push_back(need.index);
            }
        }
        return needs;
    }

    std::vector<int> activities_of(std::span<const int> options) const {
        std::vector<int> activities;
        for (int option : options) {
            const int activity = net_.activity_of[option];
            if (!contains(activities, activity)) activities.push_back(activity);
        }
        return activities;
    }

    const ProblemData& problem_;
    const Candidates& own_;
    Network net_;
    std::vector<Timing> timings_;       // by option
    std::vector<Instant> period_ends_;  // with any meeting that runs past midnight
    Lists groups_;                      // the activities that are not yet numbered
    std::vector<int> group_of_;         // by option
    Lists suppliers_;                   // activities, by need
    std::int64_t work_ = 0;
    int overlap_ = 0;  // activities that teach something which another does too
};

}  // namespace

std::unique_ptr<const Network> Network::of(const ProblemData& problem, const Candidates& own) {
    if (own.need_count() < params::kFewestNetworkNeeds) return nullptr;
    Network network = Builder(problem, own).build();
    return network.activity_count() == 0 ? nullptr : std::make_unique<Network>(std::move(network));
}

}  // namespace courseswarm::curriculum
