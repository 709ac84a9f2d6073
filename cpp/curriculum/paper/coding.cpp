#include "curriculum/paper/coding.hpp"

#include <algorithm>
#include <limits>

#include "curriculum/model/useful.hpp"
#include "support/parallel.hpp"

namespace courseswarm::curriculum::paper {
namespace {

constexpr int kBatch = 512;  // students, between looks at the clock and the memory

int count_needed(const ProblemData& problem, int student, std::span<const int> candidates) {
    std::vector<int> needed;
    list_goals(problem, student, needed);
    for (int offering : candidates) {
        needed.insert(needed.end(), problem.needs(offering).begin(), problem.needs(offering).end());
    }
    std::sort(needed.begin(), needed.end());
    return static_cast<int>(std::unique(needed.begin(), needed.end()) - needed.begin());
}

}  // namespace

Coding::Coding(const ProblemData& problem, bool blind, int threads, const Stop& stop)
    : slots_(problem.student_count()) {
    std::vector<UsefulOfferings> finders(threads, UsefulOfferings(problem));
    std::vector<std::vector<int>> lists(kBatch);
    for (int first = 0; first < problem.student_count(); first += kBatch) {
        const int count = std::min(kBatch, problem.student_count() - first);
        const bool late = first > 0 && stop.due();
        const auto list = [&](int i, int thread) {
            const int student = first + i;
            lists[i] = {problem.offering_count()};
            if (late) return;
            const auto& found = finders[thread].find(student, [&](int offering) {
                if (!blind) return could_take(problem, student, offering);
                const RuleSet failed = failing<kAdmissionRules>(problem, student, offering);
                return (failed & (rule("repeat") | rule("pins"))) == 0;
            });
            lists[i].insert(lists[i].end(), found.begin(), found.end());
            slots_[student] =
                std::min(static_cast<int>(found.size()), count_needed(problem, student, found));
        };
        for_each_parallel(count, threads, list, 32);
        for (int i = 0; i < count; ++i) {
            if (lists[i].size() > std::numeric_limits<Gene>::max() ||
                offerings_.items().size_bytes() > kMostBytes / 4) {
                throw TooLarge("Its students have too many offerings to choose from.");
            }
            offerings_.push_back(lists[i]);
        }
    }
    for (int student = 0; student < problem.student_count(); ++student) {
        if (slots_[student] > 0) choosers_.push_back(student);
        most_slots_ = std::max(most_slots_, slots_[student]);
        all_slots_ += slots_[student];
    }
}

}  // namespace courseswarm::curriculum::paper
