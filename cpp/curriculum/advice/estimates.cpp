#include "curriculum/advice/estimates.hpp"

#include <functional>
#include <numeric>

#include "curriculum/model/seats.hpp"
#include "curriculum/pricing/pricer.hpp"

namespace courseswarm::curriculum::advice {
namespace {

constexpr double kTieBreak = 1e-3;

// The cheapest schedule that serves a student, at any costs of their seats.
class CheapestSchedule {
  public:
    explicit CheapestSchedule(const ProblemData& problem)
        : problem_(problem), builder_(problem, /*with_seatless=*/true), pricer_(problem) {}

    // Returns whether all their goals are within reach.
    bool start(int student) {
        own_ = builder_.build(student_ = student, arena_ = {});
        return own_.within_reach == problem_.goals(student);
    }

    const Candidates& candidates() const { return own_; }

    // Its value is what is left of `budget`, and none is found if that is nothing.
    template <class SeatCost>
    Priced serve(double budget, SeatCost&& seat_cost) {
        pricing_.reset(own_);
        pricing_.worth.back() = budget;
        std::ranges::transform(own_.offerings, pricing_.costs.begin(), seat_cost);
        return pricer_.best(student_, own_, pricing_, 0, params::kUsualNodes);
    }

  private:
    const ProblemData& problem_;
    CandidatesBuilder builder_;
    Pricer pricer_;
    PricingProblem pricing_;
    Arena arena_;
    Candidates own_;
    int student_ = 0;
};

// Seats taken and added. One that is added is open to all, and counts in the course's pool too.
class AddedSeats {
  public:
    AddedSeats(const ProblemData& problem, std::span<const double> prices)
        : by_course(problem.course_teaches.size()),
          problem_(problem),
          prices_(prices),
          seats_(problem) {}

    bool is_full(int student, int offering) const {
        const int more = by_course[problem_.offerings[offering].course];
        return seats_.row_short_of(1 - more, student, offering) != kNone;
    }

    // Nothing while a seat is spare, and about 1 after that.
    double cost(int student, int offering) const {
        if (seats_.is_too_small(offering, 1)) return kProhibitive;
        const double price = std::clamp(prices_[offering], 0.0, 1.0);
        return is_full(student, offering) ? 1 - kTieBreak * price : 0;
    }

    // Returns how many seats had to be added.
    int seat(int student, std::span<const int> offerings) {
        int lacking = 0;
        for (int offering : offerings) {
            const bool full = is_full(student, offering);
            lacking += full;
            by_course[problem_.offerings[offering].course] += full;
            seats_.add(student, offering);
        }
        return lacking;
    }

    std::vector<int> by_course;

  private:
    const ProblemData& problem_;
    std::span<const double> prices_;
    Occupancy seats_;
};

}  // namespace

std::vector<int> seats_for_waiting(const ProblemData& problem, const Plan& plan,
                                   std::span<const double> prices, int budget, const Stop& stop) {
    AddedSeats added(problem, prices);
    CheapestSchedule cheapest(problem);
    const auto serve = [&](int student, double seats) {
        if (stop.requested() || !cheapest.start(student)) return Priced{};
        return cheapest.serve(seats + 0.5, [&](int o) { return added.cost(student, o); });
    };
    Judge judge(problem);
    std::vector<int> unserved;
    for (int student = 0; student < problem.student_count(); ++student) {
        if (judge.judge(student, plan[student]).served) {
            added.seat(student, plan[student]);
        } else {
            unserved.push_back(student);
        }
    }
    std::vector<std::pair<double, int>> queue;
    for (int student : unserved) {
        const Priced served = serve(student, budget);
        if (served.found) queue.emplace_back(budget + 0.5 - served.value, student);
    }
    std::sort(queue.begin(), queue.end());
    for (const auto& [seats, student] : queue) {
        // A student whose spare seats have gone to others since is passed over.
        const Priced served = serve(student, std::min<double>(seats, budget));
        if (served.found) budget -= added.seat(student, served.offerings);
        if (budget <= 0) break;
    }
    return added.by_course;
}

std::vector<double> appraise_sections(const ProblemData& problem, std::span<const double> prices,
                                      const Stop& stop) {
    const int first = static_cast<int>(prices.size());
    std::vector<std::vector<float>> gains(problem.offering_count() - first);
    CheapestSchedule cheapest(problem);
    for (int student = 0; student < problem.student_count(); ++student) {
        if (stop.requested() || !cheapest.start(student)) continue;
        // What being served is worth to them after paying for the seats.
        const auto surplus = [&](int proposal) {
            const auto cost = [&](int o) {
                return o < first ? prices[o] : o == proposal ? 0 : kProhibitive;
            };
            return cheapest.serve(1, cost).value;
        };
        const double today = surplus(kNone);
        for (int proposal : cheapest.candidates().offerings) {
            if (proposal < first || today >= 1) continue;
            const double gain = surplus(proposal) - today;
            if (gain > 0) gains[proposal - first].push_back(static_cast<float>(gain));
        }
    }
    std::vector<double> worth;
    for (int offering = first; auto& each : gains) {
        std::ranges::sort(each, std::greater{});
        const double demand = std::accumulate(each.begin(), each.end(), 0.0);
        each.resize(std::min<std::size_t>(each.size(), problem.offerings[offering++].capacity));
        worth.push_back(std::accumulate(each.begin(), each.end(), kTieBreak * demand));
    }
    return worth;
}

}  // namespace courseswarm::curriculum::advice
