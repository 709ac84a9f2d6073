// Quotas, and students who are to be together or apart, through the planner and the live model.
#include <doctest/doctest.h>

#include <set>

#include "brute_force.hpp"
#include "curriculum/live/model.hpp"
#include "curriculum/verifier/verifier.hpp"
#include "limits.hpp"

namespace courseswarm::curriculum::tests {
namespace {

constexpr int kCohortsOfEachSort = 25;

// Calls test(problem, random) for each tie, with and without minimums.
void for_each_tied_cohort(const std::function<void(const ProblemData&, Random&)>& test) {
    for (int seed = 0; seed < 6 * kCohortsOfEachSort; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        ProblemData problem = random_tiny_cohort(random, /*with_minimums=*/seed % 2);
        add_limits(problem, static_cast<Tie>(seed % 3));
        test(problem, random);
    }
}

Planned planned_with_evidence(const ProblemData& problem, Random& random) {
    std::vector<int> lots = first_numbers(problem.student_count());
    random.shuffle(lots);
    PlannerOptions options;
    options.seed = random.next();
    options.with_evidence = true;
    return plan(problem, lots, options, Stop(), [](const Milestone&) {});
}

Schedules random_valid_plan(const ProblemData& problem, Random& random) {
    Schedules chosen;
    int seen = 0;
    for_each_valid_plan(problem, {}, [&](const Schedules& plan, const Totals&) {
        if (random.below(++seen) == 0) chosen = plan;
    });
    return chosen;
}

Schedules with(Schedules plan, int student, const Schedule& taken) {
    plan[student] = taken;
    return plan;
}

TEST_CASE("signed rows: a quota of 25 to 75 per cent seats three of one group for one other") {
    CohortMaker maker(1);
    maker.add_course({.teaches = {0}});
    const int request = maker.add_request({0});
    maker.add_students(6, {.requests = {request}, .group = 0});
    maker.add_students(1, {.requests = {request}, .group = 1});
    ProblemData problem = maker.finish();
    add_limits(problem, Tie::kQuota);
    Random random(0);
    const Planned planned = planned_with_evidence(problem, random);
    CHECK(planned.totals[0] == 4);
    CHECK(planned.bound == 4);
}

TEST_CASE("signed rows: the planner finds the optimum, and its bounds are true and verified") {
    for_each_tied_cohort([&](const ProblemData& problem, Random& random) {
        const Planned planned = planned_with_evidence(problem, random);
        const Schedules found = schedules_in(planned.plan);
        REQUIRE(keeps_rows(problem, found));
        Judge judge(problem);
        for (int s = 0; s < problem.student_count(); ++s) {
            REQUIRE(judge.judge(s, found[s]).broken == 0);
        }

        std::set<Totals> possible;
        for_each_valid_plan(problem, planned.tiers, [&](const Schedules&, const Totals& totals) {
            possible.insert(totals);
        });
        const Totals& optimum = *possible.rbegin();
        REQUIRE(planned.bound >= optimum[0]);

        const Stop stop;
        Verifier verifier(problem, Aim(), planned.plan, 1, stop);
        REQUIRE(verifier.totals() == planned.totals);
        REQUIRE(verifier.check(kNone, planned.head_count, planned.kinds).status ==
                Finding::kVerified);
        for (int tier = 0; tier < std::ssize(planned.tiers); ++tier) {
            CAPTURE(tier);
            for (const Totals& totals : possible) {
                if (holds(totals, std::span(planned.totals).first(tier)))
                    REQUIRE(planned.bounds[tier] >= totals[tier]);
            }
            Evidence evidence = planned.evidence[tier];
            REQUIRE(verifier.check(tier, evidence, planned.kinds).status == Finding::kVerified);
            evidence.bound = planned.totals[tier] - 1;
            REQUIRE(verifier.check(tier, evidence, planned.kinds).status == Finding::kRejected);
        }
        CHECK(planned.totals == optimum);
        CHECK(planned.totals == planned.bounds);
    });
}

TEST_CASE("signed rows: the model names a row exactly when a change would break one") {
    for_each_tied_cohort([&](const ProblemData& problem, Random& random) {
        const Schedules plan = random_valid_plan(problem, random);
        Model model(problem, Plan::of(plan));
        for (int student = 0; student < problem.student_count(); ++student) {
            CAPTURE(student);
            for (const ValidSchedule& one : valid_schedules(problem, student)) {
                REQUIRE(model.evaluate(student, one.offerings).row_breaches.empty() ==
                        keeps_rows(problem, with(plan, student, one.offerings)));
            }
        }
    });
}

TEST_CASE("signed rows: the model finds a student the best schedule that keeps them") {
    const std::vector<Tier> tiers = tiers_for_one(Aim());
    for_each_tied_cohort([&](const ProblemData& problem, Random& random) {
        const Schedules plan = random_valid_plan(problem, random);
        Model model(problem, Plan::of(plan));
        for (int student = 0; student < problem.student_count(); ++student) {
            CAPTURE(student);
            const BestSchedule best = model.best_for(student, Aim());
            REQUIRE((best.offerings && best.is_proved));
            REQUIRE(keeps_rows(problem, with(plan, student, *best.offerings)));
            const Verdict verdict = Judge(problem).judge(student, *best.offerings);
            REQUIRE(verdict.broken == 0);
            for (const ValidSchedule& one : valid_schedules(problem, student)) {
                if (!keeps_rows(problem, with(plan, student, one.offerings))) continue;
                REQUIRE_FALSE(prefers(tiers, {problem, student, 0}, one.outcome, verdict.outcome));
            }
        }
    });
}

TEST_CASE("the model does not add a first choice to a second that needs its student") {
    CohortMaker maker(2);
    maker.add_course({.teaches = {0}});
    maker.add_course({.teaches = {1}, .minimum = 2});
    maker.add_students(2, {{maker.add_request({0, 1})}});
    Model model(maker.finish(), Plan::of(Schedules{{1}, {1}}));
    CHECK(model.best_for(0, Aim()).offerings == Schedule{1});
    CHECK(model.best_for(0, Aim(), /*ignoring_seats=*/true).offerings == Schedule{0});
}

TEST_CASE("signed rows: the model proves nothing where one offering can make up for another") {
    CohortMaker maker(2);
    for (int objective : {0, 1}) maker.add_course({.teaches = {objective}});
    const int request = maker.add_request({0, 1});
    for (int group : {0, 1}) maker.add_students(1, {.requests = {request}, .group = group});
    ProblemData problem = maker.finish();
    // Over both courses, there are no more of group 1 than of group 0.
    problem.set_limits({{.seats = 0, .offerings = {0, 1}, .by_group = {{0, -1}}}});
    const BestSchedule best = Model(problem, Plan::of(Schedules{{1}, {1}})).best_for(0, Aim());
    REQUIRE(best.offerings);
    CHECK((best.offerings == Schedule{0} || !best.is_proved));
}

}  // namespace
}  // namespace courseswarm::curriculum::tests
