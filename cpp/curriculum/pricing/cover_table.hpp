// A lower bound on the cost of a student's open goals: the cheapest cover of each block, if
// courses never got in each other's way. Entries are worked out when first asked for.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "curriculum/pricing/pricing_problem.hpp"

namespace courseswarm::curriculum {

class CoverTable {
  public:
    // `costs` has one for each option, none negative. A goal may be left for `skip_cost`.
    void reset(const Candidates& own, std::span<const double> costs, double skip_cost) {
        own_ = &own;
        skip_cost_ = skip_cost;
        cheapest_.assign(own.masks.size(), kProhibitive);
        for (int option = 0; option < own.option_count(); ++option) {
            for (const Cover& cover : own.covers[option]) {
                double& cheapest = cheapest_[own.blocks[cover.block].first_mask + cover.slot];
                cheapest = std::min(cheapest, cover.borne(costs[option]));
            }
        }
        entries_.assign(own.table_size, kUnknown);
        for (const GoalBlock& block : own.blocks) entries_[block.table] = 0;
    }

    double cost(const GoalBlock& block, unsigned open) {
        const double entry = entries_[block.table + open];
        return entry != kUnknown ? entry : work_out(block, open);
    }

    double cost_of_all() {
        double total = 0;
        for (const GoalBlock& block : own_->blocks) total += cost(block, (1u << block.width) - 1);
        return total;
    }

  private:
    static constexpr double kUnknown = -1;

    double work_out(const GoalBlock& block, unsigned open) {
        const unsigned first = open & (0 - open);
        double least =
            skip_cost_ < kProhibitive ? skip_cost_ + cost(block, open ^ first) : skip_cost_;
        for (int index = block.first_mask; index < block.end_mask; ++index) {
            const unsigned mask = own_->masks[index];
            if ((mask & first) != 0 && cheapest_[index] < least) {
                least = std::min(least, cheapest_[index] + cost(block, open & ~mask));
            }
        }
        return entries_[block.table + open] = least;
    }

    const Candidates* own_ = nullptr;
    double skip_cost_ = 0;
    std::vector<double> cheapest_, entries_;
};

}  // namespace courseswarm::curriculum
