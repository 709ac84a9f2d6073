#include "bindings/background.hpp"
#include "bindings/curriculum/arrays.hpp"
#include "curriculum/reasons/breaches.hpp"
#include "curriculum/reasons/misses.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

template <class T, class Convert = std::identity>
py::tuple to_tuple(const std::vector<T>& items, Convert convert = {}) {
    py::tuple tuple(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) tuple[i] = convert(items[i]);
    return tuple;
}

std::string_view name_of(ObstacleId obstacle) { return kObstacles[obstacle].name; }

py::tuple to_tuple(const Miss& miss) {
    const auto span = [](const Span& gap) { return py::make_tuple(gap.start, gap.end); };
    const auto lack = [](const auto& base) {
        return py::make_tuple(base.first, name_of(base.second));
    };
    return py::make_tuple(name_of(miss.obstacle), miss.offering, to_tuple(miss.route),
                          to_tuple(miss.stuck), to_tuple(miss.rivals), to_tuple(miss.dropped),
                          miss.drops_more, miss.excess, to_tuple(miss.gaps, span),
                          to_tuple(miss.lacking, lack));
}

// A row for each Wanting, and the distinct misses: of one student, or with kNone of all.
py::tuple misses(const ProblemData& problem, const Plan& plan, int threads, int student) {
    problem.check(plan);
    if (student < kNone || student >= problem.student_count())
        throw py::value_error("invalid student");
    Stop stop;
    const Misses found = run_in_background(stop, [&] {
        return student == kNone ? find_misses(problem, plan, thread_count(threads), stop)
                                : misses_of(problem, plan, student);
    });
    constexpr py::ssize_t columns = sizeof(Wanting) / sizeof(int);
    const py::array_t<int> table({std::ssize(found.wanting), columns},
                                 reinterpret_cast<const int*>(found.wanting.data()));
    return py::make_tuple(table,
                          to_tuple(found.distinct, [](const Miss& one) { return to_tuple(one); }));
}

Ragged<int> waiting(const ProblemData& problem, const Plan& plan, const Array<int>& order, int most,
                    int threads) {
    problem.check(plan);
    const auto students = checked_order(problem, order);
    Stop stop;
    return run_in_background(stop, [&] {
        return waiting_lists(problem, plan, students, most, thread_count(threads), stop);
    });
}

std::vector<Breach> breaches(const ProblemData& problem, const Plan& plan) {
    return find_breaches(problem, checked(problem, plan));
}

}  // namespace

void bind_reasons(py::module_ module) {
    module.def("misses", &misses, "problem"_a, "plan"_a, "threads"_a, "student"_a = kNone);
    py::class_<Obstacle>(module, "Obstacle")
        .def_readonly("name", &Obstacle::name)
        .def_readonly("reason", &Obstacle::reason)
        .def_readonly("sentence", &Obstacle::sentence)
        .def_readonly("quotes", &Obstacle::quotes)
        .def_readonly("of_prerequisite", &Obstacle::of_prerequisite);
    module.attr("OBSTACLES") = py::cast(kObstacles, py::return_value_policy::copy);
    py::class_<Breach>(module, "Breach")
        .def_readonly("student", &Breach::student)
        .def_readonly("rule", &Breach::rule)
        .def_readonly("offerings", &Breach::offerings);
    module.def("waiting_lists", &waiting, "problem"_a, "plan"_a, "order"_a, "most"_a, "threads"_a);
    module.def("breaches", &breaches, "problem"_a, "plan"_a);
}

}  // namespace courseswarm::bindings
