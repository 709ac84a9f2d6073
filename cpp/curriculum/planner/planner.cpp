#include "curriculum/planner/planner.hpp"

#include <memory>

#include "curriculum/branching/branch_and_price.hpp"
#include "curriculum/master/fixed_cost.hpp"
#include "curriculum/master/relaxation.hpp"
#include "curriculum/planner/even_sections.hpp"
#include "curriculum/planner/greedy.hpp"
#include "curriculum/planner/improver.hpp"
#include "curriculum/planner/lottery.hpp"
#include "curriculum/planner/params.hpp"
#include "curriculum/planner/proofs.hpp"

namespace courseswarm::curriculum {
namespace {

// Settles the tiers in order. Each gets its duals and its bound from the relaxation, and then its
// plans from local search; what it reaches becomes a floor for the tiers after it.
class Planner {
  public:
    Planner(const ProblemData& problem, const PlannerOptions& options, const Stop& stop,
            const std::function<void(const Milestone&)>& report)
        : decomposition_(problem, options.aim, options.threads, stop),
          tiers_(decomposition_.tiers),
          options_(options),
          report_(report),
          random_(options.seed),
          first_of_aim_(first_of_aim(tiers_)),
          end_(options.served_only ? first_of_aim_ + 1 : static_cast<int>(tiers_.size())),
          proofs_(decomposition_, options.with_evidence) {
        result_.prices.resize(problem.offerings.size());
    }

    Planned run() {
        const ProblemData& problem = decomposition_.problem;
        end_phase("candidates", kNone);
        if (!problem.previous.items().empty()) {
            offer(repair_and_fill(decomposition_, still_valid(decomposition_)));
        }
        offer(greedy_plan(decomposition_));
        end_phase("greedy", first_of_aim_);
        if (options_.steps.local_search) settle_tiers();
        announce();
        result_.out_of_time |= decomposition_.was_hurried || decomposition_.stop.due();
        result_.plan = award_by_lot(decomposition_, even_out_sections(problem, best_->plan));
        end_phase("lottery", kNone);
        result_.tiers = tiers_;
        result_.knows_shares = knows_shares();
        result_.totals = best_->totals;
        result_.bounds = proofs_.bounds(best_->totals);
        result_.bound = most_served();
        if (options_.with_evidence) gather_evidence();
        return std::move(result_);
    }

  private:
    std::int64_t bound(int tier) const { return proofs_.best(tier, best_->totals).bound(); }
    bool has_gap(int tier) const { return best_->totals[tier] < bound(tier); }
    int most_served() { return static_cast<int>(proofs_.head_count().bound()); }

    bool knows_shares() const { return !options_.aim.is_fair || decomposition_.knows_ceilings; }

    void gather_evidence() {
        for (int tier = 0; tier < std::ssize(tiers_); ++tier) {
            result_.evidence.push_back(proofs_.best(tier, best_->totals).evidence());
        }
        result_.head_count = proofs_.head_count().evidence();
        for (int student = 0; student < decomposition_.student_count(); ++student) {
            result_.kinds.push_back(decomposition_.kind_of(student));
        }
    }

    void settle_tiers() {
        const Deadline deadline = Deadline(decomposition_.stop).part(params::kSearchShare);
        if (!counts_heads(tiers_[first_of_aim_]) && options_.steps.duals && !deadline.passed()) {
            bound_head_count(deadline.part(params::kHeadCountShare));
        }
        int passes = 0;
        for (int tier = 0; tier < end_ && passes < params::kMostPasses && !deadline.passed();) {
            passes += tier + 1 == end_;
            floors_ = best_->totals;
            const Deadline share = deadline.part(share_of(tier));
            settle(tier, share);
            result_.out_of_time |= share.passed();
            if (first_of_aim_ > 0 && best_->totals[0] < 0) return;  // the pins cannot all hold
            // A plan that lifts an earlier tier by luck changes the floors of all after that one.
            const auto lifted = std::ranges::mismatch(floors_, best_->totals).in1 - floors_.begin();
            tier = std::min(tier, static_cast<int>(lifted)) + 1;
        }
    }

