#include "curriculum/advice/claims.hpp"

#include "curriculum/advice/params.hpp"
#include "curriculum/reasons/misses.hpp"

namespace courseswarm::curriculum::advice {
namespace {

bool lacks_only_seats(const Miss& miss) {
    const std::string_view reason = kObstacles[miss.obstacle].reason;
    return (reason == "full" || reason == "reserved") && !miss.stuck.empty();
}

// What each student would gain for themselves.
std::vector<Claim> direct_claims(const ProblemData& problem, const Misses& misses,
                                 bool counts_served_only) {
    std::vector<int> unmet(problem.students.size());
    for (const Wanting& wanting : misses.wanting) unmet[wanting.student] += wanting.is_unmet;
    int worst_rank = 1;
    for (const Alternative& one : problem.request_alternatives.items())
        worst_rank = std::max(worst_rank, one.rank);

    std::vector<Claim> claims;
    for (const Wanting& wanting : misses.wanting) {
        const Miss& miss = misses.distinct[wanting.miss];
        const bool meets_a_goal = wanting.displaced == kNone;
        if (!lacks_only_seats(miss) || (counts_served_only && !meets_a_goal)) continue;
        const int ranks = meets_a_goal ? worst_rank : wanting.ranks_gained;
        const double worth = counts_served_only ? 1.0 / std::max(1, unmet[wanting.student]) : ranks;
        claims.push_back({worth, wanting.student, miss.stuck, miss.dropped});
    }
    return claims;
}

}  // namespace

// A student who moves frees seats that others want, so their claim gains the best claim on those.
std::vector<Claim> find_claims(const Trials& trials, const Plan& plan) {
    const ProblemData& problem = trials.problem();
    const Misses misses = trials.interruptibly(
        [&](const Stop& stop) { return find_misses(problem, plan, trials.threads(), stop); });
    const std::vector<Claim> direct = direct_claims(problem, misses, trials.counts_served_only());
    std::vector<Claim> claims = direct;
    for (int length = 1; length < kLongestChain; ++length) {
        std::vector<double> best(problem.offerings.size());
        for (const Claim& claim : claims) {
            const int wanted = claim.wants[0];
            if (claim.wants.size() == 1) best[wanted] = std::max(best[wanted], claim.worth);
        }
        for (std::size_t c = 0; c < claims.size(); ++c) {
            claims[c].worth = direct[c].worth;
            for (int freed : claims[c].frees) claims[c].worth += best[freed];
        }
    }
    std::ranges::stable_sort(claims, std::greater{}, &Claim::worth_per_seat);
    return claims;
}

std::vector<int> most_claimed(const Catalogue& catalogue, std::span<const Claim> claims) {
    std::vector<int> claimed, claimants(catalogue.offerings.size());
    std::vector<double> worth(catalogue.offerings.size());
    for (const Claim& claim : claims) {
        for (int offering : claim.wants) {
            if (++claimants[offering] == 1) claimed.push_back(offering);
            if (claimants[offering] <= catalogue.offerings[offering].capacity)
                worth[offering] += claim.worth_per_seat();
        }
    }
    std::erase_if(claimed, [&](int offering) { return worth[offering] == 0; });
    std::ranges::stable_sort(claimed, std::greater{}, [&](int o) { return worth[o]; });
    return claimed;
}

std::vector<int> places_above(double least, std::span<const double> values) {
    std::vector<int> places;
    for (int place = 0; place < std::ssize(values); ++place) {
        if (values[place] > least) places.push_back(place);
    }
    std::ranges::stable_sort(places, std::greater{}, [&](int place) { return values[place]; });
    return places;
}

}  // namespace courseswarm::curriculum::advice
