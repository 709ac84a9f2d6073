#include "curriculum/planner/lottery.hpp"

#include <map>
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

namespace {

// An offering, and a hash of the ranks that a student gives to what it teaches.
using Item = std::pair<int, std::uint64_t>;

// Students take turns in the order of their lots. Each may trade with anyone whose turn is still to
// come, and takes the best prize that they can get.
class Draw {
  public:
    Draw(const Decomposition& decomposition, const Plan& plan)
        : decomposition_(decomposition),
          plan_(plan),
          circumstances_(
              decomposition.problem.first_alike(decomposition.threads, /*in_requests=*/false)),
          has_peer_(plan.size()),
          prize_of_(plan.size()),
          menus_(decomposition.kinds.size()) {
        for (int student = 0; student < plan.size(); ++student) {
            const int first = circumstances_[student];
            if (first != student) has_peer_[first] = has_peer_[student] = true;
        }
        list_prizes();
    }

    Plan run(std::span<const char> may_gain) {
        for (int student = 0; student < plan_.size(); ++student) {
            if (may_gain[student] && has_peer_[student]) trade_up(student);
            --prizes_[prize_of_[student]].waiting;
        }
        return Plan::of(plan_.size(), decomposition_.threads,
                        [&](int student) { return plan_[prizes_[prize_of_[student]].model]; });
    }

  private:
    // A schedule, as it counts for the students in some circumstances who hold it.
    struct Prize {
        int model;                 // who held it at first
        int waiting = 0;           // holders whose turn is not over
        std::vector<int> holders;  // past and present
        std::size_t first = 0;     // no holder before this one can trade any more
    };
    // The prizes that a kind of student could hold, best first.
    struct Menu {
        std::vector<int> prizes;
        std::size_t first = 0;  // those before this one are gone
        bool is_made = false;
    };

    // In order.
    std::vector<Item> items_of(int student, std::span<const int> offerings) const {
        const ProblemData& problem = decomposition_.problem;
        std::vector<Item> items;
        for (int offering : offerings) {
            std::uint64_t ranks = 0;
            for (int request : problem.requests[student]) {
                for (const auto& [objective, rank] : problem.request_alternatives[request]) {
                    if (contains(problem.teaches(offering), objective)) ranks += mix(rank);
                }
            }
            items.emplace_back(offering, ranks);
        }
        std::ranges::sort(items);
        return items;
    }

    std::int64_t value(const Tier& tier, int student, const Outcome& outcome) const {
        return tier.value(decomposition_.subject(student), outcome);
    }

    // Compares what the first schedules of two students are worth to each, tier by tier.
    std::strong_ordering compare_worth(int a, int b) const {
        for (const Tier& tier : decomposition_.tiers) {
            const auto order = value(tier, a, outcomes_[a]) <=> value(tier, b, outcomes_[b]);
            if (order != 0) return order;
        }
        return std::strong_ordering::equal;
    }

    // Sorted by circumstances and then by items, which lets `find_within` walk them like a trie.
    void list_prizes() {
        const int students = plan_.size();
        held_items_.resize(students);
        outcomes_.resize(students);
        const auto describe = [&](int student, int thread) {
            if (!has_peer_[student]) return;
            held_items_[student] = items_of(student, plan_[student]);
            outcomes_[student] =
                decomposition_.workspaces[thread].judge.outcome(student, plan_[student]);
        };
        for_each_parallel(students, decomposition_.threads, describe, kCheapChunk);
        const auto compare = [&](int a, int b) {
            const auto order = std::tie(circumstances_[a], held_items_[a]) <=>
                               std::tie(circumstances_[b], held_items_[b]);
            return order != 0 ? order : compare_worth(a, b);
        };
        std::vector<int> order(students);
        std::iota(order.rbegin(), order.rend(), 0);  // the last lots are asked to trade first
        std::ranges::stable_sort(order, [&](int a, int b) { return compare(a, b) < 0; });
        for (int student : order) {
            if (prizes_.empty() || compare(prizes_.back().model, student) != 0) {
                prizes_.push_back({student, 0, {}});
            }
            prizes_.back().holders.push_back(student);
            ++prizes_.back().waiting;
            prize_of_[student] = static_cast<int>(prizes_.size()) - 1;
        }
    }

