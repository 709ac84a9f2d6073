// The tuning constants of `auto`. Lengths are shares of a variable's range.
#pragma once

#include <algorithm>

namespace courseswarm::optimize::params {

// Rounds, in evaluations for each variable.
inline constexpr double kFirstRound = 20'000;  // later ones double, so a budget may be endless
// A round is scarce below this, and below an eighth of the variables: CMA-ES would still be
// learning.
inline constexpr double kShortRound = 30;
inline constexpr double kLongRound = 2500;  // below it, trial runs are too short to tell anything

// Keeps a population's memory small.
constexpr double population_limit(int variables) { return std::min(4000.0, 2e6 / variables); }

// CMA-ES.
inline constexpr double kFirstStep = 0.2;
inline constexpr double kWidestDeviation = 0.4;  // beyond it, most points would lie on the bounds
inline constexpr int kMostCorrelated = 300;  // with more variables, a matrix is too slow to learn
// A whole-number variable keeps this deviation, in its own units, or it would stick to one value.
inline constexpr double kLeastWholeDeviation = 0.2;
// Converging takes about so many generations, and so many more times the root of the variables.
inline constexpr double kGenerations = 100;
inline constexpr double kGenerationsPerRoot = 40;
// The population shrinks to keep this share of its generations ahead: the end game needs many
// generations, and few points.
inline constexpr double kGenerationsAhead = 0.3;
// Where the function looks like noise, the step would never fall by itself. So from this share of a
// run on, a limit on it falls geometrically, from the first step to the last.
inline constexpr double kCoolingFrom = 0.6;
inline constexpr double kLastStep = 2e-5;
// The share of the ranking that a point loses for lying one deviation outside of the box.
inline constexpr double kBoundPenalty = 0.4;
// A run that has settled below this step is given up if its values vary by less than this share of
// their distance from the best.
inline constexpr double kSettledStep = 0.01;
inline constexpr double kHopeless = 0.01;

// Differential evolution. The first four are L-SHADE's own.
inline constexpr int kMemories = 6;
inline constexpr double kEliteShare = 0.11;
inline constexpr double kRateSpread = 0.1;
inline constexpr int kLastPopulation = 4;
inline constexpr double kArchiveRatio = 1.4;
// The first population is this times the root of the evaluations, and less if there are fewer than
// so many for each variable.
inline constexpr double kPopulationFactor = 0.7;
inline constexpr double kAmpleEvaluations = 3000;

// L-BFGS.
inline constexpr int kCurvaturePairs = 100;  // far more than usual, as gradients are dear here
// Near the square and the cube root of the precision, as shares of a variable's size.
inline constexpr double kForwardDifference = 1e-8, kCentralDifference = 1e-6;
// A step this much shorter than predicted says that the function is not smooth. It takes two good
// steps to make up for one, and so many end the search.
inline constexpr double kPoorStep = 0.2;
inline constexpr double kMostPoorSteps = 4;

// Coordinate search.
inline constexpr int kLargestGrid = 64;    // finds the best of some 20 valleys
inline constexpr double kGridShare = 0.6;  // of a line's evaluations; the rest refine the valleys
// It gives up after so many lines in a row without a better valley. Each success adds one.
inline constexpr int kPatience = 4;

// Values that differ by less than this share of their size differ by rounding.
inline constexpr double kRounding = 1e-14;

}  // namespace courseswarm::optimize::params
