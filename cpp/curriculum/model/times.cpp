#include "curriculum/model/times.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

namespace courseswarm::curriculum {
namespace {

constexpr int kMostTabulatedPatterns = 16'384;         // 32 MB of bits
constexpr std::size_t kMostRememberedPairs = 1 << 24;  // a byte each
enum Answer : char { kUnasked, kNo, kYes };

bool lie_inside(std::span<const Span> meetings, std::span<const Span> windows) {
    auto window = windows.begin();
    for (const Span& meeting : meetings) {
        window = std::partition_point(window, windows.end(),
                                      [&](const Span& free) { return free.end < meeting.end; });
        if (window == windows.end() || window->start > meeting.start) return false;
    }
    return true;
}

}  // namespace

void Times::tabulate() {
    const std::size_t count = patterns.size(), pairs = count * windows.size();
    inside_.reset();
    clash_bits_.clear();
    if (pairs <= kMostRememberedPairs) {
        inside_ = std::make_shared<std::vector<std::atomic<char>>>(pairs);
    }
    if (count > kMostTabulatedPatterns) return;
    clash_words_ = (count + 63) / 64;
    clash_bits_.assign(count * clash_words_, 0);
    mark_overlaps(0);
    if (travel > 0) mark_overlaps(travel);
}

bool Times::inside(int pattern, int row) const {
    if (pattern == kNone || row == kNone) return true;
    if (!inside_) return lie_inside(patterns[pattern], windows[row]);
    auto& remembered = (*inside_)[static_cast<std::size_t>(row) * patterns.size() + pattern];
    char answer = remembered.load(std::memory_order_relaxed);
    if (answer == kUnasked) {
        answer = lie_inside(patterns[pattern], windows[row]) ? kYes : kNo;
        remembered.store(answer, std::memory_order_relaxed);
    }
    return answer == kYes;
}

bool Times::overlap(int a, int b) const {
    const int gap = needs_travel(a, b) ? travel : 0;
    const auto first = patterns[a], second = patterns[b];
    for (auto x = first.begin(), y = second.begin(); x != first.end() && y != second.end();) {
        if (x->end + gap <= y->start) {
            ++x;
        } else if (y->end + gap <= x->start) {
            ++y;
        } else {
            return true;
        }
    }
    return false;
}

// Sweeps through time, with each meeting made `gap` longer. Just before one ends, it overlaps all
// that are under way. With a gap, only pairs that need travel are marked.
void Times::mark_overlaps(int gap) {
    const int count = patterns.size();
    std::vector<std::tuple<Instant, bool, int>> events;  // ends sort first, as spans are half-open
    for (int row = 0; row < count; ++row) {
        for (const Span& meeting : patterns[row]) {
            events.emplace_back(meeting.start, true, row);
            events.emplace_back(meeting.end + gap, false, row);
        }
    }
    std::sort(events.begin(), events.end());
    std::vector<std::uint64_t> under_way(clash_words_), seen(clash_bits_.size());
    std::vector<int> open(count);
    for (const auto& [instant, starts, row] : events) {
        for (std::size_t w = 0; !starts && w < clash_words_; ++w) {
            seen[row * clash_words_ + w] |= under_way[w];
        }
        const bool flips = starts ? open[row]++ == 0 : --open[row] == 0;
        under_way[row / 64] ^= std::uint64_t{flips} << (row % 64);
    }
    const auto mark = [&](int a, int b) {
        clash_bits_[a * clash_words_ + b / 64] |= std::uint64_t{1} << (b % 64);
    };
    for (int row = 0; row < count; ++row) {
        for (std::size_t w = 0; w < clash_words_; ++w) {
            for (auto bits = seen[row * clash_words_ + w]; bits != 0; bits &= bits - 1) {
                const int other = static_cast<int>(w) * 64 + std::countr_zero(bits);
                if (gap > 0 && !needs_travel(row, other)) continue;
                mark(row, other);
                mark(other, row);
            }
        }
    }
}

}  // namespace courseswarm::curriculum
