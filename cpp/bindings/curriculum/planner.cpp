#include "curriculum/planner/planner.hpp"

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

// The best plan and its bounds at some moment.
struct Progress {
    double seconds;
    Score score;
    int bound;
    std::vector<TierRow> tiers;
    bool knows_shares;
};

struct Finished : Planned {
    bool interrupted = false;
    double seconds = 0;
};

// For each: the step, its seconds, the tier that it worked on, and all the tiers after it.
auto phases_of(const Finished& finished) {
    std::vector<std::tuple<std::string_view, double, int, std::vector<TierRow>>> phases;
    for (const auto& [step, tier, seconds, totals, bounds] : finished.phases) {
        phases.emplace_back(step, seconds, tier, tier_rows(finished.tiers, totals, bounds));
    }
    return phases;
}

Finished run(const ProblemData& problem, const Array<int>& order, std::string_view aim,
             double seconds, std::int64_t iterations, std::uint64_t seed, int threads,
             bool served_only, bool local_search, bool prices, bool regrouping, bool branching,
             bool with_evidence, const py::function& on_progress) {
    const PlannerOptions options{.aim = Aim(aim),
                                 .served_only = served_only,
                                 .rounds = iterations,
                                 .seed = seed,
                                 .threads = thread_count(threads),
                                 .steps = {local_search, prices, regrouping, branching},
                                 .with_evidence = with_evidence};
    const auto lots = checked_order(problem, order);

    Mailbox mailbox;
    const auto deliver = [&] {
        for (const auto& [when, tally, bound, tiers, totals, bounds, knows] : mailbox.collect()) {
            on_progress(
                Progress{when, {problem, tally}, bound, tier_rows(tiers, totals, bounds), knows});
        }
    };
    Stop stop(seconds);
    Finished finished;
    const auto search = [&] {
        static_cast<Planned&>(finished) =
            plan(problem, lots, options, stop, [&](const Milestone& m) { mailbox.post(m); });
    };
    finished.interrupted = run_until_interrupted(stop, search, deliver);
    finished.seconds = stop.elapsed();
    deliver();
    return finished;
}

py::array_t<int> lots(const Array<std::uint64_t>& tickets, std::uint64_t seed) {
    return to_array(draw_lots(tickets.items, seed));
}

}  // namespace

void bind_planner(py::module_& module) {
    module.attr("ENDLESS") = kEndless;
    module.attr("ATTEMPTS") = params::kAttempts;
    py::class_<Progress>(module, "Progress")
        .def_readonly("seconds", &Progress::seconds)
        .def_readonly("score", &Progress::score)
        .def_readonly("bound", &Progress::bound)
        .def_readonly("tiers", &Progress::tiers)
        .def_readonly("knows_shares", &Progress::knows_shares);
    py::class_<Finished>(module, "Planned")
        .def_readonly("plan", &Finished::plan)
        .def_property_readonly(
            "tiers", [](const Finished& f) { return tier_rows(f.tiers, f.totals, f.bounds); })
        .def_property_readonly("phases", &phases_of)
        .def_readonly("bound", &Finished::bound)
        .def_readonly("knows_shares", &Finished::knows_shares)
        .def_property_readonly("prices", [](const Finished& f) { return to_array(f.prices); })
        .def_readonly("interrupted", &Finished::interrupted)
        .def_readonly("out_of_time", &Finished::out_of_time)
        .def_readonly("seconds", &Finished::seconds)
        .def_readonly("iterations", &Finished::rounds)
        .def_readonly("evaluations", &Finished::evaluations)
        .def_readonly("evidence", &Finished::evidence)
        .def_readonly("head_count", &Finished::head_count)
        .def_property_readonly("kinds", [](const Finished& f) { return to_array(f.kinds); });
    module.def("draw_lots", &lots, "tickets"_a, "seed"_a);
    module.def("plan", &run, "problem"_a, py::kw_only(), "lots"_a, "aim"_a, "seconds"_a,
               "iterations"_a, "seed"_a, "threads"_a, "served_only"_a, "local_search"_a, "prices"_a,
               "regrouping"_a, "branching"_a, "with_evidence"_a, "on_progress"_a);
}

}  // namespace courseswarm::bindings
