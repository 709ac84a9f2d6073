// A cohort as numbers, and what the rules say of any plan for it.
#include "bindings/background.hpp"
#include "bindings/curriculum/arrays.hpp"
#include "bindings/curriculum/figures.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

Catalogue make_catalogue(int objective_count, Array<Span> periods, Ragged<Span> patterns,
                         Array<int> sites, int travel, Array<Course> courses, Ragged<int> teaches,
                         Ragged<int> prerequisites, Ragged<int> corequisites, Ragged<int> only,
                         Ragged<Reservation> reserves, Array<int> pool_seats,
                         Array<Offering> offerings) {
    Catalogue catalogue;
    catalogue.objective_count = objective_count;
    catalogue.times.periods = std::move(periods.items);
    catalogue.times.patterns = std::move(patterns);
    catalogue.times.sites = std::move(sites.items);
    catalogue.times.travel = travel;
    catalogue.courses = std::move(courses.items);
    catalogue.course_teaches = std::move(teaches);
    catalogue.course_requires = std::move(prerequisites);
    catalogue.course_corequisites = std::move(corequisites);
    catalogue.course_only = std::move(only);
    catalogue.course_reserves = std::move(reserves);
    catalogue.pool_seats = std::move(pool_seats.items);
    catalogue.offerings = std::move(offerings.items);
    return catalogue;
}

ProblemData make_problem(const Catalogue& catalogue, Ragged<Span> windows, Ragged<int> memberships,
                         Array<int> request_needs, Ragged<Alternative> request_alternatives,
                         Array<Student> students, Ragged<int> requests, Ragged<int> knows,
                         Ragged<int> passed, Ragged<Pin> pins, Plan previous) {
    ProblemData problem;
    static_cast<Catalogue&>(problem) = catalogue;
    problem.times.windows = std::move(windows);
    problem.memberships = std::move(memberships);
    problem.request_needs = std::move(request_needs.items);
    problem.request_alternatives = std::move(request_alternatives);
    problem.students = std::move(students.items);
    problem.requests = std::move(requests);
    problem.knows = std::move(knows);
    problem.passed = std::move(passed);
    problem.pins = std::move(pins);
    problem.previous = std::move(previous);
    const GilReleased released;
    problem.finish();
    return problem;
}

// What the Judge says of each student's schedule.
struct Review {
    Review(const ProblemData& problem, const Plan& plan) {
        Judge judge(problem);
        std::vector<int> met;
        for (int student = 0; student < problem.student_count(); ++student) {
            const Verdict verdict = judge.judge(student, plan[student]);
            broken.items.push_back(static_cast<int>(verdict.broken));
            goals.items.push_back(problem.goals(student));
            finish.items.push_back(verdict.outcome.measures[kFinish]);
            for (const auto& [table, field] :
                 {std::pair(&requests, &GoalMet::request),
                  std::pair(&objectives, &GoalMet::objective), std::pair(&ranks, &GoalMet::rank)}) {
                met.clear();
                for (const GoalMet& goal : judge.goals_met()) met.push_back(goal.*field);
                table->push_back(met);
            }
            for (const Span& span : judge.learning().study_spans()) {
                starts.items.push_back(span.start);
                ends.items.push_back(span.end);
            }
        }
    }

    Array<int> broken, goals;
    Array<std::int64_t> finish;
    Ragged<int> requests, objectives, ranks;  // of the goals met
    Array<Instant> starts, ends;              // of each enrolment
};

std::vector<RowBreach> broken_rows(const ProblemData& problem, const Plan& plan) {
    return row_breaches(problem, Occupancy(problem, checked(problem, plan)));
}

Score score_plan(const ProblemData& problem, const Plan& plan) {
    return {problem, score(problem, checked(problem, plan)), broken_rows(problem, plan)};
}

py::array_t<int> seated(const ProblemData& problem, const Plan& plan) {
    return to_array(Occupancy(problem, checked(problem, plan)).seated());
}

bool clash(const ProblemData& problem, std::size_t a, std::size_t b) {
    return problem.times.clash(problem.offerings.at(a).pattern, problem.offerings.at(b).pattern);
}

std::vector<int> named_groups(const Limit& limit) {
    std::vector<int> groups;
    for (const auto& [group, amount] : limit.by_group) groups.push_back(group);
    return groups;
}

}  // namespace

void bind_problem(py::module_& module) {
    module.attr("NEVER") = kNever;
    module.attr("NONE") = kNone;
    module.attr("UNLIMITED") = kUnlimited;
    py::class_<Catalogue>(module, "Catalogue")
        .def(py::init(&make_catalogue), py::kw_only(), "objective_count"_a, "periods"_a,
             "patterns"_a, "sites"_a, "travel"_a, "courses"_a, "teaches"_a, "prerequisites"_a,
             "corequisites"_a, "only"_a, "reserves"_a, "pool_seats"_a, "offerings"_a);
    py::class_<Limit>(module, "Limit")
        .def_readonly("rule", &Limit::rule)
        .def_readonly("seats", &Limit::seats)
        .def_readonly("offerings", &Limit::offerings)
        .def_property_readonly("groups", &named_groups);
    py::class_<Review>(module, "Review")
        .def_readonly("broken", &Review::broken)
        .def_readonly("goals", &Review::goals)
        .def_readonly("finish", &Review::finish)
        .def_readonly("requests", &Review::requests)
        .def_readonly("objectives", &Review::objectives)
        .def_readonly("ranks", &Review::ranks)
        .def_readonly("starts", &Review::starts)
        .def_readonly("ends", &Review::ends);
    py::class_<ProblemData>(module, "ProblemData")
        .def(py::init(&make_problem), "catalogue"_a, py::kw_only(), "windows"_a, "memberships"_a,
             "request_needs"_a, "request_alternatives"_a, "students"_a, "requests"_a, "knows"_a,
             "passed"_a, "pins"_a, "previous"_a)
        .def_property_readonly(
            "offerings", [](const ProblemData& problem) { return to_array(problem.offerings); })
        .def_property_readonly("limits",
                               [](const ProblemData& problem) {
                                   return std::vector(problem.limits().begin(),
                                                      problem.limits().end());
                               })
        .def("score", &score_plan, "plan"_a)
        .def("seated", &seated, "plan"_a)
        .def("row_breaches", &broken_rows, "plan"_a)
        .def("clash", &clash)
        .def(
            "review",
            [](const ProblemData& problem, const Plan& plan) {
                return Review(problem, checked(problem, plan));
            },
            "plan"_a);
}

}  // namespace courseswarm::bindings
