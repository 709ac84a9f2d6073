// The function from prices to a bound, and the tree of cases that is built on it.
#include <doctest/doctest.h>

#include "brute_force.hpp"
#include "curriculum/master/proof.hpp"
#include "limits.hpp"

namespace courseswarm::curriculum::tests {
namespace {

// Its tiers begin with students served, and then goals met.
struct Market {
    explicit Market(ProblemData cohort)
        : problem(std::move(cohort)), decomposition(problem, Aim(), 1, stop) {}

    // On the tier after those that are held.
    std::optional<std::int64_t> bound(const Prices& prices, std::vector<Decision> decisions = {},
                                      const Totals& held = {}) const {
        const Tier& tier = decomposition.tiers.at(held.size());
        const auto found = bound_at(decomposition, tier, held, prices, decisions, {});
        return found ? std::optional(found->total) : std::nullopt;
    }

    const ProblemData problem;
    const Stop stop;
    const Decomposition decomposition;
};

Decision runs(int offering, bool answer) { return {{kNone, offering}, answer}; }
Decision takes(int student, int offering, bool answer) { return {{student, offering}, answer}; }

bool obeys(const Schedules& plan, const Decision& decision) {
    const auto has_it = [&](const Schedule& taken) { return contains(taken, decision.offering); };
    return decision.answer == (decision.is_about_running() ? std::ranges::any_of(plan, has_it)
                                                           : has_it(plan[decision.student]));
}

// It lists every row of seats, in order.
Prices random_prices(const Market& market, int held_tiers, Random& random) {
    const ProblemData& problem = market.problem;
    Prices prices{1 + random.below(12), {}, {}, {}};
    const auto price = [&] { return random.chance(0.5) * random.below(8); };
    for (int tier = 0; tier < held_tiers; ++tier) prices.held.push_back({tier, price()});
    for (int row = 0; row < seat_row_count(problem); ++row) {
        const bool has_minimum =
            row < problem.offering_count() && problem.offerings[row].minimum > 1;
        prices.seats.push_back({row, price() - (has_minimum ? price() : 0)});
    }
    for (int kind = 0; kind < std::ssize(market.decomposition.kinds); ++kind) {
        for (int offering = 0; offering < problem.offering_count(); ++offering) {
            if (market.decomposition.linking_rows.row(kind, offering) == kNone) continue;
            prices.linking.push_back({kind, offering, price()});
        }
    }
    return prices;
}

// The answers that one plan gives to a few of the questions that a search could ask.
std::vector<Decision> random_decisions(const Market& market, const Schedules& plan,
                                       Random& random) {
    std::vector<Decision> decisions;
    for (int offering = 0; offering < market.problem.offering_count(); ++offering) {
        if (market.problem.offerings[offering].minimum > 1 && random.chance(0.3)) {
            decisions.push_back(runs(offering, obeys(plan, runs(offering, true))));
        }
        for (int student = 0; student < market.problem.student_count(); ++student) {
            const auto wanted = market.decomposition.candidates(student).offerings;
            if (!contains(wanted, offering) || !random.chance(0.1)) continue;
            decisions.push_back(takes(student, offering, contains(plan[student], offering)));
        }
    }
    return decisions;
}

std::int64_t linking_price(const Market& market, const Prices& prices, int student, int offering) {
    for (const auto& one : prices.linking) {
        if (one.kind == market.decomposition.kind_of(student) && one.offering == offering)
            return one.price;
    }
    return 0;
}

std::int64_t best_gain(const Market& market, const Prices& prices,
                       const std::vector<Decision>& decisions, int student) {
    const ProblemData& problem = market.problem;
    const std::vector<Tier>& tiers = market.decomposition.tiers;
    std::int64_t best = -1'000'000;
    for (const auto& [taken, outcome] : valid_schedules(problem, student)) {
        bool is_allowed = true;
        for (const Decision& d : decisions) {
            if (d.student == student || (d.is_about_running() && !d.answer))
                is_allowed &= contains(taken, d.offering) == d.answer;
        }
        const Subject who{problem, student, 0};
        std::int64_t gain = prices.weight * tiers[prices.held.size()].value(who, outcome);
        for (const auto& [tier, price] : prices.held)
            gain += price * tiers[tier].value(who, outcome);
        for (int offering : taken) {
            gain -= prices.seats[offering].price + linking_price(market, prices, student, offering);
            for (int row = problem.offering_count(); row < seat_row_count(problem); ++row) {
                gain -= prices.seats[row].price *
                        amount_in(problem, limit_in(problem, row), student, offering);
            }
        }
        if (is_allowed) best = std::max(best, gain);
    }
    return best;
}

// What the seats could bring in, plus what each student gains, less the worth of what is held.
std::int64_t plain_sum(const Market& market, const Prices& prices,
                       const std::vector<Decision>& decisions, const Totals& held) {
    const ProblemData& problem = market.problem;
    const int students = problem.student_count();
    std::int64_t sum = 0;
    for (const auto& [row, price] : prices.seats) {
        if (row >= problem.offering_count()) {
            sum += price * limit_in(problem, row).seats;
            continue;
        }
        const Offering& offering = problem.offerings[row];
        std::int64_t income =
            std::max(price * offering.minimum, price * std::min(offering.capacity, students));
        for (int s = 0; s < students; ++s) income += linking_price(market, prices, s, row);
        bool is_running = income > 0;
        for (const Decision& d : decisions) {
            if (d.is_about_running() && d.offering == row) is_running = d.answer;
        }
        if (is_running) sum += income;
    }
    for (int s = 0; s < students; ++s) sum += best_gain(market, prices, decisions, s);
    for (const auto& [tier, price] : prices.held) sum -= price * held[tier];
    return sum;
}

Prices seat_price(std::int64_t price, std::int64_t weight = 1) {
    return {weight, {}, {{0, price}}, {}};
}

TEST_CASE("bound: three students want a course with two seats") {
    const Market market(one_course(/*students=*/3, /*capacity=*/2));
    CHECK(market.bound(seat_price(1)) == 2);
    CHECK(market.bound(seat_price(0)) == 3);
    CHECK(market.bound(seat_price(2)) == 4);
    CHECK(market.bound(seat_price(1, /*weight=*/2)) == 2);  // (2 + 3) / 2, rounded down
    CHECK(bound_without_prices(market.decomposition, kHeadCount) == 3);
}

TEST_CASE("bound: each twin counts, whether or not a decision names one") {
    const Market market(one_course(/*students=*/3, /*capacity=*/3, /*minimum=*/3));
    REQUIRE(market.decomposition.kinds.size() == 1);
    CHECK(market.bound({1, {}, {}, {{0, 0, 1}}}) == 3);  // all three pay the linking price
    CHECK(market.bound(seat_price(-1), {runs(0, true)}) == 3 * 2 - 3);
    CHECK(market.bound(seat_price(0), {runs(0, false)}) == 0);
    for (int student : {0, 1, 2}) {
        CHECK(market.bound(seat_price(0), {takes(student, 0, false)}) == 2);
        // The other two cannot fill it.
        CHECK(market.bound(seat_price(-2), {takes(student, 0, false), runs(0, true)}) == 2 * 3 - 6);
    }
}

TEST_CASE("bound: prices of the wrong sign give none") {
    const Market plain(one_course(3, 2)), with_minimum(one_course(3, 2, 2));
    CHECK_FALSE(plain.bound(seat_price(-1)));
    CHECK_FALSE(plain.bound(seat_price(1, /*weight=*/0)));
    CHECK_FALSE(plain.bound(seat_price(1, /*weight=*/-1)));
    CHECK_FALSE(plain.bound({1, {{0, -1}}, {}, {}}, {}, /*held=*/{2}));
    CHECK_FALSE(with_minimum.bound({1, {}, {}, {{0, 0, -1}}}));

    ProblemData pooled = one_course(3, 2, 2);
    pooled.set_limits({{.seats = 2, .offerings = {0}}});
    CHECK_FALSE(Market(pooled).bound({1, {}, {{1, -1}}, {}}));
}

TEST_CASE("bound: prices too large to add up give none") {
    const Market market(one_course(3, 2));
    constexpr std::int64_t kHuge = std::int64_t{1} << 61;
    CHECK_FALSE(market.bound(seat_price(kHuge)));
    CHECK_FALSE(market.bound(seat_price(std::numeric_limits<std::int64_t>::max())));
    CHECK_FALSE(market.bound(seat_price(0, /*weight=*/kHuge)));
    CHECK_FALSE(market.bound({1, {{0, 8}}, {}, {}}, {}, /*held=*/{kHuge}));
}

TEST_CASE("bound: at any prices it is the plain sum, and no valid plan beats it") {
    int with_twins = 0, reached = 0;
    for (int seed = 0; seed < 200; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        ProblemData problem = random_tiny_cohort(random, /*with_minimums=*/seed % 2);
        if (random.chance(0.6)) add_limits(problem, static_cast<Tie>(random.below(3)));
        const Market market(problem);
        const std::vector<Tier>& tiers = market.decomposition.tiers;
        with_twins += std::ssize(market.decomposition.kinds) < problem.student_count();
        std::vector<std::pair<Schedules, Totals>> plans;
        for_each_valid_plan(problem, tiers, [&](auto&... plan) { plans.emplace_back(plan...); });

        for (int round = 0; round < 10; ++round) {
            CAPTURE(round);
            // The case is drawn round one plan, so that it is never empty.
            const auto& [example, its_totals] = plans[random.below(static_cast<int>(plans.size()))];
            const int tier = random.below(std::min(3, static_cast<int>(tiers.size())));
            const Totals held(its_totals.begin(), its_totals.begin() + tier);
            const std::vector<Decision> decisions = random_decisions(market, example, random);
            const Prices prices = random_prices(market, tier, random);

            std::int64_t optimum = its_totals[tier];
            for (const auto& one : plans) {
                const auto is_obeyed = [&](const Decision& d) { return obeys(one.first, d); };
                if (holds(one.second, held) && std::ranges::all_of(decisions, is_obeyed))
                    optimum = std::max(optimum, one.second[tier]);
            }
            const std::int64_t bound = market.bound(prices, decisions, held).value();
            REQUIRE(bound >= optimum);
            const auto sum = static_cast<double>(plain_sum(market, prices, decisions, held));
            const auto step = static_cast<double>(tiers[tier].step);
            REQUIRE(bound == step * std::floor(sum / (step * prices.weight)));
            reached += bound == optimum;
        }
    }
    CHECK(with_twins > 80);
    CHECK(reached > 10);
}

TEST_CASE("proof: once divided, it has the larger bound of its two cases") {
    const Market market(one_course(/*students=*/5, /*capacity=*/2, /*minimum=*/2));
    Proof proof(market.decomposition, kHeadCount, {}, /*with_evidence=*/true);
    CHECK(proof.bound() == 5);
    const int closed = proof.divide(Proof::kRoot, runs(0, false)), open = closed + 1;
    CHECK_THROWS_AS(proof.divide(Proof::kRoot, runs(0, true)), std::logic_error);

    proof.propose(closed, seat_price(0), {});
    CHECK(proof.bound(closed) == 0);
    CHECK(proof.bound() == 5);  // nothing is known yet of the other case
    proof.propose(open, seat_price(1), {});
    CHECK(proof.bound() == 2);
    proof.propose(open, seat_price(2), {});
    proof.propose(open, seat_price(1, /*weight=*/0), {});
    CHECK(proof.bound() == 2);  // worse and invalid prices change nothing

    const Evidence evidence = proof.evidence();
    REQUIRE(evidence.cases.size() == 3);
    CHECK(evidence.bound == 2);
    CHECK(evidence.cases[evidence.cases[0].yes].prices.seats[0].price == 1);
    CHECK(evidence.cases[evidence.cases[0].no].prices.seats[0].price == 0);
}

}  // namespace
}  // namespace courseswarm::curriculum::tests
