// The linear relaxation of a master: students may split themselves between columns. Solving it, by
// the method of multipliers with column generation, gives the duals that it proposes as
// prices for a proof.
#pragma once

#include "curriculum/master/coordinate_ascent.hpp"
#include "curriculum/master/openings.hpp"
#include "curriculum/master/proof.hpp"

namespace courseswarm::curriculum {

class Relaxation {
  public:
    // Starts from a valid plan and whatever duals the master has.
    Relaxation(Master& master, Proof& proof, const Plan& start, std::uint64_t seed);

    // Goes on until the bound is settled, or proves `reached` the best, or time is up.
    // `known` is a bound from elsewhere. `roughly` saves rounds where they are dear.
    void solve(std::int64_t reached, std::int64_t known, bool roughly, const Deadline& deadline);

    // The most that the columns found so far could reach. It proves nothing, but where the pricer's
    // bounds are loose it is the better guide to what a search may still find.
    std::int64_t estimate() const { return master_.round_down(estimate_); }

    // Decides which of the offerings with a minimum are open, a few at a time, and lets the duals
    // follow. The master keeps the decisions, and the bound is not touched.
    void dive(const Deadline& deadline);

    // Each student's column of greatest weight. It may overfill offerings.
    Plan rounded() const;

  private:
    struct Residuals {
        double value;   // what the split students achieve, less a fine for passing limits
        double primal;  // the worth of the limits passed, and of slack where there is a dual
        double dual;    // what students would gain by moving to their best columns
    };

    // What this relaxation's own prices have proved.
    std::int64_t bound() const { return master_.round_down(upper_); }
    bool proves_at_once(std::int64_t reached);
    Residuals run_round(const Deadline& deadline);
    void sweep();
    Residuals residuals();
    void prove(int node_limit);
    void prove_last(std::int64_t reached, const Residuals& now);

    Master& master_;
    Proof& proof_;
    Openings openings_;
    CoordinateAscent ascent_;
    Random random_;
    int rounds_ = 0;
    double relative_penalty_ = params::kFirstPenalty, penalty_ = 0;
    double hard_students_ = 0;  // those whose best schedule took more than the usual nodes
    double estimate_ = kProhibitive;
    double upper_ = kProhibitive;  // the least that prices have proved, in the tier's units
};

}  // namespace courseswarm::curriculum
