// The rules and the figures by name, and what a plan comes to in them.
#include "bindings/curriculum/figures.hpp"

#include "bindings/curriculum/arrays.hpp"
#include "curriculum/model/shared_rules.hpp"

namespace courseswarm::bindings {

using namespace curriculum;
using namespace py::literals;

Score::Score(const ProblemData& problem, const Tally& tally,
             std::span<const RowBreach> row_breaches)
    : served(tally.served), goals_met(tally.goals_met), satisfaction(tally.satisfaction(problem)) {
    for (Measure m = 0; m < kMeasureCount; ++m) costs[kCosts[m].name] = tally.measures[m];
    costs[kCosts[kRankExcess].name] += goals_met;
    const auto count = [&](std::string_view rule, int more) {
        const auto known = std::ranges::find(broken, rule, &decltype(broken)::value_type::first);
        if (known != broken.end()) known->second += more;
        if (known == broken.end() && more > 0) broken.emplace_back(rule, more);
    };
    for (int place = 0; place < kRuleCount; ++place) count(kRules[place].name, tally.broken[place]);
    for (const RowBreach& breach : row_breaches) count(breach.rule, 1);
}

std::vector<TierRow> tier_rows(std::span<const Tier> tiers, const Totals& totals,
                               const Totals& bounds) {
    std::vector<TierRow> rows;
    for (std::size_t t = 0; t < totals.size(); ++t) {
        const Tier& tier = tiers[t];
        const double level = tier.is_share() ? double(tier.part) / tier.whole : tier.rank_level;
        rows.emplace_back(tier.figure, level, tier.weighted, totals[t], bounds[t]);
    }
    return rows;
}

void bind_figures(py::module_& module) {
    py::class_<RuleWords>(module, "Rule")
        .def_readonly("name", &RuleWords::name)
        .def_readonly("broken", &RuleWords::broken);
    py::class_<SharedRule>(module, "SharedRule")
        .def_readonly("name", &SharedRule::name)
        .def_readonly("broken", &SharedRule::broken)
        .def_property_readonly("obstacle",
                               [](const SharedRule& rule) { return rule.obstacle.name; });
    py::class_<costs::Entry>(module, "Cost")
        .def_readonly("name", &costs::Entry::name)
        .def_readonly("label", &costs::Entry::label)
        .def_readonly("steps", &costs::Entry::steps);
    module.attr("RULES") = py::cast(kRules, py::return_value_policy::copy);
    module.attr("SHARED_RULES") = py::cast(kSharedRules, py::return_value_policy::copy);
    module.attr("COSTS") = py::cast(kCosts, py::return_value_policy::copy);
    module.def("figures_of", [](std::string_view aim) { return Aim(aim).figures; }, "aim"_a);

    py::class_<Satisfaction>(module, "Satisfaction")
        .def_readonly("time_total", &Satisfaction::time_total)
        .def_readonly("time_slots", &Satisfaction::time_slots)
        .def_readonly("seats", &Satisfaction::seats)
        .def_readonly("difficulty", &Satisfaction::difficulty)
        .def_readonly("goals", &Satisfaction::goals)
        .def_property_readonly("overall", &Satisfaction::overall);
    py::class_<Score>(module, "Score")
        .def_readonly("served", &Score::served)
        .def_readonly("goals_met", &Score::goals_met)
        .def_readonly("costs", &Score::costs)
        .def_readonly("satisfaction", &Score::satisfaction)
        .def_readonly("broken", &Score::broken);
    py::class_<RowBreach>(module, "RowBreach")
        .def_readonly("rule", &RowBreach::rule)
        .def_readonly("row", &RowBreach::row)
        .def_readonly("seated", &RowBreach::seated);
}

}  // namespace courseswarm::bindings
