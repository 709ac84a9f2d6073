// How far each offering with a minimum is open, which sets the limits of its rows (see
// linking_rows.hpp).
#pragma once

#include <vector>

#include "curriculum/master/decomposition.hpp"
#include "curriculum/master/row.hpp"

namespace courseswarm::curriculum {

class Openings {
  public:
    // All that can run are open, and not decided.
    Openings(const Decomposition& decomposition, std::span<Row> rows);

    // Opens each undecided offering as far as minimises the augmented Lagrangian.
    void balance(double penalty);

    // Decides a share of the half-open offerings, those nearest to whole. Returns whether any were.
    bool decide_some(double share);
    void decide_all();

    // For whole plans: opens exactly the offerings that a plan uses.
    void decide_as_in(const Plan& plan);

  private:
    struct Opening {
        LinkingRows::Range rows;
        double minimum, capacity;
        double degree = 1;
        bool decided = false;
    };

    void open(Opening& opening, double degree);
    double profit(Opening& opening, double degree, double penalty);

    // A linking row, were its offering closed.
    struct Pressure {
        double amount, students;
    };

    const ProblemData& problem_;
    const LinkingRows& linking_rows_;
    std::span<Row> rows_;
    std::vector<Opening> openings_;
    std::vector<Pressure> pressures_;  // of one offering's linking rows
};

}  // namespace courseswarm::curriculum
