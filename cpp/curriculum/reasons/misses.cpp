#include "curriculum/reasons/misses.hpp"

#include <map>
#include <numeric>
#include <string>
#include <unordered_map>

#include "support/parallel.hpp"

namespace courseswarm::curriculum {
namespace {

// Students whose findings are held at once, and those that a thread takes at a time.
constexpr std::size_t kBatch = 4096;
constexpr int kChunk = 16;

using Explained = std::vector<std::pair<Wanting, Miss>>;

// Finds what a student lacks, and why. It holds scratch space, so use one per thread.
class Shortfalls {
  public:
    Shortfalls(const ProblemData& problem, const Plan& plan)
        : problem_(problem),
          plan_(plan),
          judge_(problem),
          counting_(problem),
          explainer_(problem, plan) {}

    Explained misses(int student) {
        Explained found;
        for_each(student, [&](std::span<const Wanting> wanting, int unmet) {
            std::vector<std::pair<ObstacleId, std::size_t>> nearest;
            for (const Wanting& one : wanting) {
                const int objective = one.alternative.objective;
                found.emplace_back(one, knows(objective)
                                            ? Miss{obstacle("counted")}
                                            : explainer_.explain(objective, one.displaced));
                nearest.emplace_back(-found.back().second.obstacle, found.size() - 1);
            }
            std::ranges::sort(nearest);
            nearest.resize(std::min<std::size_t>(nearest.size(), unmet));
            for (const auto& [obstacle, index] : nearest) found[index].first.is_unmet = 1;
        });
        return found;
    }

    // The offerings in which one freed seat is all that they lack.
    std::vector<int> wanted_seats(int student) {
        std::vector<int> found;
        for_each(student, [&](std::span<const Wanting> wanting, int) {
            for (const Wanting& one : wanting) {
                if (knows(one.alternative.objective)) continue;
                explainer_.for_each_wanted_seat(one.alternative.objective, one.displaced,
                                                [&](int offering) { found.push_back(offering); });
            }
        });
        std::ranges::sort(found);
        found.erase(std::unique(found.begin(), found.end()), found.end());
        return found;
    }

  private:
    // Calls visit(alternatives, unmet) for each request that could be better met. `unmet` is how
    // many of its goals are.
    template <class Visit>
    void for_each(int student, Visit&& visit) {
        const Outcome outcome = judge_.outcome(student, plan_[student]);
        if (outcome.goals_met == problem_.goals(student) && outcome.worst_rank == 1) return;
        explainer_.start(student);
        const auto requests = problem_.requests[student];
        for (int position = 0; position < std::ssize(requests); ++position) {
            const auto met =
                std::ranges::equal_range(judge_.goals_met(), position, {}, &GoalMet::request);
            const int unmet =
                problem_.request_needs[requests[position]] - static_cast<int>(met.size());
            wanting_.clear();
            for (const Alternative& one : problem_.request_alternatives[requests[position]]) {
                if (std::ranges::find(met, one.objective, &GoalMet::objective) != met.end())
                    continue;
                Wanting wanted{student, position, one};
                if (unmet > 0 || is_gain(wanted, met.back())) wanting_.push_back(wanted);
            }
            if (!wanting_.empty()) visit(std::span(wanting_), unmet);
        }
    }

    bool knows(int objective) const { return judge_.learning().knows(objective); }

    // For a request that is met. Even an alternative that is no better may free one for another
    // request. Fills in what it would displace, which may count toward that other request.
    bool is_gain(Wanting& wanted, const GoalMet& worst) {
        const auto [objective, rank] = wanted.alternative;
        const auto before = judge_.goals_met();
        if (knows(objective) || problem_.requests[wanted.student].size() == 1) {
            wanted.displaced = worst.objective;
            wanted.ranks_gained = worst.rank - rank;
            return rank < worst.rank;
        }
        known_.assign(1, objective);
        for (const GoalMet& goal : before) known_.push_back(goal.objective);
        const auto after = counting_.count(wanted.student, known_);
        for (int one : known_) {
            if (std::ranges::find(after, one, &GoalMet::objective) == after.end()) {
                wanted.displaced = one;
                wanted.ranks_gained = merit_of(after).second - merit_of(before).second;
            }
        }
        const auto counted = std::ranges::find(after, objective, &GoalMet::objective);
        const bool counts_here = counted != after.end() && counted->request == wanted.request;
        return merit_of(after) > merit_of(before) && (counts_here || rank < worst.rank);
    }

