#include "curriculum/master/master.hpp"

#include <cmath>

#include "support/parallel.hpp"

namespace courseswarm::curriculum {
namespace {

std::int64_t total_if_all_served(const Decomposition& decomposition, const Tier& tier) {
    std::int64_t total = 0;
    for (int student = 0; student < decomposition.student_count(); ++student) {
        total += tier.value(decomposition.subject(student), {decomposition.problem.goals(student)});
    }
    return total;
}

// One floor for each earlier tier, except those that another floor implies. A level of share or
// rank is implied by the next level if both have the same total, and serving everyone implies
// meeting all their goals.
std::vector<Floor> floors_under(const Decomposition& decomposition, int index,
                                const Totals& reached) {
    const std::span<const Tier> tiers = decomposition.tiers;
    bool serves_all = false;
    std::vector<Floor> floors;
    for (int t = 0; t < index; ++t) {
        const bool is_level =
            follows_share(tiers, t + 1) || (tiers[t + 1].rank_level > 0 && tiers[t].rank_level > 0);
        const bool implied = (t + 1 < index && is_level && reached[t + 1] == reached[t]) ||
                             (serves_all && tiers[t].per_goal > 0);
        serves_all |=
            tiers[t].if_served > 0 && reached[t] == total_if_all_served(decomposition, tiers[t]);
        if (!implied && !is_moot(tiers, reached, t)) floors.push_back({t, reached[t]});
    }
    return floors;
}

}  // namespace

Master::Master(const Decomposition& decomposition, int tier, const Totals& reached,
               std::unique_ptr<Master> earlier)
    : Master(decomposition, decomposition.tiers[tier], floors_under(decomposition, tier, reached)) {
    index_ = tier;
    guess_duals(earlier.get());
    find_supports(earlier.get());
    if (earlier) inherit(*earlier);
}

Master::Master(const Decomposition& decomposition, const Tier& tier, std::vector<Floor> floor_list)
    : decomposition(&decomposition),
      tier(tier),
      floors(std::move(floor_list)),
      column_pools(decomposition.student_count()),
      all_can_run_(std::ranges::all_of(decomposition.problem.offerings, &Offering::can_run)) {
    const ProblemData& problem = decomposition.problem;
    for (int row = 0; row < first_floor(); ++row) {
        const bool is_linking = row >= seat_row_count(problem);
        const int limit =
            is_linking ? decomposition.linking_rows.students_in(row) : seats_in(problem, row);
        rows.push_back({.upper = static_cast<double>(limit)});
    }
    rows.resize(rows.size() + floors.size());
    limit_floors();
    const auto begin = [&](int student, int thread) {
        column_pools[student] = empty_column_pool();
        add(student, column_pools[student], {}, decomposition.workspaces[thread]);
        add(student, column_pools[student], decomposition.ceiling_schedule(student),
            decomposition.workspaces[thread]);
    };
    for_each_parallel(decomposition.student_count(), decomposition.threads, begin, kCheapChunk);
}

// Rows have upper limits, so a floor under a total is written as a limit on its negative.
void Master::limit_floors() {
    int row = first_floor();
    for (const Floor& floor : floors) {
        rows[row++].upper =
            -static_cast<double>(floor.total) / decomposition->tiers[floor.tier].unit;
    }
}

void Master::raise_floors(const Totals& totals) {
    for (Floor& floor : floors) floor.total = totals[floor.tier];
    limit_floors();
}

// The earlier tiers outweigh this one, so their duals carry over many times as large.
void Master::guess_duals(const Master* earlier) {
    std::vector<double> by_tier(index_ + 1, 1);
    for (std::size_t f = 0; earlier && f < earlier->floors.size(); ++f) {
        if (earlier->floors[f].tier >= index_) continue;
        by_tier[earlier->floors[f].tier] = earlier->rows[first_floor() + f].dual;
    }
    const double factor =
        std::min(params::of(tier).floor_factor, params::kDearestFloor / std::ranges::max(by_tier));
    for (int row = 0; earlier && row < first_floor(); ++row) {
        rows[row].dual = factor * earlier->rows[row].dual;
    }
    auto unspent = by_tier.begin();  // a floor stands for the levels before it that it implies
    for (std::size_t f = 0; f < floors.size(); ++f) {
        const auto end = by_tier.begin() + floors[f].tier + 1;
        double& dual = rows[first_floor() + f].dual;
        dual = factor * *std::max_element(std::exchange(unspent, end), end);
        // If it stands for the goals too, it needs what each of them would have had.
        const int next = floors[f].tier + 1;
        const bool lacks_next =
            next < index_ && (f + 1 == floors.size() || floors[f + 1].tier > next);
        if (lacks_next && decomposition->tiers[next].per_goal > 0)
            dual /= per_seat(decomposition->tiers[next - 1]);
    }
}

void Master::find_supports(const Master* earlier) {
    for (int f = 0; f < std::ssize(floors); ++f) {
        std::vector<double>& support = floors[f].support;
        support.assign(rows.size(), 0);
        support[first_floor() + f] = 1;
        if (!earlier) continue;
        const auto same = std::ranges::find(earlier->floors, floors[f].tier, &Floor::tier);
        if (same == earlier->floors.end() && earlier->index_ != floors[f].tier) continue;
        const auto duals = same == earlier->floors.end() ? earlier->duals() : same->support;
        std::copy_n(duals.begin(), first_floor(), support.begin());
        for (int below = 0; below < f; ++below) {
            const auto old = std::ranges::find(earlier->floors, floors[below].tier, &Floor::tier);
            if (old == earlier->floors.end()) continue;
            support[first_floor() + below] = duals[first_floor() + (old - earlier->floors.begin())];
        }
    }
}

std::vector<double> Master::emphasis(int floor, double share) const {
    std::vector<double> duals = floors[floor].support;
    const double factor = share * seat_scale() / per_seat(decomposition->tiers[floors[floor].tier]);
    for (double& dual : duals) dual *= factor;
    return duals;
}

void Master::inherit(Master& earlier) {
    const auto copy = [&](int student, int thread) {
        const ColumnPool columns = std::move(earlier.column_pools[student]);
        for (int column = 1; column < columns.size(); ++column) {
            add(student, column_pools[student], columns.schedule(column),
                decomposition->workspaces[thread]);
        }
    };
    for_each_parallel(decomposition->student_count(), decomposition->threads, copy, 256);
}

ColumnPool Master::empty_column_pool() const {
    ColumnPool columns;
    columns.floors = static_cast<int>(floors.size());
    columns.has_amounts = decomposition->problem.has_weighted_limits();
    return columns;
}

int Master::add(int student, ColumnPool& columns, std::span<const int> offerings,
                Workspace& workspace) const {
    for (int column = 0; column < columns.size(); ++column) {
        if (std::ranges::equal(columns.schedule(column), offerings)) return column;
    }
    const Outcome outcome = workspace.judge.outcome(student, offerings);
    const auto value_in = [&](const Tier& of) {
        return static_cast<double>(of.value(decomposition->subject(student), outcome)) / of.unit;
    };
    const int begin = static_cast<int>(columns.rows.size());
    columns.rows.insert(columns.rows.end(), offerings.begin(), offerings.end());
    const auto for_each_further_row = [&](auto&& visit) {
        for (int offering : offerings)
            decomposition->for_each_further_row(student, offering, visit);
    };
    for_each_further_row([&](int row, int) { columns.rows.push_back(row); });
    columns.items.push_back({begin, static_cast<int>(offerings.size()),
                             static_cast<int>(columns.rows.size()) - begin, value_in(tier)});
    if (columns.has_amounts) {
        columns.rows.insert(columns.rows.end(), offerings.size(), 1);
        for_each_further_row([&](int, int amount) { columns.rows.push_back(amount); });
    }
    for (const Floor& floor : floors)
        columns.uses.push_back(-value_in(decomposition->tiers[floor.tier]));
    return columns.size() - 1;
}

std::vector<double> Master::duals() const {
    std::vector<double> all(rows.size());
    std::ranges::transform(rows, all.begin(), &Row::dual);
    return all;
}

double Master::per_seat(const Tier& of) const {
    return params::of(of).per_student ? 1 / decomposition->typical_courses : 1;
}

double Master::seat_scale(std::span<const Row> at) const {
    double scale = per_seat(tier);
    for (std::size_t f = 0; f < floors.size(); ++f) {
        const double dual = at[first_floor() + f].dual;
        scale = std::max(scale, dual * per_seat(decomposition->tiers[floors[f].tier]));
    }
    return scale;
}

// The finer the prices, the less their rounding loosens the bound; but their sum over all students
// must fit in 62 bits.
Prices Master::round_to_prices(std::span<double> duals) const {
    const double finest = 0x1p42 / std::max(decomposition->student_count(), 1 << 14);
    Prices prices;
    prices.weight = std::max<std::int64_t>(1, std::llround(finest / tier.unit));
    const double per_unit = static_cast<double>(prices.weight) * tier.unit;
    const auto round = [&](int row, double factor, bool may_be_negative = false) {
        const double least = may_be_negative ? -0x1p60 : 0;
        const std::int64_t price = std::llround(std::clamp(duals[row] * factor, least, 0x1p60));
        duals[row] = static_cast<double>(price) / factor;
        return price;
    };
    const ProblemData& problem = decomposition->problem;
    for (int row = 0; row < seat_row_count(problem); ++row) {
        const bool has_minimum =
            row < problem.offering_count() && problem.offerings[row].minimum > 1;
        if (const auto price = round(row, per_unit, has_minimum))
            prices.seats.push_back({row, price});
    }
    for (const auto& [offering, first, end] : decomposition->linking_rows.ranges()) {
        for (int row = first; row < end; ++row) {
            if (const auto price = round(row, per_unit)) {
                prices.linking.push_back(
                    {decomposition->linking_rows.kind_of(row), offering, price});
            }
        }
    }
    for (int f = 0; f < std::ssize(floors); ++f) {
        const double factor = per_unit / decomposition->tiers[floors[f].tier].unit;
        if (const auto price = round(first_floor() + f, factor)) {
            prices.held.push_back({floors[f].tier, price});
        }
    }
    return prices;
}

std::int64_t Master::round_down(double value) const {
    const auto step = static_cast<double>(tier.step);
    const double total = std::floor(value * tier.unit / step) * step;
    return static_cast<std::int64_t>(std::clamp(total, -0x1p62, 0x1p62));
}

}  // namespace courseswarm::curriculum
