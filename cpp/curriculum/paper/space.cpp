#include "curriculum/paper/space.hpp"

#include <algorithm>
#include <cmath>

#include "curriculum/model/score.hpp"

namespace courseswarm::curriculum::paper {
namespace {

// Another of a gene's `values`. They form a ring, and a step is rounded away from zero, so that no
// evaluation is spent on a mutation that changes nothing.
Gene step_from(Gene gene, int values, Step step, Random& random) {
    if (step == Step::kUniform) {
        return static_cast<Gene>((gene + 1 + random.below(values - 1)) % values);
    }
    const double share = swarm::polynomial_step(random);
    const int length = std::min(1 + static_cast<int>(std::abs(share) * values), values - 1);
    return static_cast<Gene>((gene + (share < 0 ? values - length : length)) % values);
}

}  // namespace

Space::Space(const ProblemData& problem, const Coding& coding, double crossover_rate, int threads)
    : problem_(problem),
      coding_(coding),
      crossover_rate_(crossover_rate),
      students_(std::max(1, problem.student_count())),
      offerings_(std::max(1, problem.offering_count())),
      scratch_(threads, Scratch{Judge(problem)}) {}

double Space::overall(const Genome& genome) const {
    return 100 - 20 * static_cast<double>(fitness(genome)) / (students_ * offerings_);
}

Genome Space::start(Random& random, int thread) {
    Genome genome(problem_, coding_);
    for (int student = 0; student < problem_.student_count(); ++student) {
        choose_start(student, random, scratch_[thread]);
        score_and_set(genome, student, scratch_[thread]);
    }
    return genome;
}

void Space::choose_start(int student, Random& random, Scratch& scratch) const {
    const auto offerings = coding_.offerings(student);
    auto &genes = scratch.genes, &choices = scratch.choices;
    auto& wanted = scratch.wanted;
    genes.clear();
    list_goals(problem_, student, wanted);
    random.shuffle(wanted);
    for (std::size_t i = 0; i < wanted.size() && std::ssize(genes) < coding_.slots(student); ++i) {
        const auto teaches = [&, objective = wanted[i]](Gene gene) {
            return contains(problem_.teaches(offerings[gene]), objective);
        };
        if (contains(problem_.knows[student], wanted[i])) continue;
        if (std::any_of(genes.begin(), genes.end(), teaches)) continue;
        choices.clear();
        for (Gene gene = 1; gene < offerings.size(); ++gene) {
            if (teaches(gene)) choices.push_back(gene);
        }
        if (choices.empty()) continue;
        genes.push_back(choices[random.below(static_cast<int>(choices.size()))]);
        for (int base : problem_.needs(offerings[genes.back()])) wanted.push_back(base);
    }
}

void Space::cross(Genome& offspring, const Genome& loser, const Genome& winner,
                  const Genome& own_best, Random& random, int) const {
    offspring = loser;
    if (!random.chance(crossover_rate_)) return;
    offspring.take(winner, swarm::random_segment(problem_.student_count(), random));
    offspring.take(own_best, swarm::random_segment(problem_.student_count(), random));
}

void Space::take_segment(Genome& genome, const Genome& source, Random& random) const {
    if (!random.chance(crossover_rate_)) return;
    genome.take(source, swarm::random_segment(problem_.student_count(), random));
}

void Space::move(Genome& genome, const Genome& winner, Random& random, int) const {
    const double kept = random.uniform() * genome.velocity;
    genome.velocity = std::min(1.0, kept + random.uniform());
    genome.take_some(winner, genome.velocity, random);
}

void Space::mutate(Genome& genome, Random& random, int thread, Step step) {
    const auto choosers = coding_.choosers();
    if (choosers.empty()) return;
    const int student = choosers[random.below(static_cast<int>(choosers.size()))];
    auto& genes = scratch_[thread].genes;
    genome.get(student, genes);
    if (std::ssize(genes) < coding_.slots(student)) genes.push_back(kEmpty);
    Gene& gene = genes[random.below(static_cast<int>(genes.size()))];
    const int values = static_cast<int>(coding_.offerings(student).size());
    const Gene next = step_from(gene, values, step, random);
    gene = contains(genes, next) ? kEmpty : next;  // nobody takes two seats in one offering
    std::erase(genes, kEmpty);
    score_and_set(genome, student, scratch_[thread]);
}

std::span<const int> Space::taken(const Genome& genome, int student, int thread) {
    genome.get(student, scratch_[thread].genes);
    decode(student, scratch_[thread]);
    return scratch_[thread].taken;
}

Plan Space::plan(const Genome& genome) {
    Plan plan;
    for (int student = 0; student < problem_.student_count(); ++student) {
        plan.push_back(taken(genome, student, 0));
    }
    return plan;
}

void Space::decode(int student, Scratch& scratch) const {
    scratch.taken.clear();
    for (Gene gene : scratch.genes) scratch.taken.push_back(coding_.offerings(student)[gene]);
}

void Space::score_and_set(Genome& genome, int student, Scratch& scratch) const {
    std::sort(scratch.genes.begin(), scratch.genes.end());  // so that equal choices are equal rows
    decode(student, scratch);
    Tally one;
    one.add(scratch.judge.judge(student, scratch.taken));
    const int failures = one.over_time + one.misplaced + one.overtaxed + 1 - one.served;
    genome.set(student, scratch.genes, failures);
}

}  // namespace courseswarm::curriculum::paper
