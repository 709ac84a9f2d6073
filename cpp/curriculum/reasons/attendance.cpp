#include "curriculum/reasons/attendance.hpp"

#include <set>

#include "curriculum/model/learning.hpp"
#include "curriculum/model/partial_schedule.hpp"

namespace courseswarm::curriculum {
namespace {

// So many tests of a student against an offering, and as many of one section against another.
constexpr std::int64_t kMostTests = 5'000'000;

// Tries each student in each offering of a course, until one has nothing in their way.
void try_students(const ProblemData& problem, int course, std::int64_t& tests_left,
                  Attendance& attendance) {
    PartialSchedule nothing_else(problem);
    RuleSet barring = ~RuleSet{0};
    bool has_able_and_free = false;
    for (int offering : problem.offerings_of(course)) {
        RuleSet barring_here = ~RuleSet{0};
        bool is_anyone_able_and_free = false;
        for (int student = 0; student < problem.student_count(); ++student) {
            nothing_else.start(student);
            const RuleSet obstacles = nothing_else.obstacles(offering);
            if (obstacles == 0 || --tests_left < 0) return;
            barring_here &= obstacles;
            is_anyone_able_and_free |= !(obstacles & (rule("difficulty") | rule("availability")));
        }
        barring &= barring_here;
        has_able_and_free |= is_anyone_able_and_free && !(barring_here & rule("hours"));
    }
    attendance.has_able_and_free_student = has_able_and_free;
    for (int place = 0; place < kRuleCount; ++place) {
        if (barring >> place & 1) attendance.barring_rules.push_back(kRules[place].name);
    }
}

// Looks for one section of each part of a shape, all going together.
class SectionSearch {
  public:
    SectionSearch(const ProblemData& problem, std::span<const int> unusable)
        : problem_(problem), is_unusable_(problem.courses.size()) {
        for (int course : unusable) is_unusable_[course] = true;
    }

    bool can_fill(int shape) {
        parts_.clear();
        chosen_.clear();
        for (int part : problem_.shape_parts[shape]) {
            auto& sections = parts_.emplace_back();
            for (int index : problem_.part_sections[part]) {
                const Offering& section = problem_.offerings[index];
                if (section.capacity > 0 && !is_unusable_[section.course])
                    sections.push_back(index);
            }
        }
        std::ranges::stable_sort(parts_, {}, &std::vector<int>::size);  // to fail soon
        return can_fill_the_rest();
    }

  private:
    bool can_fill_the_rest() {
        if (chosen_.size() == parts_.size() || tests_left_ < 0) return true;
        for (int section : parts_[chosen_.size()]) {
            const auto goes_with = [&](int other) {
                --tests_left_;
                return all_hold<kPairRules>(problem_, problem_.offerings[section],
                                            problem_.offerings[other]);
            };
            if (!std::ranges::all_of(chosen_, goes_with)) continue;
            chosen_.push_back(section);
            if (can_fill_the_rest()) return true;
            chosen_.pop_back();
        }
        return false;
    }

    const ProblemData& problem_;
    std::vector<bool> is_unusable_;  // by course
    std::vector<std::vector<int>> parts_;
    std::vector<int> chosen_;
    std::int64_t tests_left_ = kMostTests;
};

void try_parts(const ProblemData& problem, std::span<const int> unusable,
               std::vector<Attendance>& attendance) {
    SectionSearch search(problem, unusable);
    std::set<int> families_tried, whole_subjects;
    for (const Offering& offering : problem.offerings) {
        const int subject = problem.courses[offering.course].subject;
        if (!offering.is_section() || !families_tried.insert(offering.family).second) continue;
        for (int shape : problem.shapes_of(offering.family)) {
            if (!whole_subjects.contains(subject) && search.can_fill(shape))
                whole_subjects.insert(subject);
        }
    }
    for (std::size_t course = 0; course < attendance.size(); ++course) {
        attendance[course].can_be_taken_whole =
            whole_subjects.contains(problem.courses[course].subject);
    }
}

}  // namespace

std::vector<Attendance> find_attendance(const ProblemData& problem, std::span<const int> unusable) {
    std::vector<Attendance> attendance(problem.courses.size());
    const auto never_ends = [&](int offering) {
        return study_span(problem, offering, -kNever).end == kNever;
    };
    std::int64_t tests_left = kMostTests;
    for (int course = 0; course < std::ssize(attendance); ++course) {
        const auto offerings = problem.offerings_of(course);
        if (offerings.empty()) continue;
        attendance[course].is_offered = true;
        attendance[course].outlasts_period = std::ranges::all_of(offerings, never_ends);
        try_students(problem, course, tests_left, attendance[course]);
    }
    try_parts(problem, unusable, attendance);
    return attendance;
}

}  // namespace courseswarm::curriculum
