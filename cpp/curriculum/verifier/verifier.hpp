// Checks the evidence for a bound. It shares the model's rules with the planner and nothing else:
// it adds the prices up again, and works out every student's best schedule for itself, without
// taking any two students to be alike.
#pragma once

#include <string>

#include "curriculum/verifier/enumeration.hpp"
#include "support/stop.hpp"

namespace courseswarm::curriculum {

struct Finding {
    enum Status {
        kVerified,
        kTooHard,   // `student` has too many schedules to try
        kRejected,  // the evidence does not prove the bound, for the `reason` given
    };
    Status status = kVerified;
    int student = kNone;
    std::string reason{};
};

class Verifier {
  public:
    // `plan` must keep every rule.
    Verifier(const ProblemData& problem, const Aim& aim, Plan plan, int threads, const Stop& stop);

    // The aim's tiers, and the plan's total in each.
    const std::vector<Tier>& tiers() const { return tiers_; }
    const Totals& totals() const { return totals_; }

    // The aim "fair" needs the most goals that each student could meet alone. This is one for whom
    // that was too hard to find, or kNone.
    int unknown_ceiling() const { return unknown_ceiling_; }

    // `tier` is an index, or kNone for the number of students served. `kinds` says which linking
    // prices each student pays; any division of the students will do.
    Finding check(int tier, const Evidence& evidence, std::vector<int> kinds);

    // The bound that needs no evidence: every goal is met, at the first choice and for free.
    std::int64_t trivial_bound(int tier) const;

  private:
    class CasePrices;

    const Tier& tier_at(int tier) const { return tier == kNone ? kHeadCount : tiers_[tier]; }
    Subject subject(int student) const { return {problem_, student, ceilings_[student]}; }
    void find_ceilings();
    std::string flaw_in(const Prices& prices, const Totals& held) const;
    Finding check_case(const Tier& tier, const Evidence& evidence, const Prices& prices,
                       std::span<const Decision> decisions);

    const ProblemData& problem_;
    const Plan plan_;
    const int threads_;
    const Stop& stop_;
    std::vector<Enumeration> enumerations_;  // by thread
    std::vector<int> ceilings_;
    std::vector<int> kinds_;  // of the check in hand
    int unknown_ceiling_ = kNone;
    std::vector<Tier> tiers_;
    Totals totals_;
};

}  // namespace courseswarm::curriculum