    // With no limit given, the time is ours to save, so later tiers give up sooner.
    bool saves_time() const {
        return std::isinf(decomposition_.stop.limit()) && options_.rounds == kEndless;
    }

    double share_of(int tier) const {
        if (tier + 1 == end_) return 1;
        if (tier <= first_of_aim_) return params::kLeadingShare;
        return std::max(params::kLeastTierShare, params::kTierShares / (end_ - tier));
    }

    // The bound on students served, for an aim that does not start with it.
    void bound_head_count(const Deadline& deadline) {
        if (best_->tally.served >= most_served()) return;
        Master master(decomposition_, kHeadCount);
        Relaxation relaxation(master, proofs_.head_count(), best_->plan, random_.next());
        relaxation.solve(best_->tally.served, most_served(), /*roughly=*/false, deadline);
        note_prices(master);
        announce();
        end_phase("head count", kNone);
    }

    void note_prices(const Master& master) {
        for (std::size_t o = 0; o < result_.prices.size(); ++o) {
            result_.prices[o] = master.rows[o].dual;
        }
    }

    void settle(int tier, const Deadline& deadline) {
        if (!has_gap(tier)) return;
        Master master(decomposition_, tier, best_->totals, std::move(last_master_));
        Proof& proof = proofs_.begin(tier, best_->totals);
        Plan draft;
        std::int64_t estimate = bound(tier);
        if (options_.steps.duals) try_proving_cost_fixed(master, proof, *best_, tier);
        if (!has_gap(tier)) {
            end_phase("relaxation", tier);
        } else if (options_.steps.duals) {
            Relaxation relaxation(master, proof, best_->plan, random_.next());
            relaxation.solve(best_->totals[tier], bound(tier), saves_time() && tier > first_of_aim_,
                             deadline.part(params::kRelaxationShare));
            if (&proof == &proofs_.head_count()) note_prices(master);
            announce();
            if (has_gap(tier)) relaxation.dive(deadline.part(params::kRelaxationShare));
            draft = relaxation.rounded();
            estimate = relaxation.estimate();
            end_phase("relaxation", tier);
        } else {
            Openings(decomposition_, master.rows).decide_as_in(draft = best_->plan);
        }
        close_gap(master, proof, tier, draft, estimate, deadline);
        last_master_ = std::make_unique<Master>(std::move(master));
    }

    // Local search goes first, until it fails to gain. Branching closes most gaps that are left, or
    // proves that there is no better plan; but on a large cohort it may not get to the end of one
    // dive.
    void close_gap(Master& master, Proof& proof, int tier, const Plan& draft, std::int64_t estimate,
                   const Deadline& deadline) {
        const std::int64_t left = options_.rounds - result_.rounds;
        const std::int64_t last = result_.rounds + (tier + 1 == end_ ? left : left - left / 2);
        const auto goes_on = [&] {
            return has_gap(tier) && master.matches_floors(best_->totals) && result_.rounds < last &&
                   !deadline.passed();
        };
        if (!goes_on()) return;
        const TierTask task{tier,         bound(tier),
                            estimate,     tier - first_of_aim_,
                            saves_time(), options_.steps.regrouping};
        Improver improver(master, draft, best_, task, random_.next());
        const auto improve = [&](bool until_idle) {
            improver.learn(best_, bound(tier));
            while (goes_on() && improver.goes_on() && !(until_idle && improver.is_idle())) {
                const auto leader = improver.run_round(deadline);
                if (std::ranges::lexicographical_compare(
                        std::span(best_->totals).first(tier + 1),
                        std::span(leader->totals).first(tier + 1))) {
                    offer(tier + 1 == std::ssize(tiers_)
                              ? ScoredPlan(*leader)
                              : repair_and_fill(decomposition_, leader->plan));
                }
                if (is_slightly_lifted(tier)) {
                    master.raise_floors(floors_ = best_->totals);
                    proof.raise_held(floors_);
                }
                ++result_.rounds;
                result_.evaluations += params::kAttempts;
                end_phase("local search", tier);
            }
        };
        improve(/*until_idle=*/true);
        const bool branches = options_.steps.duals && options_.steps.branching;
        if (!goes_on() || !branches || !BranchAndPrice::suits(master)) {
            return improve(false);
        }
        BranchAndPrice tree(master, proof, best_->plan, random_.next(), [&](const Plan& plan) {
            offer(repair_and_fill(decomposition_, plan));
            return master.matches_floors(best_->totals) ? std::optional(best_->totals[tier])
                                                        : std::nullopt;
        });
        const auto branch = [&](double work, const Deadline& share) {
            tree.search(best_->totals[tier], work, share);
            end_phase("branching", tier);
        };
        branch(params::kFirstBranchingWork, deadline.part(params::kBranchingShare));
        improve(false);
        if (goes_on() && tree.dives() >= params::kPromisingDives) {
            branch(saves_time() && !task.leads() ? params::kTimeSavingBranchingWork
                                                 : params::kMostBranchingWork,
                   deadline);
        }
    }

