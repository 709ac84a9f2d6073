#include "curriculum/live/moves.hpp"

#include <iterator>

namespace courseswarm::curriculum {
namespace {

// A way to take a target is the target itself, with one section of each other part of its course.
using Way = std::vector<int>;

constexpr std::size_t kMostWays = 4'000;  // that are tried for all the targets together
constexpr std::size_t kFewestWays = 20;   // for each target, however many there are

std::vector<int> without(std::span<const int> items, std::span<const int> unwanted) {
    std::vector<int> rest;
    std::ranges::copy_if(items, std::back_inserter(rest),
                         [&](int item) { return !contains(unwanted, item); });
    return rest;
}

std::vector<int> offerings_teaching_any(const ProblemData& problem,
                                        std::span<const int> objectives) {
    std::vector<int> found;
    std::vector<bool> is_found(problem.offerings.size());
    for (int objective : objectives) {
        for (int offering : problem.offerings_teaching(objective)) {
            if (!is_found[offering]) found.push_back(offering);
            is_found[offering] = true;
        }
    }
    return found;
}

// Adds the choices of a request that the student neither knows nor has a course for.
void add_open_choices(const Model& model, int student, int request, std::vector<int>& objectives) {
    const ProblemData& problem = model.problem();
    for (const Alternative& choice : problem.request_alternatives[request]) {
        const auto teaches_it = [&](int o) {
            return contains(problem.teaches(o), choice.objective);
        };
        if (!contains(problem.knows[student], choice.objective) &&
            std::ranges::none_of(model.plan()[student], teaches_it)) {
            objectives.push_back(choice.objective);
        }
    }
}

// Adds each combination of one section from each list, until there are `most` ways.
void add_combinations(const std::vector<std::vector<int>>& parts, std::size_t most,
                      std::vector<Way>& ways) {
    if (std::ranges::any_of(parts, &std::vector<int>::empty)) return;
    for (std::size_t number = 0; ways.size() < most; ++number) {
        Way way(parts.size());
        std::size_t digits = number;  // one for each part
        for (std::size_t part = parts.size(); part-- > 0;) {
            way[part] = parts[part][digits % parts[part].size()];
            digits /= parts[part].size();
        }
        if (digits > 0) return;
        ways.push_back(std::move(way));
    }
}

// First come the ways that keep the student's `current` sections, and then those that have seats.
std::vector<Way> ways_to_take(const Model& model, int student, int target,
                              std::span<const int> current, std::size_t most) {
    const ProblemData& problem = model.problem();
    const Offering& offering = problem.offerings[target];
    if (!offering.is_section()) return {{target}};
    const auto goes_with_target = [&](int section) {
        return rules::Parts::go_together(problem, offering, problem.offerings[section]);
    };
    const auto drawbacks = [&](int section) {
        return std::pair(!contains(current, section), !model.seats().has_seat(student, section));
    };

    std::vector<Way> ways;
    for (int shape : problem.shapes_of(offering.family)) {
        std::vector<std::vector<int>> parts;
        bool has_target = false;
        for (int part : problem.shape_parts[shape]) {
            auto& sections = parts.emplace_back();
            if (contains(problem.part_sections[part], target)) {
                sections = {target};
                has_target = true;
            } else {
                std::ranges::copy_if(problem.part_sections[part], std::back_inserter(sections),
                                     goes_with_target);
                std::ranges::stable_sort(sections, {}, drawbacks);
            }
        }
        if (has_target) add_combinations(parts, most, ways);
    }
    if (ways.empty()) ways.push_back({target});  // the rule on parts then says what is missing
    return ways;
}

Move move_between(const Evaluation& now, Evaluation then, int target, const Way& way,
                  std::span<const int> leaves) {
    std::erase_if(then.breaches, [&](const Breach& breach) {
        return std::ranges::any_of(now.breaches, [&](const Breach& old) {
            return old.rule == breach.rule &&
                   std::ranges::is_permutation(old.offerings, breach.offerings);
        });
    });
    const auto [goals_now, rank_loss_now] = merit_of(now.goals_met);
    const auto [goals_then, rank_loss_then] = merit_of(then.goals_met);
    return {.offering = target,
            .joins = without(way, leaves),
            .leaves = without(leaves, way),
            .breaches = std::move(then.breaches),
            .row_breaches = std::move(then.row_breaches),
            .goals_gained = goals_then - goals_now,
            .rank_sum_change = rank_loss_now - rank_loss_then};
}

// For each target, the way with the fewest faults and then the fewest changes.
std::vector<Move> best_moves(Model& model, int student, std::span<const int> targets,
                             std::span<const int> leaves) {
    const ProblemData& problem = model.problem();
    StudentRecord unpinned = problem.record_of(student);
    std::erase_if(unpinned.pins, [&](const Pin& pin) {
        const auto is_pinned = [&](int o) { return problem.offerings[o].course == pin.course; };
        return pin.must && std::ranges::any_of(leaves, is_pinned);
    });
    model.apply(edits::SetStudent{student, unpinned});

    const std::vector<int> taken(model.plan()[student].begin(), model.plan()[student].end());
    const Evaluation now = model.evaluate(student, taken);
    const auto cost = [](const Move& move) {
        return std::pair(move.breaches.size() + move.row_breaches.size(), move.joins.size());
    };
    std::vector<Move> best;
    for (int target : targets) {
        const std::size_t most = std::max(kFewestWays, kMostWays / targets.size());
        std::vector<Move> moves;
        for (const Way& way : ways_to_take(model, student, target, leaves, most)) {
            std::vector<int> schedule = without(taken, leaves);
            schedule.insert(schedule.end(), way.begin(), way.end());
            moves.push_back(
                move_between(now, model.evaluate(student, schedule), target, way, leaves));
        }
        best.push_back(*std::ranges::min_element(moves, {}, cost));
    }
    model.undo();
    return best;
}

}  // namespace

std::vector<int> other_choices(const Model& model, int student, std::span<const int> objectives) {
    const ProblemData& problem = model.problem();
    const auto is_given = [&](const Alternative& one) {
        return contains(objectives, one.objective);
    };
    std::vector<int> choices;
    for (int request : problem.requests[student]) {
        if (std::ranges::any_of(problem.request_alternatives[request], is_given))
            add_open_choices(model, student, request, choices);
    }
    return choices;
}

std::vector<Move> moves_instead_of(Model& model, int student, int offering,
                                   std::span<const int> objectives) {
    const ProblemData& problem = model.problem();
    const auto taken = model.plan()[student];
    const Offering& own = problem.offerings[offering];
    std::vector<int> targets = without(offerings_teaching_any(problem, objectives), taken);
    std::erase_if(targets, [&](int target) {  // a lab cannot take the place of its lecture
        const Offering& other = problem.offerings[target];
        return own.is_section() && other.family == own.family &&
               other.parallel_set != own.parallel_set;
    });
    std::vector<int> other_courses;
    copy_without(problem, taken, offering, other_courses);
    return best_moves(model, student, targets, without(taken, other_courses));
}

std::vector<Move> moves_toward(Model& model, int student, int request) {
    const ProblemData& problem = model.problem();
    std::vector<int> wanted;
    add_open_choices(model, student, problem.requests[student][request], wanted);
    return best_moves(model, student, offerings_teaching_any(problem, wanted), {});
}

std::vector<int> offerings_asked_for(const ProblemData& problem, int student) {
    std::vector<int> wanted;
    for (int request : problem.requests[student]) {
        for (const Alternative& choice : problem.request_alternatives[request])
            wanted.push_back(choice.objective);
    }
    return offerings_teaching_any(problem, wanted);
}

}  // namespace courseswarm::curriculum
