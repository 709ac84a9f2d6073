#include "curriculum/master/relaxation.hpp"

#include <cmath>

#include "support/parallel.hpp"

namespace courseswarm::curriculum {

Relaxation::Relaxation(Master& master, Proof& proof, const Plan& start, std::uint64_t seed)
    : master_(master),
      proof_(proof),
      openings_(*master.decomposition, master.rows),
      ascent_(master, start),
      random_(seed) {}

void Relaxation::solve(std::int64_t reached, std::int64_t known, bool roughly,
                       const Deadline& deadline) {
    const double tolerance =
        std::max(0.05, params::of(master_.tier).tolerance * std::abs(master_.in_units(reached)));
    if (proves_at_once(reached)) return;
    const double work_before = master_.decomposition->work();
    bool is_loose = false;
    std::vector<double> values;  // by round
    for (int calm_rounds = 0;;) {
        const Residuals now = run_round(deadline);
        if (master_.decomposition->stop.due()) return;
        const double residual = now.primal + now.dual;
        estimate_ = now.value + residual + tolerance;
        // No proof could improve on a bound that the students are seen to reach.
        if (master_.in_units(known) - now.value < tolerance && residual < tolerance) return;
        calm_rounds += residual < tolerance;
        values.push_back(now.value);
        const double earlier = values[std::max(0, rounds_ - 1 - params::kCalmRounds)];
        const double movement = std::abs(now.value - earlier) + residual;
        const bool tails_off =
            is_loose && movement < params::kTailingOffShare * (upper_ - now.value);
        const bool is_near_enough =
            roughly && rounds_ >= params::kRoughRounds &&
            residual < params::kRoughResidual * std::abs(now.value) &&
            master_.decomposition->work() - work_before > params::kRoughWork;
        const bool last = rounds_ == params::kMostRounds || calm_rounds == params::kCalmRounds ||
                          tails_off || is_near_enough || deadline.passed();
        const bool is_due =
            rounds_ % params::kRoundsPerProof == 0 || residual < std::max(5 * tolerance, 1.0);
        if (last || (is_due && !is_loose)) {
            prove(deadline.passed() ? 0
                                    : params::shared_nodes(params::kProofNodes, hard_students_));
            // Where the pricer's own bounds make the gap, better duals will not close it.
            is_loose = upper_ - now.value > params::kLooseGap * std::max(1.0, residual + tolerance);
        }
        if (last && !deadline.passed()) prove_last(reached, now);
        if (last || proof_.bound() <= reached || master_.in_units(bound()) - now.value < tolerance)
            return;
    }
}

// With few kinds of student, a proof costs next to nothing beside a round. It is worth trying the
// first duals, and those with each full row a step dearer or cheaper.
bool Relaxation::proves_at_once(std::int64_t reached) {
    const Decomposition& decomposition = *master_.decomposition;
    if (std::ssize(decomposition.kinds) * params::kLargeKind > decomposition.student_count())
        return false;
    const std::vector<Row> first = master_.rows;
    for (const int steps : {0, 1, -1}) {
        for (Row& row : std::span(master_.rows).first(seat_row_count(decomposition.problem))) {
            if (row.usage < row.upper) continue;
            row.dual = std::max(0.0, row.dual + steps * master_.per_seat(master_.tier));
        }
        prove(params::kUsualNodes);
        if (proof_.bound() <= reached) return true;
        std::ranges::copy(first, master_.rows.begin());
    }
    return false;
}

void Relaxation::dive(const Deadline& deadline) {
    while (!deadline.passed() && openings_.decide_some(params::kDiveShare)) {
        for (int round = 0; round < params::kDiveRounds; ++round) run_round(deadline);
    }
    openings_.decide_all();
}

Relaxation::Residuals Relaxation::run_round(const Deadline& deadline) {
    penalty_ = relative_penalty_ * master_.seat_scale();
    ascent_.augment(penalty_);
    hard_students_ = ascent_.generate_columns(random_.next(), deadline);
    // Early column pools are poor, so settling them would be wasted.
    const int sweeps = std::min(3 * ++rounds_, params::kSweepsPerRound);
    for (int i = 0; i < sweeps && !deadline.passed(); ++i) sweep();
    if (master_.decomposition->stop.due()) return {};

    // A greater penalty moves the duals faster and the students slower, so keep the two in step.
    const Residuals now = residuals();
    if (rounds_ > 2 && now.primal > 10 * now.dual) relative_penalty_ *= params::kPenaltyStep;
    if (rounds_ > 2 && now.primal < now.dual) relative_penalty_ /= params::kPenaltyStep;
    relative_penalty_ = std::clamp(relative_penalty_, params::kLeastPenalty, params::kMostPenalty);
    return now;
}

// Students move among the columns in their column pools, and then each dual toward its augmented
// dual.
void Relaxation::sweep() {
    ascent_.sweep();
    openings_.balance(penalty_);
    for (Row& row : master_.rows) row.dual = row.augmented_dual(penalty_ / 2);
    ascent_.augment(penalty_);
}

Relaxation::Residuals Relaxation::residuals() {
    Residuals now{};
    now.dual = ascent_.regret();
    const auto gain_of = [&](int student, int) {
        double gain = 0;
        for (const Column& column : master_.column_pools[student].items) {
            gain += column.weight * column.gain;
        }
        return gain;
    };
    const Decomposition& decomposition = *master_.decomposition;
    now.value =
        sum_parallel(decomposition.student_count(), decomposition.threads, gain_of, kCheapChunk);
    const double scale = master_.seat_scale();
    for (const Row& row : master_.rows) {
        const double fine = (std::abs(row.dual) + scale) * row.violation();
        now.value -= fine;
        now.primal += fine > 0 ? fine : row.worth() - row.dual * row.usage;
    }
    return now;
}

void Relaxation::prove(int node_limit) {
    std::vector<double> duals = master_.duals();
    Prices prices = master_.round_to_prices(duals);
    const PricingHints hints{
        .node_limit = node_limit,
        .known_value = [&](int student) { return master_.best_value(student, duals); },
        .on_priced = [&](int student, const Priced& priced,
                         int thread) { ascent_.take_in(student, priced, duals, thread); }};
    upper_ = std::min(upper_, proof_.propose(Proof::kRoot, std::move(prices), hints));
}

// A few hard students can leave the bound loose, and local search would then try in vain to reach
// it. So they get one much longer search.
void Relaxation::prove_last(std::int64_t reached, const Residuals& now) {
    const bool in_doubt = proof_.bound() > reached && master_.in_units(bound()) > now.value + 0.5;
    if (in_doubt && master_.floors.empty() && hard_students_ <= params::kFewHardStudents) {
        prove(params::kLastNodes);
    }
}

Plan Relaxation::rounded() const {
    return Plan::of(
        master_.decomposition->student_count(), master_.decomposition->threads, [&](int student) {
            return master_.column_pools[student].schedule(master_.column_pools[student].heaviest());
        });
}

}  // namespace courseswarm::curriculum
