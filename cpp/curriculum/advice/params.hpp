// How widely the searches for advice look.
#pragma once

#include <cstddef>

namespace courseswarm::curriculum::advice {

inline constexpr int kInstalments = 4;  // in which the budget of seats is placed
inline constexpr int kMostRounds = 8;   // seats that go unused come back, and are placed again
inline constexpr double kNegligibleWorth = 0.01;

inline constexpr int kLongestChain = 3;  // of students, each taking the seat that another gives up

inline constexpr std::size_t kCoursesTimed = 12;  // the most promising get their times appraised
inline constexpr std::size_t kMostPeriods = 8;    // to which one course may be copied
inline constexpr std::size_t kCoursesTried = 5, kTimesTried = 2;
inline constexpr std::size_t kSectionsAdvised = 3;

}  // namespace courseswarm::curriculum::advice
