// Answers found by trying everything. They take a student's own rules from the Judge, and add up
// the shared rows for themselves.
#pragma once

#include <functional>

#include "cohorts.hpp"
#include "curriculum/model/aim.hpp"
#include "curriculum/model/judge.hpp"

namespace courseswarm::curriculum::tests {

struct ValidSchedule {
    Schedule offerings;
    Outcome outcome;
};

using Schedules = std::vector<Schedule>;  // by student

Schedules schedules_in(const Plan& plan);

// Every set of offerings that keeps the student's own rules.
std::vector<ValidSchedule> valid_schedules(const ProblemData& problem, int student);

// What taking the offering adds to the limit.
int amount_in(const ProblemData& problem, const Limit& limit, int student, int offering);

// Capacities, minimums and limits.
bool keeps_rows(const ProblemData& problem, const Schedules& plan);

// Visits every valid plan, with its total in each tier. No tier may be a share.
void for_each_valid_plan(const ProblemData& problem, std::span<const Tier> tiers,
                         const std::function<void(const Schedules&, const Totals&)>& visit);

// Whether `totals` has at least `held` in each of the first tiers.
bool holds(const Totals& totals, std::span<const std::int64_t> held);

}  // namespace courseswarm::curriculum::tests
