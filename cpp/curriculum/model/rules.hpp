// The rules that bind one student. Each is one type, which holds its test and its words, and the
// searches, `check`, `verify` and the reasons all know it through the list at the end.
//
// A rule has one or more of these tests:
//   admits(problem, student, offering)        whatever else the student takes
//   go_together(problem, offering, other)     for any two offerings of a schedule
//   kLimit, amount(offering), kAddsSections   a sum over each period stays within a limit
//   holds_for(learning, offering, position)   for each offering of a finished schedule
//   holds(problem, student, schedule)         for a finished schedule
// What fails one of the first three stays broken when more is added, so a search applies them as it
// goes. The last two are about the order of study and about pins, which the pricer plans for
// itself.
#pragma once

#include "curriculum/model/problem.hpp"
#include "curriculum/model/rule_list.hpp"

namespace courseswarm::curriculum {
namespace rules {

struct Hours {
    static constexpr std::string_view kName = "hours",
                                      kBroken = "has too few hours for {offerings}";
    static constexpr Obstacle kWhenOverloaded{
        kName, "no_hours",
        "Adding {stuck} would go {excess_time} over their {limit_time} a period. With "
        "{enough_time} it would fit.",
        "hours"};

    static constexpr auto kLimit = &Student::minutes;
    static constexpr bool kAddsSections = true;
    static int amount(const Offering& offering) { return offering.minutes; }
};

struct MaxCourses {
    static constexpr std::string_view kName = "max_courses",
                                      kBroken =
                                          "may not take as many courses at once as {offerings}";
    static constexpr Obstacle kWhenOverloaded{
        kName, "no_hours",
        "Adding {stuck} would go over their limit of {limit_courses} a period. With "
        "{enough_courses} it would fit.",
        "max_courses"};

    static constexpr auto kLimit = &Student::max_courses;
    static constexpr bool kAddsSections = false;
    static int amount(const Offering&) { return 1; }
};

struct MaxCredits {
    static constexpr std::string_view kName = "max_credits",
                                      kBroken =
                                          "may not take as many credits at once as {offerings}";
    static constexpr Obstacle kWhenOverloaded{
        kName, "no_credits",
        "Adding {stuck} would go over their limit of {limit_credits} a period. With "
        "{enough_credits} it would fit.",
        "max_credits"};

    static constexpr auto kLimit = &Student::max_credits;
    static constexpr bool kAddsSections = false;
    static int amount(const Offering& offering) { return offering.credits; }
};

struct Difficulty {
    static constexpr std::string_view kName = "difficulty",
                                      kBroken = "has too low an ability for {offerings}";
    static constexpr Obstacle kWhenRefused{
        kName, "too_difficult",
        "The easiest {part} for it, {title}, has difficulty {course.difficulty}, and their ability "
        "is {limit}. An ability of {course.difficulty}, or an easier course, would help.",
        "ability", "which is taught only above their ability"};

    static bool admits(const ProblemData& problem, int student, int offering) {
        return problem.offerings[offering].difficulty <= problem.students[student].ability;
    }
};

struct Availability {
    static constexpr std::string_view kName = "availability",
                                      kBroken = "is not free for every meeting of {offerings}";
    static constexpr Obstacle kWhenRefused{
        kName, "not_available",
        "The nearest fit, {offering}, meets {meetings} ({zone} time). They would have to be free "
        "{gaps}.",
        "", "which is taught only when they are not free"};

    static bool admits(const ProblemData& problem, int student, int offering) {
        return problem.times.inside(problem.offerings[offering].pattern,
                                    problem.students[student].available);
    }
};

struct Only {
    static constexpr std::string_view kName = "only",
                                      kBroken = "is in none of the groups admitted to {offerings}";
    static constexpr Obstacle kWhenRefused{
        kName, "restricted",
        "{offering} is only for {admitted}. They would have to be in that group.", "",
        "which is taught only to other groups"};

    static bool admits(const ProblemData& problem, int student, int offering) {
        const auto groups = problem.course_only[problem.offerings[offering].course];
        return groups.empty() || problem.is_in_any(student, groups);
    }
};

struct Repeat {
    static constexpr std::string_view kName = "repeat",
                                      kBroken = "repeats a course with {offerings}";
    static constexpr Obstacle kWhenRefused{
        "passed", "barred",
        "They passed {title} before it taught this, and may not repeat it. If they learned "
        "\"{goal}\" there, add it to what they know.",
        "", "which is taught only by a course that they have passed"};

