#include "curriculum/model/learning.hpp"

namespace courseswarm::curriculum {

void Learning::follow(int student, std::span<const int> taken) {
    group_sections(taken);
    learn(student, taken);
}

void Learning::keep_reachable(int student, std::vector<int>& offerings) {
    courses_.clear();
    for (bool again = true; again;) {
        learn(student, offerings);
        again = false;
        std::size_t kept = 0;
        for (std::size_t i = 0; i < offerings.size(); ++i) {
            if (spans_[i].end == kNever) continue;
            if (!has_corequisites(offerings[i])) {
                again = true;  // what it taught may now come later
                continue;
            }
            spans_[kept] = spans_[i];
            offerings[kept++] = offerings[i];
        }
        offerings.resize(kept);
    }
}

bool Learning::has_corequisites(int offering) const {
    const int period = problem_->offerings[offering].period;
    return std::ranges::all_of(problem_->corequisites(offering),
                               [&](int objective) { return knows_in(objective, period); });
}

void Learning::group_sections(std::span<const int> taken) {
    courses_.clear();
    const auto family = [&](int offering) { return problem_->offerings[offering].family; };
    if (std::ranges::all_of(taken, [&](int o) { return family(o) == kNone; })) return;
    whole_.clear();
    for (int offering : taken) {
        const auto earlier = std::ranges::find(courses_, family(offering));
        if (family(offering) == kNone || earlier != courses_.end()) {
            whole_.push_back(family(offering) == kNone || whole_[earlier - courses_.begin()]);
        } else {
            sections_.clear();
            for (int other : taken) {
                if (family(other) == family(offering)) sections_.push_back(other);
            }
            whole_.push_back(make_a_shape(sections_));
        }
        courses_.push_back(family(offering));
    }
}

bool Learning::make_a_shape(std::span<const int> sections) const {
    const ProblemData& problem = *problem_;
    for (std::size_t i = 0; i < sections.size(); ++i) {
        for (int other : sections.first(i)) {
            if (!rules::Parts::go_together(problem, problem.offerings[sections[i]],
                                           problem.offerings[other])) {
                return false;
            }
        }
    }
    const auto is_filled = [&](int part) {
        return std::ranges::any_of(sections,
                                   [&](int s) { return contains(problem.part_sections[part], s); });
    };
    const auto is_made = [&](int shape) {
        const auto parts = problem.shape_parts[shape];
        return parts.size() == sections.size() && std::ranges::all_of(parts, is_filled);
    };
    return std::ranges::any_of(problem.shapes_of(problem.offerings[sections[0]].family), is_made);
}

void Learning::learn(int student, std::span<const int> taken) {
    const ProblemData& problem = *problem_;
    for (int objective : known_) knowledge_[objective] = {};
    known_.clear();
    for (int objective : problem.knows[student]) note(objective, {-kNever, kNone});
    spans_.resize(taken.size());
    for (bool again = true; again;) {
        bool learned = false, waits = false;
        for (std::size_t i = 0; i < taken.size(); ++i) {
            Instant taught_at;
            if (courses_.empty() || courses_[i] == kNone) {
                const Instant ready = ready_for(taken[i]);
                waits |= ready != -kNever;
                spans_[i] = study_span(problem, taken[i], ready);
                taught_at = spans_[i].end;
            } else {
                taught_at = span_in_course(taken, i, waits).end;
                spans_[i] = problem.extent(taken[i]);
                if (taught_at == kNever) spans_[i].end = kNever;
            }
            if (taught_at == kNever) continue;
            for (int objective : problem.teaches(taken[i])) {
                learned |= note(objective, {taught_at, problem.offerings[taken[i]].period});
            }
        }
        again = learned && waits;
    }
}

Instant Learning::ready_for(int offering) const {
    Instant ready = -kNever;
    for (int base : problem_->needs(offering)) ready = std::max(ready, known_at(base));
    return ready;
}

// The span of the whole course that a section is taken in.
Span Learning::span_in_course(std::span<const int> taken, std::size_t position, bool& waits) const {
    Span span{kNever, -kNever};
    Instant ready = -kNever;
    for (std::size_t i = 0; i < taken.size(); ++i) {
        if (courses_[i] != courses_[position]) continue;
        const Span extent = problem_->extent(taken[i]);
        span = {std::min(span.start, extent.start), std::max(span.end, extent.end)};
        ready = std::max(ready, ready_for(taken[i]));
    }
    waits |= ready != -kNever;
    if (!whole_[position] || ready > span.start) span.end = kNever;
    return span;
}

bool Learning::note(int objective, Knowledge gained) {
    Knowledge& had = knowledge_[objective];
    had.in = std::min(had.in, gained.in);
    if (gained.at >= had.at) return false;
    if (had.at == kNever) known_.push_back(objective);
    had.at = gained.at;
    return true;
}

}  // namespace courseswarm::curriculum
