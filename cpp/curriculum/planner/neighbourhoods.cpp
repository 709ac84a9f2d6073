#include "curriculum/planner/neighbourhoods.hpp"

#include <array>

namespace courseswarm::curriculum {

std::vector<std::vector<int>> Neighbourhoods::draw(int count, int size, Random& random) const {
    const ProblemData& problem = decomposition_.problem;
    const auto list_wishes = [&](auto add) {
        for (int student = 0; student < problem.student_count(); ++student) {
            for (int request : problem.requests[student]) {
                for (const auto& way : problem.request_alternatives[request])
                    add(way.objective, student);
            }
        }
    };
    std::call_once(indexed_, [&] { wanting_.group(problem.objective_count, list_wishes); });
    std::vector<bool> drawn(problem.students.size());
    std::vector<std::vector<int>> groups(count);
    for (auto& group : groups) group = draw_one(size, drawn, random);
    return groups;
}

// A group starts with the students who want one objective. It grows by those who want what is
// taught with that, and so on outward.
std::vector<int> Neighbourhoods::draw_one(int size, std::vector<bool>& drawn,
                                          Random& random) const {
    const ProblemData& problem = decomposition_.problem;
    std::vector<int> group, objectives;
    std::vector<bool> listed(problem.objective_count);
    const auto list = [&](std::span<const int> more) {
        for (int objective : more) {
            if (!listed[objective]) objectives.push_back(objective);
            listed[objective] = true;
        }
    };
    const auto pick = [&](auto among) {
        return among[random.below(static_cast<int>(among.size()))];
    };
    const auto admit = [&](int student) {
        if (!drawn[student] && decomposition_.candidates(student).option_count() > 0)
            group.push_back(student);
        drawn[student] = true;
    };
    // Where nothing more is taught with these objectives, a student's goal leads on.
    const auto follow_a_student = [&] {
        const bool inside = !group.empty() && random.chance(0.9);
        const int student = inside ? pick(group) : random.below(problem.student_count());
        admit(student);
        if (problem.requests[student].empty()) return;
        const int request = pick(problem.requests[student]);
        list(std::array{pick(problem.request_alternatives[request]).objective});
    };
    std::size_t next = 0;
    for (int tries = 0; std::ssize(group) < size && tries < size; ++tries) {
        if (next == objectives.size()) {
            follow_a_student();
            continue;
        }
        const int objective = objectives[next++];
        const auto students = wanting_[objective];
        auto draws = std::min<std::size_t>(students.size(), size / 3 + 1);
        while (draws-- > 0 && std::ssize(group) < size) admit(pick(students));
        for (int offering : problem.offerings_teaching(objective)) list(problem.teaches(offering));
    }
    random.shuffle(group);
    return group;
}

}  // namespace courseswarm::curriculum