    static bool admits(const ProblemData& problem, int student, int offering) {
        return !contains(problem.passed[student], problem.offerings[offering].course);
    }
    static bool go_together(const ProblemData&, const Offering& a, const Offering& b) {
        return a.course != b.course;
    }
};

struct Pins {
    static constexpr std::string_view kName = "pins",
                                      kBroken = "is pinned never to take {offerings}";
    static constexpr Obstacle kWhenRefused{
        kName, "barred", "A pin says never for {offering}. Removing it would help.", "",
        "whose courses a pin rules out"};

    static bool admits(const ProblemData& problem, int student, int offering) {
        return std::ranges::none_of(problem.pins[student], [&](const Pin& pin) {
            return !pin.must && pin.names(problem.offerings[offering]);
        });
    }
    static bool holds(const ProblemData& problem, int student, std::span<const int> schedule) {
        return std::ranges::all_of(problem.pins[student], [&](const Pin& pin) {
            const auto is_named = [&](int offering) {
                return pin.names(problem.offerings[offering]);
            };
            return !pin.must || std::ranges::any_of(schedule, is_named);
        });
    }
};

struct Parts {
    static constexpr std::string_view
        kName = "parts",
        kBroken = "does not have one section of each part, all going together, in {offerings}";

    static bool go_together(const ProblemData& problem, const Offering& a, const Offering& b) {
        if (a.family != b.family || !a.is_section()) return true;
        const bool are_linked = a.link == kNone || b.link == kNone || a.link == b.link;
        return a.parallel_set != b.parallel_set && are_linked &&
               !takes_place_of_parent(problem, a, b) && !takes_place_of_parent(problem, b, a);
    }
    static bool holds_for(const auto& learning, int, std::size_t position) {
        return learning.is_whole(position);
    }

  private:
    static bool takes_place_of_parent(const ProblemData& problem, const Offering& child,
                                      const Offering& other) {
        if (child.parent == kNone) return false;
        const Offering& parent = problem.offerings[child.parent];
        return parent.parallel_set == other.parallel_set && parent.course != other.course;
    }
};

struct Clash {
    static constexpr std::string_view kName = "clash",
                                      kBroken = "has overlapping meetings in {offerings}{travel}";
    static constexpr Obstacle kWhenPaired{
        kName, "clash",
        "{stuck_with_times} would clash with {rivals_with_times}, in {zone} time{travel}. One of "
        "them would have to move."};

    static bool go_together(const ProblemData& problem, const Offering& a, const Offering& b) {
        return !problem.times.clash(a.pattern, b.pattern);
    }
};

struct Prerequisites {
    static constexpr std::string_view kName = "prerequisites",
                                      kBroken =
                                          "does not have the prerequisites in time for {offerings}";

    // A course with a part missing never starts, and the rule on parts says so.
    static bool holds_for(const auto& learning, int, std::size_t position) {
        return learning.study_spans()[position].end != kNever || !learning.is_whole(position);
    }
};

struct Corequisites {
    static constexpr std::string_view kName = "corequisites",
                                      kBroken =
                                          "does not have the corequisites in time for {offerings}";

    static bool holds_for(const auto& learning, int offering, std::size_t) {
        return learning.has_corequisites(offering);
    }
};

// Its test is Judge::needless, as it applies all the other rules to each smaller schedule.
struct Needless {
    static constexpr std::string_view kName = "needless",
                                      kBroken = "gains nothing from {offerings}";
};

// The limits on a period come first, so that a rule's place is also its place in a Load. Where
// several rules stand in a student's way, a reason names the first.
using All = RuleList<Hours, MaxCourses, MaxCredits, Difficulty, Availability, Only, Repeat, Pins,
                     Parts, Clash, Prerequisites, Corequisites, Needless>;

}  // namespace rules

inline constexpr auto kRules = rules::All::kWords;
inline constexpr auto kAdmissionRules = rules::All::kAdmissions;
inline constexpr auto kPairRules = rules::All::kPairs;
inline constexpr auto kLoadRules = rules::All::kLoads;
inline constexpr int kRuleCount = kRules.size(), kLoadCount = kLoadRules.size();
static_assert(kRuleCount < 32 && kLoadRules.back().bit == 1u << (kLoadCount - 1));

// What a schedule has in one period, for each LoadRule.
using Load = std::array<std::int64_t, kLoadCount>;

consteval int place_of(std::string_view name) {
    int place = 0;
    while (kRules.at(place).name != name) ++place;
    return place;
}
consteval RuleSet rule(std::string_view name) { return RuleSet{1} << place_of(name); }

}  // namespace courseswarm::curriculum
