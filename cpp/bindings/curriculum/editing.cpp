// What the live model says to someone who edits a plan by hand: moves, and pins that conflict.
#include "bindings/curriculum/arrays.hpp"
#include "curriculum/live/cancelling.hpp"
#include "curriculum/live/moves.hpp"
#include "curriculum/live/pin_conflicts.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

int known_index(int index, std::size_t count, const std::string& what) {
    if (index < 0 || static_cast<std::size_t>(index) >= count)
        throw py::value_error("invalid " + what);
    return index;
}

int known_student(const Model& model, int student) {
    return known_index(student, model.problem().students.size(), "student");
}

std::vector<int> choices_beside(const Model& model, int student,
                                const std::vector<int>& objectives) {
    return other_choices(model, known_student(model, student), objectives);
}

std::vector<Move> instead_of(Model& model, int student, int offering,
                             const std::vector<int>& objectives) {
    const ProblemData& problem = model.problem();
    for (int one : objectives) known_index(one, problem.objective_count, "objective");
    known_index(offering, problem.offerings.size(), "offering");
    return moves_instead_of(model, known_student(model, student), offering, objectives);
}

std::vector<Move> toward(Model& model, int student, int request) {
    const auto requests = model.problem().requests[known_student(model, student)];
    return moves_toward(model, student, known_index(request, requests.size(), "request"));
}

std::vector<int> asked_for(const Model& model, int student) {
    return offerings_asked_for(model.problem(), known_student(model, student));
}

PinConflict pin_conflict(Model& model, int student) {
    return find_pin_conflict(model, known_student(model, student));
}

std::vector<int> cancelled_with(const ProblemData& problem, int course) {
    return with_dependants(problem, known_index(course, problem.courses.size(), "course"));
}

}  // namespace

void bind_editing(py::module_ module) {
    py::class_<Move>(module, "Move")
        .def_readonly("offering", &Move::offering)
        .def_readonly("joins", &Move::joins)
        .def_readonly("leaves", &Move::leaves)
        .def_readonly("breaches", &Move::breaches)
        .def_readonly("row_breaches", &Move::row_breaches)
        .def_readonly("goals_gained", &Move::goals_gained)
        .def_readonly("rank_sum_change", &Move::rank_sum_change);
    py::class_<Pin>(module, "Pin")
        .def_readonly("course", &Pin::course)
        .def_readonly("period", &Pin::period)
        .def_readonly("must", &Pin::must);
    py::class_<PinConflict>(module, "PinConflict")
        .def_readonly("impossible", &PinConflict::impossible)
        .def_readonly("below_minimum", &PinConflict::below_minimum)
        .def_readonly("rivals", &PinConflict::rivals);
    module.def("other_choices", &choices_beside, "model"_a, "student"_a, "objectives"_a);
    module.def("moves_instead_of", &instead_of, "model"_a, "student"_a, "offering"_a,
               "objectives"_a);
    module.def("moves_toward", &toward, "model"_a, "student"_a, "request"_a);
    module.def("offerings_asked_for", &asked_for, "model"_a, "student"_a);
    module.def("with_dependants", &cancelled_with, "problem"_a, "course"_a);
    module.def("find_pin_conflict", &pin_conflict, "model"_a, "student"_a);
}

}  // namespace courseswarm::bindings