    // Whether the best plan has gained only a little in the earlier tiers. The tier in hand can
    // then raise its floors and go on, instead of starting again.
    bool is_slightly_lifted(int tier) const {
        for (int t = 0; t < tier; ++t) {
            const auto lift = static_cast<double>(best_->totals[t] - floors_[t]);
            const double slight =
                (saves_time() ? params::kTimeSavingSlightLift : params::kNegligibleGap) *
                std::abs(static_cast<double>(floors_[t]));
            if (lift < 0 || lift > (t <= first_of_aim_ ? 0 : slight)) return false;
        }
        return true;
    }

    void offer(ScoredPlan plan) {
        if (plan.totals <= best_->totals) return;
        best_ = std::make_shared<ScoredPlan>(std::move(plan));
        announce();
    }

    // A step that goes on with the same tier extends its phase.
    void end_phase(std::string_view step, int tier) {
        const Totals bounds = proofs_.bounds(best_->totals);
        if (tier != kNone && bounds != announced_) announce();
        auto& phases = result_.phases;
        const double now = decomposition_.stop.elapsed();
        if (phases.empty() || phases.back().step != step || phases.back().tier != tier) {
            phases.push_back({step, tier, 0, {}, {}});
        }
        phases.back().seconds += now - std::exchange(phase_began_, now);
        phases.back().totals = best_->totals;
        phases.back().bounds = bounds;
    }

    void announce() {
        announced_ = proofs_.bounds(best_->totals);
        report_({decomposition_.stop.elapsed(), best_->tally, most_served(), tiers_, best_->totals,
                 announced_, knows_shares()});
    }

    const Decomposition decomposition_;
    const std::vector<Tier>& tiers_;
    const PlannerOptions& options_;
    const std::function<void(const Milestone&)>& report_;
    Random random_;
    const int first_of_aim_, end_;  // tiers
    Proofs proofs_;
    Totals announced_;  // bounds
    Totals floors_;     // the totals that the tier in hand starts from
    SharedPlan best_ = std::make_shared<ScoredPlan>();
    std::unique_ptr<Master> last_master_;
    Planned result_;
    double phase_began_ = 0;
};

}  // namespace

Planned plan(const ProblemData& problem, std::span<const int> lots, const PlannerOptions& options,
             const Stop& stop, const std::function<void(const Milestone&)>& report) {
    const ProblemData drawn = problem.reordered(lots, options.threads);
    Planned planned = Planner(drawn, options, stop, report).run();
    std::vector<int> place(lots.size());
    for (int lot = 0; lot < std::ssize(lots); ++lot) place[lots[lot]] = lot;
    const std::vector<int> kinds_by_lot = planned.kinds;
    for (std::size_t s = 0; s < kinds_by_lot.size(); ++s) planned.kinds[s] = kinds_by_lot[place[s]];
    const auto rename_students = [&](Evidence& evidence) {
        for (Case& one : evidence.cases) {
            if (one.question.student != kNone) one.question.student = lots[one.question.student];
        }
    };
    std::ranges::for_each(planned.evidence, rename_students);
    rename_students(planned.head_count);
    const Plan by_lot = std::exchange(planned.plan, {});
    planned.plan =
        Plan::of(by_lot.size(), options.threads, [&](int s) { return by_lot[place[s]]; });
    return planned;
}

}  // namespace courseswarm::curriculum
