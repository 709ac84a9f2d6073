// What a student learns from some offerings, and when: the rules on parts and on order.
#pragma once

#include <vector>

#include "curriculum/model/rules.hpp"

namespace courseswarm::curriculum {

// When an offering is studied by someone who has its prerequisites from `ready`. If that is too
// late for it, the span ends at kNever, and the offering teaches nothing.
inline Span study_span(const ProblemData& problem, int offering, Instant ready) {
    const Span extent = problem.extent(offering);
    const Span too_late{extent.start, kNever};
    if (!problem.offerings[offering].self_paced) return ready <= extent.start ? extent : too_late;
    const Instant start = std::max(extent.start, ready);
    const Instant end = start + problem.offerings[offering].minutes;
    return end <= extent.end ? Span{start, end} : too_late;
}

// The converse: by when the prerequisites are needed for an offering to end by `deadline`, or
// -kNever if it cannot.
inline Instant ready_by(const ProblemData& problem, int offering, Instant deadline) {
    const Span extent = problem.extent(offering);
    if (!problem.offerings[offering].self_paced) {
        return extent.end <= deadline ? extent.start : -kNever;
    }
    const Instant start = std::min(deadline, extent.end) - problem.offerings[offering].minutes;
    return start >= extent.start ? start : -kNever;
}

// It holds scratch space, so use one per thread.
class Learning {
  public:
    explicit Learning(const ProblemData& problem)
        : problem_(&problem), knowledge_(problem.objective_count) {}

    // Follows a schedule. A course in parts teaches only if it is whole.
    void follow(int student, std::span<const int> taken);

    // The soonest that anything could be learnt from some of these offerings: each section counts
    // as a course of its own. Those that could never be taken in time are erased.
    void keep_reachable(int student, std::vector<int>& offerings);

    // The rest is about the last call of either function above. Positions are those in its list.
    Instant known_at(int objective) const { return knowledge_[objective].at; }
    bool knows(int objective) const { return known_at(objective) != kNever; }
    bool knew(int objective) const { return known_at(objective) == -kNever; }
    bool knows_in(int objective, int period) const { return knowledge_[objective].in <= period; }

    // A span ends at kNever if its offering teaches nothing.
    std::span<const Span> study_spans() const { return spans_; }
    bool is_whole(std::size_t position) const { return courses_.empty() || whole_[position]; }
    bool has_corequisites(int offering) const;

  private:
    struct Knowledge {
        Instant at = kNever;
        int in = kUnlimited;  // the first period that teaches it
    };

    void group_sections(std::span<const int> taken);
    bool make_a_shape(std::span<const int> sections) const;
    void learn(int student, std::span<const int> taken);
    Instant ready_for(int offering) const;
    Span span_in_course(std::span<const int> taken, std::size_t position, bool& waits) const;
    bool note(int objective, Knowledge gained);

    const ProblemData* problem_;
    std::vector<Knowledge> knowledge_;  // by objective
    std::vector<int> known_;
    std::vector<Span> spans_;
    std::vector<int> courses_;  // by position: the family of a section. Empty if there is none.
    std::vector<char> whole_;
    std::vector<int> sections_;
};

}  // namespace courseswarm::curriculum
