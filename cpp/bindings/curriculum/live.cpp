// The live model and its edits. Each call is short and holds the GIL, so threads cannot overlap.
#include "bindings/curriculum/arrays.hpp"
#include "bindings/curriculum/figures.hpp"
#include "curriculum/live/model.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

// Python gives these small records as tuples.
template <class Record, class... Fields>
std::vector<Record> from_tuples(const std::vector<std::tuple<Fields...>>& tuples) {
    std::vector<Record> records;
    for (const auto& tuple : tuples) {
        records.push_back(
            std::apply([](const Fields&... fields) { return Record{fields...}; }, tuple));
    }
    return records;
}

using PinTuples = std::vector<std::tuple<int, int, int>>;
using SpanTuples = std::vector<std::tuple<Instant, Instant>>;

void bind_student_record(py::module_& module) {
    py::class_<StudentRecord> record(module, "StudentRecord");
    record.def_readwrite("requests", &StudentRecord::requests)
        .def_readwrite("knows", &StudentRecord::knows)
        .def_readwrite("passed", &StudentRecord::passed)
        .def_readwrite("previous", &StudentRecord::previous)
        .def_property(
            "pins",
            [](const StudentRecord& own) {
                PinTuples pins;
                for (const Pin& pin : own.pins) pins.emplace_back(pin.course, pin.period, pin.must);
                return pins;
            },
            [](StudentRecord& own, const PinTuples& pins) { own.pins = from_tuples<Pin>(pins); })
        .def("__eq__", std::equal_to<StudentRecord>(), py::is_operator());
    const auto field = [&](const char* name, int Student::* member) {
        record.def_property(
            name, [member](const StudentRecord& own) { return own.student.*member; },
            [member](StudentRecord& own, int value) { own.student.*member = value; });
    };
    field("ability", &Student::ability);
    field("minutes", &Student::minutes);
    field("max_courses", &Student::max_courses);
    field("max_credits", &Student::max_credits);
    field("available", &Student::available);
    field("prefers", &Student::prefers);
    field("groups", &Student::groups);
    field("priority", &Student::priority);
    field("last_period", &Student::last_period);
}

edits::AddSection make_section(int like, int capacity, int minimum,
                               const std::vector<std::tuple<int, int, SpanTuples>>& periods) {
    edits::AddSection section{like, capacity, minimum, {}};
    for (const auto& [period, minutes, meetings] : periods) {
        section.periods.push_back({period, minutes, from_tuples<Span>(meetings)});
    }
    return section;
}

// Binds the edit's class, and the overload of `apply` that takes it.
template <class One, class... Making>
void bind_edit(py::module_& module, py::class_<Model>& model, const char* name,
               Making&&... making) {
    py::class_<One>(module, name).def(std::forward<Making>(making)...);
    model.def("apply", [](Model& self, const One& edit) { self.apply(edit); }, "edit"_a);
}

void bind_edits(py::module_& module, py::class_<Model>& model) {
    using namespace edits;
    const auto make_reserved = [](int course, const std::vector<std::tuple<int, int>>& reserved) {
        return SetReserved{course, from_tuples<Reservation>(reserved)};
    };
    bind_edit<SetSchedule>(module, model, "SetSchedule", py::init<int, std::vector<int>>(),
                           "student"_a, "offerings"_a);
    bind_edit<SetPlan>(module, model, "SetPlan", py::init<Plan>(), "plan"_a);
    bind_edit<SetStudent>(module, model, "SetStudent", py::init<int, StudentRecord>(), "student"_a,
                          "record"_a);
    bind_edit<AddStudent>(module, model, "AddStudent", py::init<StudentRecord>(), "record"_a);
    bind_edit<SetCapacity>(module, model, "SetCapacity", py::init<int, int>(), "course"_a,
                           "seats"_a);
    bind_edit<SetPoolSeats>(module, model, "SetPoolSeats", py::init<int, int>(), "pool"_a,
                            "seats"_a);
    bind_edit<SetReserved>(module, model, "SetReserved", py::init(make_reserved), "course"_a,
                           "reserved"_a);
    bind_edit<AddSection>(module, model, "AddSection", py::init(&make_section), "like"_a,
                          "capacity"_a, "minimum"_a, "periods"_a);
}

int checked_student(const Model& model, int student) {
    if (student < 0 || student >= model.problem().student_count())
        throw py::value_error("invalid student");
    return student;
}

}  // namespace

void bind_live(py::module_ module) {
    bind_student_record(module);
    py::class_<Evaluation>(module, "Evaluation")
        .def_property_readonly("served", [](const Evaluation& e) { return e.verdict.served; })
        .def_property_readonly("goals_met", [](const Evaluation& e) { return e.goals_met.size(); })
        .def_property_readonly("rank_sum",
                               [](const Evaluation& e) { return -merit_of(e.goals_met).second; })
        .def_readonly("breaches", &Evaluation::breaches)
        .def_readonly("row_breaches", &Evaluation::row_breaches);
    py::class_<BestSchedule>(module, "BestSchedule")
        .def_readonly("offerings", &BestSchedule::offerings)
        .def_readonly("is_proved", &BestSchedule::is_proved);

    py::class_<Model> model(module, "Model");
    bind_edits(module, model);
    model.def(py::init<ProblemData, Plan>(), "problem"_a, "plan"_a)
        .def("undo", &Model::undo)
        .def("forget_undo", &Model::forget_undo)
        .def("copy_problem", [](const Model& self) { return self.problem(); })
        .def("plan", &Model::plan)
        .def("seated", [](const Model& self) { return to_array(self.seats().seated()); })
        .def("score",
             [](const Model& self) {
                 return Score(self.problem(), self.tally(),
                              row_breaches(self.problem(), self.seats()));
             })
        .def(
            "schedule_of",
            [](const Model& self, int student) {
                const auto own = self.plan()[checked_student(self, student)];
                return std::vector(own.begin(), own.end());
            },
            "student"_a)
        .def(
            "record_of",
            [](const Model& self, int student) {
                return self.problem().record_of(checked_student(self, student));
            },
            "student"_a)
        .def(
            "evaluate",
            [](Model& self, int student, const std::vector<int>& schedule) {
                return self.evaluate(student, schedule);
            },
            "student"_a, "schedule"_a)
        .def(
            "best_for",
            [](Model& self, int student, std::string_view aim, bool ignoring_seats) {
                return self.best_for(student, Aim(aim), ignoring_seats);
            },
            "student"_a, "aim"_a = "served", py::kw_only(), "ignoring_seats"_a = false);
}

}  // namespace courseswarm::bindings
