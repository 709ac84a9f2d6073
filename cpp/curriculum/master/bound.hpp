// The one place where prices become a bound.
//
// Let every student buy their best schedule as if seats were unlimited but had these prices. What
// they all gain, plus what the seats would bring in if all were sold, is at least the worth of any
// valid plan. That holds for any prices, so a search that proposes poor ones gets a loose bound,
// never a false one. The sum is taken in whole numbers.
#pragma once

#include <functional>
#include <optional>

#include "curriculum/master/decomposition.hpp"
#include "curriculum/model/evidence.hpp"

namespace courseswarm::curriculum {

// Students who face the same problem, so that one is priced for all: a kind, less those whom a
// decision names; or one whom it does name.
struct Buyers {
    int student, count;
};

// What the search that proposed the prices may add. None of it can make the bound false. Values
// are in the tier's units (see Tier::unit).
struct PricingHints {
    int node_limit = params::kUsualNodes;
    // The value of a schedule that they are known to have, which spares the pricer finding it.
    std::function<double(int student)> known_value = [](int) { return -1e6; };
    std::function<void(int student, const Priced&, int thread)> on_priced = [](auto&&...) {};
};

struct Bound {
    std::int64_t total;
    double unrounded;  // in the tier's units, for a search to judge its progress by
};

// A bound on the valid plans that have at least `held` in the earlier tiers and obey the decisions.
// There is none if time ran out, or if the prices are too large to add up or have the wrong sign.
std::optional<Bound> bound_at(const Decomposition& decomposition, const Tier& tier,
                              const Totals& held, const Prices& prices,
                              std::span<const Decision> decisions, const PricingHints& hints);

// The bound at no prices at all, which needs no search: everyone has the best outcome conceivable.
std::int64_t bound_without_prices(const Decomposition& decomposition, const Tier& tier);

}  // namespace courseswarm::curriculum
