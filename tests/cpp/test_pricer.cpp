// The pricer against trying every set of offerings.
#include <doctest/doctest.h>

#include "brute_force.hpp"
#include "curriculum/pricing/packing_bound.hpp"
#include "curriculum/pricing/pricer.hpp"

namespace courseswarm::curriculum::tests {
namespace {

using doctest::Approx;

// One student, and what everything is worth to them.
struct Shopper {
    explicit Shopper(ProblemData cohort)
        : problem(std::move(cohort)),
          own(CandidatesBuilder(problem).build(0, arena)),
          pricer(problem) {
        pricing.reset(own);
    }

    Priced best(int node_limit = 1'000'000, double to_beat = -1000) {
        return pricer.best(0, own, pricing, to_beat, node_limit);
    }

    void draw_prices(Random& random) {
        for (std::size_t met = 1; met < pricing.worth.size(); ++met) {
            pricing.worth[met] = pricing.worth[met - 1] + random.chance(0.7) * 4 * random.uniform();
        }
        const double subsidy = random.chance(0.6) ? 0.7 : 0;
        for (double& cost : pricing.costs) {
            cost = random.chance(0.05) ? kProhibitive : 2 * random.uniform() - subsidy;
        }
        pricing.per_rank = random.chance(0.5) * random.uniform();
        pricing.per_credit = random.chance(0.3) * random.uniform() / 300;
        pricing.per_period = random.chance(0.3) * random.uniform();
        if (random.chance(0.3)) pricing.worst_rank_costs = {0, 0, 0.4, 1};
    }

    // An offering that is not a candidate is free, so the pricer would be caught if it missed one.
    double value(std::span<const int> taken, const Outcome& outcome) const {
        double sum = pricing.worth.at(outcome.goals_met);
        sum -= pricing.worst_rank_cost(outcome.worst_rank);
        sum -= pricing.per_rank * outcome.measures[kRankExcess];
        sum -= pricing.per_credit * outcome.measures[kCredits];
        sum -= pricing.per_period * outcome.measures[kFinish];
        for (int offering : taken) {
            const int position = own.position_of(problem, offering);
            if (position != kNone) sum -= pricing.costs[position];
        }
        return sum;
    }

    void check_schedule(const Priced& priced) const {
        const Verdict verdict = Judge(problem).judge(0, priced.offerings);
        REQUIRE(verdict.broken == 0);
        REQUIRE(priced.goals_met == verdict.outcome.goals_met);
        REQUIRE(priced.value == Approx(value(priced.offerings, verdict.outcome)));
    }

    const ProblemData problem;
    Arena arena;
    Candidates own;
    PricingProblem pricing;
    Pricer pricer;
};

TEST_CASE("pricer: a goal is bought only if it is worth its course and the prerequisite") {
    CohortMaker maker(2, /*periods=*/2);
    maker.add_course({.teaches = {0}});
    maker.add_course({.teaches = {1}, .prerequisites = {0}, .periods = {1}});
    maker.add_students(1, {{maker.add_request({1})}});
    Shopper shopper(maker.finish());
    shopper.pricing.worth = {0, 10};
    shopper.pricing.costs = {3, 4};
    CHECK(shopper.best().value == Approx(3));
    CHECK(shopper.best().offerings.size() == 2);
    shopper.pricing.costs = {7, 4};
    CHECK(shopper.best().value == Approx(0));
    CHECK(shopper.best().offerings.empty());
}

TEST_CASE("pricer: it finds the best of all schedules, or bounds it if its nodes run out") {
    int cut_short = 0, subsidised = 0, in_parts = 0, with_prerequisite = 0, lower_rank = 0;
    for (int seed = 0; seed < 500; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        Shopper shopper(random_student(random));
        const ProblemData& problem = shopper.problem;
        if (seed % 2) {  // as for a hard student, whose search then has no nodes but those given
            shopper.own.has_tight_limits = true;
            shopper.own.packing = PackingBound::of(problem, 0, shopper.own);
        }
        const std::vector<ValidSchedule> valid = valid_schedules(problem, 0);
        for (int round = 0; round < 6; ++round) {
            CAPTURE(round);
            shopper.pricing.reset(shopper.own);
            shopper.draw_prices(random);
            const auto value = [&](const ValidSchedule& one) {
                return shopper.value(one.offerings, one.outcome);
            };
            const ValidSchedule& winner = *std::ranges::max_element(valid, {}, value);
            const double most = value(winner);

            const Priced full = shopper.best();
            REQUIRE((full.found && full.exact()));
            REQUIRE(full.value == Approx(most));
            shopper.check_schedule(full);
            REQUIRE(shopper.best(1'000'000, most - 0.01).found);
            REQUIRE_FALSE(shopper.best(1'000'000, most + 0.01).found);

            for (int nodes : {1, 3, 10}) {
                CAPTURE(nodes);
                const Priced hurried = shopper.best(nodes);
                REQUIRE(hurried.bound > most - 1e-8);
                if (hurried.found) shopper.check_schedule(hurried);
                cut_short += !hurried.exact();
            }

            lower_rank += winner.outcome.worst_rank > 1;
            for (int o : winner.offerings) {
                const int position = shopper.own.position_of(problem, o);
                subsidised += position != kNone && shopper.pricing.costs[position] < 0;
                in_parts += problem.offerings[o].is_section();
                with_prerequisite += !problem.needs(o).empty();
            }
        }
    }
    for (int count : {cut_short, subsidised, in_parts, with_prerequisite, lower_rank}) {
        CHECK(count > 200);
    }
}

}  // namespace
}  // namespace courseswarm::curriculum::tests
