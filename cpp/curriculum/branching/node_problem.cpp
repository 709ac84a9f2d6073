#include "curriculum/branching/node_problem.hpp"

#include <atomic>
#include <cmath>
#include <map>

#include "curriculum/branching/params.hpp"

namespace courseswarm::curriculum {
namespace {

// The master's rows, and then one for each minimum. An offering with a minimum has no seats but
// those that its opening brings.
std::vector<double> limits_of(const Master& master) {
    std::vector<double> limits;
    for (const Row& row : master.rows) limits.push_back(row.upper);
    for (const Links::Range& range : master.parts->links.ranges()) {
        limits[range.offering] = 0;
        std::fill(limits.begin() + range.first, limits.begin() + range.end, 0);
        limits.push_back(0);
    }
    return limits;
}

int group_count(const Decomposition& parts) {
    return parts.student_count() + static_cast<int>(parts.links.ranges().size());
}

}  // namespace

NodeProblem::NodeProblem(const Master& master, const Plan& start, std::uint64_t seed)
    : master_(master),
      start_(start),
      random_(seed),
      minimum_rows_(master.parts->problem.offering_count(), kNone),
      simplex_(group_count(*master.parts), limits_of(master)),
      decisions_(group_count(*master.parts)),
      is_closed_(minimum_rows_.size()) {
    std::vector<double> duals = master.duals();
    int group = start.size();
    for (const Links::Range& range : master.parts->links.ranges()) {
        minimum_rows_[range.offering] = static_cast<int>(duals.size());
        duals.push_back(-duals[range.offering]);
        add_opening(group++, range);
    }
    for (double& dual : duals) dual = std::max(0.0, dual);
    simplex_.set_duals(duals);
    for (int student = 0; student < start.size(); ++student) {
        master_.add(student, master_.pools[student], start[student], master.parts->workspaces[0]);
        add_new_columns(student);
    }
}

void NodeProblem::add_opening(int group, const Links::Range& range) {
    const Offering& offering = master_.parts->problem.offerings[range.offering];
    std::vector<Simplex::Entry> entries{
        {range.offering, -1.0 * std::min(offering.capacity, start_.size())},
        {minimum_rows_[range.offering], 1.0 * offering.minimum}};
    for (int link = range.first; link < range.end; ++link) {
        entries.push_back({link, -1.0 * master_.parts->links.students_in(link)});
    }
    simplex_.add(group, 0, {});
    simplex_.add(group, 0, entries);
    sources_.insert(sources_.end(), {{group, 0}, {group, 1}});
}

void NodeProblem::add_new_columns(int student) {
    const Pool& pool = master_.pools[student];
    const double blur = params::kBlur * master_.in_units(master_.tier.step) / start_.size();
    for (auto place = static_cast<int>(simplex_.columns_of(student).size()); place < pool.size();
         ++place) {
        const bool is_start = std::ranges::equal(pool.schedule(place), start_[student]);
        const double lean = (2 * is_start + random_.uniform()) / 3;
        std::vector<Simplex::Entry> entries;
        for (int row : pool.rows_of(place)) entries.push_back({row, 1});
        for (int offering : pool.schedule(place)) {
            if (minimum_rows_[offering] != kNone) entries.push_back({minimum_rows_[offering], -1});
        }
        const auto uses = pool.uses_of(place);
        for (int f = 0; f < std::ssize(uses); ++f) {
            if (uses[f] != 0) entries.push_back({master_.first_floor() + f, uses[f]});
        }
        simplex_.add(student, pool.columns[place].gain + blur * lean, entries);
        sources_.emplace_back(student, place);
    }
}

std::span<const int> NodeProblem::offerings_of(int column) const {
    const auto [group, place] = sources_[column];
    if (!is_opening(group)) return master_.pools[group].schedule(place);
    return {&master_.parts->links.ranges()[group - start_.size()].offering, std::size_t(place)};
}

void NodeProblem::restrict_to(std::span<const Decision> decisions) {
    std::vector<int> changed;
    for (int group = 0; group < std::ssize(decisions_); ++group) {
        if (!decisions_[group].empty()) changed.push_back(group);
        decisions_[group].clear();
    }
    std::ranges::fill(is_closed_, false);
    for (const Decision& decision : decisions) {
        if (decisions_[decision.group].empty()) changed.push_back(decision.group);
        decisions_[decision.group].push_back(decision);
        is_closed_[decision.offering] |= is_opening(decision.group) && !decision.takes;
    }
    for (int group : changed) update_allowed(group);
}

void NodeProblem::update_allowed(int group) {
    for (int column : simplex_.columns_of(group)) {
        simplex_.allow(column, std::ranges::all_of(decisions_[group], [&](const Decision& d) {
                           return contains(offerings_of(column), d.offering) == d.takes;
                       }));
    }
}

// Lagrangian duality, as in Relaxation::prove.
NodeProblem::Pricing NodeProblem::price(int node_limit) {
    const std::vector<double> duals = simplex_.duals();
    std::vector<double> of_master = duals;
    for (int offering = 0; offering < std::ssize(minimum_rows_); ++offering) {
        if (minimum_rows_[offering] != kNone) of_master[offering] -= duals[minimum_rows_[offering]];
        if (is_closed_[offering]) of_master[offering] = kProhibitive;
    }
    double total = 0, magnitude = 0;
    const auto add = [&](double term) { total += term, magnitude += std::abs(term); };
    for (int row = 0; row < std::ssize(duals); ++row) add(duals[row] * simplex_.limit(row));
    const Decomposition& parts = *master_.parts;
    const int groups = static_cast<int>(decisions_.size());
    const double work_before = parts.work();
    std::vector<double> values(groups);
    std::atomic<int> hard = 0;
    const auto price_group = [&](int group, int thread) {
        values[group] = best_value(group, duals);
        if (is_opening(group)) return;
        const Priced priced =
            price_student(group, of_master, values[group], node_limit, parts.workspaces[thread]);
        values[group] = priced.bound;
        if (!priced.exact()) ++hard;
    };
    for_each_parallel(groups, parts.threads, price_group, parts.pricing_chunk(groups));
    pricing_work_ += parts.work() - work_before;
    for (double value : values) add(value);
    const std::size_t before = sources_.size();
    for (int student = 0; student < start_.size(); ++student) {
        if (master_.pools[student].size() == std::ssize(simplex_.columns_of(student))) continue;
        add_new_columns(student);
        update_allowed(student);
    }
    return {total + master_.rounding_error(magnitude), static_cast<int>(sources_.size() - before),
            hard};
}

double NodeProblem::best_value(int group, std::span<const double> duals) const {
    double best = -kProhibitive;
    for (int column : simplex_.columns_of(group)) {
        if (!simplex_.is_allowed(column)) continue;
        double value =
            is_opening(group) ? 0 : master_.pools[group].columns[sources_[column].second].gain;
        for (const auto& [row, amount] : simplex_.entries(column)) value -= duals[row] * amount;
        best = std::max(best, value);
    }
    return best;
}

// Adds their best schedule to their pool. An offering that they must take earns a rebate so large
// that no schedule without it can beat the best that they have.
Priced NodeProblem::price_student(int student, std::span<const double> duals, double best,
                                  int node_limit, Workspace& workspace) {
    const Decomposition& parts = *master_.parts;
    if (parts.stop.due()) return {.offerings = {}, .bound = kProhibitive};
    Random unused(0);
    PricingProblem& pricing = workspace.pricing;
    master_.pose(student, [&](int row) { return duals[row]; }, 0, unused, workspace);
    double rebate = 1 + std::max(0.0, pricing.worth.back() - best), rebates = 0;
    for (double cost : pricing.costs) rebate -= std::min(0.0, cost);
    const Candidates& own = parts.candidates(student);
    for (const Decision& decision : decisions_[student]) {
        const int position = own.position_of(parts.problem, decision.offering);
        if (position == kNone) continue;
        pricing.costs[position] = decision.takes ? pricing.costs[position] - rebate : kProhibitive;
        rebates += decision.takes ? rebate : 0;
    }
    const double slack = 1e-12 * rebates;
    Priced priced =
        workspace.pricer.best(student, own, pricing, best + rebates + slack, node_limit);
    if (priced.found) master_.add(student, master_.pools[student], priced.offerings, workspace);
    priced.value += slack - rebates;
    priced.bound += slack - rebates;
    return priced;
}

std::vector<NodeProblem::Split> NodeProblem::splits() const {
    std::vector<Split> found;
    std::map<int, double> weights;
    for (int group = 0; group < std::ssize(decisions_); ++group) {
        if (!simplex_.is_split(group)) continue;
        weights.clear();
        for (int column : simplex_.columns_of(group)) {
            if (simplex_.weight(column) == 0) continue;
            for (int offering : offerings_of(column)) weights[offering] += simplex_.weight(column);
        }
        for (const auto& [offering, weight] : weights) {
            if (std::min(weight, 1 - weight) < params::kWholeTolerance) continue;
            found.push_back({group, offering, weight});
        }
    }
    return found;
}

Plan NodeProblem::rounded() const {
    const auto weight = [&](int column) { return simplex_.weight(column); };
    Plan plan;
    for (int student = 0; student < start_.size(); ++student) {
        plan.push_back(offerings_of(std::ranges::max(simplex_.columns_of(student), {}, weight)));
    }
    return plan;
}

}  // namespace courseswarm::curriculum
