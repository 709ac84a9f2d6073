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
    for (const LinkingRows::Range& range : master.decomposition->linking_rows.ranges()) {
        limits[range.offering] = 0;
        std::fill(limits.begin() + range.first, limits.begin() + range.end, 0);
        limits.push_back(0);
    }
    return limits;
}

int group_count(const Decomposition& decomposition) {
    return decomposition.student_count() +
           static_cast<int>(decomposition.linking_rows.ranges().size());
}

}  // namespace

NodeProblem::NodeProblem(const Master& master, const Plan& start, std::uint64_t seed)
    : master_(master),
      start_(start),
      random_(seed),
      minimum_rows_(master.decomposition->problem.offering_count(), kNone),
      opening_groups_(minimum_rows_),
      simplex_(group_count(*master.decomposition), limits_of(master)),
      decisions_(group_count(*master.decomposition)) {
    std::vector<double> duals = master.duals();
    int group = start.size();
    for (const LinkingRows::Range& range : master.decomposition->linking_rows.ranges()) {
        minimum_rows_[range.offering] = static_cast<int>(duals.size());
        duals.push_back(-duals[range.offering]);
        opening_groups_[range.offering] = group;
        add_opening(group++, range);
    }
    for (double& dual : duals) dual = std::max(0.0, dual);
    simplex_.set_duals(duals);
    for (int student = 0; student < start.size(); ++student) {
        master_.add(student, master_.column_pools[student], start[student],
                    master.decomposition->workspaces[0]);
        add_new_columns(student);
    }
}

void NodeProblem::add_opening(int group, const LinkingRows::Range& range) {
    const Offering& offering = master_.decomposition->problem.offerings[range.offering];
    std::vector<Simplex::Entry> entries{
        {range.offering, -1.0 * std::min(offering.capacity, start_.size())},
        {minimum_rows_[range.offering], 1.0 * offering.minimum}};
    for (int linking_row = range.first; linking_row < range.end; ++linking_row) {
        entries.push_back(
            {linking_row, -1.0 * master_.decomposition->linking_rows.students_in(linking_row)});
    }
    simplex_.add(group, 0, {});
    simplex_.add(group, 0, entries);
    sources_.insert(sources_.end(), {{group, 0}, {group, 1}});
}

void NodeProblem::add_new_columns(int student) {
    const ColumnPool& columns = master_.column_pools[student];
    const double blur = params::kBlur * master_.in_units(master_.tier.step) / start_.size();
    for (auto place = static_cast<int>(simplex_.columns_of(student).size()); place < columns.size();
         ++place) {
        const bool is_start = std::ranges::equal(columns.schedule(place), start_[student]);
        const double lean = (2 * is_start + random_.uniform()) / 3;
        std::vector<Simplex::Entry> entries;
        columns.for_each_row(place,
                             [&](int row, int amount) { entries.push_back({row, 1.0 * amount}); });
        for (int offering : columns.schedule(place)) {
            if (minimum_rows_[offering] != kNone) entries.push_back({minimum_rows_[offering], -1});
        }
        const auto uses = columns.uses_of(place);
        for (int f = 0; f < std::ssize(uses); ++f) {
            if (uses[f] != 0) entries.push_back({master_.first_floor() + f, uses[f]});
        }
        simplex_.add(student, columns[place].gain + blur * lean, entries);
        sources_.emplace_back(student, place);
    }
}

std::span<const int> NodeProblem::offerings_of(int column) const {
    const auto [group, place] = sources_[column];
    if (!is_opening(group)) return master_.column_pools[group].schedule(place);
    return {&master_.decomposition->linking_rows.ranges()[group - start_.size()].offering,
            std::size_t(place)};
}

void NodeProblem::restrict_to(std::span<const Decision> decisions) {
    std::vector<int> changed;
    for (int group = 0; group < std::ssize(decisions_); ++group) {
        if (!decisions_[group].empty()) changed.push_back(group);
        decisions_[group].clear();
    }
    for (const Decision& decision : decisions) {
        const int group =
            decision.is_about_running() ? opening_groups_[decision.offering] : decision.student;
        if (decisions_[group].empty()) changed.push_back(group);
        decisions_[group].push_back(decision);
    }
    for (int group : changed) update_allowed(group);
}

void NodeProblem::update_allowed(int group) {
    for (int column : simplex_.columns_of(group)) {
        simplex_.allow(column, std::ranges::all_of(decisions_[group], [&](const Decision& d) {
                           return contains(offerings_of(column), d.offering) == d.answer;
                       }));
    }
}

// The master has one signed dual where the simplex method has a row for the seats and one for the
// minimum.
std::vector<double> NodeProblem::master_duals() const {
    std::vector<double> duals = simplex_.duals();
    for (int offering = 0; offering < std::ssize(minimum_rows_); ++offering) {
        if (minimum_rows_[offering] != kNone) duals[offering] -= duals[minimum_rows_[offering]];
    }
    duals.resize(master_.rows.size());
    return duals;
}

// Among the columns that the decisions allow, also those on which offerings run.
double NodeProblem::best_value(int student, std::span<const double> duals) const {
    const auto is_closed = [&](int offering) {
        const int group = opening_groups_[offering];
        return group != kNone && !decisions_[group].empty() && !decisions_[group][0].answer;
    };
    const auto columns = simplex_.columns_of(student);
    return master_.best_value(student, duals, [&](int place) {
        return simplex_.is_allowed(columns[place]) &&
               std::ranges::none_of(master_.column_pools[student].schedule(place), is_closed);
    });
}

// The proof prices one student for all of their kind whom no decision names. Here each has columns
// of their own, so what is found for one is offered to the others.
NodeProblem::Pricing NodeProblem::price(Proof& proof, int node, int node_limit) {
    const Decomposition& decomposition = *master_.decomposition;
    const int students = start_.size();
    const auto buyers_of = [&](int student) {
        return decisions_[student].empty() ? students + decomposition.kind_of(student) : student;
    };
    struct Purchase {
        double least_value = kProhibitive;  // that any of the buyers has already
        double value = -kProhibitive;
        std::vector<int> schedule;
    };
    std::vector<Purchase> purchases(students + decomposition.kinds.size());
    std::vector<double> duals = master_duals(), values;
    Prices prices = master_.round_to_prices(duals);
    for (int student = 0; student < students; ++student) {
        values.push_back(std::max(best_value(student, duals), params::kLeastValue));
        double& least = purchases[buyers_of(student)].least_value;
        least = std::min(least, values.back());
    }
    std::atomic<int> hard = 0;
    const auto note = [&](int student, const Priced& priced, int) {
        if (!priced.exact()) ++hard;
        if (!priced.found) return;
        purchases[buyers_of(student)].value = priced.value;
        purchases[buyers_of(student)].schedule.assign(priced.offerings.begin(),
                                                      priced.offerings.end());
    };
    const PricingHints hints{
        node_limit, [&](int student) { return purchases[buyers_of(student)].least_value; }, note};
    const double work_before = decomposition.work();
    const double bound = proof.propose(node, std::move(prices), hints);
    pricing_work_ += decomposition.work() - work_before;

    const std::size_t before = sources_.size();
    for (int student = 0; student < students; ++student) {
        const Purchase& best = purchases[buyers_of(student)];
        if (best.value <= values[student] + kTolerance) continue;
        master_.add(student, master_.column_pools[student], best.schedule,
                    decomposition.workspaces[0]);
        add_new_columns(student);
        update_allowed(student);
    }
    return {bound, static_cast<int>(sources_.size() - before), hard};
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
            found.push_back({{is_opening(group) ? kNone : group, offering}, weight});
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
