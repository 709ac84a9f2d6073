#include "curriculum/planner/planner.hpp"

#include <pybind11/stl.h>

#include <mutex>

#include "bindings/curriculum/arrays.hpp"
#include "bindings/curriculum/figures.hpp"
#include "bindings/curriculum/search.hpp"
#include "curriculum/planner/lottery.hpp"
#include "curriculum/planner/params.hpp"
#include "support/parallel.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

// Milestones on their way from the search's thread to Python's.
class Mailbox {
  public:
    void post(const Milestone& milestone) {
        const std::lock_guard lock(mutex_);
        waiting_.push_back(milestone);
    }

    std::vector<Milestone> collect() {
        const std::lock_guard lock(mutex_);
        return std::exchange(waiting_, {});
    }

  private:
    std::mutex mutex_;
    std::vector<Milestone> waiting_;
};

py::list to_phases(const Planned& planned) {
    py::list phases;
    for (const auto& [step, tier, seconds, totals, bounds] : planned.phases) {
        phases.append(py::make_tuple(step, seconds, tier, to_tiers(planned.tiers, totals, bounds)));
    }
    return phases;
}

py::dict run(const Problem& problem, const py::object& order, const std::string& aim,
             double seconds, std::int64_t iterations, std::uint64_t seed, int threads,
             bool served_only, bool local_search, bool prices, bool swarm, bool branching,
             bool with_evidence, const py::function& on_milestone) {
    const PlannerOptions options{.aim = to_aim(aim),
                                 .served_only = served_only,
                                 .generations = iterations,
                                 .seed = seed,
                                 .threads = thread_count(threads),
                                 .steps = {local_search, prices, swarm, branching},
                                 .with_evidence = with_evidence};
    const std::vector<int> lots = to_order(problem, order);

    Mailbox mailbox;
    const auto deliver = [&] {
        for (const auto& [when, tally, bound, tiers, totals, bounds, knows] : mailbox.collect()) {
            on_milestone("seconds"_a = when, "overall"_a = tally.satisfaction(problem).overall(),
                         "bound"_a = bound, "tiers"_a = to_tiers(tiers, totals, bounds),
                         "knows_shares"_a = knows, **to_totals(tally));
        }
    };
    Stop stop(seconds);
    Planned planned;
    const auto search = [&] {
        planned = plan(problem, lots, options, stop, [&](const Milestone& m) { mailbox.post(m); });
    };
    const bool interrupted = run_until_interrupted(stop, search, deliver);
    deliver();
    return py::dict("plan"_a = to_arrays(planned.plan),
                    "tiers"_a = to_tiers(planned.tiers, planned.totals, planned.bounds),
                    "phases"_a = to_phases(planned), "knows_shares"_a = planned.knows_shares,
                    "interrupted"_a = interrupted, "out_of_time"_a = planned.out_of_time,
                    "bound"_a = planned.bound, "prices"_a = to_array(planned.prices),
                    "seconds"_a = stop.elapsed(), "iterations"_a = planned.generations,
                    "evaluations"_a = planned.evaluations, "evidence"_a = planned.evidence,
                    "head_count"_a = planned.head_count, "kinds"_a = to_array(planned.kinds));
}

Candidates candidates_of(const Problem& problem, int student, Arena& arena) {
    if (student < 0 || student >= problem.student_count()) throw py::index_error("no such student");
    return CandidatesBuilder(problem).build(student, arena);
}

// For a student who has the cohort to themselves.
bool pins_can_hold(const Problem& problem, int student) {
    constexpr int kNodes = 1'000'000;
    Arena arena;
    const Candidates own = candidates_of(problem, student, arena);
    PricingProblem pricing;
    pricing.reset(own);
    return Pricer(problem).best(student, own, pricing, -1, kNodes).bound > -1;
}

py::array_t<int> lots(const py::object& tickets, std::uint64_t seed) {
    return to_array(draw_lots(to_records<std::uint64_t, std::uint64_t>(tickets), seed));
}

}  // namespace

void bind_planner(py::module_& module) {
    module.attr("ENDLESS") = kEndless;
    module.attr("OFFSPRING") = params::kSwarmSize / 2;
    module.def("candidates", [](const Problem& problem, int student) {
        Arena arena;
        const auto offerings = candidates_of(problem, student, arena).offerings;
        return std::vector(offerings.begin(), offerings.end());
    });
    module.def("pins_can_hold", &pins_can_hold);
    module.def("draw_lots", &lots, "tickets"_a, "seed"_a);
    module.def("plan", &run, "problem"_a, py::kw_only(), "lots"_a, "aim"_a, "seconds"_a,
               "iterations"_a, "seed"_a, "threads"_a, "served_only"_a, "local_search"_a, "prices"_a,
               "swarm"_a, "branching"_a, "with_evidence"_a, "on_milestone"_a);
}

}  // namespace courseswarm::bindings
