// The cheapest offerings to add to one student's schedule so that they reach an objective.
// Unlike the pricer it may break rules, at a cost, as its job is to find the nearest miss.
#pragma once

#include <compare>
#include <functional>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "curriculum/model/learning.hpp"
#include "curriculum/model/useful.hpp"

namespace courseswarm::curriculum {

// What a route asks for beyond the rules, gravest first. Adding an offering never lowers it.
struct Cost {
    int repeats = 0;  // courses that the schedule already has in another period
    Load excess{};    // beyond each of the student's limits, in the worst period
    std::array<int, kPairRules.size()> pairs{};  // that break each other rule on pairs
    double seats = 0;

    // As tuples, since libc++ 16 has no <=> for arrays.
    auto operator<=>(const Cost& other) const {
        return std::tie(repeats, excess, pairs, seats) <=>
               std::tie(other.repeats, other.excess, other.pairs, other.seats);
    }
    bool operator==(const Cost&) const = default;
};
inline constexpr Cost kAnyCost{.repeats = kUnlimited};

struct Route {
    std::vector<int> offerings;  // each before those that teach its prerequisites
    Cost cost;
};

// Routes use only offerings that admit the student, whose sections go together, and whose
// prerequisites come in time. It holds scratch space, so use one per thread.
class RouteFinder {
  public:
    // What a student's seat in an offering costs. An infinite cost rules it out.
    using SeatCost = std::function<double(int student, int offering)>;

    RouteFinder(const ProblemData& problem, SeatCost seat_cost);

    // Turns to a student who already takes `taken`. `keep` changes that to some of them.
    void start(int student, std::span<const int> taken);
    void keep(std::span<const int> taken);

    // What the student could learn that leads to a goal, if hours, clashes and seats were no
    // object.
    const Learning& unhindered() const { return unhindered_; }
    bool can_finish(int offering) const { return soonest_end_[offering] != kNever; }

    // The cheapest route of those that `suits` accepts. It is exact unless the choices are so many
    // that the search runs out of steps, and then it is the cheapest that was found.
    std::optional<Route> cheapest(int objective,
                                  const std::function<bool(std::span<const int>)>& suits);

    // Calls `visit` with the offerings of every route that costs less than `ceiling`, until it runs
    // out of steps.
    void for_each(int objective, const Cost& ceiling,
                  const std::function<void(std::span<const int>)>& visit);

  private:
    struct Need {
        int objective;
        Instant deadline = kNever - 1;
        int last_period = kUnlimited;
        const Need* parent = nullptr;  // what it is a prerequisite for
    };
    struct Step {
        Cost cost;
        std::size_t bases;
        int offering;
        auto operator<=>(const Step&) const = default;
    };

    void search(int objective, const Cost& ceiling);
    void extend(const Cost& cost);
    bool is_met(const Need& need);
    void meet(const Need& need, const Cost& cost);
    void add_sections(const Need& need, std::span<const int> parts, const Cost& cost);
    void raise_needs(const Need& need, int offering, const Cost& cost);
    template <class Then>
    void try_each(std::span<const int> offerings, const Need& need, const Cost& cost, Then&& then);
    std::optional<Cost> cost_with(int offering, Cost cost) const;
    std::span<const int> added() const { return schedule_.offerings().subspan(taken_count_); }

    const ProblemData* problem_;
    SeatCost seat_cost_;
    UsefulOfferings useful_;
    Learning unhindered_, learning_;
    std::vector<int> usable_;
    std::vector<Instant> soonest_end_;

    int student_ = 0;
    PartialSchedule schedule_;  // the offerings already taken, then those of the route so far
    std::size_t taken_count_ = 0;
    std::vector<Need> needs_;
    std::function<void(const Cost&)> arrive_;
    Cost ceiling_;
    int steps_left_ = 0;
};

}  // namespace courseswarm::curriculum