    const ProblemData& problem_;
    const Plan& plan_;
    Judge judge_;
    Counting counting_;
    Explainer explainer_;
    std::vector<Wanting> wanting_;
    std::vector<int> known_;
};

// For each student, the first who is alike in everything and has the same schedule.
std::vector<int> first_alike(const ProblemData& problem, const Plan& plan) {
    std::vector<int> first = problem.first_alike();
    std::map<std::pair<int, std::vector<int>>, int> others;
    for (int student = 0; student < problem.student_count(); ++student) {
        const auto taken = plan[student];
        if (std::ranges::equal(taken, plan[first[student]])) continue;
        const std::pair key(first[student], std::vector(taken.begin(), taken.end()));
        first[student] = others.try_emplace(key, student).first->second;
    }
    return first;
}

// Calls use(student, findings) for each student of `order` in turn. Those who are alike share
// their findings, which `find` works out once, in parallel with those of others.
template <class Findings, class Use>
void for_each_student(const ProblemData& problem, const Plan& plan, std::span<const int> order,
                      int threads, const Stop& stop, Findings (Shortfalls::*find)(int), Use&& use) {
    const std::vector<int> first = first_alike(problem, plan);
    std::vector<int> uses_left(first.size()), fresh;
    for (int student : order) ++uses_left[first[student]];
    std::vector<std::optional<Findings>> findings(first.size());
    std::vector<std::optional<Shortfalls>> scratch(threads);
    const auto work_out = [&](int index, int thread) {
        if (stop.requested()) return;
        if (!scratch[thread]) scratch[thread].emplace(problem, plan);
        findings[fresh[index]] = std::invoke(find, *scratch[thread], fresh[index]);
    };
    for (std::size_t start = 0; start < order.size() && !stop.requested(); start += kBatch) {
        const auto batch = order.subspan(start, std::min(kBatch, order.size() - start));
        fresh.clear();
        for (int student : batch) {
            if (findings[first[student]]) continue;
            findings[first[student]].emplace();
            fresh.push_back(first[student]);
        }
        for_each_parallel(std::ssize(fresh), threads, work_out, kChunk);
        for (int student : batch) {
            use(student, *findings[first[student]]);
            if (--uses_left[first[student]] == 0) findings[first[student]].reset();
        }
    }
}

// Equal for equal misses alone.
std::string key_of(const Miss& miss) {
    std::string key;
    const auto add = [&](std::int64_t number) {
        key.append(reinterpret_cast<const char*>(&number), sizeof number);
    };
    const auto& [obstacle, offering, route, stuck, rivals, dropped, drops_more, excess, gaps,
                 lacking] = miss;
    add(obstacle), add(offering), add(drops_more), add(excess), add(std::ssize(gaps));
    for (const Span& gap : gaps) add(gap.start), add(gap.end);
    for (const auto* offerings : {&route, &stuck, &rivals, &dropped}) {
        add(std::ssize(*offerings));
        for (int one : *offerings) add(one);
    }
    for (const auto& [base, why] : lacking) add(base), add(why);
    return key;
}

}  // namespace

Misses misses_of(const ProblemData& problem, const Plan& plan, int student) {
    Misses misses;
    for (auto& [wanting, miss] : Shortfalls(problem, plan).misses(student)) {
        wanting.student = student;
        wanting.miss = static_cast<int>(misses.distinct.size());
        misses.wanting.push_back(wanting);
        misses.distinct.push_back(std::move(miss));
    }
    return misses;
}

Misses find_misses(const ProblemData& problem, const Plan& plan, int threads, const Stop& stop) {
    Misses misses;
    std::unordered_map<std::string, int> places;
    const auto add = [&](int student, Explained& explained) {
        for (auto& [wanting, miss] : explained) {
            if (wanting.miss == kNone) {
                const auto [place, is_new] = places.try_emplace(key_of(miss), places.size());
                if (is_new) misses.distinct.push_back(std::move(miss));
                wanting.miss = place->second;
            }
            wanting.student = student;
            misses.wanting.push_back(wanting);
        }
    };
    std::vector<int> everyone(problem.students.size());
    std::iota(everyone.begin(), everyone.end(), 0);
    for_each_student(problem, plan, everyone, threads, stop, &Shortfalls::misses, add);
    return misses;
}

Ragged<int> waiting_lists(const ProblemData& problem, const Plan& plan, std::span<const int> order,
                          int most, int threads, const Stop& stop) {
    std::vector<std::vector<int>> lists(problem.offerings.size());
    const auto add = [&](int student, std::vector<int>& wanted) {
        std::erase_if(wanted, [&](int offering) { return std::ssize(lists[offering]) >= most; });
        for (int offering : wanted) lists[offering].push_back(student);
    };
    for_each_student(problem, plan, order, threads, stop, &Shortfalls::wanted_seats, add);
    return Ragged<int>::of(lists);
}

}  // namespace courseswarm::curriculum
