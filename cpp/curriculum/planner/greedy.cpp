#include "curriculum/planner/greedy.hpp"

#include <cmath>
#include <iterator>

#include "curriculum/planner/best_response.hpp"
#include "curriculum/planner/params.hpp"

namespace courseswarm::curriculum {
namespace {

class Seating {
  public:
    Seating(const Decomposition& decomposition, int last_tier)
        : decomposition_(decomposition),
          problem_(decomposition.problem),
          tiers_(std::span(decomposition.tiers)
                     .first(std::min<std::size_t>(last_tier, decomposition.tiers.size() - 1) + 1)),
          arenas_(decomposition.threads),
          taken_(decomposition.student_count()),
          looked_at_(decomposition.student_count(), kNone),
          seats_(problem_),
          freed_at_(seat_row_count(problem_)),
          cancelled_(problem_.offerings.size()) {}

    // `plan` must outlast this. No offering with a minimum that it leaves empty is begun.
    void start_from(const Plan& plan) {
        const Occupancy all(problem_, plan);
        const auto is_safe = [&](int student) {
            return std::ranges::none_of(plan[student],
                                        [&](int o) { return all.is_overfull(student, o); });
        };
        for (int student = 0; student < plan.size(); ++student) {
            if (is_safe(student)) seats_.add(student, taken_[student] = plan[student]);
        }
        for (int student : decomposition_.easiest_first) {
            if (taken_[student].empty()) try_to_seat(student, plan[student]);
        }
        restore_limits();
        cancel_unused();
    }

    // Once full, offerings under their minimum are cancelled, a few at a time, and their students
    // planned again.
    ScoredPlan fill() {
        pass(/*all_or_nothing=*/true);
        do {
            // A student who moves may free a seat for one who was passed over.
            for (int before = kNone; std::exchange(before, clock_) != clock_;) pass(false);
        } while (cancel_smallest());
        return decomposition_.scored(Plan::of(decomposition_.student_count(),
                                              decomposition_.threads,
                                              [&](int s) { return taken_[s]; }));
    }

  private:
    struct Response {
        int looked_at = kNone;  // kNone if it was not their turn
        std::optional<std::span<const int>> schedule;
    };

    // The students of a wave look for their schedules side by side. One whose seats have gone when
    // their turn comes looks again, so the plan is as good as if each had waited.
    void pass(bool all_or_nothing) {
        all_or_nothing_ = all_or_nothing;
        models_.assign(decomposition_.kinds.size(), kNone);
        const std::vector<int> order = list_turns();
        const int largest =
            std::clamp(static_cast<int>(params::kGreedyWaveShare * decomposition_.student_count()),
                       1, params::kLargestGreedyWave);
        std::vector<Response> responses(largest);
        // Threads meet after each wave, which is dear on a busy machine.
        const bool is_worth_threads =
            decomposition_.is_hard || decomposition_.student_count() >= params::kFewStudents;
        int wave = 1;
        for (std::span left(order); !left.empty() && !decomposition_.stop.requested();) {
            const int count = std::min(wave, static_cast<int>(left.size()));
            const auto look = [&](int i, int thread) { responses[i] = respond(left[i], thread); };
            for_each_parallel(count, decomposition_.threads, look,
                              is_worth_threads ? decomposition_.pricing_chunk(count) : count);
            int conflicts = 0;
            for (int i = 0; i < count; ++i) {
                if (accept(left[i], responses[i])) continue;
                conflicts += i > 0;
                if (i == 0 ||
                    !accept(left[i], respond(left[i], this_thread(decomposition_.threads))))
                    looked_at_[left[i]] = kNone;
            }
            left = left.subspan(count);
            wave = conflicts > params::kConflictShare * count ? std::max(1, wave / 2)
                                                              : std::min(2 * wave, largest);
        }
    }

    // Any schedule is worth a little overtime, but a better one is not.
    bool is_too_late_for(int student) const {
        return taken_[student].empty() ? decomposition_.stop.requested()
                                       : decomposition_.stop.due();
    }

