// Work for the thread sanitizer: everything that runs on several threads. scripts/races runs it.
// The checks only show that the work reached the code that it is meant to.
#include <doctest/doctest.h>

#include "cec2013/function.hpp"
#include "cohorts.hpp"
#include "curriculum/paper/search.hpp"
#include "curriculum/planner/planner.hpp"
#include "curriculum/reasons/misses.hpp"
#include "curriculum/verifier/verifier.hpp"

namespace courseswarm::curriculum::tests {
namespace {

// Plans, verifies and explains. Returns the steps that the planner took.
std::vector<std::string_view> run_all(const ProblemData& problem, const char* aim, int threads,
                                      double seconds) {
    PlannerOptions options;
    options.aim = Aim(aim);
    options.threads = threads;
    options.with_evidence = true;
    const std::vector<int> lots = first_numbers(problem.student_count());
    const Planned planned = plan(problem, lots, options, Stop(seconds), [](const Milestone&) {});

    const Stop never;
    Verifier verifier(problem, options.aim, planned.plan, threads, never);
    CHECK(verifier.check(kNone, planned.head_count, planned.kinds).status == Finding::kVerified);
    CHECK_FALSE(find_misses(problem, planned.plan, threads, never).wanting.empty());
    CHECK(waiting_lists(problem, planned.plan, lots, 5, threads, never).size() ==
          problem.offering_count());

    std::vector<std::string_view> steps;
    for (const Phase& phase : planned.phases) steps.push_back(phase.step);
    return steps;
}

TEST_CASE("a cohort so large that sweeps go in waves and prefetch") {
    Random random(1);
    const ProblemData problem = random_campus(random, 21'000, 60, /*with_minimums=*/false);
    CHECK(contains(run_all(problem, "served", 2, 90), "relaxation"));
}

TEST_CASE("small cohorts with minimums, which need branching") {
    bool has_branched = false;
    for (int threads : {2, 3, 4}) {
        Random random(2);
        const ProblemData problem =
            random_campus(random, 30 * threads, 20 * threads, /*with_minimums=*/true);
        const auto steps = run_all(problem, threads == 3 ? "fair" : "served", threads, 30);
        has_branched |= contains(steps, "branching");
    }
    CHECK(has_branched);
}

TEST_CASE("the paper's methods") {
    using enum paper::Method;
    Random random(1);
    const ProblemData problem = random_campus(random, 300, 20, /*with_minimums=*/false);
    for (paper::Method method : {kHpsoGa, kGa, kSwarmRw, kSwarmRwRnd}) {
        const paper::Settings settings{.method = method,
                                       .swarm_size = 20,
                                       .crossover_rate = 0.9,
                                       .mutation_rate = 0.3,
                                       .blind = false,
                                       .iterations = 10,
                                       .evaluations = 1'000'000,
                                       .seed = 1,
                                       .threads = 3};
        CHECK(paper::search(problem, settings, Stop(), [](const paper::Best&) {}).iterations == 10);
    }
}

// It is all that the optimiser does on threads.
TEST_CASE("the CEC 2013 functions") {
    constexpr int kDimension = 10, kPoints = 100;
    Random random(1);
    std::vector<double> numbers(2000);
    for (double& number : numbers) number = random.uniform() - 0.5;
    std::vector<const double*> points;
    for (int point = 0; point < kPoints; ++point) points.push_back(&numbers[point * kDimension]);
    for (int number = 1; number <= 28; ++number) {
        const cec2013::Function function(number, kDimension, numbers, numbers);
        std::vector<double> alone(kPoints), together(kPoints);
        function.evaluate(points, alone.data(), 1);
        function.evaluate(points, together.data(), 4);
        CHECK(alone == together);
    }
}

// scripts/races runs this first, and fails unless the sanitizer reports it.
TEST_CASE("a planted race" * doctest::skip()) {
    int shared = 0;
    on_each_thread(2, [&](int) { ++shared; });
    CHECK(shared > 0);
}

}  // namespace
}  // namespace courseswarm::curriculum::tests
