

#include <mutex>
#include <string>
#include <tuple>

#include "bindings/curriculum/arrays.hpp"
#include "bindings/curriculum/figures.hpp"
#include "bindings/curriculum/search.hpp"
#include "curriculum/paper/search.hpp"
#include "curriculum/paper/space.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

// The improvements of a search, which the calling thread reads while it runs.
class Trace {
  public:
    using Entry = std::tuple<double, int, std::int64_t, std::int64_t, double>;

    void add(double seconds, const paper::Best& best) {
        const std::lock_guard lock(mutex_);
        entries_.push_back({seconds, best.tally.served, best.tally.goals_met,
                            best.tally.measures[kMinutes], best.overall});
    }

    // As the fields of a Snapshot, but for the time now. None before the first swarm is scored.
    py::object latest(double seconds) {
        std::unique_lock lock(mutex_);
        if (entries_.empty()) return py::none();
        Entry entry = entries_.back();
        lock.unlock();
        std::get<0>(entry) = seconds;
        return py::cast(entry);
    }

    // Once the search has ended.
    const std::vector<Entry>& all() const { return entries_; }

  private:
    std::mutex mutex_;
    std::vector<Entry> entries_;
};

paper::Method to_method(const std::string& name) {
    if (name == "hpso-ga") return paper::Method::kHpsoGa;
    if (name == "ga") return paper::Method::kGa;
    if (name == "swarmrw") return paper::Method::kSwarmRw;
    if (name == "swarmrw-rnd") return paper::Method::kSwarmRwRnd;
    throw std::invalid_argument("unknown method");
}

struct Searched {
    Plan plan;
    Score score;  // as the search kept it, by differences
    std::int64_t iterations, evaluations;
    std::vector<Trace::Entry> trace;
    double seconds;
    bool interrupted;
};

Searched search(const ProblemData& problem, const std::string& method, int swarm_size,
                double crossover_rate, double mutation_rate, bool blind, double seconds,
                std::int64_t iterations, std::int64_t evaluations, std::uint64_t seed, int threads,
                const py::object& progress) {
    const paper::Settings settings{to_method(method), swarm_size, crossover_rate,
                                   mutation_rate,     blind,      iterations,
                                   evaluations,       seed,       threads};
    Stop stop(seconds);
    Trace trace;
    paper::Outcome outcome;
    const auto improved = [&](const paper::Best& best) { trace.add(stop.elapsed(), best); };
    const auto work = [&] { outcome = paper::search(problem, settings, stop, improved); };
    const bool interrupted = run_until_interrupted(stop, work, [&] {
        const py::object latest = trace.latest(stop.elapsed());
        if (!latest.is_none()) progress(*latest);
    });
    if (outcome.evaluations == 0) {  // Ctrl-C came while the search was failing
        PyErr_SetNone(PyExc_KeyboardInterrupt);
        throw py::error_already_set();
    }
    return {outcome.plan,       {problem, outcome.best.tally},
            outcome.iterations, outcome.evaluations,
            trace.all(),        stop.elapsed(),
            interrupted};
}

// The operators one at a time, for tests and microbenchmarks. Each changes one offspring, `times`
// over, and returns its overall satisfaction.
class Operators {
  public:
    Operators(const ProblemData& problem, bool blind, std::uint64_t seed)
        : coding_(problem, blind, 1, Stop()),
          space_(problem, coding_, 1, 1),
          random_(seed),
          loser_(space_.start(random_, 0)),
          winner_(space_.start(random_, 0)),
          own_best_(space_.start(random_, 0)),
          offspring_(loser_) {}

    double cross(int times) {
        return repeat(times,
                      [&] { space_.cross(offspring_, loser_, winner_, own_best_, random_, 0); });
    }
    double move(int times) {
        return repeat(times, [&] { space_.move(offspring_, winner_, random_, 0); });
    }
    double mutate(int times) {
        return repeat(times, [&] { space_.mutate(offspring_, random_, 0); });
    }

    py::tuple plans() {
        return py::make_tuple(plan(offspring_), plan(loser_), plan(winner_), plan(own_best_));
    }

  private:
    template <class Operator>
    double repeat(int times, Operator&& apply) {
        for (int i = 0; i < times; ++i) apply();
        return space_.overall(offspring_);
    }

    Plan plan(const paper::Genome& genome) { return space_.plan(genome); }

    paper::Coding coding_;
    paper::Space space_;
    Random random_;
    paper::Genome loser_, winner_, own_best_, offspring_;
};

}  // namespace

void bind_paper(py::module_ module) {
    py::register_local_exception<paper::TooLarge>(module, "TooLarge", PyExc_ValueError);
    py::class_<Searched>(module, "Searched")
        .def_readonly("plan", &Searched::plan)
        .def_readonly("score", &Searched::score)
        .def_readonly("iterations", &Searched::iterations)
        .def_readonly("evaluations", &Searched::evaluations)
        .def_readonly("trace", &Searched::trace)
        .def_readonly("seconds", &Searched::seconds)
        .def_readonly("interrupted", &Searched::interrupted);
    module.def("search", &search, "problem"_a, py::kw_only(), "method"_a, "swarm_size"_a,
               "crossover_rate"_a, "mutation_rate"_a, "blind"_a, "seconds"_a, "iterations"_a,
               "evaluations"_a, "seed"_a, "threads"_a, "progress"_a);
    py::class_<Operators>(module, "Operators")
        .def(py::init<const ProblemData&, bool, std::uint64_t>(), "problem"_a, "blind"_a, "seed"_a,
             py::keep_alive<1, 2>())
        .def("cross", &Operators::cross, "times"_a = 1)
        .def("move", &Operators::move, "times"_a = 1)
        .def("mutate", &Operators::mutate, "times"_a = 1)
        .def("plans", &Operators::plans);
}

}  // namespace courseswarm::bindings
