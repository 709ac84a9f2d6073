// The tuning of branch and price. None of it can make a plan invalid or a bound false.
#pragma once

namespace courseswarm::curriculum::params {

// With more students or rows than these, branching would not even solve the root in the work that
// it is given.
inline constexpr int kMostBranchedStudents = 4000, kMostBranchedRows = 20'000;

// The tolerances of the simplex method.
inline constexpr double kPrimalTolerance = 1e-6, kDualTolerance = 1e-10, kSmallestPivot = 1e-7;
// Ties make it stall, so each column's gain gets a little noise. Over all the students, the noise
// adds up to at most this share of a step.
inline constexpr double kBlur = 0.02;

// Duals that only just show a node to fall short seldom survive pricing, so the simplex method goes
// this many units further.
inline constexpr double kCutoffMargin = 2;
// Column generation ends once it could gain less than this share of a step.
inline constexpr double kTailingOff = 0.1;
inline constexpr double kWholeTolerance = 1e-5;
// Stands for the value of a student whom the decisions have left without a column.
inline constexpr double kLeastValue = -1e6;
// Where hard students keep a case from being closed, they share this many nodes of the pricer.
inline constexpr double kDecidingNodes = 3e5;

}  // namespace courseswarm::curriculum::params
