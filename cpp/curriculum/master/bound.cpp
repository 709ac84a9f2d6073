#include "curriculum/master/bound.hpp"

#include <map>

#include "support/exact.hpp"
#include "support/parallel.hpp"

namespace courseswarm::curriculum {
namespace {

// The pricer works in floating point. This is some hundreds of its rounding errors.
constexpr double kRelativeError = 1e-13;

class Market {
  public:
    Market(const Decomposition& decomposition, const Tier& tier, const Prices& prices,
           std::span<const Decision> decisions)
        : decomposition_(decomposition),
          tier_(tier),
          prices_(prices),
          per_unit_(static_cast<double>(prices.weight) * tier.unit),
          by_row_(decomposition.linking_rows.end_row()),
          runs_(decomposition.problem.offerings.size()) {
        for (const auto& [row, price] : prices.seats) by_row_.at(row) = price;
        for (const auto& [kind, offering, price] : prices.linking) {
            by_row_.at(decomposition.linking_rows.row(kind, offering)) = price;
        }
        for (const Decision& decision : decisions) {
            if (decision.is_about_running()) {
                runs_[decision.offering] = decision.answer;
            } else {
                decisions_[decision.student].push_back(decision);
            }
        }
        for (int offering = 0; offering < std::ssize(runs_); ++offering) {
            if (!decomposition.problem.offerings[offering].can_run()) runs_[offering] = false;
        }
    }

    // Only a minimum size can make a subsidy, or a negative price, tell anything.
    bool has_valid_signs() const {
        const auto is_valid = [&](const Prices::OfRow& seats) {
            return seats.price >= 0 || (seats.row < decomposition_.problem.offering_count() &&
                                        decomposition_.problem.offerings[seats.row].minimum > 1);
        };
        const auto is_positive = [](const auto& item) { return item.price >= 0; };
        return prices_.weight > 0 && std::ranges::all_of(prices_.seats, is_valid) &&
               std::ranges::all_of(prices_.held, is_positive) &&
               std::ranges::all_of(prices_.linking, is_positive);
    }

    // The most that any valid plan could pay. An offering that would cost more in subsidies than it
    // brings in need not run.
    Exact income() const {
        const ProblemData& problem = decomposition_.problem;
        std::vector<Exact> if_running;
        for (int offering = 0; offering < problem.offering_count(); ++offering) {
            const Offering& o = problem.offerings[offering];
            const int most = std::min(o.capacity, problem.student_count());
            if_running.push_back(Exact(by_row_[offering]) *
                                 (by_row_[offering] < 0 ? o.minimum : most));
        }
        for (const auto& [offering, first, end] : decomposition_.linking_rows.ranges()) {
            for (int row = first; row < end; ++row) {
                if_running[offering] +=
                    Exact(by_row_[row]) * decomposition_.linking_rows.students_in(row);
            }
        }
        Exact total;
        for (int offering = 0; offering < problem.offering_count(); ++offering) {
            if (runs_[offering].value_or(if_running[offering] > 0)) total += if_running[offering];
        }
        for (int row = problem.offering_count(); row < seat_row_count(problem); ++row) {
            total += Exact(by_row_[row]) * seats_in(problem, row);
        }
        return total;
    }

    std::vector<Buyers> buyers() const {
        std::vector<Buyers> all;
        for (const Kind& kind : decomposition_.kinds) all.push_back({kind.first, kind.count});
        for (const auto& [student, decisions] : decisions_) {
            --all[decomposition_.kind_of(student)].count;
            all.push_back({student, 1});
        }
        // The rest of a kind are priced as the first of them about whom nothing is decided.
        for (int kind = 0; kind < std::ssize(decomposition_.kinds); ++kind) {
            int& student = all[kind].student;
            while (all[kind].count > 0 &&
                   (decisions_.contains(student) || decomposition_.kind_of(student) != kind)) {
                ++student;
            }
        }
        std::erase_if(all, [](const Buyers& buyers) { return buyers.count == 0; });
        return all;
    }

    // No schedule gains the student more. Gains are whole numbers, so rounding down is safe.
    Exact best_gain(int student, const PricingHints& hints, int thread) const {
        Workspace& workspace = decomposition_.workspaces[thread];
        PricingProblem& pricing = workspace.pricing;
        pose(student, pricing);
        const double known = hints.known_value(student);
        const double rebates = enforce_decisions(student, known, pricing);
        const double error = kRelativeError * magnitude(pricing, known);
        Priced priced = workspace.pricer.best(student, decomposition_.candidates(student), pricing,
                                              known + rebates + error, hints.node_limit);
        priced.value -= rebates;
        priced.bound -= rebates;
        hints.on_priced(student, priced, thread);
        return Exact::floor((priced.bound + kTolerance + error) * per_unit_);
    }