    // The students who might gain in this pass, the easiest first.
    std::vector<int> list_turns() const {
        std::vector<char> has_turn(decomposition_.student_count());
        const bool is_late = decomposition_.stop.due();
        const auto decide = [&](int student, int thread) {
            if (is_late && is_too_late_for(student)) return;
            has_turn[student] = all_or_nothing_
                                    ? is_waiting(student)
                                    : has_news(student, looked_at_[student]) &&
                                          might_gain(student, decomposition_.workspaces[thread]);
        };
        for_each_parallel(decomposition_.student_count(), decomposition_.threads, decide,
                          kCheapChunk);
        std::vector<int> order;
        std::ranges::copy_if(decomposition_.easiest_first, std::back_inserter(order),
                             [&](int s) { return has_turn[s]; });
        return order;
    }

    bool is_waiting(int student) const {
        const Candidates& own = decomposition_.candidates(student);
        return taken_[student].empty() &&
               (own.ceiling == problem_.goals(student) || !own.pins.empty());
    }

    // Whether a seat that the student could use has come free since the clock read `since`.
    bool has_news(int student, int since) const {
        if (since == kNone || since == clock_) return since == kNone;
        bool found = false;
        for (int offering : decomposition_.candidates(student).offerings) {
            for_each_row(problem_, student, offering,
                         [&](int row, int) { found |= freed_at_[row] > since; });
        }
        return found;
    }

    bool might_gain(int student, Workspace& workspace) const {
        const Subject who = decomposition_.subject(student);
        const Outcome now = workspace.judge.outcome(student, taken_[student]);
        return std::ranges::any_of(tiers_, [&](const Tier& t) {
            return t.value(who, now) < decomposition_.best_conceivable(t, student);
        });
    }

    Response respond(int student, int thread) {
        if (is_too_late_for(student)) return {};
        Workspace& workspace = decomposition_.workspaces[thread];
        const Vacancies free{problem_, seats_, cancelled_, student, taken_[student]};
        const int model = free.held.empty() ? models_[decomposition_.kind_of(student)] : kNone;
        Response response;
        if (model != kNone) response = {looked_at_[model], imitate(taken_[model], free, workspace)};
        if (!response.schedule) {
            const bool all = all_or_nothing_ && decomposition_.candidates(student).pins.empty();
            response = {clock_,
                        best_response(
                            decomposition_.subject(student), decomposition_.candidates(student),
                            decomposition_.tiers, free, all,
                            decomposition_.stop.due() ? params::kHurriedNodes : params::kUsualNodes,
                            workspace)};
        }
        if (response.schedule) response.schedule = arenas_[thread].keep(*response.schedule);
        return response;
    }

    // Returns false if the schedule cannot be had after all.
    bool accept(int student, const Response& response) {
        const bool had_nothing = taken_[student].empty();
        if (response.schedule && !try_to_seat(student, *response.schedule)) return false;
        if (had_nothing) models_[decomposition_.kind_of(student)] = student;
        looked_at_[student] =
            all_or_nothing_ && taken_[student].empty() ? kNone : response.looked_at;
        return true;
    }

    // Two of the offerings may share a pool's last seat, and nobody may leave a course at its
    // minimum.
    bool try_to_seat(int student, std::span<const int> offerings) {
        const auto held = taken_[student];
        const auto is_needed = [&](int o) {
            return !contains(offerings, o) && !seats_.is_too_small(o) && seats_.is_too_small(o, -1);
        };
        if (problem_.has_minimum() && std::ranges::any_of(held, is_needed)) return false;
        seats_.add(student, held, -1);
        seats_.add(student, offerings);
        if (std::ranges::any_of(offerings, [&](int o) { return seats_.is_overfull(student, o); }) ||
            std::ranges::any_of(held, [&](int o) { return seats_.misses(student, o); })) {
            seats_.add(student, offerings, -1);
            seats_.add(student, held);
            return false;
        }
        taken_[student] = offerings;
        note_freed(student, held, offerings);
        return true;
    }

