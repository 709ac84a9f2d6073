// The tuning of the master problem and its relaxation. None of it can make a bound false.
#pragma once

#include "curriculum/model/aim.hpp"

namespace courseswarm::curriculum::params {

// What differs from one sort of tier to another.
struct TierParams {
    bool per_student;     // a whole schedule earns one step, so a seat is worth only a part of it
    double floor_factor;  // a first guess at what a step of the tier before is worth in this one
    double tolerance;     // of the relaxation, as a share of the total
    double softest;       // how far below the usual a local search's first penalty may be drawn
    double wide_gap;      // a gap above this share earns more patience; 1 if the bound is loose
    bool every_step;      // whether the last step to the bound is worth a search
};
inline constexpr TierParams kServedTier{true, 5, 2e-5, 0.3, 1e-3, true};
inline constexpr TierParams kHeadCountTier{true, 5, 2e-5, 0.3, 1, true};
// The last student served can cost many goals, and from too low a guess, plans end one short.
inline constexpr TierParams kGoalTier{false, 20, 2e-5, 0.3, 1e-3, true};
inline constexpr TierParams kChangeTier{false, 5, 2e-5, 0.3, 1, true};
inline constexpr TierParams kCountTier{false, 10, 2e-5, 0.3, 1e-3, true};
inline constexpr TierParams kAmountTier{false, 40, 2e-4, 0.05, 4e-3, false};
inline const TierParams& of(const Tier& tier) {
    if (tier.if_served > 0) return kServedTier;
    if (tier.per_goal > 0) return kGoalTier;
    if (tier.is_share() || tier.rank_level > 0 || tier.costs[kUnpinned] > 0) return kHeadCountTier;
    if (tier.is_amount) return kAmountTier;
    return tier.costs[kChanges] > 0 ? kChangeTier : kCountTier;
}
// The first guesses at the floors' duals multiply from tier to tier. They are capped at this, or
// they would drown the tier in hand.
inline constexpr double kDearestFloor = 500;

// Nodes shared among the students whom the usual number does not settle: for their ceilings, which
// under the aim "fair" define the shares and get more, and for a bound.
inline constexpr double kCeilingNodes = 1e6, kFairCeilingNodes = 2e7, kProofNodes = 1e6;
inline constexpr double kCeilingShare = 0.5;  // of the time, at most
// If there are at most so many hard students, each gets this many nodes for a last try at the
// bound. That is cheaper than searching a gap that may not be there.
inline constexpr int kFewHardStudents = 20, kLastNodes = 200'000;

// For a cost that may be fixed (see fixed_cost.hpp): the students tried first, a gain that is only
// rounding, and the reward that outweighs any cost, as a multiple of the mean.
inline constexpr int kFixedCostSample = 32;
inline constexpr double kFixedCostSlack = 1e-6, kOutweighingFactor = 100;

// Every sweep reads each linking row, so there are at most this many.
inline constexpr int kMostLinkingRows = 200'000;

// A round prices every student and then sweeps. A sweep costs some thirtieth of the pricing.
inline constexpr int kMostRounds = 30, kSweepsPerRound = 30, kRoundsPerProof = 10;
inline constexpr int kCalmRounds = 3;    // within the tolerance, after which the duals are settled
inline constexpr double kLooseGap = 10;  // times the residual; after it only the last round proves
// It then ends once those rounds have gained under this share of the gap.
inline constexpr double kTailingOffShare = 0.05;
// A rough solution ends once it has had this many rounds and this much of the pricer's work, and
// its residual is under this share of its value.
inline constexpr int kRoughRounds = 15;
inline constexpr double kRoughWork = 1.5e9, kRoughResidual = 0.015;
inline constexpr int kTurnWork = 100;  // of one student in a sweep, in the same units
inline constexpr int kLargeKind = 50;  // students, on average
// The penalty parameter as a share of a seat's worth, its limits, and its step.
inline constexpr double kFirstPenalty = 0.05, kLeastPenalty = 5e-4, kMostPenalty = 5;
inline constexpr double kPenaltyStep = 1.5;
inline constexpr double kTieBreak = 1e-4;   // noise, so that students who are alike spread out
inline constexpr int kRelaxationPool = 16;  // columns of one student
inline constexpr int kLongestRest = 7;      // sweeps that a content student sits out

// How many students make a wave (see support/waves.hpp). A larger one keeps more threads busy, but
// more of its proposals are out of date. With few students, waiting for a thread would cost more
// than it saves.
inline constexpr int kFewStudents = 5000;
inline int sweep_wave(int students) { return students < kFewStudents ? 1 : students / 32; }
inline int pricing_wave(int students) { return students < 200 ? 1 : students / 32; }
// Students whom a thread prices in one go, unless some are hard.
inline constexpr int kFewestPriced = 8, kMostPriced = 64;
// From this many students on, the column pools no longer fit the cache, so a sweep fetches them
// this many students ahead.
inline constexpr int kUncachedStudents = 20'000, kPrefetched = 6;

// A dive decides this share of the half-open offerings at once, and then runs this many rounds.
inline constexpr double kDiveShare = 0.25;
inline constexpr int kDiveRounds = 3;
inline constexpr double kNearlyWhole = 0.03;

}  // namespace courseswarm::curriculum::params
