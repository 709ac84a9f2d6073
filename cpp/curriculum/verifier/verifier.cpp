#include "curriculum/verifier/verifier.hpp"

#include <atomic>
#include <map>
#include <numeric>

#include "curriculum/model/seats.hpp"
#include "support/parallel.hpp"

namespace courseswarm::curriculum {
namespace {

// For one student. Those whom one round leaves unsettled get the next; the last takes some seconds.
constexpr std::int64_t kEfforts[] = {20'000, 2'000'000, 200'000'000};
// In each round, students go in batches, so that a hopeless case is given up early.
constexpr int kBatch = 64, kLastBatch = 2;

Finding rejected(std::string reason) { return {Finding::kRejected, kNone, std::move(reason)}; }

}  // namespace

// The prices and the decisions of one case, arranged for looking up.
class Verifier::CasePrices {
  public:
    CasePrices(const Verifier& verifier, const Prices& prices, std::span<const Decision> decisions)
        : problem_(verifier.problem_),
          kinds_(verifier.kinds_),
          decisions_(decisions),
          seats_(seat_row_count(problem_)),
          runs_(problem_.offerings.size()) {
        for (const auto& [row, price] : prices.seats) seats_[row] += price;
        for (const auto& [kind, offering, price] : prices.linking)
            linking_[{kind, offering}] += price;
        for (const Decision& decision : decisions) {
            if (decision.is_about_running()) runs_[decision.offering] = decision.answer;
        }
    }

    // The most that the students of a valid plan could pay in all. An offering that runs holds from
    // its minimum to its capacity, and each student once at most.
    Exact most_paid() const {
        std::map<int, std::int64_t> size_of;
        for (int kind : kinds_) ++size_of[kind];
        std::vector<Exact> if_running;
        for (const Offering& offering : problem_.offerings) {
            const Exact price = seats_[if_running.size()];
            const int most = std::min(offering.capacity, problem_.student_count());
            if_running.push_back(price * (price < 0 ? offering.minimum : most));
        }
        for (const auto& [link, price] : linking_)
            if_running[link.second] += price * size_of[link.first];
        Exact total;
        for (int row = 0; row < seat_row_count(problem_); ++row) {
            if (row >= problem_.offering_count()) {
                total += seats_[row] * seats_in(problem_, row);
            } else if (problem_.offerings[row].can_run() &&
                       runs_[row].value_or(if_running[row] > 0)) {
                total += if_running[row];
            }
        }
        return total;
    }

    // Without the earnings.
    Tariff tariff_of(int student) const {
        Tariff tariff;
        std::vector<int> refused;
        for (const Decision& decision : decisions_) {
            if (decision.student != student) continue;
            (decision.answer ? tariff.required : refused).push_back(decision.offering);
        }
        tariff.is_barred = [this, refused](int offering) {
            return runs_[offering] == false || !problem_.offerings[offering].can_run() ||
                   contains(refused, offering);
        };
        tariff.price_of = [this, student](int offering) {
            Exact price = seats_[offering];
            for_each_limit(problem_, student, offering,
                           [&](int row, int amount) { price += seats_[row] * amount; });
            const auto link = linking_.find({kinds_[student], offering});
            return link == linking_.end() ? price : price + link->second;
        };
        return tariff;
    }

