// A solution is optimal if it is feasible and some duals give the same objective, so no other
// solver is needed to check one.
#include <doctest/doctest.h>

#include "cohorts.hpp"
#include "curriculum/branching/simplex.hpp"

namespace courseswarm::curriculum::tests {
namespace {

using doctest::Approx;
using Status = Simplex::Status;

// A Simplex, beside a copy of all that it was told.
struct Program {
    struct Column {
        int group;
        double gain;
        std::vector<Simplex::Entry> entries;
        bool allowed = true;
    };

    Program(int groups, std::vector<double> limits)
        : groups(groups), limits(limits), simplex(groups, limits) {}

    int add(int group, double gain, std::vector<Simplex::Entry> entries = {}) {
        columns.push_back({group, gain, entries});
        return simplex.add(group, gain, entries);
    }
    void allow(int column, bool allowed) {
        simplex.allow(column, columns[column].allowed = allowed);
    }
    Status solve(double floor = -1000) {
        return simplex.solve(floor, [pivots = 0]() mutable { return ++pivots > 10'000; });
    }

    // No feasible solution gains more than this.
    double dual_objective() const {
        const std::vector<double> duals = simplex.duals();
        REQUIRE(std::ranges::min(duals) >= 0);
        std::vector<double> best(groups, -1e30);
        for (const Column& column : columns) {
            double value = column.gain;
            for (const auto& [row, amount] : column.entries) value -= duals[row] * amount;
            if (column.allowed) best[column.group] = std::max(best[column.group], value);
        }
        return std::accumulate(best.begin(), best.end(), 0.0) +
               std::inner_product(duals.begin(), duals.end(), limits.begin(), 0.0);
    }

    void check_optimal() const {
        constexpr double kSlight = 1e-5;
        std::vector<double> shares(groups), usage(limits.size());
        double gain = 0;
        for (int index = 0; index < std::ssize(columns); ++index) {
            const Column& column = columns[index];
            const double weight = simplex.weight(index);
            REQUIRE(weight > -kSlight);
            REQUIRE((column.allowed || weight < kSlight));
            shares[column.group] += weight;
            gain += weight * column.gain;
            for (const auto& [row, amount] : column.entries) usage[row] += weight * amount;
        }
        for (double share : shares) REQUIRE(share == Approx(1));
        for (std::size_t r = 0; r < limits.size(); ++r) REQUIRE(usage[r] < limits[r] + kSlight);
        REQUIRE(simplex.objective() == Approx(gain));
        REQUIRE(dual_objective() == Approx(gain));
    }

    int groups;
    std::vector<double> limits;
    std::vector<Column> columns;
    Simplex simplex;
};

// Gains are whole numbers `with_ties`, which makes the program degenerate.
void add_random_column(Program& program, Random& random, bool with_ties) {
    std::vector<Simplex::Entry> entries;
    for (int row = 0; row < std::ssize(program.limits); ++row) {
        if (random.chance(0.3))
            entries.push_back({row, random.chance(0.7) ? 1 : random.below(7) - 3.0});
    }
    const double gain = with_ties ? random.below(4) : 4 * random.uniform() - 1;
    program.add(random.below(program.groups), gain, entries);
}

// Column g is the empty one of group g, so the program is feasible while those are allowed.
Program random_program(Random& random, bool with_ties) {
    std::vector<double> limits(2 + random.below(10));
    for (double& limit : limits) limit = random.below(4);
    Program program(2 + random.below(15), limits);
    for (int group = 0; group < program.groups; ++group) program.add(group, 0);
    for (int i = 0; i < 3 * program.groups; ++i) add_random_column(program, random, with_ties);
    return program;
}

TEST_CASE("simplex: a seat and a half go to those who gain most, at the price of the last") {
    Program program(3, {1.5});
    for (int group : {0, 1, 2}) program.add(group, 0);
    const int keen = program.add(0, 5, {{0, 1}}), middling = program.add(1, 3, {{0, 1}}),
              cool = program.add(2, 2, {{0, 1}});
    REQUIRE(program.solve() == Status::kOptimal);
    CHECK(program.simplex.objective() == Approx(5 + 3 * 0.5));
    CHECK(program.simplex.duals()[0] == Approx(3));
    CHECK(program.simplex.weight(middling) == Approx(0.5));
    CHECK(program.simplex.is_split(1));

    program.allow(keen, false);
    REQUIRE(program.solve() == Status::kOptimal);
    CHECK(program.simplex.objective() == Approx(3 + 2 * 0.5));
    CHECK(program.simplex.duals()[0] == Approx(2));
    CHECK(program.simplex.weight(cool) == Approx(0.5));

    program.allow(keen, true);
    CHECK(program.solve(/*floor=*/7) == Status::kBelow);
    CHECK(program.solve(/*floor=*/6) == Status::kOptimal);
}

TEST_CASE("simplex: three who each need two of three single seats get a half each") {
    Program program(3, {1, 1, 1});
    for (int group : {0, 1, 2}) {
        program.add(group, 0);
        program.add(group, 1, {{group, 1}, {(group + 1) % 3, 1}});
    }
    REQUIRE(program.solve() == Status::kOptimal);
    CHECK(program.simplex.objective() == Approx(1.5));
    for (int column : {1, 3, 5}) CHECK(program.simplex.weight(column) == Approx(0.5));
    for (double dual : program.simplex.duals()) CHECK(dual == Approx(0.5));
}

TEST_CASE("simplex: a program is infeasible once two must have the one seat") {
    Program program(2, {1});
    for (int group : {0, 1}) program.allow(program.add(group, 0), false);
    for (int group : {0, 1}) program.add(group, 1 + group, {{0, 1}});
    CHECK(program.solve(/*floor=*/-50) == Status::kBelow);
    CHECK(program.dual_objective() < -50 + 1e-6);

    program.allow(0, true);
    REQUIRE(program.solve() == Status::kOptimal);
    CHECK(program.simplex.objective() == Approx(2));
}

TEST_CASE("simplex: it stops when asked") {
    Program program(1, {1});
    program.add(0, 0);
    CHECK(program.simplex.solve(0, [] { return true; }) == Status::kStopped);
}

TEST_CASE("simplex: random programs stay optimal as columns are added, barred and allowed") {
    int fractional = 0, infeasible = 0;
    for (int seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const bool with_ties = seed % 2;
        Program program = random_program(random, with_ties);
        if (random.chance(0.5)) {
            std::vector<double> duals(program.limits.size());
            for (double& dual : duals) dual = random.uniform();
            program.simplex.set_duals(duals);
        }
        for (int round = 0; round < 8; ++round) {
            CAPTURE(round);
            if (const Status status = program.solve(); status == Status::kBelow) {
                REQUIRE(program.dual_objective() < -999);  // far less than any solution gains
                ++infeasible;
            } else {
                REQUIRE(status == Status::kOptimal);
                program.check_optimal();
                fractional += program.simplex.is_split(0);
            }
            for (int i = random.below(4); i > 0; --i) add_random_column(program, random, with_ties);
            const auto is_allowed = [&](int column) { return program.columns[column].allowed; };
            for (int i = 0; i < program.groups; ++i) {
                const int column = random.below(static_cast<int>(program.columns.size()));
                program.allow(column, !is_allowed(column));
                const auto of_group = program.simplex.columns_of(program.columns[column].group);
                if (std::ranges::none_of(of_group, is_allowed)) program.allow(column, true);
            }
        }
    }
    CHECK(fractional > 100);
    CHECK(infeasible > 100);
}

}  // namespace
}  // namespace courseswarm::curriculum::tests
