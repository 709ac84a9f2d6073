// L-SHADE (Tanabe and Fukunaga, 2014), with a population that suits its evaluations.
#include <array>
#include <cmath>

#include "optimize/auto/kernels.hpp"
#include "optimize/auto/params.hpp"
#include "optimize/auto/parts.hpp"
#include "optimize/auto/ranking.hpp"

namespace courseswarm::optimize {
namespace {

struct Rates {
    double weight, crossover;
};

// The rates that succeeded in the last few generations.
class SuccessHistory {
  public:
    SuccessHistory() { memory_.fill({0.5, 0.5}); }

    Rates draw(double normal, Random& random) const {
        const Rates centre = memory_[random.below(params::kMemories)];
        double weight = 0;
        while (weight <= 0) weight = centre.weight + params::kRateSpread * cauchy(random);
        return {std::min(weight, 1.0),
                std::clamp(centre.crossover + params::kRateSpread * normal, 0.0, 1.0)};
    }

    void credit(Rates rates, double gain) {
        gain = std::min(gain, 1e290);  // a first finite or feasible value would overflow the sums
        sums_.weight += gain * rates.weight;
        sums_.crossover += gain * rates.crossover;
        squares_.weight += gain * rates.weight * rates.weight;
        squares_.crossover += gain * rates.crossover * rates.crossover;
    }

    // Remembers the generation's Lehmer means.
    void close_generation() {
        if (sums_.weight > 0) {
            memory_[next_] = {squares_.weight / sums_.weight,
                              sums_.crossover > 0 ? squares_.crossover / sums_.crossover : 0};
            next_ = (next_ + 1) % params::kMemories;
        }
        sums_ = squares_ = {};
    }

  private:
    // The slope of a random point in a disc.
    static double cauchy(Random& random) {
        while (true) {
            const double x = 1 - random.uniform(), y = 2 * random.uniform() - 1;
            if (x * x + y * y <= 1) return y / x;
        }
    }

    std::array<Rates, params::kMemories> memory_;
    Rates sums_{}, squares_{};
    int next_ = 0;
};

class Evolution {
  public:
    Evolution(const Box& box, std::vector<Particle> first)
        : limits_{box.lower().data(), box.upper().data(), box.dimension()},
          members_(std::move(first)),
          trials_(members_),
          rates_(members_.size()),
          normals_(vector::padded_row(members_.size() + vector::kWidestLanes)) {}

    bool converged() const {
        const auto [best, worst] = std::ranges::minmax_element(members_, {}, &Particle::value);
        return worst->value - best->value <= params::kRounding * std::abs(best->value);
    }

    // Drops the worst.
    void shrink(int wanted) {
        while (size() > wanted) {
            std::swap(*std::ranges::max_element(members_, {}, &Particle::value), members_.back());
            members_.pop_back();
        }
        trials_.resize(size());
        archive_.resize(std::min(archived(), archive_limit()));
    }

    std::span<Particle> breed(Random& random) {
        const int elites = std::max(2, static_cast<int>(params::kEliteShare * size()));
        rank(members_, elites, ranking_);
        draw_normals(normals_.data(), size(), random.next());
        for (int i = 0; i < size(); ++i) {
            rates_[i] = history_.draw(normals_[i], random);
            int plus = i, minus = i;
            while (plus == i) plus = random.below(size());
            while (minus == i || minus == plus) minus = random.below(size() + archived());
            const Mutation mutation{
                .parent = members_[i].x.data(),
                .elite = members_[ranking_[random.below(elites)].second].x.data(),
                .plus = members_[plus].x.data(),
                .minus = (minus < size() ? members_[minus] : archive_[minus - size()]).x.data(),
                .weight = rates_[i].weight,
                .crossover_rate = rates_[i].crossover,
                .certain = random.below(limits_.length)};
            vector::dispatch([&]<vector::Level level>() {
                mutate_at<level>(trials_[i].x.data(), mutation, limits_, random.next());
            });
        }
        return trials_;
    }

    // A trial replaces its parent unless it is worse. A beaten parent goes to the archive.
    void select(Random& random) {
        for (int i = 0; i < size(); ++i) {
            if (trials_[i].value > members_[i].value) continue;
            std::swap(members_[i], trials_[i]);
            if (members_[i].value == trials_[i].value) continue;
            history_.credit(rates_[i], trials_[i].value - members_[i].value);
            if (archived() < archive_limit()) {
                archive_.push_back(trials_[i]);
            } else {
                std::swap(archive_[random.below(archived())], trials_[i]);
            }
        }
        history_.close_generation();
    }

  private:
    int size() const { return static_cast<int>(members_.size()); }
    int archived() const { return static_cast<int>(archive_.size()); }
    int archive_limit() const { return static_cast<int>(params::kArchiveRatio * size()); }

    Limits limits_;
    std::vector<Particle> members_, trials_, archive_;
    std::vector<Rates> rates_;  // of the trials
    vector::Row normals_;
    SuccessHistory history_;
    Ranking ranking_;
};

double first_population(double evaluations, int n) {
    const double scarcity = std::min(1.0, evaluations / n / params::kAmpleEvaluations);
    const double size =
        params::kPopulationFactor * std::sqrt(evaluations) * std::pow(scarcity, 0.25);
    return std::max(3.0 * params::kLastPopulation, std::min(size, params::population_limit(n)));
}

}  // namespace

Steps differential_evolution(Run& run, std::int64_t until) {
    const auto left = [&] { return static_cast<double>(until - run.evaluations); };
    const double allowance = left(), size = first_population(allowance, run.box.dimension());
    std::vector<Particle> first;
    for (int i = 0; i < size; ++i) first.push_back(run.box.random_particle(run.random));
    co_yield first;

    Evolution evolution(run.box, std::move(first));
    while (left() > 0 && !evolution.converged()) {
        evolution.shrink(
            static_cast<int>(std::lerp(params::kLastPopulation, size, left() / allowance) + 0.5));
        co_yield evolution.breed(run.random);
        evolution.select(run.random);
    }
}

}  // namespace courseswarm::optimize
