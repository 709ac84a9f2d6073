// `auto` shares the budget among searches that are good at different things.
#include <cmath>
#include <numeric>

#include "optimize/auto/params.hpp"
#include "optimize/auto/parts.hpp"
#include "optimize/methods/methods.hpp"
#include "swarm/hpso_ga.hpp"

namespace courseswarm::optimize {
namespace {

enum class Part { polish, coordinates, global_cma, evolution, restarts, local_cma, swarm, winner };

// For the ablation in bench/, an option of this name leaves a part out. `minimize` passes none.
constexpr const char* kWithout[] = {"no polish",    "no coordinates", "no global cma",
                                    "no evolution", "no restarts",    "no local cma",
                                    "no swarm"};

struct Stage {
    Part part;
    double share;  // of what is left of the round, so that what one stage saves goes to the next
};

// The first stages solve smooth and separable functions, and soon give up on others. The winner is
// whichever of CMA-ES and differential evolution has done better, and CMA-ES if neither has run.
constexpr Stage kScarceRound[] = {{Part::polish, 0.3}, {Part::swarm, 1}, {Part::winner, 1}};
constexpr Stage kShortRound[] = {{Part::polish, 0.3}, {Part::coordinates, 0.3},
                                 {Part::polish, 0.1}, {Part::winner, 0.95},
                                 {Part::polish, 0.5}, {Part::local_cma, 1}};
constexpr Stage kLongRound[] = {
    {Part::polish, 0.1},      {Part::coordinates, 0.1}, {Part::polish, 0.05},
    {Part::global_cma, 0.15}, {Part::evolution, 0.2},   {Part::restarts, 0.15},
    {Part::winner, 0.95},     {Part::polish, 0.5},      {Part::local_cma, 1}};

std::span<const Stage> stages_for(double evaluations, double variables) {
    const double each = evaluations / variables;
    if (each < std::min(params::kShortRound, variables / 8)) return kScarceRound;
    if (each < params::kLongRound) return kShortRound;
    return kLongRound;
}

class Portfolio {
  public:
    explicit Portfolio(Run& run) : run_(run), box_(run.box) {}

    Steps spend(Part part, std::int64_t until) {
        if (part == Part::winner) {
            const bool evolves = least(Part::evolution) < least(Part::global_cma);
            part = evolves || left_out(Part::global_cma) ? Part::evolution : Part::global_cma;
        }
        if (left_out(part) || (part == Part::polish && polished_ == run_.best.value)) co_return;
        for (const Batch& batch : search(part, until)) {
            ++run_.generation;
            co_yield batch;
            for (const Particle* point : batch) least(part) = std::min(least(part), point->value);
        }
        if (part == Part::polish) polished_ = run_.best.value;
    }

  private:
    bool left_out(Part part) const {
        return run_.options.contains(kWithout[static_cast<int>(part)]);
    }
    double& least(Part part) { return least_[static_cast<int>(part)]; }

    Steps search(Part part, std::int64_t until) {
        if (part == Part::polish) return quasi_newton(run_, until);
        if (part == Part::coordinates) return coordinate_search(run_, until);
        if (part == Part::evolution) return differential_evolution(run_, until);
        if (part == Part::global_cma) return global_cma(until);
        if (part == Part::restarts) return restarts(until);
        if (part == Part::swarm) return small_swarm(until);
        return cma_es(run_, {run_.best.x, params::kLocalStep}, until);
    }

    // The largest population that can converge in time, as that averages over local minima. It
    // starts halfway between the centre and the best point, and later a random one.
    Steps global_cma(std::int64_t until) {
        const bool first = least(Part::global_cma) == kWorst;
        vector::Row mean = first ? run_.best.x : box_.random_particle(run_.random).x;
        for (int i = 0; i < box_.dimension(); ++i) {
            mean[i] = std::midpoint(mean[i], std::midpoint(box_.lower()[i], box_.upper()[i]));
        }
        const double generations = params::kGenerations + params::kGenerationsPerRootOfVariables *
                                                              std::sqrt(box_.dimension());
        const double population = static_cast<double>(until - run_.evaluations) / generations;
        return cma_es(run_, {mean, params::kGlobalStep, population}, until);
    }

    // Small runs from anywhere, as in BIPOP (Hansen, 2009), find a narrow basin that a large one
    // averages away. Their steps span two powers of ten.
    Steps restarts(std::int64_t until) {
        while (run_.evaluations < until) {
            const double step = params::kGlobalStep * std::pow(0.01, run_.random.uniform());
            const CmaStart start{box_.random_particle(run_.random).x, step};
            for (const Batch& batch : cma_es(run_, start, until)) co_yield batch;
        }
    }

    // HPSO-GA has nothing to learn first, so it leads while evaluations are very few.
    Steps small_swarm(std::int64_t until) {
        const double size = std::max(10.0, std::sqrt(until - run_.evaluations) / 2);
        std::vector<Particle> first;
        for (int i = 1; i < size; ++i) first.push_back(box_.random_particle(run_.random));
        co_yield first;
        first.push_back({run_.best.x, vector::padded_row(box_.dimension()), run_.best.value});
        swarm::HpsoGa<Box> particles(run_.box, std::move(first), {.seed = run_.random.next()});
        while (run_.evaluations < until) {
            co_yield particles.breed();
            particles.keep_elite();
            co_yield particles.mutate();
            particles.keep_mutants();
        }
    }

    Run& run_;
    const Box& box_;
    std::vector<double> least_ = std::vector(std::size(kWithout), kWorst);  // found by each part
    double polished_ = kWorst;  // the best value after the last polish
};

}  // namespace

Steps automatic(Run& run) {
    Portfolio portfolio(run);
    const double variables = run.box.dimension();
    for (double planned = params::kFirstRound * variables;; planned = std::min(2 * planned, 1e15)) {
        const double left = static_cast<double>(run.budget - run.evaluations);
        const double length = left < 2 * planned ? left : planned;
        const std::int64_t end = run.evaluations + std::llround(length);
        for (const Stage& stage : stages_for(length, variables)) {
            const double allowance =
                std::ceil(stage.share * static_cast<double>(end - run.evaluations));
            if (allowance <= 0) break;
            const std::int64_t until = run.evaluations + std::llround(allowance);
            for (const Batch& batch : portfolio.spend(stage.part, until)) co_yield batch;
        }
    }
}

}  // namespace courseswarm::optimize
