// What can stand between a student and an objective, in the order in which it is tested. An
// objective's obstacle is the first one in the way of whichever of its teachers gets furthest.
#pragma once

#include "curriculum/model/rules.hpp"

namespace courseswarm::curriculum {

using Obstacle = int;  // a place among the names

inline constexpr auto kObstacleNames = [] {
    constexpr std::size_t kOwn = 13;
    std::array<std::string_view, kOwn + kAdmissionRules.size() + kLoadCount + kPairRules.size()>
        names;
    auto next = names.begin();
    *next++ = "not_taught";
    *next++ = "counted";     // they have it, but it counts toward another request
    *next++ = "too_long";    // self-paced, and longer than its period
    *next++ = "incomplete";  // no sections of its parts go together
    for (const auto& rule : kAdmissionRules) *next++ = rule.obstacle;
    *next++ = "prerequisite";  // whatever the student's plan
    *next++ = "corequisite";
    *next++ = "out_of_order";  // their plan has a course that is needed in another period
    for (const auto& rule : kLoadRules) *next++ = rule.name;
    for (const auto& rule : kPairRules) *next++ = rule.name;
    *next++ = "not_running";  // it is short of its minimum, even with them
    *next++ = "full";
    *next++ = "pool_full";
    *next++ = "reserved";
    *next++ = "holds_minimum";  // the course that they would leave needs them
    *next++ = "nothing";
    return names;
}();

consteval Obstacle obstacle(std::string_view name) {
    Obstacle place = 0;
    while (kObstacleNames.at(place) != name) ++place;
    return place;
}

inline constexpr Obstacle kFirstAdmission = obstacle(kAdmissionRules[0].obstacle);
inline constexpr Obstacle kFirstLoad = obstacle(kLoadRules[0].name);
inline constexpr Obstacle kFirstPair = kFirstLoad + kLoadCount;
static_assert(obstacle("nothing") + 1 == kObstacleNames.size());

}  // namespace courseswarm::curriculum