    // A row with as many free seats as the student gave up offerings may have been full.
    void note_freed(int student, std::span<const int> before, std::span<const int> after) {
        for (int offering : before) {
            if (contains(after, offering)) continue;
            if (seats_.free_seats(offering) == 1) freed_at_[offering] = ++clock_;
            for_each_limit(problem_, student, offering, [&](int row, int amount) {
                const int free = seats_.free_seats(row);
                if (free > 0 && free <= amount * std::ssize(before)) freed_at_[row] = ++clock_;
            });
        }
    }

    void cancel_unused() {
        for (int o = 0; problem_.has_minimum() && o < problem_.offering_count(); ++o) {
            cancelled_[o] |= seats_.seated(o) == 0 && problem_.offerings[o].minimum > 1;
        }
    }

    bool cancel_smallest() {
        std::vector<int> small;
        for (int o = 0; problem_.has_minimum() && o < problem_.offering_count(); ++o) {
            if (seats_.is_too_small(o)) small.push_back(o);
        }
        if (small.empty()) return false;
        cancel_unused();
        std::ranges::stable_sort(small, {}, [&](int o) {
            return static_cast<double>(seats_.seated(o)) / problem_.offerings[o].minimum;
        });
        const double share = decomposition_.stop.requested() ? 1 : params::kCancelledShare;
        small.resize(static_cast<std::size_t>(std::ceil(share * double(small.size()))));
        for (int o : small) cancelled_[o] = true;
        for (int student = 0; student < std::ssize(taken_); ++student) {
            if (std::ranges::any_of(taken_[student], [&](int o) { return cancelled_[o]; }))
                unseat(student);
        }
        restore_limits();
        return true;
    }

    // A limit can be overfull for want of the students who took away from it. Then those who add to
    // it lose their seats too, the last lots first. At worst that ends with the empty plan.
    void restore_limits() {
        for (bool again = problem_.has_signed_limits(); std::exchange(again, false);) {
            for (int student = decomposition_.student_count(); student-- > 0;) {
                const auto is_overfull = [&](int o) { return seats_.is_overfull(student, o); };
                if (std::ranges::none_of(taken_[student], is_overfull)) continue;
                unseat(student);
                again = true;
            }
        }
    }

    void unseat(int student) {
        seats_.add(student, taken_[student], -1);
        note_freed(student, std::exchange(taken_[student], {}), {});
        looked_at_[student] = kNone;
    }

    const Decomposition& decomposition_;
    const ProblemData& problem_;
    const std::span<const Tier> tiers_;  // that matter
    std::vector<Arena> arenas_;          // by thread, for the new schedules
    std::vector<std::span<const int>> taken_;
    std::vector<int> looked_at_;  // by student: the clock when they last found their best, or kNone
    std::vector<int> models_;     // by kind: the last in this pass who chose from nothing
    Occupancy seats_;
    std::vector<int> freed_at_;    // by row: the clock when it last ceased to be full
    int clock_ = 0;                // counts those moments
    std::vector<char> cancelled_;  // by offering
    bool all_or_nothing_ = false;
};

}  // namespace

ScoredPlan greedy_plan(const Decomposition& decomposition) {
    return Seating(decomposition, kUnlimited).fill();
}

ScoredPlan repair_and_fill(const Decomposition& decomposition, const Plan& plan, int last_tier) {
    Seating seating(decomposition, last_tier);
    seating.start_from(plan);
    return seating.fill();
}

Plan still_valid(const Decomposition& decomposition) {
    Plan plan;
    std::vector<int> useful;
    for (int student = 0; student < decomposition.student_count(); ++student) {
        const auto is_candidate = [&](int o) {
            return decomposition.cut_short ||
                   decomposition.candidates(student).position_of(decomposition.problem, o) != kNone;
        };
        useful.clear();
        std::ranges::copy_if(decomposition.problem.previous[student], std::back_inserter(useful),
                             is_candidate);
        if (decomposition.workspaces[0].judge.judge(student, useful).broken != 0) useful.clear();
        plan.push_back(useful);
    }
    return plan;
}

}  // namespace courseswarm::curriculum
