// Along each variable: an even sample of its whole range, then parabolas through the most promising
// valleys. That solves a separable function with many minima, and gives up early on any other.
#include <cmath>

#include "optimize/auto/params.hpp"
#include "optimize/auto/parts.hpp"

namespace courseswarm::optimize {
namespace {

struct Sample {
    double x, value;
    auto operator<=>(const Sample&) const = default;
};

// The lowest point of the parabola through each sample that lies below its neighbours, best first.
std::vector<Sample> valleys(const std::vector<Sample>& line, double range) {
    std::vector<Sample> found;
    for (std::size_t k = 1; k + 1 < line.size(); ++k) {
        const Sample &a = line[k - 1], &b = line[k], &c = line[k + 1];
        if (b.value > a.value || b.value > c.value) continue;
        const double left = (b.x - a.x) / range, right = (c.x - b.x) / range;
        const double down = (b.value - a.value) / left, up = (c.value - b.value) / right;
        const double bend = (up - down) / (left + right), slope = down + bend * left;
        const double shift = -slope / (2 * bend);
        const Sample lowest{b.x + shift * range, b.value + slope * shift / 2};
        if (std::isfinite(lowest.value) && a.x < lowest.x && lowest.x < c.x && lowest.x != b.x)
            found.push_back(lowest);
    }
    std::ranges::stable_sort(found, {}, &Sample::value);
    return found;
}

Steps search_line(Run& run, int i, int grid) {
    constexpr int kRefinements = 4;
    const Box& box = run.box;
    const Particle origin{run.best.x, {}, run.best.value};
    std::vector<Sample> line{{origin.x[i], origin.value}}, next;
    const double offset = run.random.uniform();
    for (int k = 0; k < grid; ++k)
        next.push_back({box.lower()[i] + (k + offset) / grid * box.range(i), 0});
    std::vector<Particle> points;
    for (int pass = 0, kept = std::max(2, grid / 8); pass <= kRefinements; ++pass) {
        points.resize(next.size(), origin);
        for (std::size_t k = 0; k < next.size(); ++k) points[k].x[i] = box.inside(i, next[k].x);
        co_yield points;
        for (const Particle& point : points) line.push_back({point.x[i], point.value});
        std::sort(line.begin(), line.end());
        next = valleys(line, box.range(i));
        if (std::ssize(next) > kept) next.resize(kept);
        kept = (kept + 1) / 2;
    }
}

}  // namespace

Steps coordinate_search(Run& run, std::int64_t until) {
    std::vector<int> order;
    for (int i = 0; i < run.box.dimension(); ++i) {
        if (run.box.range(i) > 0) order.push_back(i);
    }
    const int count = static_cast<int>(order.size());
    const double affordable =
        params::kGridShare * static_cast<double>(until - run.evaluations) / std::max(1, count);
    const int grid = static_cast<int>(std::min<double>(params::kLargestGrid, affordable));
    if (grid < 4) co_return;  // too few for a valley
    run.random.shuffle(order);
    int patience = params::kPatience, failures = 0;
    for (int turn = 0; run.evaluations < until && failures < std::min(patience, count);
         turn = (turn + 1) % count) {
        const int i = order[turn];
        const double before = run.best.x[i];
        for (const Batch& batch : search_line(run, i, grid)) co_yield batch;
        const bool other_valley = std::abs(run.best.x[i] - before) > run.box.range(i) / grid / 2;
        failures = other_valley ? 0 : failures + 1;
        patience += other_valley;
    }
}

}  // namespace courseswarm::optimize
