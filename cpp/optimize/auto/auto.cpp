// `auto` shares the budget among searches that are good at different things.
#include <cmath>

#include "optimize/auto/params.hpp"
#include "optimize/auto/parts.hpp"
#include "optimize/methods/methods.hpp"
#include "swarm/hpso_ga.hpp"

namespace courseswarm::optimize {
namespace {

enum class Part { polish, coordinates, cma, evolution, swarm, winner };

// For the ablation in bench/, an option of this name leaves a part out. `minimize` passes none.
constexpr const char* kWithout[] = {"no polish", "no coordinates", "no cma", "no evolution",
                                    "no swarm"};

struct Stage {
    Part part;
    double share;  // of what is left of the round, so that what one stage saves goes to the next
};

// The first stages solve smooth and separable functions, and soon give up on others. The winner is
// whichever of CMA-ES and differential evolution has done better, and CMA-ES if neither has run.
// The last stage of a scarce round runs only if the swarm is left out.
constexpr Stage kScarceRound[] = {{Part::polish, 0.3}, {Part::swarm, 1}, {Part::winner, 1}};
constexpr Stage kShortRound[] = {{Part::polish, 0.3},
                                 {Part::coordinates, 0.3},
                                 {Part::polish, 0.1},
                                 {Part::winner, 0.97},
                                 {Part::polish, 1}};
constexpr Stage kLongRound[] = {{Part::polish, 0.1}, {Part::coordinates, 0.1}, {Part::polish, 0.05},
                                {Part::cma, 0.15},   {Part::evolution, 0.2},   {Part::winner, 0.97},
                                {Part::polish, 1}};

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
            const bool evolves = least(Part::evolution) < least(Part::cma);
            part = evolves || left_out(Part::cma) ? Part::evolution : Part::cma;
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
        if (part == Part::cma) return restart_cma(until);
        return small_swarm(until);
    }

    // The first run starts toward the best point, and each restart toward a random one.
    Steps restart_cma(std::int64_t until) {
        const bool first = least(Part::cma) == kWorst;
        return cma_es(run_, first ? run_.best.x : box_.random_particle(run_.random).x, until);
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
