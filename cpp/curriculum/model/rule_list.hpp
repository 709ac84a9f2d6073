// Sorts a list of rule types (see rules.hpp) into one table for each kind of test, at compile time.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>
#include <utility>

#include "curriculum/model/problem.hpp"
#include "curriculum/model/wording.hpp"

namespace courseswarm::curriculum {

// A bit for each rule, by its place in the list.
using RuleSet = std::uint32_t;

struct RuleWords {
    std::string_view name;
    std::string_view broken;  // what is said of a student who breaks it
};

struct AdmissionRule {
    RuleSet bit;
    Obstacle obstacle;
    bool (*holds)(const ProblemData&, int student, int offering);
};

struct PairRule {
    RuleSet bit;
    Obstacle obstacle;
    bool (*holds)(const ProblemData&, const Offering&, const Offering&);
};

struct LoadRule {
    RuleSet bit;
    Obstacle obstacle;
    int Student::* limit;
    int (*amount)(const Offering&);
    bool adds_sections;  // else a course in parts counts as the largest of its sections
};

namespace sorting {

// Each gives a tuple with the rule's entry, or an empty one if the rule has no such test.
template <class Rule>
constexpr auto admission(RuleSet bit) {
    if constexpr (requires { &Rule::admits; }) {
        return std::tuple(AdmissionRule{bit, Rule::kWhenRefused, Rule::admits});
    } else {
        return std::tuple();
    }
}

template <class Rule>
constexpr auto pair(RuleSet bit) {
    if constexpr (requires { Rule::kWhenPaired; }) {
        return std::tuple(PairRule{bit, Rule::kWhenPaired, Rule::go_together});
    } else if constexpr (requires { &Rule::go_together; }) {
        return std::tuple(PairRule{bit, {Rule::kName}, Rule::go_together});
    } else {
        return std::tuple();
    }
}

template <class Rule>
constexpr auto load(RuleSet bit) {
    if constexpr (requires { Rule::kLimit; }) {
        return std::tuple(
            LoadRule{bit, Rule::kWhenOverloaded, Rule::kLimit, Rule::amount, Rule::kAddsSections});
    } else {
        return std::tuple();
    }
}

constexpr auto table_of(const auto&... entries) {
    return std::apply([](auto... all) { return std::array{all...}; }, std::tuple_cat(entries...));
}

template <class Rule, class... Rules>
constexpr RuleSet bit_among() {
    const std::array is_it{std::is_same_v<Rule, Rules>...};
    return RuleSet{1} << (std::ranges::find(is_it, true) - is_it.begin());
}

}  // namespace sorting

template <class... Rules>
struct RuleList {
    template <class Rule>
    static constexpr RuleSet kBit = sorting::bit_among<Rule, Rules...>();

    static constexpr std::array kWords{RuleWords{Rules::kName, Rules::kBroken}...};
    static constexpr auto kAdmissions =
        sorting::table_of(sorting::admission<Rules>(kBit<Rules>)...);
    static constexpr auto kPairs = sorting::table_of(sorting::pair<Rules>(kBit<Rules>)...);
    static constexpr auto kLoads = sorting::table_of(sorting::load<Rules>(kBit<Rules>)...);

    // The rules that one offering of a finished schedule breaks, and those that the whole does.
    static RuleSet broken_by(const auto& learning, int offering, std::size_t position) {
        const auto test = [&]<class Rule>(Rule) -> RuleSet {
            if constexpr (requires { Rule::holds_for(learning, offering, position); }) {
                if (!Rule::holds_for(learning, offering, position)) return kBit<Rule>;
            }
            return 0;
        };
        return (test(Rules{}) | ...);
    }
    static RuleSet broken_by(const ProblemData& problem, int student,
                             std::span<const int> schedule) {
        const auto test = [&]<class Rule>(Rule) -> RuleSet {
            if constexpr (requires { &Rule::holds; }) {
                if (!Rule::holds(problem, student, schedule)) return kBit<Rule>;
            }
            return 0;
        };
        return (test(Rules{}) | ...);
    }
};

// Calls visit(entry, index) for each entry of a table, unrolled so that its function is inlined,
// until one call returns false. Returns whether none did.
template <const auto& kTable, class Visit>
constexpr bool all_of(Visit&& visit) {
    return [&]<std::size_t... kIndex>(std::index_sequence<kIndex...>) {
        return (visit(kTable[kIndex], kIndex) && ...);
    }(std::make_index_sequence<kTable.size()>());
}

// The rules of a table that fail.
template <const auto& kTable, class... Arguments>
RuleSet failing(const Arguments&... arguments) {
    RuleSet failed = 0;
    all_of<kTable>([&](const auto& rule, std::size_t) {
        if (!rule.holds(arguments...)) failed |= rule.bit;
        return true;
    });
    return failed;
}

template <const auto& kTable, class... Arguments>
bool all_hold(const Arguments&... arguments) {
    return all_of<kTable>([&](const auto& rule, std::size_t) { return rule.holds(arguments...); });
}

}  // namespace courseswarm::curriculum
