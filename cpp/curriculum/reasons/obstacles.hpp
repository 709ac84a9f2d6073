// What can stand between a student and an objective, in the order in which it is tested. An
// objective's obstacle is the first one in the way of whichever offering for it gets furthest.
#pragma once

#include "curriculum/model/rules.hpp"
#include "curriculum/model/shared_rules.hpp"

namespace courseswarm::curriculum {

using ObstacleId = int;  // a place in kObstacles

// The rules bring their own. Those without a sentence are worded in planning/reasons/obstacles.py.
inline constexpr auto kObstacles = [] {
    constexpr std::size_t kOwn = 11;
    std::array<Obstacle,
               kOwn + kAdmissionRules.size() + kLoadCount + kPairRules.size() + kSharedRules.size()>
        all;
    auto next = all.begin();
    *next++ = {"not_taught", "not_taught", "", "", "which no course teaches"};
    *next++ = {
        "counted", "counted",
        "They have \"{goal}\", but it counts toward another of their requests, and only once."};
    *next++ = {"too_long", "not_taught",
               "{title} lasts {length}, which is longer than a period. Split it.", "",
               "whose courses outlast a period"};
    *next++ = {
        "incomplete", "incomplete",
        "{offering} is in no whole course that they could take: a part does not run then, or "
        "links and parents let no sections go together. Check those columns.",
        "", "whose sections make no whole course"};
    for (const auto& rule : kAdmissionRules) *next++ = rule.obstacle;
    // These two hold whatever the student's plan.
    *next++ = {"prerequisite", "prerequisite",
               "{offering} requires {causes}. They need {lacking} before it.", "",
               "whose own prerequisites they cannot get in time"};
    *next++ = {"corequisite", "prerequisite",
               "{offering} requires {causes}. They need {lacking} in the same period or earlier.",
               "", "whose own corequisites they cannot get in time"};
    *next++ = {
        "out_of_order", "prerequisite",
        "Their plan has {rivals}, and no course is taken twice. It would have to become {stuck}."};
    for (const auto& rule : kLoadRules) *next++ = rule.obstacle;
    for (const auto& rule : kPairRules) *next++ = rule.obstacle;
    *next++ = {
        "not_running", "minimum",
        "{first} does not run, as it needs {minimum:,} students. With them it would still be "
        "{miss.excess:,} short."};
    *next++ = {"full", "full"};
    for (const auto& rule : kSharedRules) *next++ = rule.obstacle;
    *next++ = {"holds_minimum", "minimum"};  // the course that they would leave needs them
    *next++ = {"nothing", "not_planned"};
    return all;
}();

consteval ObstacleId obstacle(std::string_view name) {
    ObstacleId place = 0;
    while (kObstacles.at(place).name != name) ++place;
    return place;
}

inline constexpr ObstacleId kFirstAdmission = obstacle(kAdmissionRules[0].obstacle.name);
inline constexpr ObstacleId kFirstLoad = obstacle(kLoadRules[0].obstacle.name);
inline constexpr ObstacleId kFirstPair = kFirstLoad + kLoadCount;
inline constexpr ObstacleId kFirstShared = obstacle(kSharedRules[0].obstacle.name);
static_assert(obstacle("nothing") + 1 == kObstacles.size());

}  // namespace courseswarm::curriculum
