// Scores and tiers as Python has them, for every binding that scores a plan.
#pragma once

#include <map>
#include <tuple>

#include "curriculum/model/aim.hpp"
#include "curriculum/model/score.hpp"

namespace courseswarm::bindings {

// A tally, in the terms of summary.json.
struct Score {
    Score(const curriculum::ProblemData& problem, const curriculum::Tally& tally,
          std::span<const curriculum::RowBreach> row_breaches = {});

    int served;
    std::int64_t goals_met;
    std::map<std::string_view, std::int64_t> costs;  // by name, in the core's steps
    curriculum::Satisfaction satisfaction;
    std::vector<std::pair<std::string_view, int>>
        broken;  // the students or rows that break each rule
};

// The figure, the level of share or rank, whether priorities weigh it, the total and the bound.
using TierRow = std::tuple<std::string_view, double, bool, std::int64_t, std::int64_t>;

std::vector<TierRow> tier_rows(std::span<const curriculum::Tier> tiers,
                               const curriculum::Totals& totals, const curriculum::Totals& bounds);

}  // namespace courseswarm::bindings
