#include "curriculum/planner/lottery.hpp"

#include <numeric>

#include "support/random.hpp"

namespace courseswarm::curriculum {

std::vector<int> draw_lots(std::span<const std::uint64_t> tickets, std::uint64_t seed) {
    std::vector<std::pair<std::uint64_t, int>> lots;
    for (int student = 0; student < std::ssize(tickets); ++student) {
        lots.emplace_back(Random(seed, tickets[student]).next(), student);
    }
    std::ranges::sort(lots);
    std::vector<int> order;
    for (const auto& [lot, student] : lots) order.push_back(student);
    return order;
}

Plan award_by_lot(const Decomposition& parts, const Plan& plan) {
    std::vector<int> students(plan.size()), source(plan.size());
    std::iota(students.begin(), students.end(), 0);
    std::iota(source.begin(), source.end(), 0);
    std::ranges::stable_sort(students, {}, [&](int student) { return parts.kind_of(student); });
    std::vector<std::pair<Totals, int>> prizes;
    for (auto first = students.begin(), end = first; first != students.end(); first = end) {
        while (end != students.end() && parts.kind_of(*end) == parts.kind_of(*first)) ++end;
        if (end - first == 1) continue;
        prizes.clear();
        for (int student : std::span(first, end)) {
            const Outcome outcome = parts.workspaces[0].judge.outcome(student, plan[student]);
            Totals& losses = prizes.emplace_back(Totals(), student).first;
            for (const Tier& tier : parts.tiers) {
                losses.push_back(-tier.value(parts.subject(student), outcome));
            }
        }
        std::ranges::sort(prizes);
        for (std::size_t i = 0; i < prizes.size(); ++i) source[first[i]] = prizes[i].second;
    }
    Plan awarded;
    for (int student : source) awarded.push_back(plan[student]);
    return awarded;
}

}  // namespace courseswarm::curriculum
