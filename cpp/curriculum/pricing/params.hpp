// The pricer's tuning. None of it can make a schedule invalid or a bound false.
#pragma once

#include <algorithm>
#include <cstdint>

namespace courseswarm::curriculum::params {

// Nodes of one tree search. This many settle nearly any student.
inline constexpr int kUsualNodes = 400;
// What one hard student may get, when a budget is shared among several.
inline constexpr int kMostSharedNodes = 30'000;
// Tuning the multipliers of the loads costs about as much as this, so first try without them.
inline constexpr int kNodesBeforeMultipliers = 200;
// Each restart knows better which goals fail, and gets this many times the nodes.
inline constexpr int kRestartGrowth = 4;
// Steps of the golden-section search for each multiplier. They narrow it to under a hundredth of
// its range.
inline constexpr int kMultiplierSteps = 10;

// The packing bound: the steps of a period's room, and the least that all the room may weigh, by
// goal. It is left out where the lightest cover is under this share of that.
inline constexpr int kMostPackingSteps = 64;
inline constexpr double kLeastPackingWeight = 0.3, kTightPacking = 0.5;
inline constexpr int kPackingRounds = 100;
inline constexpr double kPackingStep = 0.05, kPackingMomentum = 0.5;
// A branch that loses room for a goal is put off as if it lost this share of what is at stake.
inline constexpr double kRoomWorth = 1;

// A subgradient round of the period packer costs about this many nodes.
inline constexpr int kNodesPerPackerRound = 20, kMostPackerRounds = 150;
// A knapsack that takes more steps than this is only bounded, not solved.
inline constexpr int kStepsPerKnapsack = 400;

// With this many prerequisites and corequisites to learn, the sequencer helps where the tree search
// fails; and with this many it goes first.
inline constexpr int kFewestNetworkNeeds = 2, kManyNeeds = 12;
// Where more of the courses than this stand in for each other, the cover table is the better guide.
inline constexpr double kMostOverlap = 0.5;
inline constexpr int kMostNetworkWork = 500'000;  // steps of one sweep
// A round of the sequencer costs about this many nodes.
inline constexpr int kNodesPerSequencerRound = 50, kMostSequencerRounds = 100;
// What its bound charges for the impossible, as a multiple of what is at stake. More would be
// tighter, but would drown the true costs in rounding.
inline constexpr double kFine = 16;
inline constexpr double kNearEnough = 1e-9;     // as a share of that, the gap at which it stops
inline constexpr double kNotWorthATree = 1000;  // times that gap
// Placings that may be undone, for one course in parts or one group of corequisites.
inline constexpr int kStepsPerPlacing = 100;

// The work of one search, in about nanoseconds. Setting it up costs as much as five nodes.
inline std::int64_t work_of(int nodes, std::int64_t candidates) {
    return (nodes + 5) * (300 + 6 * candidates);
}

inline int shared_nodes(double budget, double hard_students) {
    return static_cast<int>(
        std::clamp<double>(budget / (hard_students + 1), kUsualNodes, kMostSharedNodes));
}

}  // namespace courseswarm::curriculum::params
