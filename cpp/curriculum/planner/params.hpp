// The tuning of the search for whole plans. None of it can make a plan invalid.
#pragma once

namespace courseswarm::curriculum::params {

// Shares of the time that is left.
inline constexpr double kSearchShare = 0.97;    // the rest makes the last plan valid and full
inline constexpr double kHeadCountShare = 0.2;  // bounding the students served, under other aims
inline constexpr double kLeadingShare = 0.7;    // the first tier outweighs all after it
inline constexpr double kLeastTierShare = 0.2, kTierShares = 1.5;  // a later one gets 1.5 shares
inline constexpr double kRelaxationShare = 0.5;                    // of a tier's
inline constexpr double kBranchingShare = 0.4;                     // of what that leaves
// A lucky gain in an earlier tier starts the later ones again. The last tier is run at most this
// often, or luck alone could keep a large search going.
inline constexpr int kMostPasses = 4;

// How a local search's penalty runs.
struct Penalties {
    double soft, stiff;  // at the start (at most) and at the end, as shares of a seat's worth
    // The penalty on a floor, as a share of that on seats. It is lower since every student's choice
    // bears on a floor.
    double floor;
    bool follow_duals;  // a cheap row has a lower penalty than one that an earlier tier makes dear
    int turns_per_pricing;
};
// With a low first penalty, students rearrange freely, even where the duals are poor. One pricing
// costs about as much as 50 turns.
inline constexpr Penalties kAnnealing{0.01, 0.3, 0.15, false, 50};
// With a high one, they stay near the draft and trade seats, which leaves fewer flaws in a large
// cohort.
inline constexpr Penalties kExchanging{0.2, 0.6, 0.003, true, 200};
// After a restart has missed a floor, that weighs this much more (see Master::emphasis). The duals
// then hold it, and high penalties would only keep one student from taking another's place.
inline constexpr double kEmphasis = 0.5, kExchangeEmphasis = 2;
inline constexpr Penalties kEmphasisedAnnealing{0.01, 0.1, 0.03, false, 50};
// The step of the duals, and the noise in a turn and in a pricing, as shares of the penalty.
inline constexpr double kDualStep = 0.5;
inline constexpr double kTurnNoise = 0.05, kPricingNoise = 0.3;
inline constexpr double kEnding = 0.3;  // the last share of the sweeps, in which duals only rise
// From this share of the sweeps on, and this often, an offering under its minimum is cancelled.
inline constexpr double kCancellingFrom = 0.5;
inline constexpr int kSweepsPerCancelling = 8;
// What a seat is worth to a few students can be far above the usual. The penalty then grows on.
inline constexpr int kRestoringSweeps = 16, kRestoringTurnsPerPricing = 4;
inline constexpr double kRestoringGrowth = 1.3;
inline constexpr double kLongestSleep = 20;  // turns that a student with a clear choice sits out
inline constexpr int kSearchPool = 24;       // columns of one student
inline constexpr double kFewestSweeps = 100, kMostSweeps = 1000, kSweepGrowth = 1.15;

inline constexpr int kAttempts = 2;  // local searches in a round
inline constexpr int kOpeningRestarts = 4;
inline constexpr double kExchangingShare = 0.75;  // of a large cohort's restarts

// A local search gains only if all its overfilling vanishes at once, which is likely in a small
// group and most unlikely in a large one.
inline constexpr int kSmallestGroup = 8, kLargestGroup = 300;
// Groups that are searched side by side hold about this share of the students.
inline constexpr double kGroupedShare = 0.125;
// After the first tier, a gain below this share counts as none.
inline constexpr double kNegligibleGap = 1e-4;
// Rounds without gain before giving up, for a thousand students: in the first tier, in a later
// one with a wide gap, and otherwise.
inline constexpr double kLeadingPatience = 24, kWidePatience = 12, kPatience = 6;

// Without a limit, the search gives up sooner wherever that saves real time: once the rounds
// without gain have done this much work, and number this many where the relaxation sees a wide gap,
// or where it does not. A gain then counts as none below these shares of the gap and of a wide one.
// Each tier matters less than the last, so the first share is taken once for each tier before it.
inline constexpr double kTimeSavingWork = 5e8, kSlowGain = 0.02, kSmallGain = 0.25;
inline constexpr int kTimeSavingWidePatience = 4, kTimeSavingPatience = 1;
// A lift of an earlier tier by less than this share does not start the later one again.
inline constexpr double kTimeSavingSlightLift = 1e-3;

// Cycle cancelling builds its graph this often at most, and makes this many passes over each.
inline constexpr int kGraphs = 10, kPassesPerGraph = 20;
inline constexpr double kFloorCost = 1e4;  // of a unit of a floor: more than any chain gains

// Branching in one tier, in the pricer's units of work: at first, and in all if the first part was
// enough for this many dives.
inline constexpr double kFirstBranchingWork = 3e8, kMostBranchingWork = 5e9;
inline constexpr double kTimeSavingBranchingWork = 1e9;  // in all, after the first tier
inline constexpr int kPromisingDives = 5;

// The greedy plan's waves: the largest as a share of the students and in all, and the share of a
// wave that may find its seats gone before the next is made smaller.
inline constexpr double kGreedyWaveShare = 1.0 / 16, kConflictShare = 1.0 / 16;
inline constexpr int kLargestGreedyWave = 4096;
inline constexpr int kHurriedNodes = 60;          // for a student who has nothing when time is up
inline constexpr int kParallelSectionsTried = 8;  // in place of a full offering, before a search
// The greedy plan cancels this share of the offerings under their minimum at once.
inline constexpr double kCancelledShare = 0.25;

}  // namespace courseswarm::curriculum::params
