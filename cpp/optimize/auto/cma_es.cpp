// One run of CMA-ES with negative weights, at the settings of Hansen's tutorial (2016). Unlike
// there, the population and the step both shrink so that the run converges by its deadline.
#include <cmath>
#include <numeric>

#include "optimize/auto/covariance.hpp"
#include "optimize/auto/parts.hpp"
#include "optimize/auto/ranking.hpp"

namespace courseswarm::optimize {
namespace {

using vector::Row;

double square(double x) { return x * x; }

struct LearningRates {
    LearningRates(double n, int population, bool diagonal) {
        const int parents = population / 2;
        double sums[2] = {}, squares[2] = {};  // of the parents' weights, and of the others'
        for (int k = 0; k < population; ++k) {
            weights.push_back(std::log((population + 1) / 2.0 / (k + 1)));
            sums[k >= parents] += weights[k];
            squares[k >= parents] += square(weights[k]);
        }
        mass = square(sums[0]) / squares[0];
        step_path = (mass + 2) / (n + mass + 5);
        damping = 1 + step_path + 2 * std::max(0.0, std::sqrt((mass - 1) / (n + 1)) - 1);
        path = (4 + mass / n) / (n + 4 + 2 * mass / n);
        const double speedup = diagonal ? (n + 2) / 3 : 1;
        rank_one = speedup * 2 / (square(n + 1.3) + mass);
        rank_mu =
            std::min(1 - rank_one, speedup * 2 * (mass - 1.75 + 1 / mass) / (square(n + 2) + mass));
        const double negative =
            std::min({1 + rank_one / rank_mu, 1 + 2 * square(sums[1]) / squares[1] / (mass + 2),
                      speedup * (1 - rank_one - rank_mu) / (n * rank_mu)});
        for (int k = 0; k < population; ++k)
            weights[k] *= k < parents ? 1 / sums[0] : negative / -sums[1];
        decay = 1 - rank_one - rank_mu * (1 - negative);
    }

    std::vector<double> weights;  // by rank
    double mass;                  // the effective number of parents
    double step_path, damping, path, rank_one, rank_mu, decay;
};

// The search distribution. Its steps are in units of each variable's range.
class Distribution {
  public:
    Distribution(const Box& box, const Row& toward, int size)
        : box_(box),
          n_(box.dimension()),
          stride_(static_cast<int>(toward.size())),
          size_(size),
          covariance_(n_, stride_),
          rates_(n_, size, covariance_.diagonal()),
          mean_(toward),
          normals_((size + 1) * stride_),
          steps_(normals_),
          weights_(size + 1),
          excess_(size) {
        for (int i = 0; i < n_; ++i) {
            mean_[i] = std::midpoint(mean_[i], std::midpoint(box.lower()[i], box.upper()[i]));
        }
    }

    void shrink(int size) {
        size_ = size;
        rates_ = LearningRates(n_, size, covariance_.diagonal());
        weights_.resize(size + 1);
        excess_.resize(size);
    }

    void sample(std::vector<Particle>& points, Random& random) {
        draw_normals(normals_.data(), size_ * stride_, random.next());
        covariance_.shape(normals_, size_, steps_);
        for (int i = 0; i < n_; ++i) {
            const double root = std::sqrt(covariance_.variance(i));
            scale_[i] = step_ * box_.range(i);
            if (box_.whole(i)) scale_[i] = std::max(scale_[i], params::kLeastWholeDeviation / root);
            const double deviation = scale_[i] * root;
            per_deviation_[i] = deviation > 1e-300 ? 1 / deviation : 0;
        }
        const Spread spread{mean_.data(), scale_.data(), per_deviation_.data()};
        const Limits limits{box_.lower().data(), box_.upper().data(), n_};
        vector::dispatch([&]<vector::Level level>() {
            for (int k = 0; k < size_; ++k) {
                std::fill_n(normals_.data() + k * stride_ + n_, stride_ - n_, 0.0);
                excess_[k] =
                    place_at<level>(points[k].x.data(), &steps_[k * stride_], spread, limits);
            }
        });
    }

    // Learns from the order of the last sample. False once rounding lets it go no further.
    bool adapt(Ranking& ranking) {
        ++generation_;
        penalise(ranking);
        recombine(ranking);
        adapt_covariance(ranking, adapt_step());
        double variance = 0;
        for (int i = 0; i < n_; ++i) variance = std::max(variance, covariance_.variance(i));
        step_ = std::min(step_, params::kWidestDeviation / std::sqrt(variance));
        if (step_ * std::sqrt(variance) < 1e-16 || step_ > 1e6) return false;
        // The factor is costly, and matters only once the matrix has changed enough.
        staleness_ += std::min(n_, params::kMostCorrelated) * (rates_.rank_one + rates_.rank_mu);
        if (staleness_ < 1) return true;
        staleness_ = 0;
        return covariance_.factorise();
    }

    double mean_deviation() const { return step_ * covariance_.mean_deviation(); }
    void limit_mean_deviation(double most) {
        step_ = std::min(step_, most / covariance_.mean_deviation());
    }

  private:
    // Points that were drawn outside of the box move down the ranking.
    void penalise(Ranking& ranking) const {
        if (std::ranges::max(excess_) == 0) return;
        for (int k = 0; k < size_; ++k) {
            ranking[k].first = k + params::kBoundPenalty * size_ * excess_[ranking[k].second];
        }
        std::sort(ranking.begin(), ranking.end());
    }

