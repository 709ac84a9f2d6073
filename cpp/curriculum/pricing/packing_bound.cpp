#include "curriculum/pricing/packing_bound.hpp"

#include <bit>
#include <numeric>

#include "curriculum/pricing/cover_table.hpp"
#include "curriculum/pricing/params.hpp"

namespace courseswarm::curriculum {
namespace {

// Subgradient ascent on the weights.
class Tuner {
  public:
    Tuner(const ProblemData& problem, const Candidates& own, std::int64_t limit,
          PackingBound& bound)
        : own_(own), bound_(bound), by_option_(own.whole) {
        const auto size_of = [&](int option) {
            return load_of(problem.offerings[own.offerings[option]])[bound.load];
        };
        std::int64_t common = 0;
        for (int option = 0; option < own.whole; ++option)
            common = std::gcd(common, size_of(option));
        bound.unit = std::max(common, limit / params::kMostPackingSteps + 1);
        bound.steps = static_cast<int>(limit / bound.unit);
        bound.capacities.resize(problem.period_count() * (bound.steps + 1));
        const auto key = [&](int option) {
            return std::pair(problem.offerings[own.offerings[option]].period,
                             static_cast<int>(size_of(option) / bound.unit));
        };
        std::vector<std::pair<int, int>> keys;
        for (int option = 0; option < own.whole; ++option) keys.push_back(key(option));
        std::ranges::sort(keys);
        keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
        for (const auto& [period, steps] : keys) sizes_.push_back({period, steps, 1.0 * steps});
        for (int option = 0; option < own.whole; ++option) {
            size_of_.push_back(
                static_cast<int>(std::ranges::lower_bound(keys, key(option)) - keys.begin()));
        }
    }

    // Returns whether the bound is worth having.
    bool tune() {
        const double goals = own_.teaching.size();
        const double first = pack();
        if (first == 0) return false;
        scale(params::kLeastPackingWeight * goals / first);
        if (cover() < params::kTightPacking * pack()) return false;
        std::vector<Size> best;
        double most = -kProhibitive;
        for (int round = 0; round < params::kPackingRounds; ++round) {
            for (Size& size : sizes_) size.excess *= params::kPackingMomentum;
            const double covering = cover(), packing = pack();
            if (covering - packing > most) most = covering - packing, best = sizes_;
            const double step =
                params::kPackingStep * (1 - 1.0 * round / params::kPackingRounds) * packing / goals;
            for (Size& size : sizes_) {
                if (size.steps > 0) size.weight = std::max(0.0, size.weight + step * size.excess);
            }
            // Where every goal can be met, the best bound is 0, at weights of nothing. It would
            // stay 0 all down the tree.
            if (packing < params::kLeastPackingWeight * goals && packing > 0) {
                scale(params::kLeastPackingWeight * goals / packing);
            }
        }
        sizes_ = best;
        bound_.shortfall = cover() - pack();
        for (const GoalBlock& block : own_.blocks) {
            for (unsigned open = 0; open < 1u << block.width; ++open)
                bound_.covers.push_back(table_.cost(block, open));
        }
        return true;
    }

  private:
    // The options of one size in one period.
    struct Size {
        int period, steps;
        double weight;
        double excess = 0;  // of them in the covers over the knapsacks, lately
    };

    void scale(double factor) {
        for (Size& size : sizes_) size.weight *= factor;
    }

    double cover() {
        for (int option = 0; option < own_.whole; ++option)
            by_option_[option] = sizes_[size_of_[option]].weight;
        table_.reset(own_, by_option_, 1);
        for (int block = 0; block < std::ssize(own_.blocks); ++block) {
            for (unsigned open = (1u << own_.blocks[block].width) - 1; open != 0;)
                open = count_cheapest(block, open);
        }
        return table_.cost_of_all();
    }

    // Notes how the cheapest cover meets the first open goal, and returns those that are left.
    unsigned count_cheapest(int number, unsigned open) {
        const GoalBlock& block = own_.blocks[number];
        const double least = table_.cost(block, open) + kTolerance;
        for (int option : own_.teaching[block.first_goal + std::countr_zero(open)]) {
            const Cover& cover = *std::ranges::find(own_.covers[option], number, &Cover::block);
            if (cover.borne(by_option_[option]) + table_.cost(block, open & ~cover.mask) > least)
                continue;
            sizes_[size_of_[option]].excess += cover.borne(1);
            return open & ~cover.mask;
        }
        return open & (open - 1);
    }

    // An unbounded knapsack for each period.
    double pack() {
        double total = 0;
        for (auto first = sizes_.begin(), end = first; first != sizes_.end(); first = end) {
            end = std::find_if(first, sizes_.end(),
                               [&](const Size& s) { return s.period != first->period; });
            double* most = &bound_.capacities[first->period * (bound_.steps + 1)];
            const auto with = [&](const Size& size, int room) {
                return size.steps == 0 || size.steps > room ? 0
                                                            : size.weight + most[room - size.steps];
            };
            const auto best_in = [&](int room) {
                return std::max_element(first, end, [&](const Size& a, const Size& b) {
                    return with(a, room) < with(b, room);
                });
            };
            for (int room = 1; room <= bound_.steps; ++room)
                most[room] = with(*best_in(room), room);
            total += most[bound_.steps];
            for (int room = bound_.steps; most[room] > 0;) {
                Size& taken = *best_in(room);
                taken.excess -= 1;
                room -= taken.steps;
            }
        }
        return total;
    }

    const Candidates& own_;
    PackingBound& bound_;
    std::vector<Size> sizes_;   // by period, then by steps
    std::vector<int> size_of_;  // by option
    std::vector<double> by_option_;
    CoverTable table_;
};

}  // namespace

int size_load(const Load& limits) {
    for (int load = 0; load < kLoadCount; ++load) {
        if (load != place_of("max_courses") && limits[load] != kNoLimit) return load;
    }
    return place_of("max_courses");
}

std::unique_ptr<const PackingBound> PackingBound::of(const ProblemData& problem, int student,
                                                     const Candidates& own) {
    const Load limits = limits_of(problem.students[student]);
    auto bound = std::make_unique<PackingBound>();
    bound->load = size_load(limits);
    if (!own.shapes.empty() || own.blocks.empty() || limits[bound->load] == kNoLimit)
        return nullptr;
    return Tuner(problem, own, limits[bound->load], *bound).tune() ? std::move(bound) : nullptr;
}

}  // namespace courseswarm::curriculum
