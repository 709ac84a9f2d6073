#include "curriculum/master/linking_rows.hpp"

#include "curriculum/master/params.hpp"

namespace courseswarm::curriculum {

// Where there would be too many rows, the least wanted offerings get them, as those are at risk.
LinkingRows::LinkingRows(const ProblemData& problem, std::span<const Kind> kinds,
                         std::span<const Candidates> candidates)
    : first_row_(seat_row_count(problem)), end_row_(first_row_) {
    if (!problem.has_minimum()) return;
    std::vector<int> demand(problem.offerings.size()), next_row(demand.size(), kNone);
    for (const Candidates& own : candidates) {
        for (int offering : own.offerings) ++demand[offering];
    }
    for (int offering = 0; offering < problem.offering_count(); ++offering) {
        if (problem.offerings[offering].minimum > 1) ranges_.push_back({offering, 0, 0});
    }
    std::ranges::stable_sort(ranges_, {}, [&](const Range& r) { return demand[r.offering]; });
    const int most_rows = end_row_ + params::kMostLinkingRows;
    for (Range& range : ranges_) {
        range.first = end_row_;
        if (end_row_ + demand[range.offering] <= most_rows) {
            next_row[range.offering] = end_row_;
            end_row_ += demand[range.offering];
        }
        range.end = end_row_;
    }
    owners_.resize(end_row_ - first_row_);
    std::vector<Entry> own;
    for (int kind = 0; kind < std::ssize(kinds); ++kind) {
        own.clear();
        for (int offering : candidates[kind].offerings) {
            if (next_row[offering] == kNone) continue;
            owners_[next_row[offering] - first_row_] = {kind, kinds[kind].count};
            own.push_back({offering, next_row[offering]++});
        }
        std::ranges::sort(own, {}, &Entry::offering);
        of_kind_.push_back(own);
    }
}

}  // namespace courseswarm::curriculum
