// The figures of a whole plan, and the paper's five terms of satisfaction.
#pragma once

#include <array>
#include <cstdint>

#include "curriculum/model/judge.hpp"

namespace courseswarm::curriculum {

// Percentages.
struct Satisfaction {
    double time_total;  // Eq. 5
    double time_slots;  // Eq. 6
    double seats;       // Eq. 7
    double difficulty;  // Eq. 8
    double goals;       // Eq. 9

    double overall() const { return (time_total + time_slots + seats + difficulty + goals) / 5; }
};

// A sum of verdicts. To score a change, take out the old verdict and add the new one.
struct Tally {
    std::int64_t goals_met = 0;
    ByMeasure<std::int64_t> measures{};
    int served = 0;
    int over_time = 0, misplaced = 0, overtaxed = 0;  // students who fail Eq. 5, 6 and 8
    std::array<int, kRuleCount> broken{};             // students who break each rule
    int overfull = 0;                                 // offerings and pools
    int too_small = 0, in_reserved_seats = 0;         // offerings

    void add(const Verdict& verdict, int sign = 1) {
        goals_met += sign * verdict.outcome.goals_met;
        for (int m = 0; m < kMeasureCount; ++m) measures[m] += sign * verdict.outcome.measures[m];
        served += sign * verdict.served;
        if (verdict.broken == 0) return;
        const auto breaks = [&](RuleSet rules) { return sign * ((verdict.broken & rules) != 0); };
        over_time += breaks(rule("hours") | rule("max_courses"));
        misplaced += breaks(rule("availability") | rule("clash"));
        overtaxed += breaks(rule("difficulty"));
        for (int place = 0; place < kRuleCount; ++place) broken[place] += breaks(1u << place);
    }

    Satisfaction satisfaction(const Problem& problem) const;
};

// Scores any plan from scratch.
Tally score(const Problem& problem, const Plan& plan);

}  // namespace courseswarm::curriculum
