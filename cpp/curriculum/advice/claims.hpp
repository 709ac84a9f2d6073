// What a seat would be worth to those who lack nothing else. The planner's prices count only
// students served, and only an offering's own capacity. Claims also see ranks, pools and reserved
// seats.
#pragma once

#include "curriculum/advice/trials.hpp"

namespace courseswarm::curriculum::advice {

struct Claim {
    double worth;  // in students served if only they count, or else in ranks
    int student;
    std::vector<int> wants, frees;  // offerings

    double worth_per_seat() const { return worth / static_cast<double>(wants.size()); }
};

// The worthiest first, for the model as it stands.
std::vector<Claim> find_claims(const Trials& trials, const Plan& plan);

// The offerings that are claimed, in the order of what as many seats again would be worth.
std::vector<int> most_claimed(const Catalogue& catalogue, std::span<const Claim> claims);

// The places of the values above `least`, the greatest first. Ties keep their order.
std::vector<int> places_above(double least, std::span<const double> values);

}  // namespace courseswarm::curriculum::advice