  private:
    const ProblemData& problem_;
    const std::vector<int>& kinds_;
    const std::span<const Decision> decisions_;
    std::vector<Exact> seats_;                      // by row
    std::map<std::pair<int, int>, Exact> linking_;  // by kind and offering
    std::vector<std::optional<bool>> runs_;         // by offering, where that is decided
};

Verifier::Verifier(const ProblemData& problem, const Aim& aim, Plan plan, int threads,
                   const Stop& stop)
    : problem_(problem),
      plan_(std::move(plan)),
      threads_(threads),
      stop_(stop),
      enumerations_(threads, Enumeration(problem, aim.is_fair)) {
    for (int student = 0; student < problem.student_count(); ++student) {
        ceilings_.push_back(problem.goals(student));
    }
    if (aim.is_fair) find_ceilings();
    tiers_ = tiers_of(aim, problem, ceilings_);
    totals_.resize(tiers_.size());
    Judge judge(problem);
    for (int student = 0; student < problem.student_count(); ++student) {
        const Outcome outcome = judge.outcome(student, plan_[student]);
        for (std::size_t t = 0; t < tiers_.size(); ++t) {
            totals_[t] += tiers_[t].value(subject(student), outcome);
        }
    }
    for (int t = 0; t < std::ssize(tiers_); ++t) {
        if (is_moot(tiers_, totals_, t)) totals_[t] = 0;
    }
}

void Verifier::find_ceilings() {
    constexpr Tier kGoals{"goals_met", 0, 1};
    const Tariff for_free{{{&kGoals, 1}}, [](int) { return 0; }, [](int) { return false; }, {}};
    std::atomic<int> unknown = kNone;
    for_each_parallel(problem_.student_count(), threads_, [&](int student, int thread) {
        if (unknown != kNone || stop_.requested()) return;
        const GainRange most = enumerations_[thread].best_gain(
            subject(student), for_free, plan_[student], std::end(kEfforts)[-1]);
        if (!most.is_settled()) unknown = student;
        ceilings_[student] = static_cast<int>(most.limit.value_or(0).value());
    });
    unknown_ceiling_ = unknown;
    for (int student = 0; unknown != kNone && student < problem_.student_count(); ++student) {
        ceilings_[student] = problem_.goals(student);
    }
}

std::int64_t Verifier::trivial_bound(int tier) const {
    std::int64_t total = 0;
    for (int student = 0; student < problem_.student_count(); ++student) {
        total += tier_at(tier).best_conceivable(subject(student));
    }
    return total;
}

// Every valid plan gives some answer to each question on the way down, and so belongs to one of the
// undivided cases. The bound holds if the prices of each of those prove it.
Finding Verifier::check(int tier, const Evidence& evidence, std::vector<int> kinds) try {
    kinds_ = std::move(kinds);
    if (evidence.held.size() > totals_.size()) return rejected("it holds too many figures");
    for (int t = 0; t < std::ssize(evidence.held); ++t) {
        // A head count is about every valid plan, so it may hold only the pins.
        const bool is_earlier = t < (tier == kNone ? first_of_aim(tiers_) : tier);
        if (!is_earlier) return rejected("it holds a figure that does not come before it");
        if (evidence.held[t] > totals_[t])
            return rejected("the plan falls short of a figure that it holds");
    }
    if (evidence.bound >= trivial_bound(tier)) return {};

    Finding finding;
    std::vector<char> is_reached(evidence.cases.size());
    std::vector<std::pair<int, std::vector<Decision>>> waiting{{0, {}}};
    while (!waiting.empty() && !stop_.requested()) {
        auto [index, decisions] = std::move(waiting.back());
        waiting.pop_back();
        if (index < 0 || index >= std::ssize(is_reached)) return rejected("a branch is missing");
        if (std::exchange(is_reached[index], true))
            return rejected("two branches lead to one case");
        const Case& one = evidence.cases[index];
        if (one.is_divided()) {
            decisions.push_back({one.question, false});
            waiting.emplace_back(one.no, decisions);
            decisions.back().answer = true;
            waiting.emplace_back(one.yes, std::move(decisions));
        } else if (const std::string flaw = flaw_in(one.prices, evidence.held); !flaw.empty()) {
            return rejected(flaw);
        } else if (finding.status == Finding::kVerified) {
            finding = check_case(tier_at(tier), evidence, one.prices, decisions);
        }
    }
    if (stop_.requested()) return rejected("the check was interrupted");
    return finding;
} catch (const std::overflow_error&) {
    return rejected("its prices are too large to add up");
}

std::string Verifier::flaw_in(const Prices& prices, const Totals& held) const {
    if (prices.weight <= 0) return "its weight is not above zero";
    for (const auto& [tier, price] : prices.held) {
        if (tier >= std::ssize(held)) return "it has a price for a figure that it does not hold";
        if (price < 0) return "a figure that it holds has a price below zero";
    }
    for (const auto& [row, price] : prices.seats) {
        if (price < 0 && row >= problem_.offering_count())
            return "a shared limit has a price below zero";
    }
    const auto is_negative = [](const Prices::OfLinkingRow& link) { return link.price < 0; };
    return std::ranges::any_of(prices.linking, is_negative) ? "a linking row has a price below zero"
                                                            : "";
}

// The students' gains in a valid plan are its weighted totals, less what they pay. So if even their
// best gains stay within `allowance`, no plan of this case can reach the next total above the
// bound.
Finding Verifier::check_case(const Tier& tier, const Evidence& evidence, const Prices& prices,
                             std::span<const Decision> decisions) {
    const CasePrices arranged(*this, prices, decisions);
    const Exact next_total = (Exact(evidence.bound).divided_by(tier.step) + 1) * tier.step;
    Exact allowance = next_total * prices.weight - 1 - arranged.most_paid();
    std::vector<std::pair<const Tier*, Exact>> earnings{{&tier, prices.weight}};
    for (const auto& [earlier, price] : prices.held) {
        allowance += Exact(price) * evidence.held[earlier];
        earnings.emplace_back(&tiers_[earlier], price);
    }

    std::vector<GainRange> gains(problem_.students.size());
    const auto enumerate = [&](std::span<const int> students, std::int64_t effort) {
        for_each_parallel(static_cast<int>(students.size()), threads_, [&](int index, int thread) {
            if (stop_.requested()) return;
            const int student = students[index];
            Tariff tariff = arranged.tariff_of(student);
            tariff.earnings = earnings;
            gains[student] =
                enumerations_[thread].best_gain(subject(student), tariff, plan_[student], effort);
        });
    };
    // Whether the gains that `pick` takes from each range stay within the allowance.
    const auto is_within = [&](auto pick) {
        Exact sum;
        for (int student = 0; student < std::ssize(gains); ++student) {
            const std::optional<Exact> gain = pick(student);
            if (!gain) return true;  // they have no schedule, so the case has no plan
            sum += *gain;
        }
        return sum <= allowance;
    };

    std::vector<int> unsettled(gains.size());
    std::iota(unsettled.begin(), unsettled.end(), 0);
    std::vector<char> is_given_up(gains.size());
    for (const std::int64_t effort : kEfforts) {
        const bool is_first = effort == kEfforts[0], is_last = effort == std::end(kEfforts)[-1];
        const std::size_t batch = is_first ? gains.size() : is_last ? kLastBatch : kBatch;
        for (std::span<const int> left(unsettled); !left.empty() && !stop_.requested();) {
            const auto some = left.first(std::min(batch, left.size()));
            left = left.subspan(some.size());
            enumerate(some, effort);
            for (int student : some) is_given_up[student] = is_last && !gains[student].is_settled();
            if (is_within([&](int s) { return gains[s].limit; })) return {};
            if (!is_within([&](int s) { return gains[s].found; })) {
                return rejected("its prices do not prove so tight a bound");
            }
            if (!is_within(
                    [&](int s) { return is_given_up[s] ? gains[s].limit : gains[s].found; })) {
                left = {};
            }
        }
        std::erase_if(unsettled, [&](int student) { return gains[student].is_settled(); });
    }
    return {Finding::kTooHard, unsettled.empty() ? kNone : unsettled[0]};
}

}  // namespace courseswarm::curriculum
