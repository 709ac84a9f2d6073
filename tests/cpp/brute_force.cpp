#include "brute_force.hpp"

namespace courseswarm::curriculum::tests {

Schedules schedules_in(const Plan& plan) {
    Schedules schedules;
    for (int s = 0; s < plan.size(); ++s) schedules.emplace_back(plan[s].begin(), plan[s].end());
    return schedules;
}

std::vector<ValidSchedule> valid_schedules(const ProblemData& problem, int student) {
    Judge judge(problem);
    std::vector<ValidSchedule> valid;
    Schedule taken;
    for (unsigned set = 0; set < 1u << problem.offering_count(); ++set) {
        taken.clear();
        for (int offering = 0; offering < problem.offering_count(); ++offering) {
            if (set >> offering & 1) taken.push_back(offering);
        }
        const Verdict verdict = judge.judge(student, taken);
        if (verdict.broken == 0) valid.push_back({taken, verdict.outcome});
    }
    return valid;
}

int amount_in(const ProblemData& problem, const Limit& limit, int student, int offering) {
    if (!contains(limit.offerings, offering)) return 0;
    for (const auto& [group, amount] : limit.by_group) {
        if (contains(problem.groups_of(student), group)) return amount;
    }
    return limit.for_others;
}

bool keeps_rows(const ProblemData& problem, const Schedules& plan) {
    for (int index = 0; index < problem.offering_count(); ++index) {
        int seated = 0;
        for (const Schedule& taken : plan) seated += contains(taken, index);
        const Offering& offering = problem.offerings[index];
        if (seated > offering.capacity || (seated > 0 && seated < offering.minimum)) return false;
    }
    for (const Limit& limit : problem.limits()) {
        int used = 0;
        for (int student = 0; student < problem.student_count(); ++student) {
            for (int offering : plan[student]) used += amount_in(problem, limit, student, offering);
        }
        if (used > limit.seats) return false;
    }
    return true;
}

void for_each_valid_plan(const ProblemData& problem, std::span<const Tier> tiers,
                         const std::function<void(const Schedules&, const Totals&)>& visit) {
    const int students = problem.student_count();
    std::vector<std::vector<ValidSchedule>> choices;
    for (int s = 0; s < students; ++s) choices.push_back(valid_schedules(problem, s));
    Schedules plan(students);
    Totals totals(tiers.size());
    std::vector<int> seated(problem.offerings.size());
    const auto count = [&](int student, const ValidSchedule& choice, int sign) {
        for (int offering : choice.offerings) seated[offering] += sign;
        for (std::size_t t = 0; t < tiers.size(); ++t) {
            totals[t] += sign * tiers[t].value({problem, student, 0}, choice.outcome);
        }
    };
    const auto is_full = [&](int o) { return seated[o] >= problem.offerings[o].capacity; };
    const std::function<void(int)> choose = [&](int student) {
        if (student == students) {
            if (keeps_rows(problem, plan)) visit(plan, totals);
            return;
        }
        for (const ValidSchedule& choice : choices[student]) {
            if (std::ranges::any_of(choice.offerings, is_full)) continue;
            plan[student] = choice.offerings;
            count(student, choice, 1);
            choose(student + 1);
            count(student, choice, -1);
        }
    };
    choose(0);
}

bool holds(const Totals& totals, std::span<const std::int64_t> held) {
    return std::equal(held.begin(), held.end(), totals.begin(), std::less_equal{});
}

}  // namespace courseswarm::curriculum::tests