    double in_units(Exact amount) const { return static_cast<double>(amount.value()) / per_unit_; }

  private:
    void pose(int student, PricingProblem& pricing) const {
        const Candidates& own = decomposition_.candidates(student);
        pricing.reset(own);
        for (std::size_t p = 0; p < own.offerings.size(); ++p) {
            const int offering = own.offerings[p];
            Exact price = by_row_[offering];
            decomposition_.for_each_further_row(student, offering, [&](int row, int amount) {
                price += Exact(by_row_[row]) * amount;
            });
            pricing.costs[p] = runs_[offering] == false ? kProhibitive : in_units(price);
        }
        ByMeasure<double> per{};
        add_tier(pricing, per, tier_, decomposition_.subject(student), in_units(prices_.weight));
        for (const auto& [earlier, price] : prices_.held) {
            add_tier(pricing, per, decomposition_.tiers[earlier], decomposition_.subject(student),
                     in_units(price));
        }
        add_measures(pricing, per, decomposition_.problem, student, own);
    }

    // An offering that the student must take earns a rebate, so large that no schedule without it
    // can beat the one that is `known`. Returns the sum of the rebates.
    double enforce_decisions(int student, double known, PricingProblem& pricing) const {
        const auto own = decisions_.find(student);
        if (own == decisions_.end()) return 0;
        double rebate = 1 + std::max(0.0, pricing.worth.back() - known), rebates = 0;
        for (double cost : pricing.costs) rebate -= std::min(0.0, cost);
        for (const Decision& decision : own->second) {
            const int p = decomposition_.candidates(student).position_of(decomposition_.problem,
                                                                         decision.offering);
            if (p == kNone) continue;
            pricing.costs[p] = decision.answer ? pricing.costs[p] - rebate : kProhibitive;
            rebates += decision.answer ? rebate : 0;
        }
        return rebates;
    }

    static double magnitude(const PricingProblem& pricing, double known) {
        double largest = std::max(std::abs(pricing.worth.front()), std::abs(pricing.worth.back()));
        for (double cost : pricing.costs) {
            if (cost < kProhibitive / 2) largest = std::max(largest, std::abs(cost));
        }
        return largest + std::abs(known);
    }

    const Decomposition& decomposition_;
    const Tier& tier_;
    const Prices& prices_;
    const double per_unit_;  // the price of one of the tier's units
    std::vector<std::int64_t> by_row_;
    std::vector<std::optional<bool>> runs_;           // by offering, where that is decided
    std::map<int, std::vector<Decision>> decisions_;  // by student
};

}  // namespace

std::optional<Bound> bound_at(const Decomposition& decomposition, const Tier& tier,
                              const Totals& held, const Prices& prices,
                              std::span<const Decision> decisions, const PricingHints& hints) try {
    const Market market(decomposition, tier, prices, decisions);
    if (decomposition.cut_short || !market.has_valid_signs()) return std::nullopt;
    const std::vector<Buyers> buyers = market.buyers();
    const int count = static_cast<int>(buyers.size());
    std::vector<std::optional<Exact>> gains(count);
    const auto price = [&](int index, int thread) {
        if (!decomposition.stop.due())
            gains[index] = market.best_gain(buyers[index].student, hints, thread);
    };
    for_each_parallel(count, decomposition.threads, price, decomposition.pricing_chunk(count));

    Exact sum = market.income();
    for (const auto& [earlier, worth] : prices.held) sum -= Exact(worth) * held.at(earlier);
    for (int index = 0; index < count; ++index) {
        if (!gains[index]) return std::nullopt;
        sum += *gains[index] * buyers[index].count;
    }
    const Exact steps = sum.divided_by(Exact(prices.weight) * tier.step);
    return Bound{(steps * tier.step).value(), market.in_units(sum)};
} catch (const std::overflow_error&) {
    return std::nullopt;
}

std::int64_t bound_without_prices(const Decomposition& decomposition, const Tier& tier) {
    std::int64_t total = 0;
    for (const auto& [first, count] : decomposition.kinds) {
        total += count * decomposition.best_conceivable(tier, first);
    }
    return total;
}

}  // namespace courseswarm::curriculum
