#include "bindings/background.hpp"
#include "bindings/curriculum/arrays.hpp"
#include "bindings/curriculum/figures.hpp"
#include "curriculum/model/seats.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

constexpr std::pair<const char*, Ragged<int> Problem::*> kTables[] = {
    {"teaches", &Problem::course_teaches},
    {"requires", &Problem::course_requires},
    {"corequisites", &Problem::course_corequisites},
    {"only", &Problem::course_only},
    {"shape_parts", &Problem::shape_parts},
    {"part_sections", &Problem::part_sections},
    {"limit_exempts", &Problem::limit_exempts},
    {"offering_limits", &Problem::offering_limits},
    {"memberships", &Problem::memberships},
    {"requests", &Problem::requests},
    {"knows", &Problem::knows},
    {"passed", &Problem::passed},
    {"previous", &Problem::previous}};

Problem make_problem(int objective_count, const py::kwargs& arrays) {
    Problem problem;
    problem.objective_count = objective_count;
    Times& times = problem.times;
    times.periods = to_records<Span, Instant>(arrays["periods"]);
    times.timetables = to_ragged<Span, Instant>(arrays["timetables"]);
    times.sites = to_records<int>(arrays["sites"]);
    times.travel = arrays["travel"].cast<int>();
    times.windows = to_ragged<Span, Instant>(arrays["windows"]);
    for (const auto& [name, table] : kTables) problem.*table = to_ragged<int>(arrays[name]);
    problem.offerings = to_records<Offering>(arrays["offerings"]);
    problem.limit_seats = to_records<int>(arrays["limit_seats"]);
    problem.request_needs = to_records<int>(arrays["request_needs"]);
    problem.request_alternatives = to_ragged<Alternative>(arrays["request_alternatives"]);
    problem.students = to_records<Student>(arrays["students"]);
    problem.pins = to_ragged<Pin>(arrays["pins"]);
    const GilReleased released;
    problem.finish();
    return problem;
}

py::dict score_plan(const Problem& problem, const py::object& source) {
    return to_figures(problem, score(problem, to_plan(problem, source)));
}

py::dict review_plan(const Problem& problem, const py::object& source) {
    const Plan plan = to_plan(problem, source);
    std::vector<int> broken, goals, met;
    Ragged<int> requests, objectives, ranks;  // of the goals met
    std::vector<Instant> starts, ends, finish;
    Judge judge(problem);
    for (int student = 0; student < problem.student_count(); ++student) {
        const Verdict verdict = judge.judge(student, plan[student]);
        broken.push_back(static_cast<int>(verdict.broken));
        goals.push_back(problem.goals(student));
        finish.push_back(verdict.outcome.measures[kFinish]);
        for (const auto& [table, field] :
             {std::pair(&requests, &GoalMet::request), std::pair(&objectives, &GoalMet::objective),
              std::pair(&ranks, &GoalMet::rank)}) {
            met.clear();
            for (const GoalMet& goal : judge.goals_met()) met.push_back(goal.*field);
            table->push_back(met);
        }
        for (const Span& span : judge.learning().study_spans()) {
            starts.push_back(span.start);
            ends.push_back(span.end);
        }
    }
    return py::dict("broken"_a = to_array(broken), "goals"_a = to_array(goals),
                    "finish"_a = to_array(finish), "requests"_a = to_arrays(requests),
                    "objectives"_a = to_arrays(objectives), "ranks"_a = to_arrays(ranks),
                    "starts"_a = to_array(starts), "ends"_a = to_array(ends));
}

py::array_t<int> seated(const Problem& problem, const py::object& source) {
    const Occupancy seats(problem, to_plan(problem, source));
    std::vector<int> by_row;
    for (int row = 0; row < seat_row_count(problem); ++row) by_row.push_back(seats.seated(row));
    return to_array(by_row);
}

bool clash(const Problem& problem, std::size_t a, std::size_t b) {
    return problem.times.clash(problem.offerings.at(a).timetable,
                               problem.offerings.at(b).timetable);
}

}  // namespace

py::dict to_figures(const Problem& problem, const Tally& tally) {
    py::dict broken;
    for (int place = 0; place < kRuleCount; ++place) {
        broken.attr("setdefault")(kRuleNames[place], tally.broken[place]);
    }
    broken["seats"] = tally.overfull;
    broken["minimum"] = tally.too_small;
    broken["reserved"] = tally.in_reserved_seats;
    const Satisfaction terms = tally.satisfaction(problem);
    const py::dict satisfaction("time_total"_a = terms.time_total,
                                "time_slots"_a = terms.time_slots,
                                "difficulty"_a = terms.difficulty, "seats"_a = terms.seats,
                                "goals"_a = terms.goals, "overall"_a = terms.overall());
    std::int64_t goals = 0;
    for (int student = 0; student < problem.student_count(); ++student)
        goals += problem.goals(student);
    return py::dict("students"_a = problem.student_count(), "goals"_a = goals,
                    "satisfaction"_a = satisfaction, "broken"_a = broken, **to_totals(tally));
}

py::dict to_totals(const Tally& tally) {
    const auto& sums = tally.measures;
    return py::dict("served"_a = tally.served, "goals_met"_a = tally.goals_met,
                    "rank_sum"_a = tally.goals_met + sums[kRankExcess], "finish"_a = sums[kFinish],
                    "outside"_a = sums[kOutside], "credits"_a = double(sums[kCredits]) / 100,
                    "study_minutes"_a = sums[kMinutes]);
}

Aim to_aim(const std::string& name) {
    if (name == "served") return Aim::kServed;
    if (name == "goals") return Aim::kGoals;
    if (name == "soonest") return Aim::kSoonest;
    if (name == "fair") return Aim::kFair;
    throw std::invalid_argument("unknown aim: " + name);
}

py::list to_tiers(const std::vector<Tier>& all, const Totals& totals, const Totals& bounds) {
    py::list tiers;
    for (std::size_t t = 0; t < totals.size(); ++t) {
        const Tier& tier = all[t];
        const double level = tier.is_share() ? double(tier.part) / tier.whole : tier.rank_level;
        tiers.append(py::make_tuple(tier.figure, level, tier.weighted, totals[t], bounds[t]));
    }
    return tiers;
}

void bind_model(py::module_& module) {
    py::list rules;
    for (std::string_view name : kRuleNames) rules.append(name);
    module.attr("RULES") = py::tuple(rules);
    module.attr("NEVER") = kNever;
    module.attr("NONE") = kNone;
    module.attr("UNLIMITED") = kUnlimited;
    py::class_<Problem>(module, "Problem")
        .def(py::init(&make_problem), "objective_count"_a)
        .def("score", &score_plan, "plan"_a)
        .def("seated", &seated, "plan"_a)
        .def("clash", &clash)
        .def("review", &review_plan, "plan"_a);
}

}  // namespace courseswarm::bindings
