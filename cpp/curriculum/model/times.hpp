// Periods, meetings and free windows, and the two questions that the rules ask of them.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "support/ragged.hpp"

namespace courseswarm::curriculum {

inline constexpr int kNone = -1;

using Instant = std::int64_t;  // minutes since 1970
inline constexpr Instant kNever = Instant{1} << 60;

// Half-open.
struct Span {
    Instant start, end;
};

struct Times {
    std::vector<Span> periods;
    Ragged<Span> patterns;   // the meetings of each meeting pattern, in order and apart
    std::vector<int> sites;  // by pattern; kNone is anywhere
    int travel = 0;          // minutes between two sites
    Ragged<Span> windows;    // when students are free or prefer to come, in order and apart

    void tabulate();

    // Whether two patterns overlap, or leave too little time to travel. Either may be kNone.
    bool clash(int a, int b) const {
        if (a == kNone || b == kNone) return false;
        if (clash_bits_.empty()) return overlap(a, b);
        return clash_bits_[a * clash_words_ + b / 64] >> (b % 64) & 1;
    }

    // Whether each meeting lies inside one of a row of windows. Either may be kNone.
    bool inside(int pattern, int row) const;

  private:
    bool needs_travel(int a, int b) const {
        return sites[a] != kNone && sites[b] != kNone && sites[a] != sites[b];
    }
    bool overlap(int a, int b) const;
    void mark_overlaps(int gap);

    std::vector<std::uint64_t> clash_bits_;  // pattern by pattern; empty if too large
    std::size_t clash_words_ = 0;
    // Answers of `inside`, filled in as they are asked for. Null if there would be too many.
    std::shared_ptr<std::vector<std::atomic<char>>> inside_;
};

}  // namespace courseswarm::curriculum
