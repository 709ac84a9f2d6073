// The figures of a whole plan, and the paper's five terms of satisfaction.
#pragma once

#include <array>
#include <cstdint>

#include "curriculum/model/judge.hpp"
#include "curriculum/model/seats.hpp"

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
    int overfull = 0;                                 // offerings and pools, as Eq. 7 counts them

    bool operator==(const Tally&) const = default;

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

    Satisfaction satisfaction(const ProblemData& problem) const;
};

// A rule that a row breaks: "seats", "minimum", or the name of a shared rule.
struct RowBreach {
    std::string_view rule;
    int row, seated;
};

// Adds what one row breaks.
void find_row_breaches(const ProblemData& problem, const Occupancy& seats, int row,
                       std::vector<RowBreach>& found);

// Of a shared rule's rows on the same offerings, only the first that is broken is listed.
std::vector<RowBreach> row_breaches(const ProblemData& problem, const Occupancy& seats);

int count_overfull(std::span<const RowBreach> breaches);

// Scores any plan from scratch.
Tally score(const ProblemData& problem, const Plan& plan);

}  // namespace courseswarm::curriculum
