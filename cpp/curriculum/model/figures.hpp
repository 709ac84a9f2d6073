// The figures that an aim can count. Students served and goals met are gains. All the others are
// costs, each of them one type below, and the planner, the bounds, `verify` and the summary know
// them through kCosts.
//
// A cost that is a sum over enrolments needs only `of_enrolment`. The others are worked out in
// Judge::measure, and the pricer has a price for each.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {
namespace costs {

// What holds for a cost unless it says otherwise.
struct Usual {
    static constexpr bool kIsInEveryAim = true;  // else it counts only where an aim names it
    static constexpr int kSteps = 1;             // the core counts in this part of its unit
    // Set for a cost that counts minutes or the like, in large steps, rather than things.
    static constexpr int Offering::* kAmount = nullptr;
    static constexpr std::nullptr_t of_enrolment = nullptr;

    // Whether any two plans could differ in it. If not, the planner leaves it out.
    static bool can_differ(const ProblemData&) { return true; }
};

// Students who lack a course that is pinned as a must. It comes before every aim.
struct Unpinned : Usual {
    static constexpr std::string_view kName = "pins", kLabel = "pins that do not hold";
    static bool can_differ(const ProblemData& problem) {
        return std::ranges::any_of(problem.pins.items(), &Pin::must);
    }
};

// Enrolments added to or dropped from the previous plan. A student starts with all of theirs
// dropped.
struct Changes : Usual {
    static constexpr std::string_view kName = "changes", kLabel = "changes";
    static bool can_differ(const ProblemData& problem) { return !problem.previous.items().empty(); }
    static int of_enrolment(const ProblemData& problem, int student, int offering) {
        return contains(problem.previous[student], offering) ? -1 : 1;
    }
};

// An Outcome holds the excess: the sum of the ranks, less one for each goal met.
struct RankSum : Usual {
    static constexpr std::string_view kName = "rank_sum", kLabel = "rank sum";
    static bool can_differ(const ProblemData& problem) {
        return std::ranges::any_of(problem.request_alternatives.items(),
                                   [](const Alternative& one) { return one.rank > 1; });
    }
};

// A student's last period, from 1.
struct Finish : Usual {
    static constexpr std::string_view kName = "finish", kLabel = "periods to finish";
    static constexpr bool kIsInEveryAim = false;
};

struct Outside : Usual {
    static constexpr std::string_view kName = "outside",
                                      kLabel = "enrolments outside preferred times";
    static bool can_differ(const ProblemData& problem) {
        return std::ranges::any_of(problem.students,
                                   [](const Student& s) { return s.prefers != kNone; });
    }
    static int of_enrolment(const ProblemData& problem, int student, int offering) {
        return !problem.times.inside(problem.offerings[offering].pattern,
                                     problem.students[student].prefers);
    }
};

// A course in parts has the credits of its largest section.
struct Credits : Usual {
    static constexpr std::string_view kName = "credits", kLabel = "credits";
    static constexpr int kSteps = 100;
    static constexpr auto kAmount = &Offering::credits;
    static bool can_differ(const ProblemData& problem) {
        return std::ranges::any_of(problem.offerings, kAmount);
    }
};

struct StudyMinutes : Usual {
    static constexpr std::string_view kName = "study_minutes", kLabel = "study time";
    static constexpr auto kAmount = &Offering::minutes;
    static bool can_differ(const ProblemData& problem) {
        return std::ranges::any_of(problem.offerings, kAmount);
    }
    static int of_enrolment(const ProblemData& problem, int, int offering) {
        return problem.offerings[offering].minutes;
    }
};

struct Entry {
    std::string_view name, label;
    bool is_in_every_aim;
    int steps;
    int Offering::* amount;
    bool (*can_differ)(const ProblemData&);
    bool is_sum_over_enrolments;
    int (*of_enrolment)(const ProblemData&, int student, int offering);
};

template <class... Costs>
inline constexpr std::array kEntries{Entry{
    Costs::kName, Costs::kLabel, Costs::kIsInEveryAim, Costs::kSteps, Costs::kAmount,
    Costs::can_differ, std::is_function_v<decltype(Costs::of_enrolment)>, Costs::of_enrolment}...};

// In their usual order of importance.
inline constexpr auto kAll =
    kEntries<Unpinned, Changes, RankSum, Finish, Outside, Credits, StudyMinutes>;

}  // namespace costs

inline constexpr auto kCosts = costs::kAll;

// A measure is a cost as an Outcome holds it, under its place in kCosts.
using Measure = int;
inline constexpr int kMeasureCount = kCosts.size();

template <class T>
using ByMeasure = std::array<T, kMeasureCount>;

consteval Measure measure_of(std::string_view name) {
    Measure place = 0;
    while (kCosts.at(place).name != name) ++place;
    return place;
}

inline constexpr Measure kUnpinned = measure_of("pins"), kChanges = measure_of("changes"),
                         kRankExcess = measure_of("rank_sum"), kFinish = measure_of("finish"),
                         kCredits = measure_of("credits"), kMinutes = measure_of("study_minutes");

// Calls visit(measure, of_enrolment) for each cost that is a sum over enrolments. It is unrolled,
// so that each function is inlined.
template <class Visit>
void for_each_enrolment_cost(Visit&& visit) {
    const auto one = [&]<Measure kMeasure>() {
        if constexpr (kCosts[kMeasure].is_sum_over_enrolments) {
            visit(kMeasure, [](const ProblemData& problem, int student, int offering) {
                return kCosts[kMeasure].of_enrolment(problem, student, offering);
            });
        }
    };
    [&]<Measure... kMeasure>(std::integer_sequence<Measure, kMeasure...>) {
        (one.template operator()<kMeasure>(), ...);
    }(std::make_integer_sequence<Measure, kMeasureCount>());
}

// What a schedule comes to for its student.
struct Outcome {
    int goals_met = 0;
    int worst_rank = 1;
    ByMeasure<std::int64_t> measures{};

    bool operator==(const Outcome&) const = default;
};

}  // namespace courseswarm::curriculum
