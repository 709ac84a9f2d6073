// L-BFGS (Nocedal, 1980) with finite differences, projected onto the box. Gradients and steps are
// in units of each variable's range.
#include <cmath>
#include <deque>

#include "optimize/auto/kernels.hpp"
#include "optimize/auto/params.hpp"
#include "optimize/auto/parts.hpp"

namespace courseswarm::optimize {
namespace {

using vector::Row;

double inner(const Row& a, const Row& b) {
    return dot(a.data(), b.data(), static_cast<int>(a.size()));
}

void add(Row& sum, double weight, const Row& term) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weight * term[i];
}

// The inverse Hessian, as the last steps and what each did to the gradient.
class Curvature {
  public:
    void learn(const Row& step, const Row& change) {
        const double product = inner(step, change), squared = inner(change, change);
        if (!(product > 1e-10 * std::sqrt(inner(step, step) * squared))) return;
        if (pairs_.size() == params::kCurvaturePairs) pairs_.pop_front();
        pairs_.push_back({step, change, product, 0});
        // The flattest yet, not the last: unexplored directions are the flat ones.
        scale_ = std::max(scale_, product / squared);
    }

    Row descent(const Row& gradient) {
        Row direction(gradient.size());
        add(direction, -1, gradient);
        for (auto pair = pairs_.rbegin(); pair != pairs_.rend(); ++pair) {
            pair->share = inner(pair->step, direction) / pair->product;
            add(direction, -pair->share, pair->change);
        }
        const double scale = pairs_.empty() ? 0.1 / std::sqrt(inner(gradient, gradient)) : scale_;
        for (double& entry : direction) entry *= scale;
        for (const Pair& pair : pairs_) {
            add(direction, pair.share - inner(pair.change, direction) / pair.product, pair.step);
        }
        return direction;
    }

  private:
    struct Pair {
        Row step, change;
        double product, share;
    };

    std::deque<Pair> pairs_;
    double scale_ = 0;
};

class Descent {
  public:
    Descent(const Box& box, const Particle& start)
        : box_(box), n_(box.dimension()), at_(start), gradient_(start.x.size()), step_(gradient_) {}

    double value() const { return at_.value; }
    double length() const { return length_; }  // of the last step, as a share of the predicted one

    // Forward differences, or central ones, which cost twice as much and are far more exact.
    Steps differentiate(bool central) {
        const int sides = central ? 2 : 1;
        Row change(gradient_.size());
        for (int first = 0; first < n_; first += kLargestBatch) {
            const int count = std::min(n_ - first, kLargestBatch);
            co_yield probe(first, count, sides);
            for (int k = 0, i = first; k < count; ++k, ++i) {
                const Particle &a = probes_[k * sides], &b = central ? probes_[k * sides + 1] : at_;
                const double gap = a.x[i] - b.x[i], before = gradient_[i];
                gradient_[i] = gap == 0 ? 0 : (a.value - b.value) * (box_.range(i) / gap);
                change[i] = step_[i] == 0 && pressed(i) ? 0 : gradient_[i] - before;
            }
        }
        curvature_.learn(step_, change);
    }

    // Goes to near the least value along the quasi-Newton direction. That takes few evaluations
    // beside a gradient's, and saves iterations.
    Steps move() {
        const Row direction = unpressed(curvature_.descent(unpressed(gradient_)));
        const double slope = inner(direction, gradient_);
        const Particle origin = at_;
        Particle trial = at_;
        double length = 1;
        length_ = 0;
        for (int attempt = 0; attempt < kMostAttempts && slope < 0 && std::isfinite(slope);
             ++attempt) {
            for (int i = 0; i < n_; ++i) {
                const double share = std::clamp(length * direction[i], -1.0, 1.0);
                trial.x[i] = box_.inside(i, origin.x[i] + share * box_.range(i));
            }
            if (trial.x == at_.x) break;
            co_yield std::span(&trial, 1);
            if (trial.value < at_.value) {
                at_ = trial;
                length_ = length;
            } else if (length_ > 0) {
                break;
            }
            // To the least point of the parabola that has the origin's value and slope.
            const double bend = trial.value - origin.value - slope * length;
            const double factor =
                bend > 0 ? std::fmin(std::fmax(-slope * length / (2 * bend), 0.1), 10) : 4;
            if (length_ > 0 && std::abs(factor - 1) < 0.2) break;
            length *= factor;
        }
        for (int i = 0; i < n_; ++i)
            step_[i] = box_.range(i) > 0 ? (at_.x[i] - origin.x[i]) / box_.range(i) : 0;
    }

  private:
    static constexpr int kLargestBatch = 128;  // so that memory stays linear in the variables
    static constexpr int kMostAttempts = 12;   // each may change the length tenfold

    // A variable that presses against its bound stays there.
    bool pressed(int i) const {
        return at_.x[i] == (gradient_[i] > 0 ? box_.lower() : box_.upper())[i];
    }

    Row unpressed(Row row) const {
        for (int i = 0; i < n_; ++i) row[i] = pressed(i) ? 0 : row[i];
        return row;
    }

    // Those of the points beside `at_` that differ from it.
    Batch probe(int first, int count, int sides) {
        probes_.resize(count * sides);
        Batch batch;
        for (int k = 0; k < count * sides; ++k) {
            const int i = first + k / sides;
            const double x = at_.x[i],
                         size = std::clamp(std::abs(x), 0.01 * box_.range(i), box_.range(i));
            const double share =
                sides == 2 ? params::kCentralDifference : params::kForwardDifference;
            const double gap = std::max(share * size, params::kRounding * std::abs(x));
            const bool backward = sides == 2 ? k % 2 == 1 : x + gap > box_.upper()[i];
            probes_[k] = at_;
            if (box_.whole(i)) continue;  // so small a step would be rounded away
            probes_[k].x[i] = box_.inside(i, backward ? x - gap : x + gap);
            if (probes_[k].x[i] != x) batch.push_back(&probes_[k]);
        }
        return batch;
    }

    const Box& box_;
    int n_;
    Particle at_;
    Row gradient_, step_;
    double length_ = 0;
    Curvature curvature_;
    std::vector<Particle> probes_;
};

}  // namespace

Steps quasi_newton(Run& run, std::int64_t until) {
    Descent descent(run.box, {run.best.x, {}, run.best.value});
    bool central = false;
    double poor_steps = 0;
    while (poor_steps < params::kMostPoorSteps &&
           run.evaluations + (central ? 2 : 1) * run.box.dimension() < until) {
        const double before = descent.value();
        for (const Batch& batch : descent.differentiate(central)) co_yield batch;
        for (const Batch& batch : descent.move()) co_yield batch;
        poor_steps =
            descent.length() < params::kPoorStep ? poor_steps + 1 : std::max(0.0, poor_steps - 0.5);
        if (before - descent.value() > params::kRounding * std::abs(before)) continue;
        if (central) co_return;
        central = true;
        poor_steps = 0;
    }
}

}  // namespace courseswarm::optimize
