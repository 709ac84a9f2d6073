// The searches for advice. They run on the caller's thread, so that they can call Python, and do
// each long step in the background.
#include "curriculum/advice/advice.hpp"

#include "bindings/background.hpp"
#include "bindings/curriculum/arrays.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

// See sleep_until_exit for why nothing else may unwind the stack.
template <class Result, class... Arguments>
std::function<Result(Arguments...)> calling(py::object function) {
    return [function](Arguments... arguments) -> Result {
        try {
            return function(arguments...).template cast<Result>();
        } catch (const std::exception&) {
            throw;
        } catch (...) {
            sleep_until_exit();
        }
    };
}

void run_step(double seconds, const std::function<void(const Stop&)>& step) {
    Stop stop(seconds);
    run_in_background(stop, [&] { step(stop); });
}

std::unique_ptr<advice::Trials> make_trials(
    const ProblemData& problem, const Array<int>& lots, std::string_view aim, double seconds,
    std::uint64_t seed, int threads, bool counts_served_only, py::function meeting_times,
    py::function barred, std::optional<py::function> plan_on_workers, py::function on_planned) {
    checked_order(problem, lots);
    PlannerOptions options;
    options.aim = Aim(aim), options.seed = seed, options.threads = thread_count(threads);
    advice::Host host{run_step, calling<std::vector<advice::MeetingTime>, int, int>(meeting_times),
                      calling<std::vector<int>, int, int>(barred), nullptr,
                      calling<void>(on_planned)};
    if (plan_on_workers) {
        host.plan_on_workers =
            calling<std::vector<advice::Searched>, std::vector<advice::Change>>(*plan_on_workers);
    }
    return std::make_unique<advice::Trials>(problem, lots.items, options, seconds,
                                            counts_served_only, host);
}

}  // namespace

void bind_advice(py::module_ module) {
    py::class_<advice::MeetingTime>(module, "MeetingTime")
        .def(py::init([](int minutes, Array<Span> meetings) {
                 return advice::MeetingTime{minutes, meetings.items};
             }),
             "minutes"_a, "meetings"_a);
    py::class_<advice::Searched>(module, "Searched")
        .def(py::init([](Plan plan, Array<double> prices) {
                 return advice::Searched{plan, prices.items};
             }),
             "plan"_a, "prices"_a);
    py::class_<advice::Section>(module, "Section")
        .def_readonly("like", &advice::Section::like)
        .def_readonly("period", &advice::Section::period)
        .def_readonly("capacity", &advice::Section::capacity)
        .def_readonly("minimum", &advice::Section::minimum)
        .def_readonly("time", &advice::Section::time);
    py::class_<advice::Change>(module, "Change")
        .def_readonly("course_seats", &advice::Change::course_seats)
        .def_readonly("pool_seats", &advice::Change::pool_seats)
        .def_readonly("released", &advice::Change::released)
        .def_readonly("section", &advice::Change::section);
    py::class_<advice::Trial>(module, "Trial")
        .def_readonly("change", &advice::Trial::change)
        .def_readonly("first_choices", &advice::Trial::first_choices)
        .def("figure", &advice::Trial::figure, "name"_a);
    py::class_<advice::Trials>(module, "Trials")
        .def(py::init(&make_trials), "problem"_a, py::kw_only(), "lots"_a, "aim"_a, "seconds"_a,
             "seed"_a, "threads"_a, "counts_served_only"_a, "meeting_times"_a, "barred"_a,
             "plan_on_workers"_a, "on_planned"_a)
        .def(
            "today",
            [](advice::Trials& self, const advice::Searched& searched) {
                return self.assess({}, searched);
            },
            "searched"_a)
        .def("place_seats", &advice::place_seats, "today"_a, "budget"_a)
        .def("find_sections", &advice::find_sections, "today"_a, "first_open"_a)
        .def("release_seats", &advice::release_seats, "today"_a);
    module.def(
        "serves_first", [](std::string_view aim) { return advice::serves_first(Aim(aim)); },
        "aim"_a);
    module.def(
        "first_tier_settles_served",
        [](const ProblemData& problem, std::string_view aim) {
            return advice::first_tier_settles_served(problem, Aim(aim));
        },
        "problem"_a, "aim"_a);
}

}  // namespace courseswarm::bindings
