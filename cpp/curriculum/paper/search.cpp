#include "curriculum/paper/search.hpp"

#include <optional>
#include <string>

#include "curriculum/paper/rivals.hpp"
#include "curriculum/paper/space.hpp"
#include "swarm/hpso_ga.hpp"

namespace courseswarm::curriculum::paper {
namespace {

// With smaller genomes, a generation is over in about the time it takes to wake a thread.
constexpr std::size_t kLeastBytesForThreads = 100'000;

// Follows the best genome, and judges again only the students in whom it changed.
class Record {
  public:
    Record(const ProblemData& problem, Space& space, const Genome& first)
        : space_(space), judge_(problem), genome_(first) {
        for (int student = 0; student < problem.student_count(); ++student) {
            tally_.add(verdict(first, student));
        }
    }

    // Returns whether it is better.
    bool offer(const Genome& genome) {
        if (space_.fitness(genome) >= space_.fitness(genome_)) return false;
        genome_.for_each_difference(genome, [&](int student) {
            tally_.add(verdict(genome_, student), -1);
            tally_.add(verdict(genome, student));
        });
        genome_ = genome;
        return true;
    }

    bool perfect() const { return space_.fitness(genome_) == 0; }

    Best best() const {
        Best best{tally_, space_.overall(genome_)};
        best.tally.overfull = genome_.overfull();
        return best;
    }

    Plan plan() const { return space_.plan(genome_); }

  private:
    Verdict verdict(const Genome& genome, int student) {
        return judge_.judge(student, space_.taken(genome, student, 0));
    }

    Space& space_;
    Judge judge_;
    Genome genome_;
    Tally tally_;
};

void validate(const Settings& settings) {
    const auto is_chance = [](double rate) { return 0 <= rate && rate <= 1; };
    if (settings.swarm_size < 2 || settings.evaluations < 1 ||
        !is_chance(settings.crossover_rate) || !is_chance(settings.mutation_rate)) {
        throw std::invalid_argument("invalid settings");
    }
}

void require_room(std::size_t genome_bytes, int swarm_size) {
    const std::size_t most = kMostBytes / (3 * genome_bytes);  // each with a best and an offspring
    if (static_cast<std::size_t>(swarm_size) <= most) return;
    throw TooLarge("A swarm of " + std::to_string(swarm_size) + " would take more than " +
                   std::to_string(kMostBytes / 1'000'000'000) + " GB; there is room for " +
                   std::to_string(most) + " particles.");
}

// Fewer than asked for if the evaluations or the time run out, but at least one.
std::vector<Genome> first_swarm(Space& space, const Settings& settings, int threads,
                                const Stop& stop) {
    const auto size = std::min<std::int64_t>(settings.swarm_size, settings.evaluations);
    std::vector<std::optional<Genome>> made(size);
    for_each_parallel(static_cast<int>(size), threads, [&](int i, int thread) {
        Random random(settings.seed, i + 1);  // stream 0 is the swarm's own
        if (i == 0 || !stop.due()) made[i] = space.start(random, thread);
    });
    std::vector<Genome> swarm;
    for (auto& genome : made) {
        if (genome) swarm.push_back(std::move(*genome));
    }
    return swarm;
}

}  // namespace

Outcome search(const ProblemData& problem, const Settings& settings, const Stop& stop,
               const std::function<void(const Best&)>& improved) {
    validate(settings);
    const int all_threads = thread_count(settings.threads);
    const Coding coding(problem, settings.blind, all_threads, stop);
    const std::size_t bytes = Genome::bytes(problem, coding);
    require_room(bytes, settings.swarm_size);
    const int threads = settings.threads == 0 && bytes < kLeastBytesForThreads ? 1 : all_threads;
    Space space(problem, coding, settings.crossover_rate, all_threads);
    std::vector<Genome> first = first_swarm(space, settings, all_threads, stop);

    const auto run = [&](auto swarm) {
        Record record(problem, space, swarm.best());
        improved(record.best());
        while (!swarm.spent() && swarm.generation() < settings.iterations && !record.perfect() &&
               !stop.due()) {
            swarm.advance();
            if (record.offer(swarm.best())) improved(record.best());
        }
        return Outcome{record.plan(), record.best(), swarm.generation(), swarm.evaluations()};
    };
    const auto run_rival = [&](auto breeder) {
        return run(Population(space, breeder, std::move(first), settings.evaluations, settings.seed,
                              threads));
    };
    switch (settings.method) {
        case Method::kGa:
            return run_rival(Genetic{.mutation_rate = settings.mutation_rate});
        case Method::kSwarmRw:
            return run_rival(RandomWalk{.step = Step::kPolynomial});
        case Method::kSwarmRwRnd:
            return run_rival(RandomWalk{.step = Step::kUniform});
        case Method::kHpsoGa:
            break;
    }
    return run(swarm::HpsoGa(space, std::move(first),
                             {.max_mutation = settings.mutation_rate,
                              .evaluations = settings.evaluations,
                              .seed = settings.seed,
                              .threads = threads}));
}

}  // namespace courseswarm::curriculum::paper
