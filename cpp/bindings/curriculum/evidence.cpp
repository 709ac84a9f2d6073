// The evidence for bounds, and the verifier that checks it.

#include "bindings/background.hpp"
#include "bindings/curriculum/arrays.hpp"
#include "bindings/curriculum/figures.hpp"
#include "curriculum/model/seats.hpp"
#include "curriculum/verifier/verifier.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

namespace {

void require_index(int index, int count) {
    if (index < 0 || index >= count) throw py::index_error("the evidence names what is not there");
}

// A verifier, with the stop that Ctrl-C requests.
class Verification {
  public:
    Verification(const ProblemData& problem, const std::string& aim, const Plan& plan, int threads)
        : problem_(problem) {
        problem.check(plan);
        const Aim named(aim);
        const int count = thread_count(threads);
        run_in_background(stop_, [&] { verifier_.emplace(problem, named, plan, count, stop_); });
    }

    // Each with the bound that needs no evidence.
    std::vector<TierRow> tiers() const {
        Totals bounds;
        for (int t = 0; t < std::ssize(verifier_->tiers()); ++t) {
            bounds.push_back(verifier_->trivial_bound(t));
        }
        return tier_rows(verifier_->tiers(), verifier_->totals(), bounds);
    }

    int unknown_ceiling() const { return verifier_->unknown_ceiling(); }

    Finding check(int tier, const Evidence& evidence, const Array<int>& kinds) {
        const std::vector<int>& by_student = kinds.items;
        if (std::ssize(by_student) != problem_.student_count())
            throw py::value_error("invalid kinds");
        const int tier_count = static_cast<int>(verifier_->tiers().size());
        if (tier != kNone) require_index(tier, tier_count);
        const int offerings = problem_.offering_count();
        for (const auto& [prices, question, yes, no] : evidence.cases) {
            for (const auto& one : prices.held) require_index(one.tier, tier_count);
            for (const auto& one : prices.seats) require_index(one.row, seat_row_count(problem_));
            for (const auto& one : prices.linking) require_index(one.offering, offerings);
            if (question.offering != kNone) require_index(question.offering, offerings);
            if (question.student != kNone)
                require_index(question.student, problem_.student_count());
        }
        return run_in_background(stop_,
                                 [&] { return verifier_->check(tier, evidence, by_student); });
    }

  private:
    const ProblemData& problem_;
    Stop stop_;
    std::optional<Verifier> verifier_;
};

using Pairs = std::vector<std::pair<int, std::int64_t>>;
using Triples = std::vector<std::tuple<int, int, std::int64_t>>;

Prices make_prices(std::int64_t weight, const Pairs& held, const Pairs& seats,
                   const Triples& linking) {
    Prices prices{weight, {}, {}, {}};
    for (const auto& [tier, price] : held) prices.held.push_back({tier, price});
    for (const auto& [row, price] : seats) prices.seats.push_back({row, price});
    for (const auto& [kind, offering, price] : linking)
        prices.linking.push_back({kind, offering, price});
    return prices;
}

template <auto kList>
Pairs pairs_of(const Prices& prices) {
    Pairs pairs;
    for (const auto& [index, price] : prices.*kList) pairs.emplace_back(index, price);
    return pairs;
}

Triples linking_of(const Prices& prices) {
    Triples linking;
    for (const auto& [kind, offering, price] : prices.linking)
        linking.emplace_back(kind, offering, price);
    return linking;
}

}  // namespace

void bind_evidence(py::module_ module) {
    py::class_<Prices>(module, "Prices")
        .def(py::init(&make_prices), "weight"_a, "held"_a, "seats"_a, "linking"_a)
        .def_readonly("weight", &Prices::weight)
        .def_property_readonly("held", &pairs_of<&Prices::held>)
        .def_property_readonly("seats", &pairs_of<&Prices::seats>)
        .def_property_readonly("linking", &linking_of);
    py::class_<Case>(module, "Case")
        .def(py::init([](const Prices& prices) { return Case{prices}; }), "prices"_a)
        .def(py::init([](int student, int offering, int yes, int no) {
                 return Case{{}, {student, offering}, yes, no};
             }),
             "student"_a, "offering"_a, "yes"_a, "no"_a)
        .def_readonly("prices", &Case::prices)
        .def_property_readonly("is_divided", &Case::is_divided)
        .def_property_readonly("student", [](const Case& one) { return one.question.student; })
        .def_property_readonly("offering", [](const Case& one) { return one.question.offering; })
        .def_readonly("yes", &Case::yes)
        .def_readonly("no", &Case::no);
    py::class_<Evidence>(module, "Evidence")
        .def(py::init<std::int64_t, Totals, std::vector<Case>>(), "bound"_a, "held"_a, "cases"_a)
        .def_readonly("bound", &Evidence::bound)
        .def_readonly("held", &Evidence::held)
        .def_readonly("cases", &Evidence::cases);
    py::class_<Finding>(module, "Finding")
        .def_property_readonly("status",
                               [](const Finding& finding) {
                                   return std::array{"verified", "too_hard",
                                                     "rejected"}[finding.status];
                               })
        .def_readonly("student", &Finding::student)
        .def_readonly("reason", &Finding::reason);
    py::class_<Verification>(module, "Verifier")
        .def(py::init<const ProblemData&, const std::string&, const Plan&, int>(), "problem"_a,
             "aim"_a, "plan"_a, "threads"_a, py::keep_alive<1, 2>())
        .def_property_readonly("tiers", &Verification::tiers)
        .def_property_readonly("unknown_ceiling", &Verification::unknown_ceiling)
        .def("check", &Verification::check, "tier"_a, "evidence"_a, "kinds"_a);
}

}  // namespace courseswarm::bindings
