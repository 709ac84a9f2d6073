// Students' paths through the courses: who could attend each, what it is for, and what decides when
// they finish.
#include "bindings/curriculum/arrays.hpp"
#include "curriculum/reasons/attendance.hpp"
#include "curriculum/reasons/chains.hpp"
#include "curriculum/reasons/credits.hpp"
#include "curriculum/reasons/purposes.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

void refuse_unless(bool holds, const std::string& what) {
    if (!holds) throw py::value_error("invalid " + what);
}

bool are_indices(std::span<const int> items, std::ptrdiff_t count) {
    return std::ranges::all_of(items, [&](int item) { return 0 <= item && item < count; });
}

Chains chains(const ProblemData& problem, const Plan& plan, int first_period) {
    const auto is_open = [&](const Offering& offering) { return offering.period >= first_period; };
    refuse_unless(first_period >= 0 && std::ranges::all_of(problem.offerings, is_open),
                  "first period");
    return find_chains(problem, checked(problem, plan), first_period);
}

Ragged<int> served(const Ragged<int>& taught, const Array<int>& owners, const Ragged<int>& goals,
                   const Ragged<int>& known) {
    refuse_unless(std::ssize(owners.items) == taught.size() && known.size() == goals.size() &&
                      are_indices(owners.items, goals.size()),
                  "students");
    return goals_served(taught, owners.items, goals, known);
}

std::vector<bool> would_serve(const ProblemData& problem, const std::vector<int>& students,
                              const Ragged<int>& taught) {
    refuse_unless(
        std::ssize(students) == taught.size() && are_indices(students, problem.student_count()),
        "students");
    return would_be_served(problem, students, taught);
}

Array<int> counted(const Array<int>& courses, const Array<int>& credits) {
    refuse_unless(courses.items.size() == credits.items.size() &&
                      are_indices(courses.items, std::ssize(courses.items)),
                  "courses");
    return {counted_credits(courses.items, credits.items)};
}

std::vector<Attendance> attendance(const ProblemData& problem, const std::vector<int>& unusable) {
    refuse_unless(are_indices(unusable, std::ssize(problem.courses)), "courses");
    return find_attendance(problem, unusable);
}

}  // namespace

void bind_paths(py::module_ module) {
    py::class_<ChainStep>(module, "ChainStep")
        .def_readonly("offering", &ChainStep::offering)
        .def_readonly("full", &ChainStep::full)
        .def_readonly("not_run", &ChainStep::not_run)
        .def_readonly("over_limit", &ChainStep::over_limit)
        .def_readonly("limits", &ChainStep::limits);
    py::class_<Chain>(module, "Chain")
        .def_readonly("steps", &Chain::steps)
        .def_readonly("periods", &Chain::periods)
        .def_readonly("forced", &Chain::forced)
        .def_readonly("deciding_limit", &Chain::deciding_limit)
        .def_readonly("total_load", &Chain::total_load);
    py::class_<Chains>(module, "Chains")
        .def_readonly("distinct", &Chains::distinct)
        .def_readonly("of_student", &Chains::of_student);
    py::class_<Attendance>(module, "Attendance")
        .def_readonly("is_offered", &Attendance::is_offered)
        .def_readonly("barring_rules", &Attendance::barring_rules)
        .def_readonly("outlasts_period", &Attendance::outlasts_period)
        .def_readonly("has_able_and_free_student", &Attendance::has_able_and_free_student)
        .def_readonly("can_be_taken_whole", &Attendance::can_be_taken_whole);
    module.def("find_chains", &chains, "problem"_a, "plan"_a, "first_period"_a);
    module.def("goals_served", &served, "taught"_a, "owners"_a, "goals"_a, "known"_a);
    module.def("would_be_served", &would_serve, "problem"_a, "students"_a, "taught"_a);
    module.def("counted_credits", &counted, "courses"_a, "credits"_a);
    module.def("find_attendance", &attendance, "problem"_a, "unusable"_a);
}

}  // namespace courseswarm::bindings