    void recombine(const Ranking& ranking) {
        for (int k = 0; k < size_; ++k)
            weights_[ranking[k].second] = std::max(rates_.weights[k], 0.0);
        multiply({.out = mean_normal_.data(),
                  .left = weights_.data(),
                  .right = normals_.data(),
                  .rows = 1,
                  .depth = size_,
                  .columns = stride_,
                  .stride = stride_});
        covariance_.shape(mean_normal_, 1, mean_step_);
        for (int i = 0; i < n_; ++i)
            mean_[i] = box_.inside(i, mean_[i] + scale_[i] * mean_step_[i]);
    }

    void accumulate(Row& path, double rate, const Row& step, bool steady = true) const {
        const double gain = steady ? std::sqrt(rate * (2 - rate) * rates_.mass) : 0;
        for (int i = 0; i < n_; ++i) path[i] = (1 - rate) * path[i] + gain * step[i];
    }

    // Whether the step is steady. While it is far too small, the covariance must not grow for it.
    bool adapt_step() {
        accumulate(step_path_, rates_.step_path, mean_normal_);
        const double expected = std::sqrt(n_) * (1 - 1 / (4.0 * n_) + 1 / (21 * square(n_)));
        const double length = std::sqrt(dot(step_path_.data(), step_path_.data(), n_)) / expected;
        step_ *= std::exp(std::min(1.0, rates_.step_path / rates_.damping * (length - 1)));
        const double filled = 1 - std::pow(1 - rates_.step_path, 2 * generation_);
        return length < (1.4 + 2.0 / (n_ + 1)) * std::sqrt(filled);
    }

    void adapt_covariance(const Ranking& ranking, bool steady) {
        accumulate(path_, rates_.path, mean_step_, steady);
        for (int k = 0; k < size_; ++k) {
            const int i = ranking[k].second;
            const double* normal = &normals_[i * stride_];
            weights_[i] = rates_.rank_mu * rates_.weights[k];
            if (weights_[i] < 0) weights_[i] *= n_ / (dot(normal, normal, n_) + 1e-100);
        }
        std::ranges::copy(path_, &steps_[size_ * stride_]);  // the rank-one update is one more row
        weights_[size_] = rates_.rank_one;
        const double unspent = steady ? 0 : rates_.rank_one * rates_.path * (2 - rates_.path);
        covariance_.learn(rates_.decay + unspent, steps_, weights_);
    }

    const Box& box_;
    int n_, stride_, size_;
    Covariance covariance_;
    LearningRates rates_;
    double step_ = params::kFirstStep, generation_ = 0, staleness_ = 0;
    Row mean_, scale_ = Row(stride_), per_deviation_ = scale_;
    Row step_path_ = scale_, path_ = scale_, mean_normal_ = scale_, mean_step_ = scale_;
    Row normals_, steps_;                   // a row for each point, and a spare one
    std::vector<double> weights_, excess_;  // of those rows
};

// That can converge in time. A large one averages over local minima.
int largest_population(double evaluations, int n) {
    const double generations = params::kGenerations + params::kGenerationsPerRoot * std::sqrt(n);
    return static_cast<int>(std::min(evaluations / generations, params::population_limit(n)));
}

double cooling_limit(double progress) {
    const double cooled = (progress - params::kCoolingFrom) / (1 - params::kCoolingFrom);
    return cooled < 0
               ? kWorst
               : params::kFirstStep * std::pow(params::kLastStep / params::kFirstStep, cooled);
}

}  // namespace

Steps cma_es(Run& run, Row toward, std::int64_t until) {
    const int n = run.box.dimension(), usual = 4 + static_cast<int>(3 * std::log(n));
    int size = std::max(usual, largest_population(static_cast<double>(until - run.evaluations), n));
    const auto left = [&] { return static_cast<double>(until - run.evaluations); };
    const double allowance = left(),
                 generations_ahead = params::kGenerationsAhead * allowance / size;
    const int window = 10 + 30 * n / size;  // generations between checks for an end

    Distribution distribution(run.box, toward, size);
    std::vector<Particle> points(size, Particle{toward, {}});
    Ranking ranking;
    double least = kWorst, most = -kWorst;  // of the window's better halves
    for (std::int64_t generation = 1; left() > 0; ++generation) {
        if (size > usual && left() < size * generations_ahead) {
            size = std::max(usual, size * 3 / 4);
            distribution.shrink(size);
            points.resize(size);
        }
        distribution.sample(points, run.random);
        co_yield points;
        rank(points, size, ranking);
        least = std::min(least, ranking[0].first);
        most = std::max(most, ranking[size / 2].first);
        if (!distribution.adapt(ranking)) co_return;
        distribution.limit_mean_deviation(cooling_limit(1 - left() / allowance));

        if (generation % window != 0) continue;
        const bool settled = distribution.mean_deviation() < params::kSettledStep;
        const double needed = settled ? params::kHopeless * (least - run.best.value) : 0;
        if (!(most - least > needed + params::kRounding * std::abs(least))) co_return;
        least = kWorst, most = -kWorst;
    }
}

}  // namespace courseswarm::optimize
