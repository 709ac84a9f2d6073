#include "curriculum/master/relaxation.hpp"

#include <cmath>

#include "support/parallel.hpp"

namespace courseswarm::curriculum {

// Calls work(block, workspace) for each block, and returns the sum of their totals.
template <class Work>
double Relaxation::run_blocks(double penalty, int threads, Work&& work) {
    for_each_parallel(static_cast<int>(blocks_.size()), threads, [&](int index, int thread) {
        blocks_[index].open(penalty);
        work(blocks_[index], master_.parts->workspaces[thread]);
    });
    double total = 0;
    for (Block& block : blocks_) {
        block.close();
        total += block.total;
    }
    return total;
}

// Calls visit(block, student, workspace) for every student, and returns the sum of what it returns.
template <class Visit>
double Relaxation::pass(double penalty, int threads, Visit&& visit) {
    return run_blocks(penalty, threads, [&](Block& block, Workspace& workspace) {
        for (int student : block.students) block.total += visit(block, student, workspace);
    });
}

Relaxation::Relaxation(Master& master, const Plan& start, std::uint64_t seed)
    : master_(master),
      openings_(master),
      threads_(master.parts->threads),
      sweep_threads_(start.size() < params::kFewStudents ? 1 : threads_),
      random_(seed) {
    const int students = start.size(), blocks = params::block_count(students);
    blocks_.assign(blocks, Block(master, blocks));
    const std::vector<int> order = shuffled_in_runs(students, random_);
    for (int i = 0; i < students; ++i) {
        blocks_[std::int64_t{i} * blocks / students].students.push_back(order[i]);
    }
    pass(0, threads_, [&](Block& block, int student, Workspace& workspace) {
        block.carry(student, master.add(student, start[student], workspace), 1);
        return 0.0;
    });
}

void Relaxation::solve(std::int64_t reached, const Deadline& deadline) {
    const double tolerance =
        std::max(0.05, master_.tier.tuning.tolerance * std::abs(master_.in_units(reached)));
    bool is_loose = false;
    for (int calm_rounds = 0;;) {
        const Residuals now = run_round(deadline);
        if (master_.parts->stop.due()) return;
        const double residual = now.primal + now.dual;
        calm_rounds += residual < tolerance;
        const bool last = rounds_ == params::kMostRounds || calm_rounds == params::kCalmRounds ||
                          deadline.passed();
        const bool is_due =
            rounds_ % params::kRoundsPerProof == 0 || residual < std::max(5 * tolerance, 1.0);
        if (last || (is_due && !is_loose)) {
            prove(deadline.passed() ? 0
                                    : params::shared_nodes(params::kProofNodes, hard_students_));
            // Where the pricer's own bounds make the gap, better duals will not close it.
            is_loose = upper_ - now.value > params::kLooseGap * std::max(1.0, residual + tolerance);
        }
        if (last && !deadline.passed()) prove_last(reached, now);
        if (last || bound() <= reached || master_.in_units(bound()) - now.value < tolerance) return;
    }
}

void Relaxation::dive(const Deadline& deadline) {
    while (!deadline.passed() && openings_.decide_some(params::kDiveShare)) {
        for (int round = 0; round < params::kDiveRounds; ++round) run_round(deadline);
    }
    openings_.decide_all();
}

Relaxation::Residuals Relaxation::run_round(const Deadline& deadline) {
    penalty_ = relative_penalty_ * master_.seat_scale();
    generate_columns(deadline);
    // Early pools are poor, so settling them would be wasted.
    const int sweeps = std::min(3 * ++rounds_, params::kSweepsPerRound);
    for (int i = 0; i < sweeps && !deadline.passed(); ++i) sweep();
    if (master_.parts->stop.due()) return {};

    // A greater penalty moves the duals faster and the students slower, so keep the two in step.
    const Residuals now = residuals();
    if (rounds_ > 2 && now.primal > 10 * now.dual) relative_penalty_ *= params::kPenaltyStep;
    if (rounds_ > 2 && now.primal < now.dual) relative_penalty_ /= params::kPenaltyStep;
    relative_penalty_ = std::clamp(relative_penalty_, params::kLeastPenalty, params::kMostPenalty);
    return now;
}

void Relaxation::generate_columns(const Deadline& deadline) {
    const std::uint64_t seed = random_.next();
    hard_students_ = pass(penalty_, threads_, [&](Block& block, int student, Workspace& workspace) {
        if (deadline.passed()) return 0.0;
        Random random(seed, student);
        const double noise = params::kTieBreak * penalty_;
        const Priced priced = block.price(student, params::kUsualNodes, noise, random, workspace);
        block.shift(student);
        return priced.exact() ? 0.0 : 1.0;
    });
}

// Students move among the columns in their pools, and then each dual toward its augmented dual.
void Relaxation::sweep() {
    run_blocks(penalty_, sweep_threads_, [](Block& block, Workspace&) { block.sweep(); });
    openings_.balance(penalty_);
    for (Row& row : master_.rows) row.dual = row.augmented_dual(penalty_ / 2);
}

Relaxation::Residuals Relaxation::residuals() {
    Residuals now{};
    now.dual = pass(penalty_, sweep_threads_,
                    [](Block& block, int student, Workspace&) { return block.regret(student); });
    now.value = pass(0, sweep_threads_, [&](Block&, int student, Workspace&) {
        double gain = 0;
        for (const Column& column : master_.pools[student].columns) {
            gain += column.weight * column.gain;
        }
        return gain;
    });
    const double scale = master_.seat_scale();
    for (const Row& row : master_.rows) {
        const double fine = (std::abs(row.dual) + scale) * row.violation();
        now.value -= fine;
        now.primal += fine > 0 ? fine : row.worth() - row.dual * row.load;
    }
    return now;
}

// Lagrangian duality: at any duals, no plan is worth more than all the rows at those duals plus
// each student's best value at them.
void Relaxation::prove(int node_limit) {
    const Stop& stop = master_.parts->stop;
    const double values = pass(0, threads_, [&](Block& block, int student, Workspace& workspace) {
        Random unused(0);
        if (stop.due()) return kProhibitive;
        return block.price(student, node_limit, 0, unused, workspace).bound;
    });
    const double total = values + openings_.worth_of_rows();
    double magnitude = std::abs(total);
    for (const Row& row : master_.rows) magnitude += std::abs(row.worth());
    upper_ = std::min(upper_, total + master_.rounding_error(magnitude));
}

// A few hard students can leave a gap that the swarm would try in vain to close.
void Relaxation::prove_last(std::int64_t reached, const Residuals& now) {
    const bool in_doubt = bound() > reached && master_.in_units(bound()) > now.value + 0.5;
    if (in_doubt && master_.floors.empty() && hard_students_ <= params::kFewHardStudents) {
        prove(params::kLastNodes);
    }
}

Plan Relaxation::rounded() const {
    Plan plan;
    for (const Pool& pool : master_.pools) plan.push_back(pool.schedule(pool.heaviest()));
    return plan;
}

}  // namespace courseswarm::curriculum
