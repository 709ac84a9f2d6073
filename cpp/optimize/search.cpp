#include "optimize/search.hpp"

#include <cmath>
#include <stdexcept>

#include "optimize/methods/methods.hpp"

namespace courseswarm::optimize {
namespace {

const Method& method_for(const SearchSettings& settings) {
    for (const Method& method : kMethods) {
        if (method.name == settings.method && settings.swarm_size >= method.smallest_swarm) {
            return method;
        }
    }
    throw std::invalid_argument("There is no such method for a swarm of this size.");
}

// For a method that sizes itself, it is only a first sample, and must leave most of the budget.
std::size_t first_swarm(const SearchSettings& settings) {
    if (!method_for(settings).sizes_itself) return settings.swarm_size;
    return std::clamp<std::int64_t>(settings.evaluations / 10, 1, settings.swarm_size);
}

}  // namespace

Search::Search(Box box, std::span<const double> starts, const SearchSettings& settings)
    : settings_(settings),
      run_{std::move(box), settings.options, Random(settings.seed), {}, {}, settings.evaluations},
      steps_(method_for(settings).start(run_)) {
    const std::size_t n = dimension();
    const std::size_t size = std::max(first_swarm(settings), starts.size() / n);
    while (run_.swarm.size() < size) run_.swarm.push_back(run_.box.random_particle(run_.random));
    for (std::size_t i = 0; i < starts.size(); ++i) run_.swarm.at(i / n).x[i % n] = starts[i];
    run_.best = run_.swarm[0];

    Batch everyone;
    for (Particle& particle : run_.swarm) everyone.push_back(&particle);
    offer(everyone);
}

void Search::tell(std::span<const double> values) {
    if (values.size() > waiting_.size()) throw std::invalid_argument("More values than points.");
    if (values.empty()) return;
    const Particle* record = &run_.best;
    for (std::size_t i = 0; i < values.size(); ++i) {
        ++run_.evaluations;
        waiting_[i]->value = std::isfinite(values[i]) ? values[i] : kWorst;
        if (waiting_[i]->value < record->value) {
            record = waiting_[i];
            improved_at_ = run_.evaluations;
            history_.insert(history_.end(), {static_cast<double>(run_.evaluations), record->value});
        }
    }
    run_.best = *record;
    generations_ = run_.generation;

    ending_ = find_ending();
    if (ending_ != Ending::none) return offer({});
    if (values.size() == waiting_.size()) return offer(steps_.next());
    offer({waiting_.begin() + std::ssize(values), waiting_.end()});
}

Ending Search::find_ending() const {
    if (settings_.target && run_.best.value <= *settings_.target) return Ending::target;
    if (settings_.stall && run_.evaluations - improved_at_ >= *settings_.stall)
        return Ending::stall;
    return run_.evaluations >= settings_.evaluations ? Ending::budget : Ending::none;
}

// As much of the batch as the budget allows.
void Search::offer(const Batch& batch) {
    const auto count =
        std::min<std::int64_t>(std::ssize(batch), settings_.evaluations - run_.evaluations);
    waiting_.assign(batch.begin(), batch.begin() + count);
    points_.clear();
    for (const Particle* particle : waiting_) points_.push_back(particle->x.data());
}

}  // namespace courseswarm::optimize