    // Adds the prizes of `range` whose items from `depth` on are all among `wanted`.
    void find_within(std::span<const Prize> range, std::size_t depth, std::span<const Item> wanted,
                     std::vector<int>& found) const {
        const auto item_of = [&](const Prize& prize) { return held_items_[prize.model][depth]; };
        while (!range.empty() && held_items_[range[0].model].size() == depth) {
            found.push_back(static_cast<int>(range.data() - prizes_.data()));
            range = range.subspan(1);
        }
        while (!range.empty()) {
            wanted = {std::ranges::lower_bound(wanted, item_of(range[0])), wanted.end()};
            if (wanted.empty()) return;
            const auto same = std::ranges::equal_range(range, wanted[0], {}, item_of);
            find_within(same, depth + 1, wanted.subspan(1), found);
            range = {same.end(), range.end()};
        }
    }

    Menu& menu_of(int student) {
        Menu& menu = menus_[decomposition_.kind_of(student)];
        if (std::exchange(menu.is_made, true)) return menu;
        const auto alike = std::ranges::equal_range(
            prizes_, circumstances_[student], {},
            [&](const Prize& prize) { return circumstances_[prize.model]; });
        find_within(alike, 0, items_of(student, decomposition_.candidates(student).offerings),
                    menu.prizes);
        std::ranges::stable_sort(menu.prizes, [&](int a, int b) { return is_better(a, b); });
        return menu;
    }

    bool is_better(int prize, int other) const {
        return compare_worth(prizes_[prize].model, prizes_[other].model) > 0;
    }

    // Whether the prize keeps the student's rules, and is worth to them what it is to its holders.
    bool could_hold(int student, int prize) const {
        const int model = prizes_[prize].model;
        if (items_of(student, plan_[model]) != held_items_[model]) return false;
        const Verdict verdict = decomposition_.workspaces[0].judge.judge(student, plan_[model]);
        return verdict.broken == 0 &&
               std::ranges::all_of(decomposition_.tiers, [&](const Tier& tier) {
                   return value(tier, student, verdict.outcome) ==
                          value(tier, model, outcomes_[model]);
               });
    }

    // A holder of `wanted`, with a later lot than `student`, who could hold `offered` instead.
    int find_partner(int student, int wanted, int offered) {
        Prize& prize = prizes_[wanted];
        const auto can_trade = [&](std::size_t place) {
            return prize.holders[place] > student && prize_of_[prize.holders[place]] == wanted;
        };
        while (prize.first < prize.holders.size() && !can_trade(prize.first)) ++prize.first;
        std::size_t& next = asked_[{wanted, offered}];
        for (next = std::max(next, prize.first); next < prize.holders.size(); ++next) {
            if (can_trade(next) && could_hold(prize.holders[next], offered)) {
                return prize.holders[next];
            }
        }
        return kNone;
    }

    void trade_up(int student) {
        Menu& menu = menu_of(student);
        const int own = prize_of_[student];
        for (std::size_t place = menu.first; place < menu.prizes.size(); ++place) {
            const int wanted = menu.prizes[place];
            if (prizes_[wanted].waiting == 0) {
                menu.first += place == menu.first;
                continue;
            }
            if (!is_better(wanted, own)) return;
            const int partner = find_partner(student, wanted, own);
            if (partner == kNone || !could_hold(student, wanted)) continue;
            std::swap(prize_of_[student], prize_of_[partner]);
            prizes_[own].holders.push_back(partner);
            return;
        }
    }

    const Decomposition& decomposition_;
    const Plan& plan_;
    const std::vector<int> circumstances_;  // by student: the first who differs only in requests
    std::vector<char> has_peer_;            // by student: whether anyone shares their circumstances
    // The items and the outcome of the schedule that each student held at first.
    std::vector<std::vector<Item>> held_items_;
    std::vector<Outcome> outcomes_;
    std::vector<Prize> prizes_;
    std::vector<int> prize_of_;  // by student
    std::vector<Menu> menus_;    // by kind
    // By the prizes wanted and offered: how many holders of the first have refused the second.
    std::map<std::pair<int, int>, std::size_t> asked_;
};

}  // namespace

// Nearly everyone could have a shorter course, and that is not worth a turn.
Plan award_by_lot(const Decomposition& decomposition, const Plan& plan) {
    std::vector<char> may_gain(plan.size());
    const auto decide = [&](int student, int thread) {
        const Outcome now = decomposition.workspaces[thread].judge.outcome(student, plan[student]);
        const Subject who = decomposition.subject(student);
        may_gain[student] = std::ranges::any_of(decomposition.tiers, [&](const Tier& tier) {
            return !tier.is_amount &&
                   tier.value(who, now) < decomposition.best_conceivable(tier, student);
        });
    };
    for_each_parallel(plan.size(), decomposition.threads, decide, kCheapChunk);
    return contains(may_gain, true) ? Draw(decomposition, plan).run(may_gain) : plan;
}

}  // namespace courseswarm::curriculum
